#include "decide/policy.h"

#include "model/logistic.h"

#define EQUAL_FORMS 0.9999
#define MOST_WITH_ONE_GENERATION 0.9
#define VETOED_SHARE 0.5

/* In log-odds. Another script blurs names that differ, and a transcription can be far from its name. */
#define BLURRED 2.0
#define TRANSCRIBED 11.0

/* The points weigh what is in doubt, and count a common name for less. But no shared part outweighs one that
 * is another name, and being common never sinks names whose every part is the same. */
double ter_log_odds_of(const ter_comparison *found) {
    if (ter_sound_alike(found)) return found->syllables.sameness;
    double least = found->joint_sameness - (found->same_script ? 0 : BLURRED);
    double most = found->least_sameness + (found->is_transcribed ? TRANSCRIBED : 0);
    if (found->lone_words) return (least + found->least_sameness) / 2;
    double log_odds = found->all_paired && found->points < least ? least : found->points;
    return log_odds < most ? log_odds : most;
}

/* As shares of the threshold. */
#define LEAST_MEAN 0.5
#define LEAST_MEAN_IN_CONFLICT 0.8
#define CLEARLY_DIFFERENT 0.4

double ter_likeness_of(const ter_comparison *found) {
    if (found->equal) return 1;
    double score = found->equal_forms        ? EQUAL_FORMS
                   : ter_has_evidence(found) ? ter_logistic(ter_log_odds_of(found))
                                             : 0;
    if (found->veto) score *= VETOED_SHARE;
    return found->one_has_generation && score > MOST_WITH_ONE_GENERATION ? MOST_WITH_ONE_GENERATION : score;
}

double ter_sim_of(const ter_comparison *found) {
    return found->veto && !found->equal ? 0 : ter_likeness_of(found);
}

/* Different characters are different names, however well their romanisations agree, unless the field
 * has another name in characters that does. */
bool ter_prevails(const ter_comparison *a, const ter_comparison *b) {
    /* A shared title would count as a shared name. */
    if (a->shares_a_title != b->shares_a_title) return b->shares_a_title;
    bool overrules = a->veto == TER_VETO_CHARACTERS;
    const ter_comparison *other = overrules ? b : a;
    if (overrules != (b->veto == TER_VETO_CHARACTERS) && !(other->in_characters && other->equal_forms))
        return overrules;
    return ter_sim_of(a) != ter_sim_of(b) ? ter_sim_of(a) > ter_sim_of(b)
                                          : ter_likeness_of(a) > ter_likeness_of(b);
}

double ter_least_mean(bool in_conflict, double threshold) {
    return (in_conflict ? LEAST_MEAN_IN_CONFLICT : LEAST_MEAN) * threshold;
}

bool ter_clearly_differ(const ter_comparison *found, double threshold) {
    return ter_likeness_of(found) < CLEARLY_DIFFERENT * threshold;
}

/* John Smith must not join Jr. to Sr. Between scripts, middle names may only seem to differ. */
bool ter_keeps_apart(const ter_comparison *found) {
    if (found->veto == TER_VETO_MIDDLE_NAMES) return found->same_script;
    switch (found->veto) {
    case TER_VETO_NUMBERS:
    case TER_VETO_DATES:
    case TER_VETO_GENERATIONS:
    case TER_VETO_MARKS:
    case TER_VETO_SEXES:
    case TER_VETO_MAIDEN_NAMES:
    case TER_VETO_RELATIVES: return true;
    case TER_VETO_PARENTS: return found->same_script;
    default: return false;
    }
}

uint64_t ter_veto_key(const ter_name *name) {
    bool has_any = name->word_count > 2 || name->generation || name->sexes || name->is_toned;
    uint64_t key =
        ter_hash_add(TER_HASH_SEED, (uint64_t)name->script << 16 | name->generation << 8 | name->sexes);
    for (int at = 0; at < name->word_count; at++) {
        const ter_word *word = &name->words[at];
        bool is_inner = at > 0 && at + 1 < name->word_count;
        if (is_inner || word->role || word->part || ter_word_is_initial(word) || ter_word_is_number(word))
            key = ter_hash_add(key, word->hash);
        if (name->is_toned) key = ter_hash_add(key, word->marks);
        has_any |= ter_word_is_number(word) || word->part;
    }
    return has_any ? key | 1 : 0;
}

ter_status ter_threshold_check(double threshold) {
    return threshold >= 0 && threshold <= 1 ? TER_OK : TER_BAD_THRESHOLD;
}
