#include "values/shapes.h"

#include "job/texts.h"

#define MISFIT SIZE_MAX

bool ter_is_word_character(uint32_t character) {
    return character == '_' || ter_classes_of(character) & TER_IS_ALPHANUMERIC;
}

static const char *after_atom(const char *atom) { return (*atom == '[' ? strchr(atom, ']') : atom) + 1; }

static bool is_in_set(const char *set, char byte) {
    for (; *set != ']'; set++) {
        bool is_range = set[1] == '-' && set[2] != ']';
        if (is_range ? *set <= byte && byte <= set[2] : *set == byte) return true;
        set += 2 * is_range;
    }
    return false;
}

/* The bytes that the atom takes, or 0. */
static size_t size_of_atom(const char *atom, ter_text text) {
    if (!text.size) return 0;
    bool is_digit = *text.bytes >= '0' && *text.bytes <= '9';
    if (*atom == '#') return is_digit;
    if (*atom == '[') return is_in_set(atom + 1, *text.bytes);
    if (*atom != '@') return *atom == *text.bytes;
    ter_text rest = text;
    return !is_digit && ter_classes_of(ter_take_character(&rest)) & TER_IS_ALPHANUMERIC
               ? text.size - rest.size
               : 0;
}

/* The bytes that the first of the shapes takes, or MISFIT. Moves on to the next shape, or to NULL. */
static size_t size_of_shape(const char **shapes, ter_text text) {
    const char *atom = *shapes;
    size_t taken = 0;
    while (*atom && *atom != '|') {
        const char *end = after_atom(atom);
        bool may_lack = *end == '?' || *end == '*';
        for (size_t size; taken != MISFIT;) {
            size = size_of_atom(atom, ter_from(text, taken));
            taken = size || may_lack ? taken + size : MISFIT;
            if (!size || *end != '*') break;
        }
        atom = end + may_lack;
    }
    *shapes = *atom ? atom + 1 : NULL;
    return taken;
}

bool ter_fits(ter_text text, const char *shapes) {
    while (shapes)
        if (size_of_shape(&shapes, text) == text.size) return true;
    return false;
}

size_t ter_skip(ter_text *text, const char *shapes) {
    while (shapes) {
        size_t size = size_of_shape(&shapes, *text);
        if (size == MISFIT) continue;
        *text = ter_from(*text, size);
        return size;
    }
    return 0;
}

ter_text ter_take(ter_text *text, const char *shapes) {
    const char *start = text->bytes;
    return (ter_text){start, ter_skip(text, shapes)};
}

bool ter_holds(ter_text text, const char *shapes) {
    for (; text.size; text = ter_from(text, 1))
        if (ter_starts_with(text, shapes)) return true;
    return false;
}

int ter_number_in(ter_text text) {
    int number = 0;
    for (; size_of_atom("#", text); text = ter_from(text, 1)) number = 10 * number + *text.bytes - '0';
    return number;
}

bool ter_is_word_edge(ter_text text, size_t place) {
    if (place == 0 || place == text.size) return true;
    size_t start = place - 1;
    while (start > 0 && (text.bytes[start] & 0xc0) == 0x80) start--;
    ter_text before = ter_from(text, start), after = ter_from(text, place);
    return !ter_is_word_character(ter_take_character(&before)) ||
           !ter_is_word_character(ter_take_character(&after));
}

int ter_number_listed(const ter_word_list *list, ter_text word) {
    for (size_t low = 0, high = list->count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = ter_order_of_texts(ter_text_of(list->words[middle].word), word);
        if (order == 0) return list->words[middle].number;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}
