/* Any bytes as a name, under the shipped model. */
#include "harness.h"
#include "text/marks.h"

static ter_model *model;
static bool forbids_one_pass;

/* The linker sends the kernel's calls of the one-pass reader here. */
bool __real_ter_split_plain_text(const ter_model *own, const char *start, size_t size, ter_name *name,
                                 ter_marked *marked);

bool __wrap_ter_split_plain_text(const ter_model *own, const char *start, size_t size, ter_name *name,
                                 ter_marked *marked) {
    return !forbids_one_pass && __real_ter_split_plain_text(own, start, size, name, marked);
}

static ter_status due_status(text written) {
    bool is_utf8;
    size_t count = count_characters(written, &is_utf8);
    if (count + !is_utf8 > TER_MAX_CHARACTERS) return TER_TOO_LONG;
    return is_utf8 ? TER_OK : TER_BAD_UTF8;
}

static void check_same_words(const ter_word *a, const ter_word *b) {
    assert(a->start == b->start && a->length == b->length && a->hash == b->hash && a->facts == b->facts);
    assert(a->dotted == b->dotted && a->part == b->part && a->marks == b->marks &&
           a->written_out == b->written_out);
    assert(a->script == b->script && a->role == b->role && a->number == b->number);
    assert(a->syllables == b->syllables && a->syllabic == b->syllabic && a->hyphenated == b->hyphenated);
}

static void check_same_names(const ter_name *a, const ter_name *b) {
    assert(a->length == b->length && a->word_count == b->word_count && a->written_start == b->written_start);
    assert(a->script == b->script);
    assert(a->generation == b->generation && a->has_sure_generation == b->has_sure_generation);
    assert(a->is_placeholder == b->is_placeholder && a->is_toned == b->is_toned);
    assert(a->sexes == b->sexes && a->dates == b->dates && a->has_lost_letters == b->has_lost_letters);
    assert(a->cut_count == b->cut_count && a->form_count == b->form_count);
    assert(memcmp(a->letters, b->letters, (size_t)a->length * sizeof *a->letters) == 0);
    assert(memcmp(a->starts_syllable, b->starts_syllable, (size_t)a->length) == 0);
    assert(memcmp(a->cuts, b->cuts, (size_t)a->cut_count * sizeof *a->cuts) == 0);
    assert(memcmp(a->sketches, b->sketches, (size_t)a->word_count * sizeof *a->sketches) == 0);
    for (int at = 0; at < a->word_count; at++) check_same_words(&a->words[at], &b->words[at]);
    for (int at = 0; at < a->form_count; at++)
        assert(a->forms[at].words == b->forms[at].words && a->forms[at].initials == b->forms[at].initials &&
               a->forms[at].turn == b->forms[at].turn && a->forms[at].trust == b->forms[at].trust &&
               a->forms[at].in_nominative == b->forms[at].in_nominative);
}

static text folded_text(const ter_name *name) {
    char *folded = malloc(4 * (size_t)name->length);
    return (text){folded, ter_name_write(name, folded)};
}

static text identity(const ter_name *name) {
    char *written = malloc(TER_MOST_IDENTITY_BYTES(name));
    return (text){written, ter_name_write_identity(name, written)};
}

/* Names with the same identity are scored once for all, so they have to be the same name. */
static void check_folded_text(const ter_name *name) {
    bool is_utf8;
    ter_status status;
    text once = folded_text(name);
    assert(count_characters(once, &is_utf8) == (size_t)name->length && is_utf8);
    ter_name *again = read_name(ter_name_parse, model, once, 0, &status);
    text first = identity(name), second = identity(again);
    if (!name->is_placeholder && first.size == second.size &&
        memcmp(first.start, second.start, first.size) == 0)
        check_same_names(name, again);
    free((char *)once.start);
    free((char *)first.start);
    free((char *)second.start);
    free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!model) model = load_model("shipped.model");
    text written = {(const char *)data, size};
    ter_status status, due = due_status(written);
    ter_name *names[2];
    for (int way = 0; way < 2; way++) {
        forbids_one_pass = way;
        names[way] = read_name(ter_name_parse, model, written, way, &status);
        assert(status == due && (status == TER_OK || names[way]->length == 0));
    }
    check_same_names(names[0], names[1]);
    assert(names[0]->had_look_alikes == names[1]->had_look_alikes);
    check_name(model, names[0]);
    check_folded_text(names[0]);
    free(names[0]);
    free(names[1]);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    return mutate_text(data, size, most, seed);
}
