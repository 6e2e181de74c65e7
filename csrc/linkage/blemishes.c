#include "linkage/blemishes.h"

#include "values/shapes.h"

#define SPACE "[ \t\n\f\r]"
#define PUNCTUATION SPACE "|[.,'-]|’|ʼ|ʻ|ʿ|ʾ|·|・"

/* The worst last. */
enum {
    UNTIDY = 1 << 0, /* stray spaces, or three capitals in a row */
    HAS_COMMA = 1 << 1,
    HAS_INITIALS = 1 << 2,
    ONE_WORD = 1 << 3,
    ONE_CASE = 1 << 4,
    HAS_OTHER_CHARACTERS = 1 << 5,
    NOT_LATIN = 1 << 6
};

static bool skip_capital(ter_text *text) {
    ter_text rest = *text;
    if (!rest.size || !(ter_classes_of(ter_take_character(&rest)) & TER_IS_CAPITAL)) return false;
    *text = rest;
    return true;
}

static bool is_one_word(ter_text text) { return text.size && !ter_holds(text, SPACE); }

/* As in "J. R. Smith" and "Smith JR". */
static bool has_initials(ter_text name) {
    for (ter_text rest = name; skip_capital(&rest) && ter_starts_with(rest, "[. -]");)
        while (ter_skip(&rest, "[. -]"))
            if (is_one_word(rest)) return true;
    ter_text rest = name;
    while (rest.size && !ter_starts_with(rest, SPACE)) ter_take_character(&rest);
    if (rest.size == name.size || !ter_skip(&rest, " ") || !skip_capital(&rest)) return false;
    ter_skip(&rest, "[. -]*");
    skip_capital(&rest);
    return ter_fits(rest, "[. -]*");
}

int ter_blemishes(ter_text name) {
    if (!name.bytes) return 0;
    int found = has_initials(name) ? HAS_INITIALS : 0, capitals = 0, words = 0;
    unsigned all_classes = 0;
    bool follows_space = true;
    for (ter_text rest = name; rest.size;) {
        ter_text here = rest;
        uint32_t character = ter_take_character(&rest);
        unsigned classes = ter_classes_of(character);
        bool is_letter = classes & TER_IS_LETTER_OR_MARK,
             is_space = !is_letter && ter_starts_with(here, SPACE);
        all_classes |= classes;
        capitals = classes & TER_IS_CAPITAL ? capitals + 1 : 0;
        words += follows_space && !is_space;
        if (!is_letter && !ter_starts_with(here, PUNCTUATION)) found |= HAS_OTHER_CHARACTERS;
        if (character == ',') found |= HAS_COMMA;
        if (capitals == 3 || (is_space && (follows_space || !rest.size))) found |= UNTIDY;
        follows_space = is_space;
    }
    if (words == 1) found |= ONE_WORD;
    if (!(all_classes & TER_IS_CAPITAL) != !(all_classes & TER_IS_SMALL)) found |= ONE_CASE;
    return all_classes & TER_IS_LATIN ? found : found | NOT_LATIN;
}
