#include "score/vetoes.h"

#include "model/census.h"

#include "score/relatives.h"

#define MOST_WORDS 12 /* among more, some always pair by chance */

/* Two middle names differ where this much of their alignment speaks against them. */
#define FLAW_IN_KNOWN_WORDS (5 * TER_COST_SCALE)
#define WEAKEST_MIDDLE_PAIR (-2 * TER_COST_SCALE)
#define LONGEST_LETTER_NAME 3

#define HALF_GIVEN 8
#define OFTEN_GIVEN 5 /* as the census counts, from 1 to 15 */
#define SELDOM_FEMALE 4
#define LONGEST_NATIVE_NAME 4 /* syllables */

static bool has_word(const ter_name *name, uint64_t hash) {
    for (int at = 0; at < name->word_count; at++)
        if (name->words[at].hash == hash) return true;
    return false;
}

static bool has_own_number(const ter_name *name, const ter_name *other) {
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++)
        if (ter_word_is_number(word) && !has_word(other, word->hash)) return true;
    return false;
}

/* Filho is never left out as Jr. is, so the name without it is the father's. */
static bool lacks_kinship(const ter_name *name, const ter_name *other) {
    return other->has_kinship && name->generation != other->generation && name->script == other->script &&
           !has_word(name, other->words[other->word_count - 1].hash);
}

static bool generations_differ(const ter_name *a, const ter_name *b) {
    if (lacks_kinship(a, b) || lacks_kinship(b, a)) return true;
    if (!a->generation || !b->generation || a->generation == b->generation) return false;
    if (a->has_sure_generation == b->has_sure_generation) return a->has_sure_generation;
    /* Pedro Neto Jr. shows that Neto is the family name. */
    const ter_name *unsure = a->has_sure_generation ? b : a;
    return !has_word(unsure == a ? b : a, unsure->words[unsure->word_count - 1].hash);
}

static bool has_too_many_words(const ter_name *name) {
    return (name->form_count ? __builtin_popcount(name->forms[0].words) : name->word_count) > MOST_WORDS;
}

ter_veto ter_veto_of_names(const ter_name *a, const ter_name *b) {
    if (a->is_placeholder || b->is_placeholder) return TER_VETO_PLACEHOLDER;
    /* A birth and a death cannot disagree. */
    bool have_dates = a->dates && b->dates;
    if (has_own_number(a, b) && has_own_number(b, a) && (!have_dates || a->dates & b->dates))
        return have_dates ? TER_VETO_DATES : TER_VETO_NUMBERS;
    if (generations_differ(a, b)) return TER_VETO_GENERATIONS;
    if (ter_marks_differ(a, b)) return TER_VETO_MARKS;
    if (a->sexes && b->sexes && !(a->sexes & b->sexes)) return TER_VETO_SEXES;
    if (ter_maiden_names_differ(a, b)) return TER_VETO_MAIDEN_NAMES;
    return has_too_many_words(a) && has_too_many_words(b) ? TER_VETO_TOO_MANY_WORDS : TER_NO_VETO;
}

static const ter_veto VETO_OF_KINSHIP[] = {
    [TER_KINSHIP_RELATIVES] = TER_VETO_RELATIVES,
    [TER_KINSHIP_FIRST_LINK] = TER_VETO_FIRST_LINK,
    [TER_KINSHIP_PARENTS] = TER_VETO_PARENTS,
    [TER_KINSHIP_ORDER] = TER_VETO_ORDER,
};

static bool is_inner(const ter_paired_name *side, int at) { return at > 0 && at + 1 < side->word_count; }

/* A word before or after a hyphen may be half of one that the other name spells whole. */
static bool is_own_name(const ter_paired_name *side, int at) {
    const ter_word *word = &side->words[at];
    bool is_half = word->hyphenated || (at + 1 < side->word_count && word[1].hyphenated);
    return word->role != TER_PARTICLE && !ter_word_is_number(word) && !is_half;
}

static bool is_left_over(const ter_paired_name *side, int at) {
    return side->pair_of[at] == TER_UNPAIRED && is_own_name(side, at);
}

static bool are_beside_one_pair(const ter_paired_name *a, int x, const ter_paired_name *b, int y,
                                int direction) {
    int pair = ter_nearest_pair(a, x, direction);
    return pair != TER_UNPAIRED && pair == ter_nearest_pair(b, y, direction);
}

/* Many scripts write an initial as the name of its letter, as एल for L. */
static bool could_name_letter(const ter_word *word, const ter_word *initial) {
    return ter_word_is_initial(initial) && word->script != initial->script && word->length > 1 &&
           word->length <= LONGEST_LETTER_NAME;
}

/* Each name has a word of its own in one place, and one of them is a middle name or an initial. */
static bool has_rival_left_overs(const ter_pairing *pairing) {
    const ter_paired_name *a = &pairing->names[0], *b = &pairing->names[1];
    for (int x = 0; x < a->word_count; x++) {
        for (int y = 0; is_left_over(a, x) && y < b->word_count; y++) {
            if (!is_left_over(b, y)) continue;
            if (could_name_letter(&a->words[x], &b->words[y]) ||
                could_name_letter(&b->words[y], &a->words[x]))
                continue;
            bool has_initial = ter_word_is_initial(&a->words[x]) || ter_word_is_initial(&b->words[y]);
            bool has_middle = is_inner(a, x) || is_inner(b, y);
            if ((has_middle || has_initial) && are_beside_one_pair(a, x, b, y, -1)) return true;
            if (has_initial && are_beside_one_pair(a, x, b, y, 1)) return true;
        }
    }
    return false;
}

/* Patronymics pair by their ending alone. */
static bool is_false_middle_pair(const ter_pairing *pairing, const ter_word_pair *pair) {
    const ter_pair_end *ends = pair->ends;
    bool is_middle = false;
    for (int name = 0; name < 2; name++) {
        if (ends[name].count > 1 || !is_own_name(&pairing->names[name], ends[name].first)) return false;
        is_middle |= is_inner(&pairing->names[name], ends[name].first);
    }
    if (!is_middle || pair->usage > 0 || pair->listings || pair->shortening || pair->is_respelled ||
        pair->slip || ends[0].word.hash == ends[1].word.hash)
        return false;
    bool are_known = ends[0].word.facts && ends[1].word.facts;
    bool is_half_explained =
        2 * pair->spelling >= ends[0].background || 2 * pair->spelling >= ends[1].background;
    return pair->evidence < WEAKEST_MIDDLE_PAIR ||
           (are_known && !is_half_explained && pair->shape.flaw > FLAW_IN_KNOWN_WORDS);
}

static bool middle_names_conflict(const ter_pairing *pairing) {
    if (pairing->names[0].word_count < 3 || pairing->names[1].word_count < 3) return false;
    for (int at = 0; at < pairing->pair_count; at++)
        if (is_false_middle_pair(pairing, &pairing->pairs[at])) return true;
    return has_rival_left_overs(pairing);
}

/* A particle leads a family name. It is a name of its own at the end, as Bin is, or before a given name, as
 * the Vietnamese Van. */
static bool is_unpaired_name(const ter_model *model, const ter_paired_name *side, int at) {
    const ter_word *word = &side->words[at];
    if (side->pair_of[at] != TER_UNPAIRED || ter_word_is_number(word)) return false;
    if (word->role != TER_PARTICLE) return !word->role;
    if (at + 1 == side->word_count || (word->marks && side->name->is_toned)) return true;
    return word->length > 2 && ter_census_given(ter_census_of(model, word[1].hash)) > HALF_GIVEN;
}

/* Each name has a part that the other lacks. Between scripts the two have to be words in one place, since
 * one language may keep a part that another leaves out. */
static bool have_other_parts(const ter_model *model, const ter_pairing *pairing) {
    const ter_paired_name *a = &pairing->names[0], *b = &pairing->names[1];
    for (int x = 0; x < a->word_count; x++) {
        if (!is_unpaired_name(model, a, x)) continue;
        for (int y = 0; y < b->word_count; y++) {
            const ter_word *ours = &a->words[x], *theirs = &b->words[y];
            if (!is_unpaired_name(model, b, y) || (ours->role && theirs->role)) continue;
            bool in_one_place = are_beside_one_pair(a, x, b, y, -1) || are_beside_one_pair(a, x, b, y, 1);
            if (ours->script == theirs->script
                    ? in_one_place || !(ours->role | theirs->role)
                    : in_one_place && !ter_either_is_initial(ours, theirs) && !(ours->role | theirs->role))
                return true;
        }
    }
    return false;
}

/* A Korean name is a family name of one syllable, and a given name of one or two. */
static bool is_of_few_syllables(const ter_name *name) {
    int count = 0;
    for (int at = 0; at < name->word_count; at++) count += name->words[at].syllables;
    return count > 1 && count <= 3 && (name->word_count == 1 || name->words[0].syllables == 1) &&
           name->words[0].length > name->words[0].syllables;
}

/* Only the first letter has two spellings, as in 리 and 이. */
static bool syllables_differ(const ter_name *a, const ter_name *b) {
    if (a->script != b->script || !is_of_few_syllables(a) || !is_of_few_syllables(b) ||
        a->written_start != b->written_start)
        return false;
    int x = 1, y = 1;
    for (; x < a->length && y < b->length; x++, y++) {
        x += a->letters[x] == TER_SPACE;
        y += b->letters[y] == TER_SPACE;
        if (a->letters[x] != b->letters[y]) return true;
    }
    return x < a->length || y < b->length;
}

/* The number of characters of a name that has one to each syllable, as Chinese does, or else 0. */
static int characters_in(const ter_name *name) {
    int count = 0;
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++) {
        if (word->syllables != word->length) return 0;
        count += word->length;
    }
    return count;
}

static bool has_letter(const ter_name *name, ter_letter letter) {
    for (int at = 0; at < name->length; at++)
        if (name->letters[at] == letter) return true;
    return false;
}

/* The family name may stand at either end, but the characters keep their order. */
static bool is_rotation(const ter_name *a, const ter_name *b) {
    ter_letter letters[2][LONGEST_NATIVE_NAME];
    int counts[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        const ter_name *name = side ? b : a;
        for (int at = 0; at < name->length && counts[side] < LONGEST_NATIVE_NAME; at++)
            if (name->letters[at] != TER_SPACE) letters[side][counts[side]++] = name->letters[at];
    }
    for (int turn = 0; counts[0] == counts[1] && turn < counts[0]; turn++) {
        int at = 0;
        while (at < counts[0] && letters[0][at] == letters[1][(at + turn) % counts[0]]) at++;
        if (at == counts[0]) return true;
    }
    return false;
}

/* Homophones are different names. Longer names are foreign ones, which are spelled by sound. Whether
 * a regional form such as 沢 stands for the other name's character is left to the costs. */
static bool characters_differ(const ter_model *model, const ter_name *names[2]) {
    int count = characters_in(names[0]), other_count = characters_in(names[1]);
    if (!count || !other_count || ter_greater(count, other_count) > LONGEST_NATIVE_NAME ||
        names[0]->script != names[1]->script)
        return false;
    if (count != other_count) return true;
    bool differ = false;
    for (int name = 0; name < 2; name++) {
        for (const ter_letter *each = names[name]->letters; each < names[name]->letters + names[name]->length;
             each++) {
            if (*each == TER_SPACE || has_letter(names[!name], *each)) continue;
            if (ter_map_get(&model->roles, ter_hash_letters(TER_HASH_SEED, each, 1)) == TER_REGIONAL_FORM)
                return false;
            differ = true;
        }
    }
    return differ || !is_rotation(names[0], names[1]);
}

/* Vietnamese names are drawn from so few syllables that one more makes another person's, as in Chinese. Only
 * names with their marks are taken to be written in full. */
static bool has_a_syllable_more(const ter_pairing *pairing) {
    if (!pairing->names[0].name->is_toned || !pairing->names[1].name->is_toned) return false;
    for (const ter_paired_name *side = pairing->names; side < pairing->names + 2; side++)
        for (int at = 0; at < side->word_count; at++)
            if (side->pair_of[at] == TER_UNPAIRED && !ter_word_is_initial(&side->words[at])) return true;
    return false;
}

bool ter_is_a_wifes_name(const ter_model *model, const ter_name *name, const ter_name *form) {
    if (name->sexes != TER_FEMALE || form->word_count < 2) return false;
    /* A family name may come first, and be a man's given name too: Mme Martin Sophie. */
    for (int at = 1; at < form->word_count; at++) {
        ter_census_entry entry = ter_census_of(model, form->words[at].hash);
        if (ter_census_given(entry) >= OFTEN_GIVEN && ter_census_female(entry) > SELDOM_FEMALE) return false;
    }
    ter_census_entry first = ter_census_of(model, form->words[0].hash);
    return ter_census_given(first) >= OFTEN_GIVEN && ter_census_female(first) == 1;
}

ter_veto ter_veto_of_pairing(const ter_model *model, const ter_pairing *pairing) {
    if (characters_differ(model, (const ter_name *[]){pairing->names[0].name, pairing->names[1].name}) ||
        syllables_differ(pairing->names[0].name, pairing->names[1].name))
        return TER_VETO_CHARACTERS;
    if (ter_pairing_is_thin(pairing)) return TER_VETO_ONE_PAIR;
    ter_kinship kinship = ter_kinship_of(model, pairing);
    if (kinship) return VETO_OF_KINSHIP[kinship];
    if (middle_names_conflict(pairing)) return TER_VETO_MIDDLE_NAMES;
    if (has_a_syllable_more(pairing)) return TER_VETO_SYLLABLES;
    return have_other_parts(model, pairing) ? TER_VETO_OTHER_PARTS : TER_NO_VETO;
}

const char *ter_veto_text(ter_veto veto) {
    static const char *const texts[] = {
        [TER_VETO_ONE_PAIR] = "two full names need two pairs of words",
        [TER_VETO_TOO_MANY_WORDS] = "both have too many words for a name",
        [TER_VETO_NUMBERS] = "the numbers differ",
        [TER_VETO_PLACEHOLDER] = "a placeholder matches nothing",
        [TER_VETO_DATES] = "the life dates differ",
        [TER_VETO_MARKS] = "the marks on a Vietnamese word differ",
        [TER_VETO_SEXES] = "one name is a man's and the other a woman's",
        [TER_VETO_MAIDEN_NAMES] = "the maiden names differ",
        [TER_VETO_RELATIVES] = "one name is that of the other's parent or spouse",
        [TER_VETO_FIRST_LINK] = "without its first given name, a chain of names is the father's",
        [TER_VETO_PARENTS] = "the parents or spouses differ",
        [TER_VETO_ORDER] = "two parts of the name are swapped",
        [TER_VETO_GENERATIONS] = "the generations or ordinals differ",
        [TER_VETO_MIDDLE_NAMES] = "the middle names, initials or patronymics conflict",
        [TER_VETO_SYLLABLES] = "one of two Vietnamese names has a syllable more",
        [TER_VETO_SOUNDS] = "a syllable differs, in any romanisation",
        [TER_VETO_OTHER_PARTS] = "each name has a part that the other lacks",
        [TER_VETO_CHARACTERS] = "the characters differ, however they sound",
    };
    return texts[veto];
}
