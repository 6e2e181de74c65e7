#include "values/reading.h"

#include "values/shapes.h"

#define MOST_DIGITS 40 /* on either side of a number's point */
#define NO_DATE "0000-00-00|0000-00-00 00:00:00|00[./]00[./]0000"

bool ter_is_spreadsheet_error(ter_text text) {
    if (!ter_skip(&text, "[#]")) return false;
    if (ter_fits(text, "N/[ABD]|NV|Н/Д|GETTING_DATA")) return true;
    ter_skip(&text, "¡|¿");
    if (!text.size || !(ter_classes_of(ter_take_character(&text)) & TER_IS_CAPITAL)) return false;
    while (text.size && !ter_fits(text, "0?[!?]"))
        if (!ter_skip(&text, "[/_]") && !(ter_classes_of(ter_take_character(&text)) & TER_IS_CAPITAL))
            return false;
    return text.size;
}

static bool is_ascii(ter_text text) {
    for (size_t at = 0; at < text.size; at++)
        if (text.bytes[at] & 0x80) return false;
    return true;
}

/* In compatibility forms, with ASCII digits and dashes, single spaces and nothing invisible. */
static ter_text tidy(ter_value_reader *reader, ter_text text) {
    bool is_plain = is_ascii(text), owes_a_space = false;
    if (!is_plain) ter_compatible_form(reader->job, text, &reader->characters);
    reader->tidy.count = 0;
    for (size_t at = 0; at < (is_plain ? text.size : reader->characters.count); at++) {
        uint32_t character = is_plain ? (uint32_t)text.bytes[at] : ((uint32_t *)reader->characters.items)[at];
        unsigned classes = character > ' ' && character < 0x80 ? 0 : ter_classes_of(character);
        if (classes & TER_IS_INVISIBLE) continue;
        if (classes & TER_IS_SPACE || character == 0) {
            owes_a_space = reader->tidy.count > 0;
            continue;
        }
        if (classes & TER_IS_DIGIT) character = '0' + (uint32_t)ter_digit_value(character);
        if ((character >= 0x2010 && character <= 0x2015) || character == 0x2212) character = '-';
        if (owes_a_space) ter_append_character(reader->job, &reader->tidy, ' ');
        ter_append_character(reader->job, &reader->tidy, character);
        owes_a_space = false;
    }
    return ter_text_in(&reader->tidy);
}

/* An exponent counts only as programs write it, since 12E4 may be a code. And 03.1931 is a month. */
static bool is_number(ter_text text) {
    if (ter_fits(text, "-?#.##*[eE][+-]?##?|-?#[eE][+-]##?")) return true;
    if (ter_starts_with(text, "0[1-9].|1[0-2].") && ter_fits(ter_from(text, 3), "1[89]##|20##")) return false;
    return ter_fits(text, "[+-]?##*|[+-]?##*.#*");
}

/* 1867.0 and 01867 are what 1867 becomes in other programs. */
static bool write_number(ter_value_reader *reader, ter_text text) {
    if (!is_number(text)) return false;
    bool is_negative = ter_holds(ter_take(&text, "[+-]"), "-");
    ter_text whole = ter_take(&text, "#*");
    ter_skip(&text, ".");
    ter_text fraction = ter_take(&text, "#*");
    if (whole.size > MOST_DIGITS || fraction.size > MOST_DIGITS) return false;
    char digits[2 * MOST_DIGITS];
    memcpy(digits, whole.bytes, whole.size);
    memcpy(digits + whole.size, fraction.bytes, fraction.size);
    int sign = ter_holds(ter_take(&text, "[eE][+-]?"), "-") ? -1 : 1;
    int point = (int)whole.size + sign * ter_number_in(text), first = 0,
        stop = (int)(whole.size + fraction.size);
    while (stop > 0 && digits[stop - 1] == '0') stop--;
    while (first < stop && digits[first] == '0') first++;
    if (stop == 0) point = 0;

    ter_list *out = &reader->result;
    out->count = 0;
    if (is_negative) TER_PUSH(reader->job, out, char, '-');
    for (int at = first < point ? first : point - 1; at < point || at < stop; at++) {
        if (at == point) TER_PUSH(reader->job, out, char, '.');
        TER_PUSH(reader->job, out, char, at >= 0 && at < stop ? digits[at] : '0');
    }
    return true;
}

ter_value_kind ter_value_read(ter_value_reader *reader, ter_text written, ter_text *text, ter_date *date) {
    if (!written.bytes || ter_is_spreadsheet_error(written)) return TER_NO_VALUE;
    *text = tidy(reader, written);
    if (!text->size || ter_fits(*text, NO_DATE)) return TER_NO_VALUE;
    if (write_number(reader, *text)) {
        *text = ter_text_in(&reader->result);
        return TER_PLAIN_VALUE;
    }
    return ter_date_read(ter_fold_case(reader->job, *text, &reader->folded), date) ? TER_DATE_VALUE
                                                                                   : TER_PLAIN_VALUE;
}
