/* A model file, whose size and checksum are mended. If it loads, it has to keep the kernel's promises
 * for the names in its own section NAME, which the kernel skips. */
#include "harness.h"

#define FILE_ALIGNMENT 32
#define SECTION_HEAD 48 /* bytes, in which most sections have their counts */
#define WINDOW 16

typedef struct {
    char magic[8];
    uint32_t version, section_count;
    uint64_t size, checksum;
} file_header;

typedef struct {
    char tag[4];
    uint32_t id;
    uint64_t offset, size;
} section;

/* False past the directory's end, and for a section that is empty or not within the file. */
static bool find_section(const uint8_t *file, size_t size, size_t number, section *found) {
    file_header header;
    size_t place = sizeof header + number * sizeof *found;
    if (place + sizeof *found > size) return false;
    memcpy(&header, file, sizeof header);
    memcpy(found, file + place, sizeof *found);
    return number < header.section_count && found->offset < size && found->size > 0 &&
           found->size <= size - found->offset;
}

static bool holds_names(const section *entry) { return memcmp(entry->tag, "NAME", sizeof entry->tag) == 0; }

static void check_lines(ter_model *model, text rest) {
    while (rest.size > 0) {
        text pair[2];
        for (int side = 0; side < 2; side++) {
            ter_status status;
            ter_name *name = read_name(ter_name_parse, model, pair[side] = take_line(&rest), 0, &status);
            check_name(model, name);
            free(name);
        }
        check_pair(model, pair[0], pair[1]);
    }
}

/* A few names read only few of the pages. */
static void read_every_page(const ter_folding *folding) {
    for (uint32_t page = 1; page <= TER_FOLD_PAGES; page++) {
        volatile uint32_t last = ter_stored_entry(folding, page * TER_FOLD_PAGE - 1);
        (void)last;
    }
}

static void check_file(const uint8_t *file, size_t size) {
    ter_model *model;
    ter_status status = ter_model_view(file, size, &model);
    assert((status == TER_OK) == (model != NULL) && status != TER_NO_MEMORY);
    if (!model) return;
    read_every_page(&model->folding);
    section entry;
    for (size_t at = 0; at < ((const file_header *)file)->section_count; at++)
        if (find_section(file, size, at, &entry) && holds_names(&entry))
            check_lines(model, (text){(const char *)file + entry.offset, entry.size});
    ter_model_close(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *file = exact_copy(data, size);
    if (size >= sizeof(file_header) && size % FILE_ALIGNMENT == 0) {
        ((file_header *)file)->size = size;
        ((file_header *)file)->checksum = ter_model_checksum(file, size);
    }
    check_file(file, size);
    free(file);
    return 0;
}

/* Tables are mostly blank, so it prefers a place that is in use. */
static size_t random_place(const uint8_t *bytes, size_t size, size_t width, unsigned *seed) {
    size_t at = 0;
    if (size > SECTION_HEAD && rand_r(seed) % 4 == 0) size = SECTION_HEAD;
    for (int tries = 1 << rand_r(seed) % 6; tries > 0; tries--) {
        at = (size_t)rand_r(seed) % (size / width) * width;
        if (bytes[at] != 0 && bytes[at] != UINT8_MAX) break;
    }
    return at;
}

/* An extreme, a small number, a neighbour of the old one, or a number from elsewhere in the section. */
static uint32_t random_number(const uint8_t *bytes, size_t size, size_t at, size_t width, unsigned *seed) {
    static const uint32_t extremes[] = {0,          1023,       0x7fff,    0xfffe,
                                        0xffff,     0x10000,    0x10ffff,  0x49742400 /* 1e6f */,
                                        0x7f800000, 0x7fffffff, 0xffffffff};
    uint32_t value = 0;
    switch (rand_r(seed) % 4) {
    case 0: return extremes[rand_r(seed) % (sizeof extremes / sizeof *extremes)];
    case 1: return (uint32_t)rand_r(seed) % (4u << rand_r(seed) % 5);
    case 2: memcpy(&value, bytes + random_place(bytes, size, width, seed), width); return value;
    default: memcpy(&value, bytes + at, width); return value + (uint32_t)(rand_r(seed) % 9 - 4);
    }
}

/* One number, or the same field of several records, since a few names read only few of a table's. */
static void change_numbers(uint8_t *bytes, size_t size, unsigned *seed) {
    size_t width = rand_r(seed) % 3 ? sizeof(uint16_t) : sizeof(uint32_t);
    if (size < width) return;
    size_t at = random_place(bytes, size, width, seed), stride = width * (size_t)(1 + rand_r(seed) % 3);
    uint32_t value = random_number(bytes, size, at, width, seed);
    int times = rand_r(seed) % 2 ? 1 : 2 << rand_r(seed) % 6;
    for (; times > 0 && at + width <= size; times--, at += stride) memcpy(bytes + at, &value, width);
}

/* The header with its directory counts as one. */
static section random_section(const uint8_t *file, size_t size, unsigned *seed) {
    file_header header;
    section entry;
    memcpy(&header, file, sizeof header);
    size_t count = header.section_count % 64, directory_end = sizeof header + count * sizeof entry;
    if (find_section(file, size, (size_t)rand_r(seed) % (count + 1), &entry)) return entry;
    return (section){.size = directory_end < size ? directory_end : size};
}

/* Cost tables have the most structure, so they get more turns. Only they have ids. */
static bool is_learned_table(const section *entry) { return entry->id != 0; }

/* Bytes stay in their places, since a shift would spoil every offset after it. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    if (size < sizeof(file_header)) return LLVMFuzzerMutate(data, size, most);
    if (rand_r(&seed) % 256 == 0) return (size_t)rand_r(&seed) % size >> rand_r(&seed) % 12;
    section entry = random_section(data, size, &seed);
    for (int tries = 2; tries > 0 && !is_learned_table(&entry); tries--)
        entry = random_section(data, size, &seed);
    uint8_t *bytes = data + entry.offset;
    if (holds_names(&entry)) {
        size_t used = entry.size;
        while (used > 1 && bytes[used - 1] == ' ') used--;
        used = mutate_text(bytes, used, entry.size, seed);
        memset(bytes + used, ' ', entry.size - used);
    } else if (rand_r(&seed) % 4) {
        change_numbers(bytes, entry.size, &seed);
    } else {
        size_t at = random_place(bytes, entry.size, 1, &seed);
        size_t window = entry.size - at < WINDOW ? entry.size - at : WINDOW;
        LLVMFuzzerMutate(bytes + at, window, window);
    }
    return size;
}
