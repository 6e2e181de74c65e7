#include "text/marks.h"

#include "text/phrases.h"

#define TONED (1u << 14)

void ter_mark_words(const ter_model *model, const ter_marked *marked, ter_name *name) {
    int next = 0;
    for (ter_word *word = name->words; word < name->words + name->word_count && next < marked->count;
         word++) {
        int done = word->start, stop = word->start + word->length;
        uint64_t hash = TER_HASH_SEED;
        for (; next < marked->count && marked->letters[next].at < stop; next++) {
            int at = marked->letters[next].at;
            uint16_t marks = marked->letters[next].marks;
            uint32_t found =
                ter_look_up(model, TER_LOOKUP_MARKED_LETTER, (uint64_t)name->letters[at] << 16 | marks);
            word->marks |= marks;
            name->is_toned |= found == TONED;
            if (!found || found == TONED) continue;
            hash = ter_hash_letters(hash, name->letters + done, at - done);
            for (; found; found >>= TER_ASCII_BITS) hash = ter_hash_add(hash, found % (1u << TER_ASCII_BITS));
            done = at + 1;
        }
        if (word->marks && !name->is_toned)
            name->is_toned = ter_look_up(model, TER_LOOKUP_PHRASE, word->hash) & TER_PHRASE_TONED;
        if (done > word->start)
            word->written_out =
                (uint32_t)(word->hash ^ ter_hash_letters(hash, name->letters + done, stop - done));
    }
}
