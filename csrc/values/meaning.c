#include "values/meaning.h"

#include "decide/policy.h"
#include "job/sort.h"
#include "job/texts.h"
#include "model/logistic.h"
#include "model/map.h"
#include "values/shapes.h"
#include "values/vague_dates.h"

enum { TEXT, YEAR, CENTURY, MONTH, DAY, TIME };

/* About how many years, centuries, months, days and times the persons of one table have. */
static const double PART_RANGES[TER_VALUE_PARTS] = {1, 64, 2, 12, 30, 1000};

typedef struct {
    ter_text of[TER_VALUE_PARTS];
} parts;

static const parts ANY_DATE = {{{" ", 1}, {"", 0}, {"", 0}, {"", 0}, {"", 0}, {"", 0}}};

static ter_text two_at(ter_text text, size_t place) {
    return place + 2 <= text.size ? (ter_text){text.bytes + place, 2} : ANY_DATE.of[YEAR];
}

static bool is_compact_date(ter_text text) {
    if (!ter_skip(&text, "1[89]##|20##")) return false;
    return ter_fits(text, "0000") || (ter_skip(&text, "0[1-9]|1[0-2]") && ter_fits(text, "[0-2]#|3[01]"));
}

static bool read_date(ter_text value, parts *date) {
    ter_text rest = value;
    bool is_compact = is_compact_date(value);
    if (!is_compact &&
        !(ter_skip(&rest, "[12]###|[?][?]##") && ter_fits(rest, "|-##|-##-##|-##-## ##:[0-9:.][0-9:.]*")))
        return false;
    *date = ANY_DATE;
    date->of[YEAR] = two_at(value, 2);
    if (*value.bytes != '?') date->of[CENTURY] = two_at(value, 0);
    date->of[MONTH] = two_at(value, is_compact ? 4 : 5);
    date->of[DAY] = two_at(value, is_compact ? 6 : 8);
    for (int part = MONTH; is_compact && part <= DAY; part++)
        if (ter_fits(date->of[part], "00")) date->of[part].size = 0;
    if (value.size > 11) date->of[TIME] = ter_from(value, 11);
    return true;
}

bool ter_is_turn_of_year(ter_text value) {
    parts date;
    if (!read_date(value, &date)) return false;
    int month = ter_number_in(date.of[MONTH]), day = ter_number_in(date.of[DAY]);
    return (month == 1 && day == 1) || (month == 12 && day == 31);
}

static void write_parts(ter_value_reader *reader, const parts *each, bool is_first) {
    if (is_first) reader->result.count = 0;
    for (int part = 0; part < TER_VALUE_PARTS; part++) {
        if (part || !is_first) TER_PUSH(reader->job, &reader->result, char, 0);
        ter_append(reader->job, &reader->result, each->of[part].bytes, each->of[part].size, 1);
    }
}

ter_text ter_plain_meaning_of(ter_value_reader *reader, ter_text value) {
    parts found = ANY_DATE;
    ter_date far;
    if (!read_date(value, &found)) {
        found.of[TEXT] = ter_fold_case(reader->job, value, &reader->folded);
        /* A store may have it with the zeros of a timestamp's unit. */
        if (ter_is_far_day(value) && ter_date_read(found.of[TEXT], &far))
            found.of[TEXT] = ter_text_of(far.by_order[TER_YMD]);
    }
    write_parts(reader, &found, true);
    return ter_text_in(&reader->result);
}

static const int PATTERN_PART[] = {
    [YEAR] = TER_YEAR, [CENTURY] = TER_CENTURY, [MONTH] = TER_MONTH, [DAY] = TER_DAY};

static inline bool pattern_precedes(const void *first, const void *second, const void *unused) {
    const ter_date_pattern *a = first, *b = second;
    (void)unused;
    for (int part = YEAR; part <= DAY; part++)
        TER_DECIDE_BY(a->parts[PATTERN_PART[part]], b->parts[PATTERN_PART[part]]);
    return false;
}

ter_text ter_meaning_of(ter_value_reader *reader, ter_text value) {
    parts found;
    reader->patterns.count = 0;
    if (!read_date(value, &found))
        ter_dates_allowed(reader->job, ter_fold_case(reader->job, value, &reader->folded), &reader->patterns);
    if (!reader->patterns.count) return ter_plain_meaning_of(reader, value);
    ter_date_pattern *patterns = reader->patterns.items;
    ter_sort(reader->job, patterns, reader->patterns.count, sizeof *patterns, pattern_precedes, NULL);
    for (size_t at = 0; at < reader->patterns.count; at++) {
        char digits[TER_VALUE_PARTS][2];
        if (at && !pattern_precedes(&patterns[at - 1], &patterns[at], NULL)) continue;
        found = ANY_DATE;
        for (int part = YEAR; part <= DAY; part++) {
            int number = patterns[at].parts[PATTERN_PART[part]];
            digits[part][0] = (char)('0' + number / 10);
            digits[part][1] = (char)('0' + number % 10);
            if (number >= 0) found.of[part] = (ter_text){digits[part], 2};
        }
        write_parts(reader, &found, at == 0);
    }
    return ter_text_in(&reader->result);
}

/* Takes an alternative off a meaning. A text may hold a NUL of its own, and is then the only alternative. */
static parts take_parts(ter_text *meaning) {
    parts taken = ANY_DATE;
    if (*meaning->bytes != ' ') {
        taken.of[TEXT] = ter_before(*meaning, meaning->size - (TER_VALUE_PARTS - 1));
        meaning->size = 0;
    }
    for (int part = 0; part < TER_VALUE_PARTS && meaning->size; part++) {
        const char *end = memchr(meaning->bytes, 0, meaning->size);
        taken.of[part] = ter_before(*meaning, end ? (size_t)(end - meaning->bytes) : meaning->size);
        *meaning = ter_from(*meaning, taken.of[part].size + (end != NULL));
    }
    return taken;
}

static int within(double bits, int least) {
    return bits < least ? least : bits > TER_MOST_BITS ? TER_MOST_BITS : (int)(bits + 0.5);
}

int ter_bits_of(ter_text meaning) {
    if (*meaning.bytes != ' ') {
        ter_text text = take_parts(&meaning).of[TEXT];
        return within(ter_holds(text, "#") ? TER_BITS_OF_A_DIGIT * (double)ter_count_characters(text) : 0,
                      TER_BITS_OF_A_WORD);
    }
    double chance = 0;
    while (meaning.size) {
        parts each = take_parts(&meaning);
        double values = 1;
        for (int part = 0; part < TER_VALUE_PARTS; part++)
            values *= each.of[part].size ? PART_RANGES[part] : 1;
        chance += 1 / values;
    }
    return within(-ter_log2(chance), 0);
}

/* A time is compared only within its day, so a hash tells times apart. */
static ter_alternative encoded(const parts *each, int32_t code) {
    ter_alternative found;
    uint64_t time = TER_HASH_SEED;
    for (size_t at = 0; at < each->of[TIME].size; at++)
        time = ter_hash_add(time, (uint8_t)each->of[TIME].bytes[at]);
    for (int part = YEAR; part <= DAY; part++) found.parts[part] = ter_number_in(each->of[part]);
    found.parts[TEXT] = ter_fits(each->of[TEXT], " ") ? 0 : code + 1;
    found.parts[TIME] = (int32_t)(time >> 33);
    for (int part = 0; part < TER_VALUE_PARTS; part++)
        if (!each->of[part].size) found.parts[part] = TER_NONE;
    return found;
}

typedef struct {
    ter_list starts, alternatives, bits;
} dictionary;

static void add_meaning(ter_job *job, dictionary *all, ter_text meaning) {
    int32_t code = (int32_t)all->bits.count;
    TER_PUSH(job, &all->bits, double, ter_bits_of(meaning));
    while (meaning.size) {
        parts each = take_parts(&meaning);
        ter_alternative alternative = encoded(&each, code);
        ter_append(job, &all->alternatives, &alternative, 1, sizeof alternative);
    }
    TER_PUSH(job, &all->starts, uint32_t, (uint32_t)all->alternatives.count);
}

/* Writes every `stride`th of the codes. */
static void encode_column(ter_job *job, const ter_column *column, uint32_t count, dictionary *all,
                          int32_t *codes, size_t stride) {
    ter_value_reader reader = {.job = job};
    ter_ranks values = ter_rank_texts(job, column, count);
    ter_texts texts = {0};
    for (size_t at = 0; at < values.count && ter_goes_on_at(job, at); at++) {
        ter_text meaning = ter_meaning_of(&reader, ter_column_text(column, values.examples[at]));
        ter_texts_add(job, &texts, meaning.bytes, meaning.size);
    }
    ter_column of_values = ter_texts_column(&texts);
    ter_ranks meanings = ter_rank_texts(job, &of_values, texts.count);
    if (ter_has_failed(job)) return;
    for (size_t row = 0; row < count; row++)
        codes[row * stride] = values.of_row[row] == TER_NONE
                                  ? TER_NONE
                                  : (int32_t)all->bits.count + meanings.of_row[values.of_row[row]];
    for (size_t at = 0; at < meanings.count && ter_goes_on_at(job, at); at++)
        add_meaning(job, all, ter_column_text(&of_values, meanings.examples[at]));
    ter_ranks_release(job, values);
    ter_ranks_release(job, meanings);
    ter_texts_release(job, &texts);
}

ter_values ter_encode_values(ter_job *job, const ter_column *columns, uint32_t column_count, uint32_t count) {
    int32_t *codes = TER_NEW(job, int32_t, (size_t)count *column_count);
    dictionary all = {0};
    TER_PUSH(job, &all.starts, uint32_t, 0);
    for (uint32_t column = 0; column < column_count && !ter_has_failed(job); column++)
        encode_column(job, &columns[column], count, &all, codes + column, column_count);
    return (ter_values){count,
                        column_count,
                        codes,
                        all.starts.items,
                        all.alternatives.items,
                        all.bits.items,
                        (uint32_t)all.bits.count};
}
