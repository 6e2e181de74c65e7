/* Judges of UTF-8 and JSON that share no code with the kernel. */
#include <ctype.h>
#include <iconv.h>

#include "harness.h"

size_t count_characters(text written, bool *is_utf8) {
    static iconv_t decoder;
    if (!decoder) decoder = iconv_open("UTF-32LE", "UTF-8");
    assert(decoder != (iconv_t)-1);
    size_t room = 4 * written.size + 4, left = room;
    char *decoded = malloc(room), *out = decoded, *in = (char *)written.start;
    *is_utf8 = iconv(decoder, &in, &written.size, &out, &left) != (size_t)-1;
    free(decoded);
    return (room - left) / 4;
}

static bool take(const char **next, char wanted) {
    bool is_next = **next == wanted;
    *next += is_next;
    return is_next;
}

static bool take_digits(const char **next) {
    const char *start = *next;
    while (isdigit((unsigned char)**next)) ++*next;
    return *next > start;
}

static bool take_number(const char **next) {
    take(next, '-');
    return (take(next, '0') || take_digits(next)) && (!take(next, '.') || take_digits(next));
}

static bool take_string(const char **next) {
    if (!take(next, '"')) return false;
    while ((unsigned char)**next >= ' ' && **next != '"' && **next != '\\') ++*next;
    return take(next, '"');
}

static bool take_value(const char **next);

static bool take_member(const char **next) {
    return take_string(next) && take(next, ':') && take_value(next);
}

static bool take_items(const char **next, bool (*take_item)(const char **), char closing) {
    if (take(next, closing)) return true;
    while (take_item(next))
        if (!take(next, ',')) return take(next, closing);
    return false;
}

static bool take_value(const char **next) {
    if (take(next, '{')) return take_items(next, take_member, '}');
    if (take(next, '[')) return take_items(next, take_value, ']');
    if (take(next, 'n')) return take(next, 'u') && take(next, 'l') && take(next, 'l');
    return **next == '"' ? take_string(next) : take_number(next);
}

/* Only as much of JSON as the kernel writes: no escapes, exponents, booleans or spaces. */
bool is_json(const char *json, size_t size) {
    const char *next = json;
    bool is_utf8;
    count_characters((text){json, size}, &is_utf8);
    return is_utf8 && take_value(&next) && next == json + size && *next == '\0';
}
