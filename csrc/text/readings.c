#include "text/readings.h"

#include "model/census.h"

#define LONGEST_SYLLABLE 7 /* letters */
#define LONGEST_WORD (2 * LONGEST_SYLLABLE)

/* Costs, in eighths of a nat. */
#define OTHER_ORDER 6
#define AGAINST_A_COMMA 24
#define HYPHEN_AFTER_FAMILY_NAME 24
#define TWO_FAMILY_NAMES 32 /* as a married woman has in Hong Kong */
#define ONE_GIVEN_SYLLABLE 10
#define THIRD_GIVEN_SYLLABLE 6
#define MOST_DOUBT_IF_STANDARD 4 /* about the system */
#define MOST_DOUBT_IF_PLAIN 12   /* about the order and the division */
#define TURNED_CHARACTERS 8

/* What a name's syllables must save over its words as any others. */
#define SURE_GAIN 24
#define LEAST_GAIN (-8)
#define UNKNOWN_WORD 24
#define UNKNOWN_LETTER 20

#define HALF_GIVEN 8

/* A word without its apostrophes, which few keep. */
typedef struct {
    const ter_word *word;
    const ter_syllable *whole;
    int length;
    ter_letter letters[LONGEST_WORD];
} spelled;

/* Syllables in an order, before any system is chosen. */
typedef struct {
    const ter_syllable *syllables[TER_MOST_SYLLABLES];
    int count, family_count, cost;
    ter_given_name_style style;
    bool is_plain, is_compound;
} division;

static const ter_syllable *look_up(const ter_model *model, const ter_letter *letters, int length) {
    uint32_t place =
        ter_map_get(&model->syllabary.spellings, ter_hash_letters(TER_HASH_SEED, letters, length));
    return place ? &model->syllabary.syllables[place - 1] : NULL;
}

static void keep(ter_readings *readings, const ter_reading *reading) {
    int at = readings->count < TER_MOST_READINGS ? readings->count++ : TER_MOST_READINGS;
    for (; at > 0 && readings->items[at - 1].cost > reading->cost; at--)
        if (at < TER_MOST_READINGS) readings->items[at] = readings->items[at - 1];
    if (at < TER_MOST_READINGS) readings->items[at] = *reading;
}

/* Finds the syllable's sounds in the reading's system, and returns the cost of the likeliest. */
static int take_syllable(ter_reading *reading, int at, const ter_syllable *sounds) {
    int cost = TER_NEVER;
    while (sounds->sound && sounds->system != reading->system) sounds++;
    reading->syllables[at] = sounds;
    TER_EACH_SOUND(each, reading, at) cost = ter_lesser(cost, each->costs[ter_place_of(reading, at)]);
    return cost;
}

static void try_systems(const ter_model *model, const division *parts, ter_readings *readings) {
    int given_count = parts->count - parts->family_count;
    for (uint32_t number = 0; number < model->syllabary.system_count; number++) {
        const ter_syllable_system *system = &model->syllabary.systems[number];
        bool needs_middle_names = readings->is_toned || (given_count > 2 && !readings->is_native);
        if (system->is_native != readings->is_native || (needs_middle_names && !system->has_middle_names))
            continue;
        ter_reading reading = {.count = (uint8_t)parts->count,
                               .family_count = parts->is_compound ? 0 : (uint8_t)parts->family_count,
                               .system = (uint8_t)number,
                               .is_plain = parts->is_plain};
        int cost = parts->cost + (given_count > 2 ? THIRD_GIVEN_SYLLABLE : 0), at = 0;
        if (given_count > 1)
            cost += system->costs[parts->style];
        else
            cost += ONE_GIVEN_SYLLABLE +
                    ter_lesser(system->costs[TER_GIVEN_JOINED], system->costs[TER_GIVEN_SPACED]);
        for (; at < parts->count; at++) {
            int own = take_syllable(&reading, at, parts->syllables[at]);
            if (own == TER_NEVER) break;
            cost += parts->is_compound && at < parts->family_count ? 0 : own;
        }
        reading.cost = (int16_t)cost;
        if (at == parts->count) keep(readings, &reading);
    }
}

/* Adds a word as two syllables, if it can be cut there. */
static bool add_halves(const ter_model *model, const spelled *word, int cut, division *parts) {
    if (parts->count + 2 > TER_MOST_SYLLABLES || ter_greater(cut, word->length - cut) > LONGEST_SYLLABLE)
        return false;
    const ter_syllable **next = &parts->syllables[parts->count];
    parts->count += 2;
    return (next[0] = look_up(model, word->letters, cut)) &&
           (next[1] = look_up(model, word->letters + cut, word->length - cut));
}

static bool add_words(const spelled *words, int count, division *parts) {
    if (parts->count + count > TER_MOST_SYLLABLES) return false;
    for (int at = 0; at < count; at++)
        if (!(parts->syllables[parts->count++] = words[at].whole)) return false;
    return true;
}

static void try_given_name(const ter_model *model, const spelled *given, int count, division family,
                           ter_readings *readings) {
    family.family_count = family.count;
    family.style = count == 1                          ? TER_GIVEN_JOINED
                   : given[count - 1].word->hyphenated ? TER_GIVEN_HYPHENATED
                                                       : TER_GIVEN_SPACED;
    division parts = family;
    bool needs_two = family.count > 1 && !family.is_compound;
    if (count > needs_two && add_words(given, count, &parts)) try_systems(model, &parts, readings);
    for (int cut = 1; count == 1 && cut < given->length; cut++) {
        parts = family;
        if (add_halves(model, given, cut, &parts)) try_systems(model, &parts, readings);
    }
}

static void try_family_name(const ter_model *model, const spelled *family, int count, const spelled *given,
                            int given_count, division start, ter_readings *readings) {
    uint64_t hash = TER_HASH_SEED;
    for (int at = 0; at < count; at++) hash = ter_hash_letters(hash, family[at].letters, family[at].length);
    int compound = (int)(ter_map_get(&model->syllabary.compounds, hash) % TER_NEVER);
    division parts = start;
    parts.is_compound = count > 1 && compound;
    parts.cost += count == 1 ? 0 : compound ? compound : TWO_FAMILY_NAMES;
    if (add_words(family, count, &parts)) try_given_name(model, given, given_count, parts, readings);
    for (int cut = 1; compound && count == 1 && cut < family->length; cut++) {
        parts = start;
        parts.is_compound = true;
        parts.cost += compound;
        if (add_halves(model, family, cut, &parts))
            try_given_name(model, given, given_count, parts, readings);
    }
}

/* `turn` is the place of the first word that stood before a comma, or 0. */
static void try_orders(const ter_model *model, const spelled *words, int count, int turn,
                       ter_readings *readings) {
    for (int family_count = 1; family_count <= 2 && family_count < count; family_count++) {
        for (int is_last = 0; is_last < 2; is_last++) {
            int given_count = count - family_count, second = is_last ? given_count : family_count;
            division start = {.is_plain = turn ? is_last && second == turn : !is_last};
            start.cost = (start.is_plain ? 0
                          : turn         ? AGAINST_A_COMMA
                                         : OTHER_ORDER) +
                         (words[second].word->hyphenated ? HYPHEN_AFTER_FAMILY_NAME : 0);
            try_family_name(model, is_last ? words + second : words, family_count,
                            is_last ? words : words + second, given_count, start, readings);
        }
    }
}

/* By the model's persons or by the census, wherever it is commoner. */
static int cost_as_any_word(const ter_model *model, const ter_word *word) {
    int cost =
        word->facts ? (int)ter_facts_rarity(word->facts) : UNKNOWN_WORD + UNKNOWN_LETTER * word->length;
    int count = (int)ter_census_count(ter_census_of(model, word->hash));
    return count ? ter_lesser(cost, (8 * TER_CENSUS_BITS - count) * 693 / 1000) : cost;
}

/* A standard spelling is in little doubt, however rare its sounds are. Nor is a plain order. */
static void set_doubts(const ter_model *model, ter_readings *readings) {
    ter_reading all[TER_MOST_READINGS];
    int count = readings->count;
    memcpy(all, readings->items, (size_t)count * sizeof *all);
    readings->count = 0;
    for (ter_reading *each = all; each < all + count; each++) {
        const ter_reading *best = all;
        while (best->system != each->system) best++;
        int of_system = best->cost - all->cost, within = each->cost - best->cost;
        if (model->syllabary.systems[each->system].is_standard)
            of_system = ter_lesser(of_system, MOST_DOUBT_IF_STANDARD);
        if (each->is_plain || !best->is_plain) within = ter_lesser(within, MOST_DOUBT_IF_PLAIN);
        each->doubt = (int16_t)(of_system + within);
        if (each->doubt > TER_MOST_SYLLABLE_DOUBT) continue;
        readings->items[readings->count++] = *each;
        readings->languages |= (uint8_t)(1 << model->syllabary.systems[each->system].language);
    }
}

/* Returns what the likeliest reading saves over reading the words as any others. */
static int read_words(const ter_model *model, const spelled *words, int count, int turn,
                      ter_readings *readings) {
    readings->count = 0;
    if (count <= TER_MOST_SYLLABLES) try_orders(model, words, count, turn, readings);
    if (!readings->count) return LEAST_GAIN - 1;
    int gain = -readings->items[0].cost;
    bool may_have_initial = false;
    for (const spelled *each = words; each < words + count; each++) {
        gain += cost_as_any_word(model, each->word);
        bool is_tied = each->word->hyphenated || (each + 1 < words + count && each[1].word->hyphenated);
        may_have_initial |= each->length == 1 && !is_tied;
    }
    return may_have_initial ? ter_lesser(gain, count > 2 ? SURE_GAIN - 1 : LEAST_GAIN - 1) : gain;
}

static bool is_western_name(const ter_model *model, const spelled *word) {
    return ter_census_given(ter_census_of(model, word->word->hash)) > HALF_GIVEN && word->length > 2;
}

static void read_romanised(const ter_model *model, const ter_name *name, ter_readings *readings) {
    spelled words[TER_MOST_SYLLABLES + 1];
    int count = name->word_count, turn = 0, syllables = 0;
    if (count < 2) return;
    readings->is_toned = name->is_toned;
    for (int at = 0; at < count; at++) {
        const ter_word *word = &name->words[at];
        spelled *own = &words[at];
        if (word->length > LONGEST_WORD || word->syllabic || (word->dotted && word->length == 1)) return;
        own->word = word;
        own->length = 0;
        for (const ter_letter *letter = name->letters + word->start;
             letter < name->letters + word->start + word->length; letter++)
            if (*letter != '\'') own->letters[own->length++] = *letter;
        own->whole = own->length <= LONGEST_SYLLABLE ? look_up(model, own->letters, own->length) : NULL;
        syllables += own->whole != NULL;
        if (word->start == name->written_start) turn = at;
    }
    if (count > 2 && !syllables) return;
    int gain = read_words(model, words, count, turn, readings);
    for (int first = 0; first < 2 && count > 2 && gain < SURE_GAIN; first++) {
        const spelled *western = first ? words : &words[count - 1];
        ter_readings rest = {.is_toned = name->is_toned, .has_western_name = true};
        if (western->whole || words[first ? 1 : count - 1].word->hyphenated ||
            !is_western_name(model, western))
            continue;
        int own = read_words(model, words + first, count - 1, 0, &rest);
        if (own < SURE_GAIN || rest.items[0].count < 3) continue;
        gain = own;
        *readings = rest;
    }
    if (gain < LEAST_GAIN) readings->count = 0;
    readings->is_sure = gain >= SURE_GAIN;
    set_doubts(model, readings);
}

static void read_native(const ter_model *model, const ter_name *name, ter_readings *readings) {
    division parts = {.family_count = 1, .is_plain = true};
    bool is_known = true, is_han = true;
    int second = 0;
    if (name->word_count > 3) return;
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++) {
        if (!word->syllabic) return;
        if (word == name->words + name->word_count - 1) second = parts.count;
        for (int start = word->start, stop, end = start + word->length; start < end; start = stop) {
            for (stop = start + 1; stop < end && !name->starts_syllable[stop];) stop++;
            if (parts.count == TER_MOST_SYLLABLES) return;
            is_han &= stop == start + 1;
            is_known &= (parts.syllables[parts.count++] =
                             look_up(model, name->letters + start, stop - start)) != NULL;
        }
    }
    if (parts.count < 2) return;
    readings->is_native = true;
    if (is_known) try_systems(model, &parts, readings);
    if (is_known && second) {
        division turned = parts;
        for (int at = 0; at < parts.count; at++)
            turned.syllables[at] = parts.syllables[(at + second) % parts.count];
        turned.is_plain = false;
        try_systems(model, &turned, readings);
    }
    for (ter_reading *each = readings->items; each < readings->items + readings->count; each++) {
        each->doubt = each->is_plain == !name->written_start ? 0 : TURNED_CHARACTERS;
        const ter_syllable_system *system = &model->syllabary.systems[each->system];
        readings->languages |= (uint8_t)(!system->is_partial << system->language);
    }
    /* A character that the model does not know is like no syllable. */
    if (is_han && !readings->count) readings->languages = UINT8_MAX;
    readings->is_sure = readings->languages;
}

void ter_read_syllables(const ter_model *model, const ter_name *name, ter_readings *readings) {
    memset(readings, 0, offsetof(ter_readings, items));
    if (!ter_may_be_of_syllables(model, name)) return;
    if (name->words[0].syllabic)
        read_native(model, name, readings);
    else
        read_romanised(model, name, readings);
}
