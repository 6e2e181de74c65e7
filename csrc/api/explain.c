/* A comparison as JSON. docs/reference/scores.md describes the fields. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "model/logistic.h"
#include "model/census.h"
#include "score/letters.h"
#include "text/forms.h"
#include "api/compare.h"

/* After a failed allocation it takes no more text. */
typedef struct {
    ter_buffer *buffer;
    size_t size;
    bool failed;
} writer;

static void put_bytes(writer *out, const char *bytes, size_t size) {
    out->failed = out->failed || !ter_buffer_reserve(out->buffer, out->size + size + 1);
    if (out->failed) return;
    char *end = (char *)out->buffer->data + out->size;
    memcpy(end, bytes, size);
    end[size] = '\0';
    out->size += size;
}

static void put(writer *out, const char *text) { put_bytes(out, text, strlen(text)); }

/* Six decimals at most, rounded towards zero so that a score short of a threshold never reads as
 * reaching it. printf's %f would follow the locale. */
static void put_millionths(writer *out, const char *key, int64_t millionths) {
    char text[32];
    int64_t size = millionths < 0 ? -millionths : millionths;
    int length = snprintf(text, sizeof text, "%s%" PRId64 ".%06" PRId64, millionths < 0 ? "-" : "",
                          size / 1000000, size % 1000000);
    while (text[length - 1] == '0' && text[length - 2] != '.') length--;
    put(out, key);
    put_bytes(out, text, (size_t)length);
}

static void put_number(writer *out, const char *key, double value) {
    put_millionths(out, key, value > -1e9 && value < 1e9 ? (int64_t)(value * 1e6) : 0);
}

static void put_cost(writer *out, const char *key, ter_cost cost) {
    put_millionths(out, key, (int64_t)cost * (1000000 / TER_COST_SCALE));
}

static void put_text(writer *out, const ter_letter *letters, int length) {
    for (int at = 0; at < length; at++) {
        /* Only a crafted model folds to letters that JSON or UTF-8 cannot hold as they are. */
        ter_letter letter = letters[at];
        bool plain = letter == TER_SPACE || (ter_is_character(letter) && letter != '"' && letter != '\\');
        char bytes[4];
        put_bytes(out, bytes, ter_utf8_put(plain ? letter : 0xfffd, bytes));
    }
}

static void put_letters(writer *out, const char *key, const ter_letter *letters, int length) {
    put(out, key);
    put(out, "\"");
    put_text(out, letters, length);
    put(out, "\"");
}

static void put_steps(writer *out, const ter_letter *a, const ter_letter *b, const ter_step *steps,
                      int count) {
    put(out, ",\"alignment\":[");
    for (int at = 0; at < count; at++) {
        put_letters(out, at ? ",{\"a\":" : "{\"a\":", a, steps[at].letters[TER_LEFT]);
        put_letters(out, ",\"b\":", b, steps[at].letters[TER_RIGHT]);
        put_cost(out, ",\"cost\":", steps[at].cost);
        put(out, "}");
        a += steps[at].letters[TER_LEFT];
        b += steps[at].letters[TER_RIGHT];
    }
    put(out, "]");
}

static void put_words(writer *out, const char *key, const ter_paired_name *side, int first, int count) {
    const ter_word *start = &side->words[first], *last = &side->words[first + count - 1];
    put_letters(out, key, side->name->letters + start->start, last->start + last->length - start->start);
}

/* Starts a string within a list of them. */
static void start_note(writer *out, const char *text) {
    bool is_first = !out->failed && ((char *)out->buffer->data)[out->size - 1] == '[';
    put(out, is_first ? "\"" : ",\"");
    put(out, text);
}

static void put_note(writer *out, bool applies, const char *text, const char *more) {
    if (!applies) return;
    start_note(out, text);
    put(out, more);
    put(out, "\"");
}

static void put_pair_notes(writer *out, const ter_model *model, const ter_pairing *pairing,
                           const ter_word_pair *pair) {
    const ter_pair_end *ends = pair->ends;
    ter_letters words[2];
    for (int name = 0; name < 2; name++)
        words[name] =
            (ter_letters){pairing->names[name].name->letters + ends[name].word.start, ends[name].word.length};
    bool is_vouched = pair->usage > 0 || pair->listings, is_one_name = pair->sameness >= 0;
    bool are_known = true, are_single = ends[0].count + ends[1].count == 2;
    for (int name = 0; name < 2; name++)
        are_known &= ends[name].word.facts || ter_census_is_name(ter_census_of(model, ends[name].word.hash));
    bool is_slip = are_single && is_one_name && !is_vouched && !pair->is_respelled && !pair->shortening &&
                   !pair->initial && ter_difference_of(words[0], words[1]).edit;
    put(out, ",\"notes\":[");
    put_note(out, pair->usage > 0, "known to stand for each other", "");
    put_note(out, pair->listings & TER_LISTED_SHORT_FORM, "a short form", "");
    put_note(out, pair->listings & ~TER_LISTED_SHORT_FORM, "listed as spellings of one name", "");
    put_note(out, pair->is_respelled, "the same but for how its marks are written", "");
    put_note(out, pair->shortening == TER_ABBREVIATED, "an abbreviation", "");
    put_note(out, pair->shortening == TER_CUT_OFF, "cut off by the field's width", "");
    put_note(out, !is_one_name && are_known && !is_vouched, "two known names that are not known as a pair",
             "");
    put_note(out, !is_one_name && ter_sex_conflict(model, pairing, pair) >= TER_OTHER_SEX,
             "a woman's name and a man's", "");
    put_note(out, pair->initial, "an initial", "");
    put_note(out, ends[0].count + ends[1].count > 2, "written as one word in one name", "");
    put_note(out, is_slip, "perhaps a typing slip", "");
    put_note(out, ends[0].word.role == TER_PARTICLE || ends[1].word.role == TER_PARTICLE, "a particle", "");
    put_note(out, ter_pair_is_crossed(pairing, pair), "in another order", "");
    if (pair->costs.origin)
        put_note(out, true, "by the costs for ", model->origins[pair->costs.origin - 1].label);
    put(out, "]");
}

static const char *why_set_aside(const ter_name *name, const ter_word *word) {
    static const char *const by_part[] = {
        [TER_PART_TITLE] = " is set aside as a title",
        [TER_PART_DEGREE] = " is set aside as a degree",
        [TER_PART_DATE] = " is set aside and compared as a life date",
        [TER_PART_NOTE] = " is set aside as a note",
        [TER_PART_FILLER] = " is set aside: it stands for a missing name",
        [TER_PART_MARK] = " is set aside: it leads to another name",
        [TER_PART_MAIDEN_NAME] = " is set aside and compared as a maiden name",
        [TER_PART_TIE] = " is set aside: it leads to a relative's name",
        [TER_PART_PARENT] = " is set aside as a parent's name",
        [TER_PART_PATRONYMIC] = " is set aside as a parent's name",
        [TER_PART_SPOUSE] = " is set aside as a spouse's name",
    };
    if (word->role == TER_HONOUR) return " is set aside as an honour";
    if (by_part[word->part]) return by_part[word->part];
    if (word->role == TER_GENERATION) return " is set aside and compared as a generation";
    if (name->has_other_names) return " is set aside: another name in the field fits better";
    if (word->script == name->script && word->writing & TER_IS_LISTED) return by_part[TER_PART_TITLE];
    bool is_doubled = name->word_count == 2 && name->words[0].hash == name->words[1].hash;
    return is_doubled ? " is set aside: it is there twice"
                      : " is set aside: the name is there in two scripts";
}

static void put_word_note(writer *out, const ter_name *name, const ter_word *word, const char *text) {
    start_note(out, "");
    put_text(out, name->letters + word->start, word->length);
    put(out, text);
    put(out, "\"");
}

/* How a name was read. */
static void put_name_notes(writer *out, const char *which, const ter_name *name, int at,
                           const ter_paired_name *side) {
    put_note(out, name->had_look_alikes, which, " had look-alike letters of another script");
    put_note(out, name->has_lost_letters, which, " has lost letters, which may be any");
    put_note(out, name->is_placeholder, which, " is a placeholder");
    put_note(out, side->name->written_start > 0, which, " is turned at its comma");
    put_note(out, side->word_count > side->name->word_count, which, " is split in two");
    if (!name->form_count) return;
    const ter_form *form = &name->forms[at];
    put_note(out, form->in_nominative, which, " is read without its case endings");
    for (int place = 0; place < name->word_count; place++) {
        const ter_word *word = &name->words[ter_held_place(name, ter_first_written(name), place)];
        if (form->initials >> place & 1) put_word_note(out, name, word, " is read as initials");
        if (!(form->words >> place & 1)) put_word_note(out, name, word, why_set_aside(name, word));
    }
}

/* `a` is the place of the caller's first name in the pairing. */
static void put_pair(writer *out, const ter_model *model, ter_scratch *scratch, int a, int at) {
    const ter_pairing *pairing = &scratch->score.pairing;
    const ter_word_pair *pair = &pairing->pairs[at];
    ter_alignment_steps traced = {0};
    ter_trace_pair(model, pairing, pair, &scratch->score.pairing_memory, &traced);
    if (a == 1) ter_swap_sides(traced.steps, traced.count);
    put_words(out, "{\"a\":", &pairing->names[a], pair->ends[a].first, pair->ends[a].count);
    put_words(out, ",\"b\":", &pairing->names[!a], pair->ends[!a].first, pair->ends[!a].count);
    put_number(out, ",\"points\":", scratch->score.points[at]);
    put_cost(out, ",\"evidence\":", pair->evidence);
    put_number(out, ",\"sameness\":", ter_logistic(pair->sameness));
    put_pair_notes(out, model, pairing, pair);
    put_steps(out, traced.letters[a], traced.letters[!a], traced.steps, traced.count);
    put(out, "}");
}

static void put_word_pairs(writer *out, const ter_model *model, ter_scratch *scratch, int a) {
    const ter_paired_name *side = &scratch->score.pairing.names[a];
    const char *separator = "";
    put(out, ",\"pairs\":[");
    for (int word = 0; word < side->word_count; word++) {
        int at = side->pair_of[word];
        if (at == TER_UNPAIRED || scratch->score.pairing.pairs[at].ends[a].first != word) continue;
        put(out, separator);
        put_pair(out, model, scratch, a, at);
        separator = ",";
    }
    put(out, "]");
}

static void put_left_overs(writer *out, const char *key, const ter_scratch *scratch, int name) {
    const ter_pairing *pairing = &scratch->score.pairing;
    const char *opening = "{\"word\":";
    int row = pairing->pair_count;
    put(out, key);
    put(out, "[");
    for (int earlier = 0; earlier <= name; earlier++) {
        const ter_paired_name *side = &pairing->names[earlier];
        for (int word = 0; word < side->word_count; word++) {
            if (side->pair_of[word] != TER_UNPAIRED) continue;
            if (earlier == name) {
                put_words(out, opening, side, word, 1);
                put_number(out, ",\"points\":", pairing->pair_count ? scratch->score.points[row] : 0);
                put(out, "}");
                opening = ",{\"word\":";
            }
            row++;
        }
    }
    put(out, "]");
}

static void put_reason(writer *out, const char *key, const char *reason) {
    put(out, key);
    put(out, reason ? "\"" : "null");
    put(out, reason ? reason : "");
    put(out, reason ? "\"" : "");
}

static void put_systems(writer *out, const ter_model *model, const uint8_t systems[2]) {
    start_note(out, "every syllable is the same, by ");
    for (int name = 0; name <= (systems[0] != systems[1]); name++) {
        put(out, name ? " and " : "");
        put(out, model->syllabary.systems[systems[name]].label);
    }
    put(out, "\"");
}

/* Where the weakest pair sets the score, the difference from the points goes to its account. */
static void put_what_decided(writer *out, const ter_model *model, const ter_comparison *found,
                             ter_comparison_memory *memory, int a) {
    if (found->veto || found->equal || found->equal_forms) return;
    if (ter_sound_alike(found)) put_systems(out, model, found->syllables.systems);
    if (!found->has_pairs) return;
    const ter_word_pair *weakest = ter_weakest_pair(&memory->pairing);
    double difference = ter_log_odds_of(found) - found->points;
    memory->points[weakest - memory->pairing.pairs] += (float)difference;
    if (ter_sound_alike(found)) return;
    bool is_in_doubt = ter_logistic(weakest->sameness) < TER_DEFAULT_THRESHOLD;
    if (!is_in_doubt && !(difference < 0)) {
        put_note(out, found->all_paired, "every part is the same name", "");
        put_note(out, !found->all_paired && ter_sim_of(found) < TER_DEFAULT_THRESHOLD,
                 "the paired words are too little to make up for the initials or the missing parts", "");
        return;
    }
    start_note(out, is_in_doubt ? "" : "the least sure part is that ");
    for (int turn = 0; turn < 2; turn++) {
        const ter_paired_name *side = &memory->pairing.names[turn ^ a];
        const ter_pair_end *end = &weakest->ends[turn ^ a];
        const ter_word *last = &side->words[end->first + end->count - 1];
        put(out, turn ? " and " : "");
        put_text(out, side->name->letters + end->word.start, last->start + last->length - end->word.start);
    }
    put(out, !is_in_doubt                                ? " are one name\""
             : ter_sim_of(found) < TER_DEFAULT_THRESHOLD ? " seem to be different names\""
                                                         : " differ, but the rest makes up for that\"");
}

ter_status ter_explain(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch,
                       const char **json, size_t *size) {
    writer out = {&scratch->json, 0, false};
    ter_cost distance = 0;
    int step_count = 0;
    ter_status status = ter_align_names(model, a, b, &scratch->distance, &distance, &step_count);
    if (status != TER_OK) return status;
    ter_comparison found = ter_compare_best_forms(model, a, b, false, scratch);
    ter_compare_forms(model, a, b, found.forms, false, &scratch->score);
    found.equal = a->length > 0 && ter_name_equal(a, b);
    const ter_paired_name *sides = scratch->score.pairing.names;
    int place_of_a = sides[0].name != a && sides[0].name != &scratch->score.forms[0];

    put_letters(&out, "{\"a\":", a->letters, a->length);
    put_letters(&out, ",\"b\":", b->letters, b->length);
    put_number(&out, ",\"score\":", ter_sim_of(&found));
    const char *veto = !found.equal && (ter_has_evidence(&found) || found.veto == TER_VETO_SOUNDS)
                           ? ter_veto_text(found.veto)
                           : NULL;
    put_reason(&out, ",\"veto\":", veto);
    put_reason(&out, ",\"halved\":", veto); /* its name in release 0.1.0 */
    put(&out, ",\"notes\":[");
    put_name_notes(&out, "the first name", a, found.forms[0], &sides[place_of_a]);
    put_name_notes(&out, "the second name", b, found.forms[1], &sides[!place_of_a]);
    put_note(&out, found.one_has_generation, "only one name has a generation, which limits the score", "");
    put_what_decided(&out, model, &found, &scratch->score, place_of_a);
    put(&out, "]");
    put_word_pairs(&out, model, scratch, place_of_a);
    put_left_overs(&out, ",\"unpaired_a\":", scratch, place_of_a);
    put_left_overs(&out, ",\"unpaired_b\":", scratch, !place_of_a);
    put_cost(&out, ",\"distance\":", distance);
    put_steps(&out, a->letters, b->letters, scratch->distance.steps.data, step_count);
    put(&out, "}");
    *json = scratch->json.data;
    *size = out.size;
    return out.failed ? TER_NO_MEMORY : TER_OK;
}
