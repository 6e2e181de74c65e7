#include "text/forms.h"

#include "text/endings.h"
#include "text/notes.h"
#include "text/other_names.h"
#include "text/readings.h"
#include "text/ties.h"
#include "text/titles.h"

#define LARGEST_ORDINAL 23
#define MOST_INITIALS 4
#define MOST_WORDS_WITH_INITIALS 6
#define RARE_WORD 21 /* log2 of six bearers, in eighths */
#define NOT_BARE (TER_IS_LISTED | TER_AFTER_COMMA | TER_AFTER_OPENING | TER_AFTER_SLASH | TER_AFTER_SEMICOLON)

static void add_form(ter_field *field, ter_form form) {
    ter_name *name = field->name;
    form.turn = (uint8_t)ter_turn_of(field, form.words);
    if (!form.turn && form.initials > form.words / 2) form.turn = (uint8_t)ter_first_of(form.initials);
    for (const ter_form *each = name->forms; each < name->forms + name->form_count; each++)
        if (each->words == form.words && each->initials == form.initials &&
            each->in_nominative == form.in_nominative)
            return;
    if (form.words && name->form_count < TER_MAX_FORMS) name->forms[name->form_count++] = form;
}

static void add_words(ter_field *field, ter_word_set words, ter_trust trust) {
    add_form(field, (ter_form){.words = words, .trust = (uint8_t)trust});
}

static ter_word_set without(const ter_field *field, ter_word_set words, ter_word_set spare) {
    ter_word_set rest = words & ~spare;
    return ter_size_of(rest) > 1 || ter_is_full_name(field, rest) ? rest : words;
}

static int first_held(const ter_field *field, ter_word_set words) {
    int turn = ter_turn_of(field, words);
    return turn ? turn : ter_first_of(words);
}

static ter_word_set suffixes(const ter_field *field, ter_word_set words) {
    ter_word_set found = 0;
    int first = first_held(field, words);
    /* As in "Smith, Jr., John". */
    bool is_between_commas = first > 0 && ter_holds(field->commas & words, first + 1);
    TER_EACH(at, words) {
        if (ter_word_is_suffix(field->words[at]) && (at != first || is_between_commas)) found |= ter_only(at);
    }
    return found;
}

static void find_generation(const ter_field *field, ter_word_set words) {
    ter_name *name = field->name;
    ter_word_set sure = suffixes(field, words);
    int turn = ter_turn_of(field, words), last = ter_last_of(turn ? words & ter_below(turn) : words);
    TER_EACH(at, (words & ~ter_only(first_held(field, words))) | sure) {
        const ter_word *word = field->words[at];
        int number = ter_word_is_number(word) && word->length <= 2 ? ter_number_of(name, word) : 0;
        if (name->has_sure_generation) return;
        name->has_sure_generation = word->role == TER_GENERATION;
        name->has_kinship = word->role == TER_KINSHIP && at == last && ter_size_of(words) > 2;
        if (name->has_sure_generation || name->has_kinship || (word->role == TER_NUMERAL && at == last))
            name->generation = word->number;
        else if (number > 0 && number <= LARGEST_ORDINAL)
            name->generation = (uint8_t)number;
    }
}

/* Only the person's own titles and first tie tell. */
static void find_sex(const ter_field *field, ter_word_set words, ter_word_set titles, ter_ties ties) {
    ter_word_set telling = (titles & words & ~ties.relatives) | (ties.sure & -ties.sure);
    if (ter_of_kind(field, telling, TER_PHRASE_MALE)) field->name->sexes |= TER_MALE;
    if (ter_of_kind(field, telling, TER_PHRASE_FEMALE)) field->name->sexes |= TER_FEMALE;
}

static ter_word_set in_script(const ter_field *field, ter_word_set words, uint8_t script) {
    ter_word_set found = 0;
    TER_EACH(at, words) found |= field->words[at]->script == script ? ter_only(at) : 0;
    return found;
}

/* True if the words are one full name in each of two scripts. */
static bool add_scripts(ter_field *field, ter_word_set words, ter_trust trust) {
    ter_word_set first = in_script(field, words, field->name->script),
                 rest = words & ~first & ~in_script(field, words, 0);
    if (!rest || in_script(field, rest, field->words[ter_first_of(rest)]->script) != rest ||
        !ter_is_full_name(field, first) || !ter_is_full_name(field, rest))
        return false;
    add_words(field, words & ~rest, trust);
    add_words(field, words & ~first, trust);
    return true;
}

typedef enum { NO_INITIALS, PERHAPS_INITIALS, SURELY_INITIALS } initials_verdict;

/* "Smith RJ" has initials, where "Wei LI" and "LI NA" have names in capitals. */
static initials_verdict judge_initials(const ter_field *field, ter_word_set words, int at) {
    const ter_word *word = field->words[at];
    ter_word_set others = ter_proper_words(field, words & ~ter_only(at));
    if (word->length < 2 || word->length > MOST_INITIALS - !field->has_both_cases || !others ||
        !ter_is_in_capitals(field, at) || word->marks || word->hyphenated)
        return NO_INITIALS;
    TER_EACH(place, others) {
        /* It is the family name that such a name has in capitals. */
        if (field->has_both_cases && ter_is_in_capitals(field, place)) return NO_INITIALS;
    }
    if (word->role == TER_GENERATION &&
        field->name->letters[word->start] == field->name->letters[word->start + 1])
        return NO_INITIALS;
    if (word->role && word->role != TER_PARTICLE)
        return ter_size_of(words) == 2 && field->has_both_cases ? PERHAPS_INITIALS : NO_INITIALS;
    const ter_word *other =
        field->words[at > ter_first_of(others) ? ter_first_of(others) : ter_last_of(others)];
    if (word->length == MOST_INITIALS && ter_word_is_given_name(other)) return NO_INITIALS;
    if (ter_facts_bearers(word->facts) < RARE_WORD)
        return word->length == 2 ||
                       (word->length == 3 && field->has_both_cases && !ter_word_is_given_name(other))
                   ? SURELY_INITIALS
                   : PERHAPS_INITIALS;
    if (!ter_word_is_common(word))
        return word->length == 2 || field->has_both_cases ? PERHAPS_INITIALS : NO_INITIALS;
    bool is_family_name = ter_word_is_family_name(word) || ter_facts_origins(word->facts);
    bool faces_family_name = other->length > MOST_INITIALS && !ter_word_is_given_name(other);
    return field->has_both_cases && word->length < MOST_INITIALS && faces_family_name &&
                   (!is_family_name || (other->facts && !ter_facts_origins(other->facts)))
               ? PERHAPS_INITIALS
               : NO_INITIALS;
}

static bool is_surely_of_syllables(const ter_field *field, ter_word_set words) {
    ter_name form;
    ter_readings readings;
    ter_name_clear(&form);
    TER_EACH(at, words) ter_name_append(&form, field->name, field->words[at]);
    ter_read_syllables(field->model, &form, &readings);
    return readings.is_sure;
}

/* Adds the words as they stand, or with their initials apart, or both. */
static void add_with_initials(ter_field *field, ter_word_set words, ter_trust trust) {
    initials_verdict best = NO_INITIALS;
    ter_form apart = {.words = words, .trust = (uint8_t)trust};
    TER_EACH(at, words) {
        bool may_split = ter_reads_fields(field->model) && ter_size_of(words) <= MOST_WORDS_WITH_INITIALS;
        initials_verdict verdict = may_split ? judge_initials(field, words, at) : NO_INITIALS;
        if (verdict && verdict >= best) best = verdict, apart.initials = ter_only(at);
    }
    if (best && is_surely_of_syllables(field, words)) best = NO_INITIALS;
    if (best != SURELY_INITIALS) add_words(field, words, trust);
    if (best == PERHAPS_INITIALS && trust == TER_SURE) apart.trust = TER_GUESSED;
    if (best != NO_INITIALS) add_form(field, apart);
}

/* Short or common words are doubled in true names too, as in Wei Wei. */
static bool is_doubled(const ter_word *first, const ter_word *second, int count) {
    return count == 2 && first->hash == second->hash && first->length >= (ter_word_is_common(first) ? 6 : 4);
}

/* The forms of one of the field's names. */
static void add_forms(ter_field *field, ter_word_set words, ter_trust trust) {
    const ter_model *model = field->model;
    ter_asides degrees = ter_reads_fields(model) ? ter_find_degrees(field, words) : (ter_asides){0};
    words &= ~ter_set_part(field, degrees.sure, TER_PART_DEGREE);
    ter_set_part(field, degrees.doubtful, TER_PART_DEGREE);
    ter_ties ties = ter_find_ties(field, words);
    ter_asides titles = ter_find_titles(field, words, degrees.sure);
    ter_set_part(field, titles.sure | titles.doubtful, TER_PART_TITLE);
    find_generation(field, words);
    find_sex(field, words, titles.sure | titles.doubtful, ties);

    words = without(field, words, suffixes(field, words)) & ~(ties.sure & ~ties.particles);
    ter_word_set lone = words & ~titles.sure;
    /* One word is a whole name where it has degrees, and in scripts that write a name without spaces. */
    const ter_word *first = field->words[ter_first_of(lone) % TER_MAX_WORDS];
    bool is_whole = lone && (degrees.sure || (model->glued_lengths[first->script] && !first->syllabic));
    words = is_whole ? lone : without(field, words, titles.sure);
    ter_word_set barest = without(field, words, titles.sure | titles.doubtful);
    if (!words || add_scripts(field, words, trust)) return;
    add_with_initials(field, words, trust);
    if (barest != words) add_with_initials(field, barest, trust);
    if (ter_is_inflected(model, field->name, field->words[first_held(field, barest)]))
        add_form(field, (ter_form){.words = barest, .trust = (uint8_t)trust, .in_nominative = true});
    if (!ter_reads_fields(model)) return;

    if (ties.particles) add_words(field, barest & ~ties.sure, trust);
    if (titles.faint) add_words(field, without(field, barest, titles.faint), TER_SHORTENED);
    if (degrees.doubtful) {
        ter_word_set rest = barest & ~degrees.doubtful;
        ter_asides more = rest ? ter_find_titles(field, rest, true) : titles;
        add_words(field, rest & ~more.sure, TER_SHORTENED);
        add_words(field, without(field, rest, more.sure | more.doubtful), TER_SHORTENED);
    }
    if (ties.relatives && ter_is_full_name(field, barest & ~ties.relatives))
        add_words(field, barest & ~ties.relatives & ~ties.sure, TER_SHORTENED);
    if (ter_size_of(lone) == 1) add_words(field, lone, TER_SHORTENED);
    int front = ter_first_of(barest), back = ter_last_of(barest);
    if (back >= 0 && front < TER_MAX_WORDS &&
        is_doubled(field->words[front], field->words[back], ter_size_of(barest)))
        add_words(field, barest & -barest, TER_SHORTENED);
}

/* Initials run together, or a degree. Among other capitals, only a short word that is no common name may be.
 */
static bool has_odd_capitals(const ter_name *name, bool has_small) {
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++)
        if (word->length > 1 && !(word->writing & TER_HAS_SMALL) &&
            (has_small ? word->length <= MOST_INITIALS
                       : word->length < MOST_INITIALS && !ter_word_is_common(word)))
            return true;
    return false;
}

/* What follows a comma, or initials at the end, may be degrees or a remark. */
static bool may_end_in_aside(const ter_name *name, bool has_small) {
    const ter_word *first = name->words, *last = first + name->word_count - 1;
    if (name->word_count < 3) return false;
    if (!name->written_start) return last[-1].dotted && !(last->writing & TER_AFTER_BLANK);
    return first->dotted || first->writing & TER_STARTS_SMALL ||
           (!(first->writing & TER_HAS_SMALL) && (has_small || first->length < MOST_INITIALS));
}

/* Most names are words and nothing more. */
static bool is_bare(const ter_model *model, const ter_name *name) {
    const ter_word *first = name->words, *last = first + name->word_count - 1;
    unsigned of_any = 0, of_all = ~0u;
    for (const ter_word *word = first; word <= last; word++) {
        if ((word->role && word->role != TER_PARTICLE) || word->script != name->script ||
            (word->dotted && word->length > 1))
            return false;
        of_any |= word->writing;
        of_all &= word->writing;
    }
    if (of_any & NOT_BARE || !name->script) return false;
    if (model->folding.has_case[name->script] &&
        ((!(of_all & TER_HAS_SMALL) && has_odd_capitals(name, of_any & TER_HAS_SMALL)) ||
         may_end_in_aside(name, of_any & TER_HAS_SMALL)))
        return false;
    return !is_doubled(first, last, name->word_count) && !ter_is_inflected(model, name, first);
}

static bool is_whole_name(const ter_name *name, const ter_form *form) {
    int first = ter_first_written(name);
    return form->words == ter_below(name->word_count) &&
           form->turn == (first ? name->word_count - first : 0) && !form->in_nominative && !form->initials;
}

void ter_find_forms(const ter_model *model, ter_name *name) {
    if (name->word_count == 0 || is_bare(model, name)) return;
    ter_field field;
    ter_field_start(model, name, &field);
    ter_field_names names = {1, {{ter_below(field.count), TER_SURE}}};
    if (ter_reads_fields(model)) {
        ter_word_set words = ter_drop_notes(&field);
        if ((name->is_placeholder = !words)) return;
        ter_find_names(&field, words, &names);
    }

    for (int at = 0; at < names.count; at++) add_forms(&field, names.items[at].words, names.items[at].trust);
    for (int at = 0; at < name->word_count; at++)
        name->has_maiden_name |= name->words[at].part == TER_PART_MAIDEN_NAME;
    if (name->form_count == 1 && is_whole_name(name, name->forms)) name->form_count = 0;
}

static ter_form form_at(const ter_name *name, int at) {
    return name->form_count ? name->forms[at] : (ter_form){.words = ter_below(name->word_count)};
}

bool ter_forms_may_meet(const ter_name *a, int of_a, const ter_name *b, int of_b) {
    if (of_a + of_b == 0) return true;
    ter_form x = form_at(a, of_a), y = form_at(b, of_b);
    int surplus = ter_size_of(x.words) - ter_size_of(y.words);
    return (x.trust == TER_SURE || y.trust == TER_SURE) && !(x.trust == TER_SHORTENED && surplus < 0) &&
           !(y.trust == TER_SHORTENED && surplus > 0);
}

static void append(const ter_model *model, const ter_name *name, const ter_form *form, int place,
                   const ter_word *word, ter_name *room) {
    uint32_t bearers;
    if (ter_holds(form->initials, place)) {
        for (int at = 0; at < word->length; at++) {
            ter_name_append(room, name, word)->dotted = true;
            ter_change_ending(model, room, word->length, name->letters + word->start + at, 1);
        }
        return;
    }
    const ter_ending *ending = form->in_nominative ? ter_ending_of(model, name, word, &bearers) : NULL;
    ter_name_append(room, name, word);
    if (ending)
        ter_change_ending(model, room, ter_ending_size(ending->inflected), ending->plain,
                          ter_ending_size(ending->plain));
}

const ter_name *ter_name_form(const ter_model *model, const ter_name *name, int at, ter_name *room) {
    const ter_form *form = &name->forms[at];
    if (name->form_count == 0 || is_whole_name(name, form)) return name;
    int first = ter_first_written(name);
    ter_word_set family = form->words & ter_below(form->turn);
    ter_name_clear(room);
    TER_EACH(place, form->words & ~family)
    append(model, name, form, place, &name->words[ter_held_place(name, first, place)], room);
    if (family) room->written_start = room->length + 1;
    TER_EACH(place, family)
    append(model, name, form, place, &name->words[ter_held_place(name, first, place)], room);
    ter_find_cuts(room);
    return room;
}
