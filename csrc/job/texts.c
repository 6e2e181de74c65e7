#include "job/texts.h"

#include "job/sort.h"

#define NAMES_AT_ONCE 1024
#define SPANS_PER_WAVE 32

void ter_texts_add(ter_job *job, ter_texts *texts, const char *text, size_t size) {
    if (texts->count == 0) TER_PUSH(job, &texts->offsets, int64_t, 0);
    if (texts->count % 8 == 0) TER_PUSH(job, &texts->validity, uint8_t, 0);
    ter_append(job, &texts->bytes, text, text ? size : 0, 1);
    TER_PUSH(job, &texts->offsets, int64_t, (int64_t)texts->bytes.count);
    if (ter_has_failed(job)) return;
    ((uint8_t *)texts->validity.items)[texts->count / 8] |= (uint8_t)((text != NULL) << texts->count % 8);
    texts->count++;
}

ter_column ter_texts_column(const ter_texts *texts) {
    return (ter_column){texts->validity.items, texts->offsets.items, texts->bytes.items, .large = true};
}

void ter_texts_release(ter_job *job, const ter_texts *texts) {
    TER_RELEASE(job, texts->offsets.items, texts->bytes.items, texts->validity.items);
}

typedef struct {
    const ter_column *names;
    ter_name_writer *write;
    uint8_t *statuses;
    ter_texts spans[SPANS_PER_WAVE];
} writing;

static void write_span(ter_worker *worker, void *context, size_t first, size_t stop) {
    writing *wave = context;
    ter_texts *span = &wave->spans[first / NAMES_AT_ONCE % SPANS_PER_WAVE];
    ter_reader reader;
    ter_reader_start(&reader, wave->names);
    for (size_t row = first; row < stop; row++) {
        int status = ter_reader_move(ter_settings_of(worker->job)->model, &reader, (int64_t)row);
        if (wave->statuses) wave->statuses[row] = (uint8_t)status;
        worker->output.size = 0;
        if (status == TER_OK) ter_fail(worker->job, wave->write(&reader.name, &worker->output));
        ter_texts_add(worker->job, span, worker->output.size ? worker->output.data : NULL,
                      worker->output.size);
    }
}

/* In waves, so that the whole is never held twice. */
ter_texts ter_texts_of_names(ter_job *job, const ter_column *names, size_t count, ter_name_writer *write,
                             uint8_t *statuses) {
    const size_t wave_size = NAMES_AT_ONCE * SPANS_PER_WAVE;
    ter_texts all = {0};
    for (size_t first = 0; first < count && !ter_has_failed(job); first += wave_size) {
        writing wave = {.names = names, .write = write, .statuses = statuses};
        ter_in_parallel(job, first, count - first < wave_size ? count : first + wave_size, NAMES_AT_ONCE,
                        write_span, &wave);
        for (const ter_texts *span = wave.spans; span < wave.spans + SPANS_PER_WAVE; span++) {
            ter_column column = ter_texts_column(span);
            for (size_t row = 0; row < span->count; row++) {
                ter_text text = ter_column_text(&column, (int64_t)row);
                ter_texts_add(job, &all, text.bytes, text.size);
            }
            ter_texts_release(job, span);
        }
    }
    return all;
}

int ter_order_of_texts(ter_text a, ter_text b) {
    int order = memcmp(a.bytes, b.bytes, a.size < b.size ? a.size : b.size);
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

/* The first bytes spare most comparisons a look at the text. */
typedef struct {
    uint64_t start;
    uint32_t row;
} sort_key;

static inline bool text_precedes(const void *first, const void *second, const void *texts) {
    const sort_key *a = first, *b = second;
    TER_DECIDE_BY(a->start, b->start);
    return ter_order_of_texts(ter_column_text(texts, a->row), ter_column_text(texts, b->row)) < 0;
}

ter_ranks ter_rank_texts(ter_job *job, const ter_column *texts, size_t count) {
    ter_ranks ranks = {0, TER_NEW(job, int32_t, count), TER_NEW(job, uint32_t, count)};
    sort_key *keys = TER_NEW(job, sort_key, count);
    size_t present = 0;
    if (ter_has_failed(job)) return ranks;
    for (size_t row = 0; row < count; row++) {
        ter_text text = ter_column_text(texts, (int64_t)row);
        uint64_t start = 0;
        for (size_t at = 0; at < sizeof start; at++)
            start = start << 8 | (at < text.size ? (uint8_t)text.bytes[at] : 0);
        if (text.bytes) keys[present++] = (sort_key){start, (uint32_t)row};
        ranks.of_row[row] = TER_NONE;
    }
    ter_sort(job, keys, present, sizeof *keys, text_precedes, texts);
    for (size_t at = 0; at < present; at++) {
        ranks.count += at == 0 || text_precedes(&keys[at - 1], &keys[at], texts);
        ranks.of_row[keys[at].row] = (int32_t)ranks.count - 1;
        ranks.examples[ranks.count - 1] = keys[at].row;
    }
    ter_release(job, keys);
    return ranks;
}

void ter_ranks_release(ter_job *job, ter_ranks ranks) { TER_RELEASE(job, ranks.of_row, ranks.examples); }
