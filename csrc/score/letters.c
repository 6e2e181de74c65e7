#include "score/letters.h"

ter_difference ter_difference_of(ter_letters a, ter_letters b) {
    if (a.length < b.length) return ter_difference_of(b, a);
    const ter_letter *x = a.letters, *y = b.letters;
    int surplus = a.length - b.length, start = 0, stop = a.length;
    while (start < b.length && x[start] == y[start]) start++;
    while (stop > start + surplus && x[stop - 1] == y[stop - 1 - surplus]) stop--;
    ter_difference found = {start, a.length - stop, TER_NO_EDIT};
    if (!surplus && stop == start + 2 && x[start] == y[start + 1] && x[start + 1] == y[start])
        found.edit = TER_SWAP;
    else if (stop == start + 1)
        found.edit = !surplus                            ? TER_REPLACEMENT
                     : start && x[start] == x[start - 1] ? TER_DOUBLING
                                                         : TER_INSERTION;
    return found;
}

int ter_edit_distance(ter_letters a, ter_letters b) {
    int row[TER_MAX_SPAN + 1];
    for (int y = 0; y <= b.length; y++) row[y] = y;
    for (int x = 0; x < a.length; x++) {
        int diagonal = row[0]++;
        for (int y = 1; y <= b.length; y++) {
            int replaced = diagonal + (a.letters[x] != b.letters[y - 1]);
            diagonal = row[y];
            row[y] = ter_lesser(replaced, ter_lesser(row[y], row[y - 1]) + 1);
        }
    }
    return row[b.length];
}

bool ter_could_abbreviate(ter_letters part, ter_letters whole) {
    int found = 0;
    for (int at = 0; at < whole.length && found < part.length; at++)
        found += whole.letters[at] == part.letters[found];
    return found == part.length && part.letters[0] == whole.letters[0];
}
