#include "text/folding.h"

uint32_t ter_utf8_take_long(const unsigned char *next, const unsigned char *end) {
    if (next[0] < 0xf0 || next[0] > 0xf4 || end - next < 4) return TER_NO_CODE_POINT;
    uint32_t code = next[0] & 7;
    for (int at = 1; at < 4; at++) {
        if ((next[at] & 0xc0) != 0x80) return TER_NO_CODE_POINT;
        code = code << 6 | (next[at] & 0x3f);
    }
    return code < 0x10000 || code > 0x10ffff ? TER_NO_CODE_POINT : code;
}

size_t ter_utf8_put(ter_letter letter, char *out) {
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    size_t trailing = (size_t)(letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000);
    for (size_t at = trailing; at > 0; at--, letter >>= 6) out[at] = (char)(0x80 | (letter & 0x3f));
    out[0] = (char)(lead[trailing] | letter);
    return trailing + 1;
}

static void compose(const ter_folding *folding, uint32_t *entry, ter_letter mark) {
    ter_letter base = ter_fold_letter(*entry);
    for (uint32_t at = 0; at < folding->composition_count; at++) {
        const ter_composition *rule = &folding->compositions[at];
        if (rule->base == base && rule->mark == mark) *entry += rule->composed - base;
    }
}

static void append(const ter_folding *folding, uint32_t code, uint32_t entry, uint16_t marks,
                   ter_folded *out) {
    ter_fold_kind kind = ter_fold_kind_of(entry);
    int last = out->count - 1;
    if (kind == TER_FOLD_SEPARATOR || kind >= TER_FOLD_MARK) {
        /* M.ª is one word. */
        if (marks & TER_SUPERSCRIPT && last >= 0 && out->entries[last] == TER_PERIOD) out->count--;
        out->marks[out->count] = marks;
        out->codes[out->count] = code;
        out->entries[out->count++] = entry;
    } else if (kind == TER_FOLD_COMPOSING && last >= 0) {
        compose(folding, &out->entries[last], ter_fold_letter(entry));
    } else if (marks & TER_MARK_BITS && last >= 0 && ter_fold_letter(out->entries[last]) < 0x80) {
        out->marks[last] = (out->marks[last] | marks) & ~TER_SMALL;
    }
}

static void fold_character(const ter_model *model, uint32_t code, ter_folded *out) {
    const ter_folding *folding = &model->folding;
    uint32_t entry = ter_stored_entry(folding, code);
    uint16_t marks = ter_marks_of(model, code);
    bool is_inner = out->count > 0 && ter_fold_kind_of(out->entries[out->count - 1]) >= TER_FOLD_MARK;
    bool is_small = !ter_fold_letter(entry) || (is_inner && !(marks & TER_MARKED_LETTER) &&
                                                ter_seems_small(code, ter_fold_letter(entry ^ code)));
    if (ter_fold_kind_of(entry) == TER_FOLD_EXPANSION)
        for (uint32_t at = 0; at < ter_fold_script(entry); at++)
            append(folding, code, folding->expansions[ter_fold_letter(entry) + at], 0, out);
    else if (ter_fold_kind_of(entry) >= TER_FOLD_MARK)
        append(folding, code, entry ^ code, marks | (is_small ? TER_SMALL : 0), out);
    else
        append(folding, code, entry, marks, out);
}

static bool is_cased_letter(const ter_model *model, uint32_t entry) {
    return ter_fold_kind_of(entry) == TER_FOLD_LETTER && model->folding.has_case[ter_fold_script(entry)];
}

static ter_letter look_alike(const ter_model *model, const ter_folded *text, int at, uint8_t script) {
    uint64_t key = ter_hash_add(ter_hash_add(TER_HASH_SEED, script), ter_fold_letter(text->entries[at]));
    ter_letter found = ter_map_get(&model->look_alikes, key);
    return ter_is_character(found) ? found : 0;
}

static bool can_be_written_in(const ter_model *model, const ter_folded *text, int start, int stop,
                              uint8_t script) {
    for (int at = start; at < stop; at++)
        if (ter_fold_script(text->entries[at]) != script && !look_alike(model, text, at, script))
            return false;
    return true;
}

/* Writes a run of letters in one of its scripts: of those that it can be, the text's commonest. */
static void mend_run(const ter_model *model, ter_folded *text, int start, int stop,
                     const uint16_t *letters_in) {
    bool is_tried[TER_SCRIPTS] = {false};
    uint8_t best = 0;
    for (int at = start; at < stop; at++) {
        uint8_t script = ter_fold_script(text->entries[at]);
        if (!is_tried[script] && (!best || letters_in[script] > letters_in[best]) &&
            can_be_written_in(model, text, start, stop, script))
            best = script;
        is_tried[script] = true;
    }
    for (int at = start; best && at < stop; at++) {
        if (ter_fold_script(text->entries[at]) == best) continue;
        text->entries[at] =
            (uint32_t)best << 24 | (uint32_t)TER_FOLD_LETTER << 21 | look_alike(model, text, at, best);
        text->had_look_alikes = true;
    }
}

static bool is_mixed_at(const ter_model *model, const ter_folded *text, int at) {
    const uint32_t *entry = &text->entries[at];
    return ter_fold_script(entry[0]) != ter_fold_script(entry[-1]) && is_cased_letter(model, entry[0]) &&
           is_cased_letter(model, entry[-1]);
}

static void mend_look_alikes(const ter_model *model, ter_folded *text) {
    int at = 1;
    while (at < text->count && !is_mixed_at(model, text, at)) at++;
    if (at >= text->count) return;
    uint16_t letters_in[TER_SCRIPTS] = {0};
    for (int place = 0; place < text->count; place++) letters_in[ter_fold_script(text->entries[place])]++;
    for (int start = 0, stop; start < text->count; start = stop + 1) {
        for (stop = start; stop < text->count && is_cased_letter(model, text->entries[stop]);) stop++;
        if (stop > start + 1) mend_run(model, text, start, stop, letters_in);
    }
}

ter_status ter_decode(const char *text, size_t size, ter_characters *out) {
    out->count = 0;
    if (size == 0) return TER_OK;
    for (const unsigned char *next = (const unsigned char *)text, *end = next + size; next < end;) {
        if (out->count == TER_MAX_CHARACTERS) return TER_TOO_LONG;
        if ((out->codes[out->count++] = ter_utf8_take(&next, end)) == TER_NO_CODE_POINT) return TER_BAD_UTF8;
    }
    return TER_OK;
}

void ter_fold(const ter_model *model, const ter_characters *text, ter_folded *out) {
    out->count = 0;
    out->had_look_alikes = false;
    for (int at = 0; at < text->count; at++) fold_character(model, text->codes[at], out);
    mend_look_alikes(model, out);
}
