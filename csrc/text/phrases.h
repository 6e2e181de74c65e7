/* What a listed word or phrase may be. data/name_parts.txt explains each. Part of the model format. */
#ifndef TER_PHRASES_H
#define TER_PHRASES_H

typedef enum {
    TER_PHRASE_GOES_ON = 1 << 0, /* a longer phrase starts so */
    TER_PHRASE_TITLE = 1 << 1,
    TER_PHRASE_TITLE_OR_NAME = 1 << 2,
    TER_PHRASE_TITLE_AMONG_TITLES = 1 << 3,
    TER_PHRASE_AFTER_NAME = 1 << 4,
    TER_PHRASE_DEGREE = 1 << 5,
    TER_PHRASE_DEGREE_OR_NAME = 1 << 6,
    TER_PHRASE_NOTE = 1 << 7,
    TER_PHRASE_CARE_OF = 1 << 8,
    TER_PHRASE_FILLER = 1 << 9,
    TER_PHRASE_PLACEHOLDER = 1 << 10,
    TER_PHRASE_NEWBORN = 1 << 11,
    TER_PHRASE_ALIAS = 1 << 12,
    TER_PHRASE_ALIAS_OR_NAME = 1 << 13,
    TER_PHRASE_MAIDEN = 1 << 14,
    TER_PHRASE_MAIDEN_OR_NAME = 1 << 15,
    TER_PHRASE_CHILD_OF = 1 << 16,
    TER_PHRASE_CHILD_OF_OR_NAME = 1 << 17,
    TER_PHRASE_SPOUSE_OF = 1 << 18,
    TER_PHRASE_AFTER_PARENT = 1 << 19,
    TER_PHRASE_MALE = 1 << 20,
    TER_PHRASE_FEMALE = 1 << 21,
    TER_PHRASE_BEFORE_DATE = 1 << 22,
    TER_PHRASE_BEFORE_DEATH = 1 << 23,
    TER_PHRASE_IN_CHAINS = 1 << 24,
    TER_PHRASE_NAME_PREFIX = 1 << 25,
    TER_PHRASE_WIFE_ENDING = 1 << 26,
    TER_PHRASE_TONED = 1 << 27,
} ter_phrase_kinds;

#endif
