#include "text/titles.h"

#define MOST_PIECES 4   /* of one degree, as in S.I.Kom */
#define LONGEST_PIECE 4 /* letters */
#define LONGEST_ACRONYM 6
#define ANY_TITLE (TER_PHRASE_TITLE | TER_PHRASE_TITLE_OR_NAME | TER_PHRASE_TITLE_AMONG_TITLES)

/* How much a word looks like a degree, or a piece of one. */
typedef enum { NO_DEGREE, SHORT_ENOUGH, LIKELY_DEGREE, SURE_DEGREE } likeness;

typedef struct {
    likeness likeness;
    int stop;
} degree;

static bool goes_on_at(const ter_field *field, ter_word_set words, int at) {
    return ter_holds(words & ~field->commas, at) &&
           (field->words[at - 1]->dotted || field->words[at]->hyphenated);
}

static bool is_glued(const ter_field *field, ter_word_set words, int at) {
    return goes_on_at(field, words, at) && !(field->words[at]->writing & TER_AFTER_BLANK);
}

/* The lists have degrees without their periods. */
static degree listed_degree(const ter_field *field, ter_word_set words, int first) {
    degree found = {NO_DEGREE, first + 1};
    uint64_t hash = TER_HASH_SEED;
    int length = 0;
    for (int at = first; at == first || (at < first + MOST_PIECES && goes_on_at(field, words, at)); at++) {
        const ter_word *word = field->words[at];
        if (word->marks) break;
        hash = ter_hash_letters(hash, field->name->letters + word->start, word->length);
        length += word->length;
        uint32_t kinds = ter_look_up(field->model, TER_LOOKUP_PHRASE, hash);
        bool is_honour = (uint8_t)ter_map_get(&field->model->roles, hash) == TER_HONOUR;
        bool is_abbreviated = at > first || word->dotted || ter_is_in_capitals(field, at);
        if ((kinds & TER_PHRASE_DEGREE || (is_honour && length > 2)) && length > at - first + 1)
            found = (degree){SURE_DEGREE, at + 1};
        else if ((kinds & (TER_PHRASE_DEGREE | TER_PHRASE_DEGREE_OR_NAME) || is_honour) && is_abbreviated)
            found = (degree){LIKELY_DEGREE, at + 1};
    }
    return found;
}

static degree shaped_degree(const ter_field *field, ter_word_set words, int first) {
    const ter_word *word = field->words[first];
    bool is_after_comma = ter_first_of(field->commas) <= first, has_piece = false;
    int stop = first;
    do {
        const ter_word *piece = field->words[stop];
        bool is_acronym = field->has_both_cases && ter_is_in_capitals(field, stop) && piece->length > 2;
        if (piece->length > (is_acronym ? LONGEST_ACRONYM : LONGEST_PIECE) || !ter_has_case(field, stop) ||
            piece->marks)
            return (degree){NO_DEGREE, first + 1};
        has_piece |=
            piece->length > 1 && !ter_word_is_common(piece) && (is_acronym || piece->dotted || stop > first);
    } while (is_glued(field, words, ++stop));
    if (has_piece && (is_after_comma || (stop > first + 1 && field->words[stop - 1]->dotted)))
        return (degree){LIKELY_DEGREE, stop};
    bool is_short = word->length <= 2 && (word->dotted || ter_is_in_capitals(field, first));
    return (degree){is_short || word->role == TER_GENERATION ? SHORT_ENOUGH : NO_DEGREE, stop};
}

static degree degree_at(const ter_field *field, ter_word_set words, int first) {
    degree listed = listed_degree(field, words, first), shaped = shaped_degree(field, words, first);
    if (listed.likeness && shaped.likeness && shaped.stop > listed.stop &&
        !listed_degree(field, words, listed.stop).likeness)
        listed.stop = shaped.stop;
    return listed.likeness ? listed : shaped;
}

/* "García López, M.A." has initials where "Ratna Kusumawati, M.A." has a degree. */
static likeness judge_run(const ter_field *field, ter_word_set before, int first, likeness opening,
                          int evidence) {
    ter_word_set proper = ter_proper_words(field, before);
    bool is_full =
        ter_is_full_name(field, proper) || (proper && ter_size_of(before) > 1 && ter_turn_of(field, before));
    bool is_apart = field->commas & ~ter_below(ter_last_of(before) + 1) & ter_below(first + 1);
    if (!proper) return NO_DEGREE;
    if (opening == SURE_DEGREE) return SURE_DEGREE;
    if (!is_apart) {
        if (opening < LIKELY_DEGREE || !is_full) return NO_DEGREE;
        return evidence > 1                                           ? SURE_DEGREE
               : field->has_both_cases || field->words[first]->dotted ? LIKELY_DEGREE
                                                                      : NO_DEGREE;
    }
    if (ter_turn_of(field, before)) return evidence ? SURE_DEGREE : NO_DEGREE;
    const ter_word *leading = field->words[ter_first_of(proper)];
    bool has_title = ter_of_kind(field, before & ter_below(ter_first_of(proper)), ANY_TITLE);
    if (opening < LIKELY_DEGREE)
        return is_full && evidence && !ter_word_is_family_name(leading) ? SURE_DEGREE : NO_DEGREE;
    if (is_full)
        return evidence > 1 || has_title || ter_word_is_given_name(leading) ? SURE_DEGREE : LIKELY_DEGREE;
    if (evidence > 1 && field->words[first]->length > 1) return SURE_DEGREE;
    return has_title || evidence > 1 || !ter_word_is_family_name(leading) ? LIKELY_DEGREE : NO_DEGREE;
}

ter_asides ter_find_degrees(const ter_field *field, ter_word_set words) {
    likeness likenesses[TER_MAX_WORDS];
    ter_word_set run = 0, generations = 0; /* the first words of its degrees */
    ter_asides found = {0};
    int evidence = 0;
    for (int at = ter_first_of(words & (words - 1)); at < TER_MAX_WORDS;) {
        degree next = degree_at(field, words, at);
        likenesses[at] = next.likeness;
        run = next.likeness ? run | ter_only(at) : 0;
        evidence = next.likeness ? evidence + (int)next.likeness - SHORT_ENOUGH : 0;
        if (field->words[at]->role == TER_GENERATION) generations |= ter_only(at);
        at = ter_first_of(words & ~ter_below(next.stop));
    }
    TER_EACH(at, run) {
        likeness verdict = judge_run(field, words & ter_below(at), at, likenesses[at], evidence);
        ter_word_set rest = words & ~ter_below(at) & ~generations;
        if (verdict == SURE_DEGREE) return (ter_asides){rest, found.doubtful & ~rest, 0};
        if (verdict == LIKELY_DEGREE) found.doubtful |= rest;
        evidence -= (int)likenesses[at] - SHORT_ENOUGH;
    }
    return found;
}

/* As in "Dr. rer. nat." and "Univ.-Prof.". */
static bool is_shaped_like_title(const ter_field *field, ter_word_set titles, int at) {
    const ter_word *word = field->words[at];
    if (!ter_reads_fields(field->model) || !word->dotted || at + 1 == field->count) return false;
    return (word->length > 1 && field->kinds[at + 1] & TER_PHRASE_TITLE) ||
           (ter_holds(titles, at - 1) && field->has_both_cases && ter_starts_small(field, at) &&
            word->role != TER_PARTICLE && word->length > 1);
}

static void add_leading_titles(const ter_field *field, ter_word_set words, bool may_be_names,
                               bool has_degrees, ter_asides *found) {
    ter_word_set run = 0, sure = 0;
    TER_EACH(at, words) {
        uint32_t kinds = field->kinds[at];
        const ter_word *word = field->words[at];
        bool is_among_titles =
            run || has_degrees || (word->dotted && word->length > 1) ||
            (at + 1 < field->count && field->kinds[at + 1] & ANY_TITLE & ~TER_PHRASE_TITLE_AMONG_TITLES);
        bool is_sure =
            kinds & TER_PHRASE_TITLE || is_shaped_like_title(field, sure, at) ||
            (kinds & TER_PHRASE_TITLE_AMONG_TITLES && has_degrees && (word->dotted || word->length == 1));
        bool may_be = (kinds & TER_PHRASE_TITLE_OR_NAME &&
                       !(word->length == 1 && word->dotted && ter_has_case(field, at))) ||
                      (kinds & TER_PHRASE_TITLE_AMONG_TITLES && is_among_titles);
        if (!is_sure && !may_be && may_be_names && kinds & TER_PHRASE_TITLE_AMONG_TITLES)
            found->faint |= ter_phrase_at(field, at);
        if (!is_sure && !(may_be && may_be_names)) break;
        /* What comes before a sure title is one too. */
        if (is_sure && (run == sure || ter_reads_fields(field->model))) sure = run | ter_only(at);
        run |= ter_only(at);
    }
    found->sure |= sure;
    found->doubtful |= run & ~sure;
}

static void add_closing_title(const ter_field *field, ter_word_set words, int turn, ter_asides *found) {
    int last = ter_last_of(turn ? words & ter_below(turn) : words);
    if (last < 0) return;
    const ter_word *word = field->words[last], *first = field->words[turn ? turn : ter_first_of(words)];
    if (word->role == TER_TITLE && (word->syllabic || first->syllabic)) found->sure |= ter_only(last);
    if (!ter_reads_fields(field->model)) return;
    for (words &= words - 1; words; words &= ~ter_only(last)) {
        uint32_t kinds = field->kinds[last = ter_last_of(words)];
        bool is_marked = field->words[last]->dotted || ter_holds(field->commas, last) ||
                         field->words[last]->writing & TER_AFTER_OPENING;
        if (kinds & TER_PHRASE_TITLE && is_marked && field->words[last]->role != TER_GENERATION)
            found->sure |= ter_only(last);
        else if (kinds & TER_PHRASE_AFTER_NAME ||
                 (kinds & TER_PHRASE_TITLE_OR_NAME && ter_holds(field->commas, last)))
            found->doubtful |= ter_only(last);
        else
            break;
    }
}

ter_asides ter_find_titles(const ter_field *field, ter_word_set words, bool has_degrees) {
    ter_asides found = {0};
    int turn = ter_turn_of(field, words);
    ter_word_set family = turn ? words & ter_below(turn) : words;
    add_leading_titles(field, family & ~ter_only(ter_last_of(family)), !turn, has_degrees, &found);
    add_leading_titles(field, words & ~family, true, has_degrees, &found);
    TER_EACH(at, words) {
        if (field->words[at]->part == TER_PART_TIE)
            add_leading_titles(field, words & ~ter_below(at + 1) & ~ter_only(ter_last_of(words)), true, false,
                               &found);
    }
    add_closing_title(field, words, turn, &found);
    return found;
}
