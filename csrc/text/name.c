#include "text/name.h"

static ter_letter written_letter(const ter_name *name, int at) {
    at = (at + name->written_start) % (name->length + 1);
    return at == name->length ? TER_SPACE : name->letters[at];
}

bool ter_name_equal(const ter_name *a, const ter_name *b) {
    if (a->length != b->length) return false;
    if (memcmp(a->letters, b->letters, (size_t)a->length * sizeof(ter_letter)) == 0) return true;
    if (a->written_start == b->written_start) return false;
    for (int at = 0; at < a->length; at++)
        if (written_letter(a, at) != written_letter(b, at)) return false;
    return true;
}

bool ter_name_precedes(const ter_name *a, const ter_name *b) {
    if (a->script != b->script) return a->script < b->script;
    if (a->length != b->length) return a->length < b->length;
    for (int at = 0; at < a->length; at++)
        if (a->letters[at] != b->letters[at]) return a->letters[at] < b->letters[at];
    return false;
}

size_t ter_name_write(const ter_name *name, char *out) {
    size_t size = 0;
    for (int at = 0, word = 1; at < name->length; at++) {
        ter_letter letter = name->letters[at];
        if (word < name->word_count && at + 1 == name->words[word].start)
            letter = name->words[word++].hyphenated ? '-' : letter;
        size += ter_utf8_put(at + 1 == name->written_start ? ',' : letter, out + size);
    }
    return size;
}

/* Each array's used part, one after the other. */
typedef struct {
    size_t offset, size;
} stretch;

#define STRETCHES 4

static void find_stretches(const ter_name *name, stretch stretches[STRETCHES]) {
    size_t words = (size_t)name->word_count, letters = (size_t)name->length;
    stretches[0] = (stretch){offsetof(ter_name, words), words * sizeof *name->words};
    stretches[1] = (stretch){offsetof(ter_name, sketches), words * sizeof *name->sketches};
    stretches[2] = (stretch){offsetof(ter_name, letters), letters * sizeof *name->letters};
    stretches[3] = (stretch){offsetof(ter_name, starts_syllable), letters};
}

size_t ter_name_pack(const ter_name *name, char *out) {
    stretch stretches[STRETCHES];
    size_t size = offsetof(ter_name, words);
    find_stretches(name, stretches);
    if (out) memcpy(out, name, size);
    for (const stretch *each = stretches; each < stretches + STRETCHES; size += each++->size)
        if (out) memcpy(out + size, (const char *)name + each->offset, each->size);
    return size;
}

void ter_name_unpack(const char *packed, ter_name *name) {
    stretch stretches[STRETCHES];
    memcpy(name, packed, offsetof(ter_name, words));
    packed += offsetof(ter_name, words);
    find_stretches(name, stretches);
    for (const stretch *each = stretches; each < stretches + STRETCHES; packed += each++->size)
        memcpy((char *)name + each->offset, packed, each->size);
}
