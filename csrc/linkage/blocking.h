/* Chooses the pairs of names that get a score. */
#ifndef TER_LINKAGE_BLOCKING_H
#define TER_LINKAGE_BLOCKING_H

#include "block/index.h"
#include "job/job.h"

#define TER_CANDIDATES 56        /* that are scored for a name, as a rule */
#define TER_LOOKED_AT_FOR_EACH 6 /* candidates, for each one that is scored */

/* More in a larger directory. In a dedupe a pair has two chances, since each name looks for the other. */
int ter_candidates_for_link(size_t size);

/* For scoring each name against about so many `candidates`, in a directory of `size` names. */
typedef struct {
    size_t size;
    int candidates;
    int reach;      /* how many of the directory's names are looked at for one name */
    bool takes_all; /* it needs no index */
    bool is_wide;   /* it also takes candidates of little promise */
    int crowded;    /* a name with more matches than this may have others beyond its candidates */
} ter_blocking;

ter_blocking ter_blocking_of(size_t size, int candidates);

/* Sorts the postings in place. The arrays must outlive the index. */
ter_index ter_index_of(ter_job *job, uint64_t *postings, size_t count, const uint64_t *outlines);

ter_index ter_index_names(ter_job *job, const ter_column *names, size_t count);

/* For one from ter_index_names. */
void ter_index_release(ter_job *job, const ter_index *index);

/* Keeps, in place, the candidates that are worth a score. It also sets is_cut[left - first] for a name whose
 * reach ends amid names that are close to it. */
ter_status ter_narrow(const ter_model *model, const ter_blocking *blocking, const ter_column *queries,
                      const ter_column *directory, ter_candidate *candidates, size_t *count, size_t first,
                      bool *is_cut);

#endif
