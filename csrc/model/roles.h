/* What a listed word is, if not a name. Model files hold these numbers, so a new role goes at the end. */
#ifndef TER_ROLES_H
#define TER_ROLES_H

typedef enum {
    TER_NO_ROLE,
    TER_TITLE,
    TER_TITLE_OR_NAME,
    TER_HONOUR,
    TER_GENERATION, /* Jr., III */
    TER_NUMERAL,    /* V, which may be an initial */
    TER_PARTICLE,
    TER_REGIONAL_FORM, /* a character that is written otherwise in other countries */
    TER_KINSHIP,       /* Filho: a generation that is part of the name */
    TER_ROLE_COUNT
} ter_role;

#endif
