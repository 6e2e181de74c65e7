/* The combiner's inputs. Model files rely on their places, so a new one goes at the very end: a combiner
 * with fewer inputs then gives it no weight. A new feature of a word takes two places there. */
#ifndef TER_INPUTS_H
#define TER_INPUTS_H

/* About one end of a pair, or an unpaired word. */
enum {
    TER_WORD_KNOWN,
    TER_WORD_BEARERS,
    TER_WORD_RARITY,
    TER_WORD_FAMILY,
    TER_WORD_OMITTED,
    TER_WORD_FIRST,
    TER_WORD_LAST,
    TER_WORD_LENGTH,
    TER_WORD_BACKGROUND,
    TER_WORD_INITIAL,
    TER_WORD_SYLLABIC,
    TER_WORD_HYPHENATED,
    TER_WORD_JOINED,
    TER_WORD_ALONE,      /* its name has no other word */
    TER_WORD_CUT,        /* it is half of an unspaced name */
    TER_WORD_COMMA,      /* its name was written "Family, Given" */
    TER_WORD_LEFT_OVERS, /* unpaired words in its name */
    TER_WORD_FEATURES
};

enum {
    TER_FEATURE_PAIR,
    TER_FEATURE_SPELLING,
    TER_FEATURE_SPELLING_SHARE,
    TER_FEATURE_USAGE,
    TER_FEATURE_SHARED_BEARERS,
    TER_FEATURE_IDENTICAL,
    TER_FEATURE_CROSSED,       /* the pair is out of order with another */
    TER_FEATURE_RIVAL_WORD,    /* the other name has an unpaired word in the same gap */
    TER_FEATURE_RIVAL_INITIAL, /* or an unpaired initial */
    TER_FEATURE_TOTAL_EVIDENCE,
    TER_FEATURE_STRONGEST,
    TER_FEATURE_WEAKEST,
    TER_FEATURE_PAIRS,
    TER_FEATURE_ALL_IDENTICAL,
    TER_FEATURE_SAME_SCRIPT,
    TER_FEATURE_TABLE_EXAMPLES,
    TER_FEATURE_TABLE_SHARPNESS,
    TER_FEATURE_OPENING,
    TER_FEATURE_CLOSING,
    TER_FEATURE_FLAW,
    TER_FEATURE_SLIP_OF_ORDER,
    TER_FEATURE_SLIP_OF_KEY,
    TER_FEATURE_BY_ORIGIN,
    TER_FEATURE_ORIGIN_SHARE, /* of all pairs */
    TER_FEATURE_FIRST_WORD,
    TER_FEATURE_SECOND_WORD = TER_FEATURE_FIRST_WORD + TER_WORD_FEATURES,
    TER_FEATURE_END_OF_WORDS = TER_FEATURE_SECOND_WORD + TER_WORD_FEATURES - 1,
    /* New features go here. */
    TER_FEATURES
};

_Static_assert(TER_FEATURE_END_OF_WORDS == 57, "the inputs of released models must keep their places");

#endif
