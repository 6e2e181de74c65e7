#include "text/name.h"

#define LONGEST_SYLLABLE 7

static ter_letter written_letter(const ter_name *name, int at) {
    at = (at + name->written_start) % (name->length + 1);
    return at == name->length ? TER_SPACE : name->letters[at];
}

/* A space between two characters that are syllables is a matter of taste. */
static bool have_same_characters(const ter_name *a, const ter_name *b) {
    if (!a->length || !b->length || !a->words[0].syllabic || a->written_start || b->written_start)
        return false;
    for (int x = 0, y = 0;; x++, y++) {
        if (x == a->length || y == b->length) return x == a->length && y == b->length;
        bool is_spaced[2] = {a->letters[x] == TER_SPACE, b->letters[y] == TER_SPACE};
        x += is_spaced[0] && !is_spaced[1] && a->starts_syllable[x + 1];
        y += is_spaced[1] && !is_spaced[0] && b->starts_syllable[y + 1];
        if (a->letters[x] != b->letters[y]) return false;
    }
}

static bool have_same_letters(const ter_name *a, const ter_name *b) {
    if (have_same_characters(a, b)) return true;
    if (a->length != b->length) return false;
    if (memcmp(a->letters, b->letters, (size_t)a->length * sizeof(ter_letter)) == 0) return true;
    if (a->written_start == b->written_start) return false;
    for (int at = 0; at < a->length; at++)
        if (written_letter(a, at) != written_letter(b, at)) return false;
    return true;
}

static bool is_of_syllables(const ter_name *name) {
    for (int at = 0; at < name->word_count; at++)
        if (name->words[at].length > LONGEST_SYLLABLE) return false;
    return true;
}

/* The first of the name's free words that has the word's letters, and its marks if asked; or -1. */
static int twin_of(const ter_word *word, const ter_name *name, ter_word_set taken, bool with_marks) {
    for (int at = 0; at < name->word_count; at++)
        if (!(taken >> at & 1) && name->words[at].hash == word->hash &&
            (!with_marks || name->words[at].marks == word->marks))
            return at;
    return -1;
}

/* A mark that only one side has may have been left out. It counts where both names are written with care:
 * each has a Vietnamese letter, and they agree in other marked words. A bare word then counts
 * if it is the given name and lacks but one mark.
 */
static bool has_other_marks(const ter_name *a, const ter_name *b) {
    ter_word_set settled = 0, taken = 0;
    int agreeing = 0, lacking = 0;
    for (int with_marks = 1; with_marks >= 0; with_marks--) {
        for (int at = 0; at < a->word_count; at++) {
            int twin = settled >> at & 1 ? -1 : twin_of(&a->words[at], b, taken, with_marks);
            if (twin < 0) continue;
            uint16_t own = a->words[at].marks, other = b->words[twin].marks;
            if ((own & ~other) && (other & ~own)) return true;
            agreeing += own && with_marks;
            bool is_given_name = at + 1 == a->word_count || twin + 1 == b->word_count;
            if (!with_marks)
                lacking += own && other                                            ? 1
                           : is_given_name && __builtin_popcount(own | other) == 1 ? 2
                                                                                   : TER_MAX_WORDS;
            settled |= (ter_word_set)1 << at;
            taken |= (ter_word_set)1 << twin;
        }
    }
    return a->is_toned && b->is_toned && lacking > 0 && lacking <= 2 && agreeing >= lacking;
}

bool ter_marks_differ(const ter_name *a, const ter_name *b) {
    return (a->is_toned || b->is_toned) && is_of_syllables(a) && is_of_syllables(b) && has_other_marks(a, b);
}

bool ter_name_equal(const ter_name *a, const ter_name *b) {
    return have_same_letters(a, b) && !a->is_placeholder && !b->is_placeholder && !ter_marks_differ(a, b);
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

/* Six bits to a character, and a space at the end. */
static char *put_number(char *out, uint64_t number) {
    for (; number; number >>= 6) *out++ = (char)('0' + number % 64);
    *out = ' ';
    return out + 1;
}

size_t ter_name_write_identity(const ter_name *name, char *out) {
    char *end = out + ter_name_write(name, out), *start = end;
    if (name->length == 0) return 0;
    if (name->is_placeholder) {
        *out = '?';
        return 1;
    }
    *end++ = '\t'; /* so that it sorts before a longer name */
    end = put_number(end, (uint64_t)name->generation << 7 | name->has_kinship << 6 |
                              name->has_sure_generation << 5 | name->sexes << 3 | name->dates << 1 |
                              name->is_toned);
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++)
        end = put_number(end, (uint64_t)word->written_out << 21 | (uint64_t)word->marks << 5 |
                                  word->part << 1 | word->dotted);
    for (const ter_form *form = name->forms; form < name->forms + name->form_count; form++) {
        end = put_number(end, (uint64_t)form->initials << 32 | form->words);
        end = put_number(end, (uint64_t)form->turn << 3 | form->trust << 1 | form->in_nominative);
    }
    while (end[-1] == ' ') end--;
    return (size_t)((end == start + 1 ? start : end) - out);
}

/* Each array's used part, one after the other. */
typedef struct {
    size_t offset, size;
} stretch;

#define STRETCHES 5

static void find_stretches(const ter_name *name, stretch stretches[STRETCHES]) {
    size_t words = (size_t)name->word_count, letters = (size_t)name->length;
    stretches[0] = (stretch){offsetof(ter_name, words), words * sizeof *name->words};
    stretches[1] = (stretch){offsetof(ter_name, sketches), words * sizeof *name->sketches};
    stretches[2] = (stretch){offsetof(ter_name, letters), letters * sizeof *name->letters};
    stretches[3] = (stretch){offsetof(ter_name, starts_syllable), letters};
    stretches[4] = (stretch){offsetof(ter_name, forms), name->form_count * sizeof *name->forms};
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
