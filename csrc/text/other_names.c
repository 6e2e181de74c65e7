#include "text/other_names.h"

#define ANY_MAIDEN (TER_PHRASE_MAIDEN | TER_PHRASE_MAIDEN_OR_NAME)
#define SURE_MARK (TER_PHRASE_ALIAS | TER_PHRASE_MAIDEN)
#define DOUBTFUL_MARK (TER_PHRASE_ALIAS_OR_NAME | TER_PHRASE_MAIDEN_OR_NAME)
#define PARTING (TER_AFTER_SLASH | TER_AFTER_SEMICOLON)

/* A whole name, or words that stand for part of the name that owns them. */
typedef struct {
    ter_word_set words;
    int owner; /* itself, for a whole name */
    bool is_marked, is_maiden, is_bracketed;
    bool leads;            /* a maiden name that stands before the given name */
    bool may_be_next_part; /* SMITH/JOHN is one name */
} piece;

typedef struct {
    ter_field *field;
    ter_word_set bracketed, marks;
    ter_word_set starts; /* words that something parts from those before */
    int count;
    piece pieces[TER_MAX_WORDS + 1];
    ter_field_names *names;
} reading;

static void add_name(reading *work, ter_word_set words, ter_trust trust) {
    ter_field_names *names = work->names;
    if (!words || names->count == TER_MAX_FORMS) return;
    names->items[names->count].words = words;
    names->items[names->count++].trust = trust;
}

static ter_word_set bracketed_words(const ter_field *field) {
    ter_word_set found = 0;
    bool is_open = false;
    for (int at = 0; at < field->count; at++) {
        uint16_t writing = field->words[at]->writing;
        is_open = writing & TER_AFTER_OPENING || (is_open && !(writing & TER_AFTER_CLOSING));
        found |= is_open ? ter_only(at) : 0;
    }
    return found;
}

/* Aka and Nee are also names. As marks they are set off, or written unlike a name. */
static bool is_mark(const reading *work, ter_word_set words, int at) {
    const ter_field *field = work->field;
    const ter_word *word = field->words[at];
    if (field->kinds[at] & SURE_MARK) return true;
    ter_word_set before = words & ter_below(at), after = words & ~ter_below(at) & ~ter_phrase_at(field, at);
    if (!(field->kinds[at] & DOUBTFUL_MARK) || !before || !after) return false;
    if (word->writing & TER_AFTER_OPENING)
        return (work->bracketed & after & ter_phrase_at(field, at) << 1) != 0;
    if (word->hyphenated) return false;
    bool is_unlike_name = field->has_both_cases ? ter_starts_small(field, at) ||
                                                      (ter_is_in_capitals(field, at) && word->length > 2)
                                                : ter_size_of(before) > 1;
    return word->dotted || is_unlike_name;
}

static void find_marks(reading *work, ter_word_set words) {
    ter_field *field = work->field;
    bool has_comma = field->commas & ~work->bracketed;
    TER_EACH(at, words & ~field->continuing) {
        if (is_mark(work, words, at)) work->marks |= ter_phrase_at(field, at);
    }
    for (int at = 1; at < field->count; at++) {
        uint16_t writing = field->words[at]->writing;
        bool is_inner = ter_holds(work->bracketed, at) && !(writing & TER_AFTER_OPENING);
        bool is_marked = ter_holds(work->marks, at) || ter_holds(work->marks, at - 1);
        /* A slash shortens a prefix in A/Rahman. */
        bool is_abbreviation = ter_word_is_initial(field->words[at - 1]) &&
                               (writing & (PARTING | TER_AFTER_BLANK)) == TER_AFTER_SLASH;
        if (ter_holds(field->continuing, at) || is_abbreviation) continue;
        if (writing & PARTING || ter_holds(work->marks, at - 1) ||
            (is_inner && !has_comma && ter_holds(field->commas, at)))
            work->starts |= ter_only(at);
        if (is_inner || is_marked) field->commas &= ~ter_only(at);
    }
    ter_set_part(field, work->marks, TER_PART_MARK);
}

static bool is_full(const reading *work, ter_word_set words) {
    ter_word_set proper = ter_proper_words(work->field, words), initials = 0;
    TER_EACH(at, words) initials |= ter_word_is_initial(work->field->words[at]) ? ter_only(at) : 0;
    return ter_is_full_name(work->field, proper) || (proper && initials);
}

static bool start_alike(const ter_field *field, int a, int b) {
    return field->name->letters[field->words[a]->start] == field->name->letters[field->words[b]->start];
}

/* Whether the word after a slash or a mark stands only for the word before it, as in Oleh/Oleg Marchenko. */
static bool replaces_one_word(const reading *work, ter_word_set before, ter_word_set words, int at) {
    const ter_field *field = work->field;
    ter_word_set rest = words & ~ter_below(at) & ~work->bracketed & ~work->marks;
    rest &= ter_below(ter_first_of(work->starts & ~ter_below(at + 1)));
    bool is_tight = (field->words[at]->writing & (TER_AFTER_SLASH | TER_AFTER_BLANK)) == TER_AFTER_SLASH;
    if (ter_size_of(rest) == 1) return !is_full(work, rest) || !is_full(work, before);
    if (field->words[ter_last_of(before)]->script != field->words[at]->script) return false;
    bool is_spelling = is_tight && start_alike(field, ter_last_of(before), at) &&
                       !start_alike(field, ter_first_of(before), at);
    return is_spelling || ter_holds(field->commas & rest, at + 1) > (ter_turn_of(field, before) > 0) ||
           (!is_full(work, before) && !(field->words[at]->writing & TER_AFTER_SEMICOLON));
}

static void cut_pieces(reading *work, ter_word_set words) {
    const ter_field *field = work->field;
    piece *whole = work->pieces, *current = whole;
    int previous = -1;
    bool is_one_word = false;
    work->pieces[work->count++] = (piece){0};
    TER_EACH(at, words & ~work->marks) {
        const ter_word *word = field->words[at];
        ter_word_set gap = ter_below(at + 1) & ~ter_below(previous + 1), marks = gap & work->marks;
        bool is_bracketed = ter_holds(work->bracketed, at), opens = false;
        TER_EACH(place, gap) opens |= field->words[place]->writing & TER_AFTER_OPENING;
        piece next = {.owner = (int)(whole - work->pieces),
                      .is_marked = marks,
                      .is_bracketed = is_bracketed,
                      .is_maiden = ter_of_kind(field, marks, ANY_MAIDEN)};
        if (is_bracketed ? opens || gap & work->starts || !current->is_bracketed
                         : gap & work->starts && whole->words) {
            if (is_bracketed && !opens && !marks)
                next.is_marked = current->is_marked, next.is_maiden = current->is_maiden;
            is_one_word =
                !is_bracketed && !next.is_maiden && replaces_one_word(work, whole->words, words, at);
            next.may_be_next_part = is_one_word && !marks && ter_size_of(whole->words) == 1 &&
                                    field->words[ter_last_of(whole->words)]->script == word->script &&
                                    !start_alike(field, ter_last_of(whole->words), at);
            current = &work->pieces[work->count];
            if (!is_bracketed && !next.is_maiden && !is_one_word) whole = current, next.owner = work->count;
            work->pieces[work->count++] = next;
        } else if (!is_bracketed &&
                   (current->is_bracketed || gap & field->commas ||
                    (is_one_word && !word->hyphenated && field->words[previous]->role != TER_PARTICLE))) {
            current = whole;
        }
        current->words |= ter_only(at);
        previous = at;
    }
}

/* Brackets may hold a remark such as (politician), or what belongs to the name, such as (Mrs.) or (F.). */
static void sort_out(reading *work, piece *each) {
    ter_field *field = work->field;
    piece *owner = &work->pieces[each->owner];
    if (!each->is_bracketed || each->is_marked) return;
    bool is_remark = field->has_both_cases;
    ter_word_set names =
        ter_proper_words(field, each->words) & ~ter_of_kind(field, each->words, TER_PHRASE_DEGREE);
    TER_EACH(at, names) is_remark &= ter_starts_small(field, at);
    if (!names || !owner->words)
        owner->words |= each->words;
    else if (is_remark)
        ter_set_part(field, each->words, TER_PART_NOTE);
    else
        return;
    each->words = 0;
}

/* The word with its particles and the other half of a double name. */
static ter_word_set with_its_parts(const ter_field *field, ter_word_set words, int at) {
    ter_word_set found = ter_only(at);
    for (; ter_holds(words, at - 1) &&
           (field->words[at]->hyphenated || field->words[at - 1]->role == TER_PARTICLE);
         at--)
        found |= ter_only(at - 1);
    return found;
}

static ter_word_set family_name(const ter_field *field, ter_word_set words) {
    ter_word_set proper = ter_proper_words(field, words);
    int turn = ter_turn_of(field, words);
    if (turn && (ter_size_of(proper & ter_below(turn)) < 2 || proper & ~ter_below(turn)))
        return words & ter_below(turn);
    if (!proper) return 0;
    const ter_word *first = field->words[ter_first_of(proper)], *last = field->words[ter_last_of(proper)];
    bool leads =
        first->syllabic ||
        (ter_size_of(proper) > 2 && ter_word_is_given_name(last) && !ter_word_is_given_name(first)) ||
        (ter_word_is_family_name(first) && last->facts &&
         ter_facts_family(first->facts) > ter_facts_family(last->facts));
    return with_its_parts(field, words, leads ? ter_first_of(proper) : ter_last_of(proper));
}

/* The owner's words around a piece, on its side of any comma. */
typedef struct {
    ter_word_set name, before, after;
} surroundings;

static surroundings surroundings_of(const reading *work, const piece *each) {
    ter_word_set name = work->pieces[each->owner].words, side = name;
    int first = ter_first_of(each->words), turn = ter_turn_of(work->field, name | each->words);
    if (turn) side &= first < turn ? ter_below(turn) : ~ter_below(turn);
    return (surroundings){name, side & ter_below(first), side & ~ter_below(first)};
}

/* As in "Smith, J. (John)", where the initial alone would fit James too. */
static bool spells_out(const reading *work, const piece *each) {
    ter_word_set before = surroundings_of(work, each).before;
    return each->words && before && !ter_proper_words(work->field, before) &&
           start_alike(work->field, ter_first_of(before), ter_first_of(each->words));
}

/* Returns the words that it stands for most likely. */
static ter_word_set add_one_word(reading *work, const piece *each, surroundings around) {
    const ter_field *field = work->field;
    const ter_word *word = field->words[ter_last_of(each->words)];
    ter_word_set name = around.name | each->words, family = family_name(field, around.name);
    ter_word_set anchor = around.before ? with_its_parts(field, around.before, ter_last_of(around.before))
                                        : around.after & -around.after;
    bool ends_name = !around.after && !ter_turn_of(field, name) && ter_size_of(around.name) > 1;
    bool is_spelling = anchor && start_alike(field, ter_last_of(anchor), ter_last_of(each->words));
    if (is_spelling || !ends_name || !ter_word_is_given_name(word))
        add_name(work, name & ~anchor, TER_GUESSED);
    if (!ter_word_is_family_name(word) && (ends_name || !(anchor & family)))
        add_name(work, ends_name ? family | each->words : name & ~around.before, TER_GUESSED);
    /* A Chinese or Korean family name may stand at either end. */
    if (ends_name && !ter_word_is_family_name(word) &&
        ter_facts_origins(field->words[ter_first_of(name)]->facts))
        add_name(work, ter_only(ter_first_of(name)) | each->words, TER_GUESSED);
    if (ter_word_is_family_name(word) && !is_spelling) add_name(work, name & ~family, TER_GUESSED);
    if (each->is_marked) add_name(work, around.after ? around.before : each->words, TER_SHORTENED);
    return anchor;
}

/* In "Tessier née Marchand Odile" the given name comes last, and "Odile née Marchand" has no other family
 * name. */
static void give_lone_word_a_partner(const ter_field *field, piece *whole, piece *maiden) {
    ter_word_set names = ter_proper_words(field, maiden->words);
    if (!names || ter_is_full_name(field, whole->words & ~ter_of_kind(field, whole->words, TER_PHRASE_TITLE)))
        return;
    ter_word_set partner = ter_only(ter_last_of(names));
    whole->words |= partner;
    if (partner != names) maiden->words &= ~partner, maiden->leads = true;
}

static void add_pieces(reading *work, int owner) {
    ter_field *field = work->field;
    piece *whole = &work->pieces[owner], *end = work->pieces + work->count;
    ter_trust trust = TER_SURE;
    for (piece *each = whole + 1; each < end; each++) {
        if (each->owner != owner) continue;
        if (each->may_be_next_part) add_name(work, whole->words | each->words, TER_SURE), trust = TER_GUESSED;
        if (each->is_maiden) give_lone_word_a_partner(field, whole, each);
        if (!spells_out(work, each)) continue;
        whole->words = (whole->words & ~surroundings_of(work, each).before) | each->words;
        each->words = 0;
    }
    add_name(work, whole->words, trust);
    ter_word_set respelled = whole->words;
    for (const piece *each = whole + 1; each < end; each++) {
        if (each->owner != owner || !each->words) continue;
        surroundings around = surroundings_of(work, each);
        if (each->is_maiden) {
            ter_set_part(field, ter_proper_words(field, each->words), TER_PART_MAIDEN_NAME);
            ter_word_set married = each->leads ? around.before : family_name(field, around.name);
            add_name(work, (around.name & ~married) | each->words, TER_SURE);
            if (ter_size_of(ter_proper_words(field, each->words)) > 1)
                add_name(work, each->words, TER_GUESSED);
        } else if (is_full(work, each->words)) {
            if (each->is_marked || !around.after || !around.before)
                add_name(work, each->words, each->is_marked ? TER_SURE : TER_GUESSED);
            if (around.before != around.name)
                add_name(work, (around.name & ~around.before) | each->words, TER_GUESSED);
        } else {
            ter_word_set anchor = add_one_word(work, each, around);
            if (respelled & anchor) respelled = (respelled & ~anchor) | each->words;
        }
    }
    if (ter_size_of(respelled & ~whole->words) > 1) add_name(work, respelled, TER_GUESSED);
}

void ter_find_names(ter_field *field, ter_word_set words, ter_field_names *names) {
    reading work = {.field = field, .bracketed = bracketed_words(field), .names = names};
    names->count = 0;
    find_marks(&work, words);
    if (work.bracketed || work.marks || work.starts) cut_pieces(&work, words);
    field->name->has_other_names = work.count > 1;
    for (int at = 0; at < work.count; at++) sort_out(&work, &work.pieces[at]);
    for (int at = 0; at < work.count; at++)
        if (work.pieces[at].owner == at) add_pieces(&work, at);
    if (names->count == 0) add_name(&work, words, TER_SURE);
}
