#include "train/mining.h"

#include <math.h>

typedef struct {
    const uint32_t *letters;
    int length;
} word;

static word word_at(const ter_passages *side, int64_t place) {
    const int64_t *offsets = side->offsets + side->occurrences[place];
    return (word){side->letters + offsets[0], (int)(offsets[1] - offsets[0])};
}

/* The forward algorithm, a row at a time. */
static double forward(ter_transducer transducer, word a, word b) {
    const double *insertions = transducer.weights;
    double row[TER_LATTICE_LETTERS + 1] = {1};
    for (int column = 0; column < b.length; column++)
        row[column + 1] = row[column] * insertions[b.letters[column]];
    for (int at = 0; at < a.length; at++) {
        const double *weights = transducer.weights + a.letters[at] * transducer.width;
        double diagonal = row[0];
        row[0] *= weights[0];
        for (int column = 0; column < b.length; column++) {
            double above = row[column + 1];
            uint32_t letter = b.letters[column];
            row[column + 1] =
                diagonal * weights[letter] + above * weights[0] + row[column] * insertions[letter];
            diagonal = above;
        }
    }
    return row[b.length];
}

void ter_best_partners(ter_transducer transducer, const ter_passages *left, const ter_passages *right,
                       int64_t passage_count, ter_partner *of_left, ter_partner *of_right) {
    for (int64_t passage = 0; passage < passage_count; passage++) {
        for (int64_t first = left->passages[passage]; first < left->passages[passage + 1]; first++) {
            word a = word_at(left, first);
            for (int64_t second = right->passages[passage]; second < right->passages[passage + 1]; second++) {
                word b = word_at(right, second);
                double score = 2 * log(forward(transducer, a, b)) / (a.length + b.length);
                if (score > of_left[first].score) of_left[first] = (ter_partner){second, score};
                if (score > of_right[second].score) of_right[second] = (ter_partner){first, score};
            }
        }
    }
}
