#include "values/dates.h"

#include <stdio.h>

#include "values/shapes.h"

#define LONGEST 60 /* characters */
#define FIRST_YEAR 1000
#define LAST_YEAR 2999
#define LEAP_YEAR 2000
#define SECONDS_A_DAY 86400

#define UNITS "年|月|日|년|월|일"
#define NUMBER "##*|[?x][?x]*"
#define FILLERS                                                                                              \
    "st|nd|rd|th|of|the|de|del|er|r|г|год|года|р|року|monday|tuesday|wednesday|thursday|friday|saturday|"    \
    "sunday|mon|tue|wed|thu|fri|sat|sun"

/* A form is one of these with the length of the last number, or 0 for a date whose order is certain. */
static const char SEPARATORS[] = "./- ";
#define FORMS_OF_A_SEPARATOR 4

const char *const TER_ORDER_NAMES[] = {"dmy", "mdy", "ymd"};

static const ter_text ABSENT = {"", 0};

bool ter_date_order_named(ter_text name, ter_date_order *order) {
    for (*order = TER_DMY; *order < TER_ORDERS; ++*order)
        if (ter_fits(name, TER_ORDER_NAMES[*order])) return true;
    return name.size == 0;
}

bool ter_form_has_points(int form) { return form >= 1 && form <= FORMS_OF_A_SEPARATOR; }

bool ter_is_far_day(ter_text text) {
    return ter_starts_with(text, "####-##-##") && !ter_starts_with(text, "[12]|0000");
}

unsigned ter_orders_of(const ter_date *date) {
    unsigned orders = 0;
    for (int order = 0; order < TER_ORDERS; order++)
        orders |= (unsigned)(date->by_order[order][0] != 0) << order;
    return orders;
}

const char *ter_date_meaning(const ter_date *date, unsigned orders) {
    const char *meaning = NULL;
    for (int order = 0; order < TER_ORDERS; order++) {
        if (!(orders >> order & 1) || !date->by_order[order][0]) continue;
        if (meaning && strcmp(meaning, date->by_order[order]) != 0) return NULL;
        meaning = date->by_order[order];
    }
    return meaning;
}

static int days_in(int year, int month) {
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month == 2 ? 28 + is_leap : 30 + (month + month / 8) % 2;
}

/* Leaves `out` empty for what is no date. A month or a day of 0 is unknown. */
static bool write_date(ter_text year, int month, ter_text day_text, char *out) {
    *out = 0;
    if (!ter_fits(year, "##|####") || month > 12 || day_text.size > 2) return false;
    int number = ter_number_in(year), day = ter_number_in(day_text);
    bool has_century = year.size == 4;
    if (has_century ? number < FIRST_YEAR || number > LAST_YEAR : !day) return false;
    if (day && (!month || day > days_in(has_century ? number : LEAP_YEAR, month))) return false;
    int size = snprintf(out, TER_DATE_SIZE, "%s%.*s", has_century ? "" : "??", (int)year.size, year.bytes);
    if (month) size += snprintf(out + size, (size_t)(TER_DATE_SIZE - size), "-%02d", month);
    if (day) snprintf(out + size, (size_t)(TER_DATE_SIZE - size), "-%02d", day);
    return true;
}

static bool write_numbers(ter_text year, ter_text month, ter_text day, char *out) {
    return month.size <= 2 && write_date(year, ter_number_in(month), day, out);
}

typedef struct {
    ter_text numbers[TER_ORDERS], word;
    int count;
} tokens;

static ter_text take_token(ter_text *text) {
    if (ter_starts_with(*text, "#")) return ter_take(text, "#*");
    if (ter_starts_with(*text, "[?x][?x]") && !ter_starts_with(*text, "[?x][?x]@"))
        return ter_take(text, "[?x][?x]");
    if (ter_starts_with(*text, "[?x]") && !ter_starts_with(*text, "[?x]@")) return ter_take(text, "[?x]");
    ter_text whole = *text;
    while (text->size && !ter_starts_with(*text, "[ 0-9,./-]")) ter_take_character(text);
    return ter_before(whole, whole.size - text->size);
}

/* False if there are too many. */
static bool split(ter_text text, tokens *found) {
    *found = (tokens){{ABSENT, ABSENT, ABSENT}, ABSENT, 0};
    for (ter_skip(&text, "[ ,./-]*"); text.size; ter_skip(&text, "[ ,./-]*")) {
        ter_text token = take_token(&text);
        if (ter_fits(token, NUMBER)) {
            if (found->count == TER_ORDERS) return false;
            found->numbers[found->count++] = token;
        } else if (!ter_fits(token, FILLERS)) {
            if (found->word.size) return false;
            found->word = token;
        }
    }
    return found->count > 0;
}

/* A day goes before a year of two digits, as in 02-MAR-31. */
static bool write_with_month_name(const tokens *found, char *out) {
    const ter_text *numbers = found->numbers;
    int month = ter_number_listed(&TER_MONTHS, found->word);
    bool year_is_last = found->count == 2 && (numbers[0].size != 4 || numbers[1].size == 4);
    return month && found->count <= 2 &&
           write_date(numbers[year_is_last], month, numbers[!year_is_last], out);
}

/* 1931.5 is a number. */
static bool write_year_and_month(const ter_text numbers[2], char separator, char *out) {
    bool year_is_last = numbers[1].size > numbers[0].size;
    ter_text month = numbers[!year_is_last];
    if (separator == '.' && !(year_is_last && month.size == 2)) return false;
    return write_numbers(numbers[year_is_last], month, ABSENT, out);
}

static void read_day(ter_text text, ter_date *date) {
    char *certain = date->by_order[TER_YMD], spaced[4 * LONGEST], separator = ' ';
    size_t size = 0;
    bool has_units = false;
    for (ter_text rest = text; rest.size;) {
        bool is_unit = ter_skip(&rest, UNITS);
        spaced[size++] = is_unit ? ' ' : *rest.bytes;
        if (separator == ' ' && strchr(SEPARATORS, spaced[size - 1])) separator = spaced[size - 1];
        rest = ter_from(rest, !is_unit);
        has_units |= is_unit;
    }
    tokens found;
    const ter_text *numbers = found.numbers;
    if (ter_is_far_day(text) && ter_fits(text, "####-##-##")) {
        memcpy(certain, text.bytes, text.size);
    } else if (!split((ter_text){spaced, size}, &found)) {
        return;
    } else if (found.word.size) {
        write_with_month_name(&found, certain);
    } else if (found.count == 2 && !has_units) {
        write_year_and_month(numbers, separator, certain);
    } else {
        write_numbers(numbers[0], numbers[1], numbers[2], certain);
        if (found.count == 3 && !has_units && numbers[0].size != 4) {
            write_numbers(numbers[2], numbers[1], numbers[0], date->by_order[TER_DMY]);
            write_numbers(numbers[2], numbers[0], numbers[1], date->by_order[TER_MDY]);
            if (ter_orders_of(date))
                date->form = (int)(strchr(SEPARATORS, separator) - SEPARATORS) * FORMS_OF_A_SEPARATOR +
                             (int)numbers[2].size;
            return;
        }
    }
    memcpy(date->by_order[TER_DMY], certain, TER_DATE_SIZE);
    memcpy(date->by_order[TER_MDY], certain, TER_DATE_SIZE);
}

typedef struct {
    int hour, minute, second, offset; /* from UTC, in seconds */
    ter_text fraction;
} clock_time;

/* Whether the text is a time that follows a date. */
static bool read_time(ter_text text, clock_time *time) {
    *time = (clock_time){.fraction = ABSENT};
    if (!ter_skip(&text, ",? |t") || !ter_starts_with(text, "##?:##")) return false;
    time->hour = ter_number_in(ter_take(&text, "##?:"));
    time->minute = ter_number_in(ter_take(&text, "##"));
    if (ter_starts_with(text, ":##")) {
        time->second = ter_number_in(ter_from(ter_take(&text, ":##"), 1));
        if (ter_starts_with(text, ".#")) time->fraction = ter_from(ter_take(&text, ".#*"), 1);
        while (time->fraction.size && time->fraction.bytes[time->fraction.size - 1] == '0')
            time->fraction.size--;
    }
    ter_text half = ter_take(&text, " ?[ap]m");
    if (half.size) time->hour = time->hour % 12 + 12 * ter_holds(half, "p");
    if (ter_fits(text, "| ?z| ?utc| ?gmt")) return true;
    if (!ter_fits(text, " ?[+-]##| ?[+-]##:?##| ?[+-]##:?##:?##")) return false;
    int sign = ter_holds(ter_take(&text, " ?[+-]"), "-") ? -1 : 1;
    for (int unit = 3600; text.size; unit /= 60, ter_skip(&text, ":"))
        time->offset += sign * unit * ter_number_in(ter_take(&text, "##"));
    return true;
}

/* Midnight is what a date gains on its way through another program. Other times go to UTC. */
static void add_time(char *date, const clock_time *time) {
    int second = (time->hour * 60 + time->minute) * 60 + time->second;
    if (second == 0 && !time->fraction.size) return;
    ter_text text = ter_text_of(date);
    bool is_whole = ter_fits(text, "####-##-##");
    int year = ter_number_in(text), month = is_whole ? ter_number_in(ter_from(text, 5)) : 0,
        day = is_whole ? ter_number_in(ter_from(text, 8)) : 0;
    *date = 0;
    if (month < 1 || month > 12 || day < 1 || day > days_in(year, month)) return;
    if (time->hour > 23 || time->minute > 59 || time->second > 59) return;
    if (time->offset <= -SECONDS_A_DAY || time->offset >= SECONDS_A_DAY) return;
    second -= time->offset;
    day += (second >= SECONDS_A_DAY) - (second < 0);
    second = (second + SECONDS_A_DAY) % SECONDS_A_DAY;
    if (day < 1) {
        year -= month == 1;
        month = (month + 10) % 12 + 1;
        day = days_in(year, month);
    } else if (day > days_in(year, month)) {
        year += month == 12;
        month = month % 12 + 1;
        day = 1;
    }
    if (year < 1 || year > 9999) return;
    int size = snprintf(date, TER_DATE_SIZE, "%04d-%02d-%02d", year, month, day);
    if (second || time->fraction.size)
        snprintf(date + size, (size_t)(TER_DATE_SIZE - size), " %02d:%02d:%02d%s%.*s", second / 3600,
                 second / 60 % 60, second % 60, time->fraction.size ? "." : "", (int)time->fraction.size,
                 time->fraction.bytes);
}

bool ter_date_read(ter_text text, ter_date *date) {
    memset(date, 0, sizeof *date);
    if (text.size > 4 * LONGEST || ter_count_characters(text) > LONGEST || ter_starts_with(text, "-"))
        return false;
    clock_time time = {0};
    size_t end = memchr(text.bytes, ':', text.size) ? 0 : text.size;
    while (end < text.size && !read_time(ter_from(text, end), &time)) end++;
    read_day(ter_before(text, end), date);
    for (int order = 0; end < text.size && order < TER_ORDERS; order++)
        add_time(date->by_order[order], &time);
    return ter_orders_of(date);
}
