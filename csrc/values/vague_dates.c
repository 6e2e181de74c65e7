#include "values/vague_dates.h"

#include <stdio.h>

#include "decide/policy.h"
#include "values/dates.h"
#include "values/shapes.h"

#define ANY (-1)
#define LONGEST 400 /* characters */
/* Two years with only a dash between them may be a code, unless they are near each other. */
#define WIDEST_BARE_RANGE 20

#define ABOUT "circa|approximately|approx|about|abt|around|est|um|vers|hacia|около|ок|ca[. ]|c.|~"
#define COMPACT "1[89]######|20######"
#define YEAR                                                                                                 \
    "1[89]#0s|20#0s|[12]###|1[89]#[x?]|20#[x?]|1[89]xx|20xx|1[89][?][?]|20[?][?]|yyyy|xxxx|uuuu|0000|"       \
    "[?][?][?][?]"
#define FIELD "##?|dd|mmm?|xx|uu|[?][?]?"

static const int LOWEST[] = {10, 0, 1, 1}, HIGHEST[] = {29, 99, 12, 31};
static const ter_date_pattern OPEN = {{ANY, ANY, ANY, ANY}};
static const ter_text ABSENT = {"", 0};

/* What one date may be: at most the years of a decade, in two orders. */
typedef struct {
    ter_date_pattern items[20];
    int count;
} choices;

static int8_t part_at(ter_text date, size_t place) {
    ter_text part = ter_from(date, place < date.size ? place : date.size);
    return (int8_t)(ter_starts_with(part, "##") ? ter_number_in(ter_before(part, 2)) : ANY);
}

/* A plain date, in each order that fits it. A time does not count. */
static void add_plain(ter_text text, choices *found) {
    char dashed[16];
    ter_date date;
    if (ter_is_far_day(text)) return;
    if (ter_fits(text, COMPACT)) {
        snprintf(dashed, sizeof dashed, "%.4s-%.2s-%.2s", text.bytes, text.bytes + 4, text.bytes + 6);
        text = ter_text_of(dashed);
    }
    ter_date_read(text, &date);
    for (int order = 0; order < TER_ORDERS; order++) {
        ter_text each = ter_text_of(date.by_order[order]);
        if (each.size)
            found->items[found->count++] =
                (ter_date_pattern){{part_at(each, 0), part_at(each, 2), part_at(each, 5), part_at(each, 8)}};
    }
}

static int8_t known(ter_text field) { return (int8_t)(ter_number_in(field) ? ter_number_in(field) : ANY); }

static void add_masked(ter_text year, ter_text month, ter_text day, choices *found) {
    ter_date_pattern each = {{ANY, ANY, known(month), known(day)}};
    if (known(month) > HIGHEST[TER_MONTH] || known(day) > HIGHEST[TER_DAY]) return;
    if (ter_fits(month, "dd") || ter_fits(day, "mmm?")) return;
    if (ter_starts_with(year, "[12]"))
        each.parts[TER_CENTURY] = part_at(year, 0);
    else if (known(month) == ANY && known(day) == ANY)
        return;
    if (!ter_starts_with(year, "[12]##")) {
        found->items[found->count++] = each;
        return;
    }
    bool is_one = ter_fits(year, "####");
    for (int last = 0; last < (is_one ? 1 : 10); last++) {
        each.parts[TER_YEAR] = (int8_t)(is_one ? part_at(year, 2) : 10 * (year.bytes[2] - '0') + last);
        found->items[found->count++] = each;
    }
}

/* Into at most three fields. Returns their number, or 0. */
static int split_fields(ter_text text, const char *separators, ter_text fields[3]) {
    fields[1] = fields[2] = ABSENT;
    for (int count = 0; count < 3;) {
        size_t size = 0;
        while (size < text.size && !ter_starts_with(ter_from(text, size), separators)) size++;
        fields[count++] = ter_before(text, size);
        if (size == text.size) return count;
        text = ter_from(text, size + 1);
    }
    return 0;
}

static bool are_fields(const ter_text *fields, int count) {
    return count == 0 || (ter_fits(*fields, FIELD) && are_fields(fields + 1, count - 1));
}

/* Whether the text has the shape of a date with parts left open. */
static bool add_with_masks(ter_text text, choices *found) {
    ter_text fields[3];
    if (!ter_holds(text, "[a-z?]|0000")) return false;
    int count = split_fields(text, "[./-]", fields);
    if (count && ter_fits(fields[0], YEAR) && are_fields(fields + 1, count - 1)) {
        add_masked(fields[0], fields[1], fields[2], found);
        return true;
    }
    count = split_fields(text, "[./ -]", fields);
    if (count < 2 || !ter_fits(fields[count - 1], YEAR) || !are_fields(fields, count - 1)) return false;
    add_masked(fields[count - 1], fields[count - 2], count == 3 ? fields[0] : ABSENT, found);
    if (count == 3) add_masked(fields[2], fields[0], fields[1], found);
    return true;
}

static bool is_day_and_month(ter_text text) {
    if (ter_skip(&text, "@@@@*.? ##?")) return ter_fits(text, "|st|nd|rd|th");
    if (!ter_skip(&text, "##?")) return false;
    ter_skip(&text, "st|nd|rd|th|.");
    return ter_fits(text, " @@@@*.?");
}

/* Plain, or with some of its parts left open. */
static choices one_date(ter_text text) {
    choices found = {.count = 0};
    add_plain(text, &found);
    if (found.count || add_with_masks(text, &found)) return found;
    if (ter_fits(text, "--##-?##")) {
        add_masked(ABSENT, ter_before(ter_from(text, 2), 2), ter_from(text, text.size - 2), &found);
    } else if (is_day_and_month(text) && text.size < TER_DATE_SIZE) {
        char in_a_leap_year[2 * TER_DATE_SIZE];
        snprintf(in_a_leap_year, sizeof in_a_leap_year, "%.*s 2000", (int)text.size, text.bytes);
        add_plain(ter_text_of(in_a_leap_year), &found);
        for (int at = 0; at < found.count; at++)
            found.items[at].parts[TER_CENTURY] = found.items[at].parts[TER_YEAR] = ANY;
    }
    return found;
}

/* From the beginning of the first to the end of the last. After a part that is ANY, an end is open. */
typedef struct {
    ter_date_pattern first, last;
} range;

static int place_in_time(ter_date_pattern date) {
    int place = 0;
    for (int part = 0; part < TER_PATTERN_PARTS; part++) place = place * 128 + date.parts[part] + 1;
    return place;
}

/* The earliest and the latest that one date may be. It needs a year. */
static bool extent_of(ter_text text, range *extent) {
    choices found = one_date(text);
    bool has_any = false;
    for (ter_date_pattern *each = found.items; each < found.items + found.count; each++) {
        for (int part = 1; part < TER_PATTERN_PARTS; part++)
            if (each->parts[part - 1] == ANY) each->parts[part] = ANY;
        if (each->parts[TER_YEAR] == ANY) continue;
        if (!has_any || place_in_time(*each) < place_in_time(extent->first)) extent->first = *each;
        if (!has_any || place_in_time(*each) > place_in_time(extent->last)) extent->last = *each;
        has_any = true;
    }
    return has_any;
}

static ter_date_pattern whole_year(int year) {
    return (ter_date_pattern){{(int8_t)(year / 100), (int8_t)(year % 100), ANY, ANY}};
}

static bool read_bare_range(ter_text text, range *ends) {
    ter_text later = ter_from(text, 5);
    int first = ter_number_in(text), last = ter_number_in(later) + (later.size == 2 ? first / 100 * 100 : 0);
    *ends = (range){whole_year(first), whole_year(last)};
    return last > first && last - first <= (later.size == 2 ? 1 : WIDEST_BARE_RANGE);
}

static bool read_range(ter_text text, range *ends) {
    range earlier, later;
    if (ter_fits(text, "1[5-9]##[/-]##|1[5-9]##[/-]####|20##[/-]##|20##[/-]####"))
        return read_bare_range(text, ends);
    ter_text both = text;
    ter_skip(&both, "between |bet.? |from ");
    for (size_t place = 1; place < both.size; place++) {
        ter_text rest = ter_from(both, place);
        bool follows_a_day = place >= 4 && ter_starts_with(ter_from(both, place - 4), "#-##/");
        if (!ter_skip(&rest, follows_a_day ? "/" : " and | to | - | ?.. ?") || !rest.size) continue;
        if (!extent_of(ter_before(both, place), &earlier) || !extent_of(rest, &later)) return false;
        *ends = (range){earlier.first, later.last};
        return true;
    }
    bool is_before = ter_skip(&text, "before.? |bef.? |until.? ");
    if (!(is_before || ter_skip(&text, "after.? |aft.? ")) || !extent_of(text, ends)) return false;
    *(is_before ? &ends->first : &ends->last) = OPEN;
    return true;
}

/* Adds the fewest patterns that cover the range, among those that begin with `start`'s first parts. */
static void cover(ter_job *job, range ends, ter_date_pattern start, int part, ter_list *patterns) {
    if (part == TER_PATTERN_PARTS || (ends.first.parts[part] == ANY && ends.last.parts[part] == ANY)) {
        ter_append(job, patterns, &start, 1, sizeof start);
        return;
    }
    int low = ends.first.parts[part] == ANY ? LOWEST[part] : ends.first.parts[part];
    int high = ends.last.parts[part] == ANY ? HIGHEST[part] : ends.last.parts[part];
    for (int each = low; each <= high; each++) {
        start.parts[part] = (int8_t)each;
        cover(job, (range){each == low ? ends.first : OPEN, each == high ? ends.last : OPEN}, start, part + 1,
              patterns);
    }
}

static ter_date_pattern shifted(ter_date_pattern date, int years) {
    if (date.parts[TER_YEAR] == ANY) return date;
    return whole_year(100 * date.parts[TER_CENTURY] + date.parts[TER_YEAR] + years);
}

/* Whether it added any. */
static bool add_piece(ter_job *job, ter_text text, ter_list *patterns) {
    size_t before = patterns->count;
    range ends;
    choices found;
    if (ter_skip(&text, ABOUT)) {
        ter_skip(&text, ".? ?");
        if (!extent_of(text, &ends) && !read_range(text, &ends)) return false;
        ends = (range){shifted(ends.first, -TER_CIRCA_YEARS), shifted(ends.last, TER_CIRCA_YEARS)};
        cover(job, ends, OPEN, 0, patterns);
    } else if ((found = one_date(text)).count) {
        ter_append(job, patterns, found.items, (size_t)found.count, sizeof *found.items);
    } else if (read_range(text, &ends)) {
        cover(job, ends, OPEN, 0, patterns);
    }
    return patterns->count > before;
}

static size_t separator_at(ter_text text, size_t place, bool is_comma) {
    ter_text rest = ter_from(text, place);
    if (!is_comma && ter_starts_with(rest, "or"))
        return ter_is_word_edge(text, place) && ter_is_word_edge(text, place + 2) ? 2 : 0;
    return ter_skip(&rest, is_comma ? "," : "[;|]");
}

/* Whether every piece added some. */
static bool add_pieces(ter_job *job, ter_text text, bool by_commas, ter_list *patterns) {
    for (size_t start = 0, end = 0; start < text.size; start = end += separator_at(text, end, by_commas)) {
        while (end < text.size && !separator_at(text, end, by_commas)) end++;
        ter_text piece = ter_from(ter_before(text, end), start);
        ter_skip(&piece, " ");
        piece.size -= piece.size && piece.bytes[piece.size - 1] == ' ';
        if (piece.size && !add_piece(job, piece, patterns)) return false;
    }
    return true;
}

/* A quick first test, which most identifiers fail. */
static bool may_be_vague(ter_text text) {
    for (ter_text rest = text; rest.size; rest = ter_from(rest, 1)) {
        ter_text after = rest;
        if (ter_starts_with(rest, "[12yxu0?]") && ter_skip(&after, COMPACT "|" YEAR) &&
            !ter_starts_with(after, "#"))
            return true;
        ter_skip(&rest, "#*");
        if (!rest.size) break;
    }
    return ter_starts_with(text, "--") || is_day_and_month(text);
}

void ter_dates_allowed(ter_job *job, ter_text text, ter_list *patterns) {
    patterns->count = 0;
    if (ter_count_characters(text) > LONGEST || ter_fits(text, "#*") || !may_be_vague(text)) return;
    for (int by_commas = 0; by_commas < 2 && !add_pieces(job, text, by_commas, patterns); by_commas++)
        patterns->count = 0;
}
