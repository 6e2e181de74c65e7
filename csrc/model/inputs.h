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
    TER_FEATURE_SAMENESS,
    TER_FEATURE_LEAST_SAMENESS, /* of all pairs */
    TER_FEATURE_LISTED,
    TER_FEATURE_SHORT_FORM,
    TER_FEATURE_SHORTENED,
    TER_FEATURE_COUNT, /* of the first word, in the census */
    TER_FEATURE_GIVEN,
    TER_FEATURE_PARTICLE,
    TER_FEATURE_FAMILY_BEFORE, /* an unpaired word follows a paired family name */
    TER_FEATURE_FAMILY_AFTER,
    TER_FEATURE_AFTER_COMMA,
    /* New features go here. */
    TER_FEATURES
};

/* The word network's inputs: first those about one of the two words. */
enum {
    TER_SAMENESS_BORNE, /* by persons that the model learned from */
    TER_SAMENESS_BEARERS,
    TER_SAMENESS_LISTED,
    TER_SAMENESS_COUNT,
    TER_SAMENESS_GIVEN,
    TER_SAMENESS_LENGTH,
    TER_SAMENESS_BACKGROUND,
    TER_SAMENESS_OF_A_WORD
};

enum {
    TER_SAMENESS_FIRST_WORD,
    TER_SAMENESS_SECOND_WORD = TER_SAMENESS_OF_A_WORD,
    TER_SAMENESS_ALIGNED = 2 * TER_SAMENESS_OF_A_WORD,
    TER_SAMENESS_SPELLING,
    TER_SAMENESS_SHARE_OF_PLAINER,
    TER_SAMENESS_SHARE_OF_FULLER,
    TER_SAMENESS_OPENING,
    TER_SAMENESS_CLOSING,
    TER_SAMENESS_FLAW,
    TER_SAMENESS_BY_ORIGIN,
    TER_SAMENESS_TABLE_EXAMPLES,
    TER_SAMENESS_TABLE_SHARPNESS,
    TER_SAMENESS_USAGE,
    TER_SAMENESS_SHARED_BEARERS,
    TER_SAMENESS_UNSHARED, /* how many more bear the rarer word than both */
    TER_SAMENESS_LISTINGS, /* one for each way of being listed as one name */
    TER_SAMENESS_SEX_CONFLICT = TER_SAMENESS_LISTINGS + 4,
    TER_SAMENESS_SYLLABIC,
    TER_SAMENESS_SAME_SCRIPT, /* the rest is 0 unless they are in one */
    TER_SAMENESS_SWAP,        /* and the other edits, in their order */
    TER_SAMENESS_FIRST_LETTER = TER_SAMENESS_SWAP + 4,
    TER_SAMENESS_LAST_LETTER,
    TER_SAMENESS_IN_SUFFIX,
    TER_SAMENESS_IS_PREFIX,
    TER_SAMENESS_IS_SUFFIX,
    TER_SAMENESS_PREFIX,
    TER_SAMENESS_SUFFIX,
    TER_SAMENESS_EDITS,
    TER_SAMENESS_EDITED_SHARE,
    TER_SAMENESS_COUNT_RATIO,
    TER_SAMENESS_PINYIN,
    TER_SAMENESS_FEATURES
};

/* The inputs of the network that gives a match weight. */
enum {
    TER_WEIGHT_INFORMATION, /* how rare the shared words are */
    TER_WEIGHT_DOUBT,       /* the score's log-odds, where they are under 0 */
    TER_WEIGHT_ASSURANCE,   /* and where they are over */
    TER_WEIGHT_FEATURES
};

#endif
