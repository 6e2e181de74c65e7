#include "linkage/remarks.h"

#include <stdarg.h>
#include <stdio.h>

#include "job/workers.h"
#include "linkage/names.h"
#include "unicode/unicode.h"

#define LONGEST_REMARK 2048
#define QUOTED_CHARACTERS 80

/* For "%.*s". */
#define QUOTED(text) quoted_size(text), (text).bytes

static int quoted_size(ter_text text) {
    ter_text rest = text;
    for (int count = 0; rest.size && count < QUOTED_CHARACTERS; count++) ter_take_character(&rest);
    return (int)(text.size - rest.size);
}

__attribute__((format(printf, 3, 4))) static void remark(ter_job *job, ter_texts *remarks, const char *format,
                                                         ...) {
    char text[LONGEST_REMARK];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* A quoted name must not steer a terminal. */
    for (char *byte = text; *byte; byte++)
        if ((unsigned char)*byte < ' ') *byte = ' ';
    ter_texts_add(job, remarks, text, strlen(text));
}

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }

static bool is_in_a_lacking_script(const ter_model *model, ter_text text, ter_name *name) {
    ter_name_parse_letters(model, text.bytes, text.size, name);
    return name->script && !ter_model_has_script(model, name->script);
}

void ter_remark_on_names(ter_job *job, const char *role, const ter_column *names, const uint8_t *statuses,
                         size_t count, ter_texts *remarks) {
    size_t too_long = 0, unreadable = 0, placeholders = 0, lacking = 0;
    ter_text example = {"", 0};
    ter_name name;
    if (ter_has_failed(job)) return;
    for (size_t row = 0; row < count && ter_goes_on_at(job, row); row++) {
        ter_text text = ter_column_text(names, (int64_t)row);
        too_long += statuses[row] == TER_TOO_LONG;
        unreadable += statuses[row] == TER_BAD_UTF8;
        placeholders += statuses[row] == TER_PLACEHOLDER_ROW;
        if (statuses[row] == TER_OK && is_in_a_lacking_script(ter_settings_of(job)->model, text, &name) &&
            !lacking++)
            example = text;
    }
    if (too_long)
        remark(job, remarks, "left %zu name%s of over %d characters in %s unmatched", too_long,
               plural(too_long), TER_MAX_CHARACTERS, role);
    if (unreadable)
        remark(job, remarks, "left %zu name%s in %s unmatched, for not being valid UTF-8", unreadable,
               plural(unreadable), role);
    if (placeholders)
        remark(job, remarks, "left %zu placeholder%s such as \"Unknown\" in %s unmatched", placeholders,
               plural(placeholders), role);
    if (lacking)
        remark(
            job, remarks,
            "%s has %zu name%s in a script that the model lacks, such as \"%.*s\". Such names match none in "
            "another script.",
            role, lacking, plural(lacking), QUOTED(example));
}

void ter_remark_on_cut_names(ter_job *job, const ter_column *names, const bool *is_cut, size_t count,
                             ter_texts *remarks) {
    size_t cut = 0;
    ter_text example = {"", 0};
    if (ter_has_failed(job)) return;
    for (size_t name = 0; name < count; name++)
        if (is_cut[name] && !cut++) example = ter_column_text(names, (int64_t)name);
    if (cut)
        remark(job, remarks,
               "%zu %s too many similar names to compare with all, and may lack matches, such as \"%.*s\"",
               cut, cut == 1 ? "name has" : "names have", QUOTED(example));
}

void ter_remark_on_placeholder(ter_job *job, ter_text heading, ter_text value, ter_texts *remarks) {
    remark(job, remarks,
           "the column \"%.*s\" has \"%.*s\" for far more names than its other values. It is taken for a "
           "placeholder, and counts as no value.",
           QUOTED(heading), QUOTED(value));
}

void ter_remark_on_date(ter_job *job, const char *role, ter_text heading, ter_text written,
                        const ter_date *choices, ter_date_order stated, ter_texts *remarks) {
    char cause[4 * TER_DATE_SIZE] = "";
    if (stated != TER_ORDERS)
        snprintf(cause, sizeof cause, "is no date in the order %s", TER_ORDER_NAMES[stated]);
    for (int order = 0; stated == TER_ORDERS && order < TER_ORDERS; order++) {
        size_t size = strlen(cause);
        if (choices->by_order[order][0])
            snprintf(cause + size, sizeof cause - size, "%s %s (%s)", size ? " or" : "could be",
                     choices->by_order[order], TER_ORDER_NAMES[order]);
    }
    remark(job, remarks, "the column \"%.*s\" of %s has \"%.*s\", which %s", QUOTED(heading), role,
           QUOTED(written), cause);
}
