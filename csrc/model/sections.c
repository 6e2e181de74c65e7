/* Reading a model's sections. A checksum stops accidents; these checks stop a crafted file. */
#include <stdlib.h>
#include <string.h>

#include "model/inputs.h"
#include "model/model.h"
#include "model/roles.h"

#define MAX_WEIGHT 1e6f
#define LABEL_SIZE 32
#define FEWEST_FILTER_WORDS 256
#define MOST_FILTER_WORDS (1 << 24)

typedef struct {
    char tag[4];
    uint32_t id;
    uint64_t offset, size;
} section;

typedef struct {
    const unsigned char *next;
    size_t left;
    bool is_newer; /* the section holds more than this kernel has room for */
} cursor;

/* The next array of a section, or NULL if it does not fit. Arrays are padded to 8 bytes. */
static const void *take(cursor *in, uint64_t count, size_t item_size) {
    uint64_t size = (count * item_size + 7) / 8 * 8;
    const void *array = in->next;
    if (size > in->left) return NULL;
    in->next += size;
    in->left -= size;
    return array;
}

/* For a limit that a later version may raise. A file that goes over it is newer, not corrupt. */
static bool is_within(cursor *in, uint64_t value, uint64_t limit) {
    in->is_newer |= value > limit;
    return value <= limit;
}

static bool is_modest(float value) { return value >= -MAX_WEIGHT && value <= MAX_WEIGHT; }

static bool read_folding(cursor *in, ter_folding *folding) {
    const struct {
        uint32_t pages, expansions, compositions;
    } *counts = take(in, 1, sizeof *counts);
    if (!counts || !(folding->has_case = take(in, TER_SCRIPTS, 1)) ||
        !(folding->page_of = take(in, TER_FOLD_PAGES, sizeof(uint16_t))) ||
        !(folding->pages = take(in, counts->pages, TER_FOLD_PAGE * sizeof(uint32_t))) ||
        !(folding->expansions = take(in, counts->expansions, sizeof(uint32_t))) ||
        !(folding->compositions = take(in, counts->compositions, sizeof(ter_composition))))
        return false;
    folding->composition_count = counts->compositions;

    for (size_t at = 0; at < TER_FOLD_PAGES; at++)
        if (folding->page_of[at] >= counts->pages) return false;
    for (size_t at = 0; at < (size_t)counts->pages * TER_FOLD_PAGE; at++) {
        uint32_t entry = folding->pages[at], length = ter_fold_script(entry);
        if (ter_fold_kind_of(entry) == TER_FOLD_EXPANSION &&
            (length > TER_MAX_EXPANSION || ter_fold_letter(entry) + length > counts->expansions))
            return false;
    }
    for (size_t at = 0; at < counts->compositions; at++)
        if (!ter_is_character(folding->compositions[at].composed)) return false;
    return true;
}

typedef struct {
    uint32_t alphabet_size, node_count, longest;
} grams_header;

static bool read_grams(cursor *in, const grams_header *header, uint32_t limit, uint16_t *guesses,
                       ter_grams *grams) {
    if (header->longest < 1 || header->longest > limit || header->node_count > UINT16_MAX ||
        header->alphabet_size >= header->node_count ||
        !(grams->alphabet = take(in, header->alphabet_size, sizeof(ter_letter))) ||
        !(grams->nodes = take(in, header->node_count, sizeof(ter_gram))))
        return false;
    grams->alphabet_size = header->alphabet_size;
    grams->node_count = header->node_count;
    grams->longest = (int)header->longest;
    grams->guesses = guesses;
    for (uint32_t slot = 0; slot < grams->alphabet_size; slot++) {
        ter_letter letter = grams->alphabet[slot], rival = grams->alphabet[guesses[letter % TER_GUESSES]];
        if (letter == 0)
            grams->vacant = slot + 1;
        else if (rival == 0 || rival % TER_GUESSES != letter % TER_GUESSES || letter < rival)
            guesses[letter % TER_GUESSES] = (uint16_t)slot;
    }
    return grams->vacant != 0;
}

/* Vector code looks up every n-gram and trusts every unit, where portable code skips those that are vacant
 * or have no cost. The loops have no branch, so that they run in vectors. */
static bool has_only_true_units(const ter_table *table) {
    const ter_grams *left = &table->grams[TER_LEFT];
    uint16_t vacant = (uint16_t)left->vacant, is_false = 0;
    for (const ter_unit *unit = table->units; unit < table->units + table->unit_count; unit++)
        is_false |= (unit->left == vacant) | ((unit->left != TER_NO_GRAM) & (unit->cost == TER_NO_COST));
    const ter_unit *against_vacant = table->units + table->grams[TER_RIGHT].vacant;
    for (uint32_t node = 0; node < left->node_count; node++)
        is_false |= (left->nodes[node].parent == vacant) | (against_vacant[table->rows[node]].left == node);
    return !is_false;
}

/* Into the model's next table. */
static bool read_table(cursor *in, ter_table_kind kind, ter_model *model) {
    uint16_t (*guesses)[TER_GUESSES] = model->guesses[model->table_count];
    ter_table *table = &model->tables[model->table_count++];
    const struct {
        grams_header sides[2];
        uint32_t unit_count;
        uint16_t same, substitution, indel, unknown_letter;
        float log_examples, sharpness;
    } *header = take(in, 1, sizeof *header);
    uint32_t limit = kind == TER_JOINT ? TER_MAX_JOINT_GRAM : TER_MAX_GRAM;
    if (!header ||
        !read_grams(in, &header->sides[TER_LEFT], limit, guesses[TER_LEFT], &table->grams[TER_LEFT]) ||
        !read_grams(in, &header->sides[TER_RIGHT], limit, guesses[TER_RIGHT], &table->grams[TER_RIGHT]) ||
        !(table->rows = take(in, table->grams[TER_LEFT].node_count, sizeof(uint32_t))) ||
        !(table->units = take(in, header->unit_count, sizeof(ter_unit))))
        return false;
    table->grams[TER_LEFT].stand_ins = table->grams[TER_RIGHT].stand_ins = &model->stand_ins;
    table->unit_count = header->unit_count;
    table->same = header->same;
    table->substitution = header->substitution;
    table->indel = header->indel;
    table->unknown_letter = header->unknown_letter;
    table->log_examples = header->log_examples;
    table->sharpness = header->sharpness;

    uint32_t last_row = 0;
    for (uint32_t node = 0; node < table->grams[TER_LEFT].node_count; node++)
        last_row = table->rows[node] > last_row ? table->rows[node] : last_row;
    return (uint64_t)last_row + table->grams[TER_RIGHT].node_count <= header->unit_count &&
           is_modest(table->log_examples) && is_modest(table->sharpness) &&
           (kind != TER_JOINT || has_only_true_units(table));
}

static bool add_table(cursor *in, ter_table_kind kind, uint32_t scripts, ter_model *model) {
    if (scripts >= TER_SCRIPTS * TER_SCRIPTS) return false;
    model->table_of[kind][scripts] = (uint16_t)(model->table_count + 1);
    return read_table(in, kind, model);
}

/* It goes into JSON as it is. */
static bool is_label(const char *label, size_t size) {
    if (label[size - 1] != '\0') return false;
    for (const char *each = label; *each; each++)
        if (*each < ' ' || *each > '~' || *each == '"' || *each == '\\') return false;
    return true;
}

static bool add_origin(cursor *in, uint32_t id, ter_model *model) {
    const char *label = take(in, LABEL_SIZE, 1);
    if (!label || !is_label(label, LABEL_SIZE) || !is_within(in, id >> 16, TER_MAX_ORIGINS - 1)) return false;
    const ter_table *table = &model->tables[model->table_count];
    model->origins[id >> 16] = (ter_origin){table, label, {(uint8_t)(id >> 8), (uint8_t)id}};
    return read_table(in, TER_JOINT, model);
}

static bool read_stand_ins(cursor *in, ter_stand_ins *stand_ins) {
    const uint32_t *span = take(in, 2, sizeof *span);
    if (!span) return false;
    *stand_ins = (ter_stand_ins){take(in, span[1], sizeof(ter_letter)), span[0], span[1]};
    return stand_ins->letters;
}

static bool read_map(cursor *in, ter_map *map) {
    const uint32_t *size = take(in, 1, sizeof *size);
    if (!size || !(map->entries = take(in, *size, sizeof(uint64_t)))) return false;
    map->size = *size;
    for (uint32_t slot = 0; slot < map->size; slot++)
        if (map->entries[slot] == 0) return true;
    return false;
}

static bool read_parts(cursor *in, ter_model *model) {
    const uint32_t *count = take(in, 1, sizeof *count);
    if (!count || !(model->endings = take(in, *count, sizeof(ter_ending))) ||
        !is_within(in, *count, TER_MAX_ENDINGS))
        return false;
    memset(model->endings_by_letter, 0, sizeof model->endings_by_letter);
    for (uint32_t at = 0; at < *count; at++) {
        int size = ter_ending_size(model->endings[at].inflected);
        if (size)
            model->endings_by_letter[model->endings[at].inflected[size - 1] % TER_GUESSES] |= UINT64_C(1)
                                                                                              << at;
    }
    if (!read_map(in, &model->roles)) return false;
    for (uint32_t slot = 0; slot < model->roles.size; slot++)
        if (!is_within(in, (uint8_t)model->roles.entries[slot], TER_ROLE_COUNT - 1)) return false;
    if (in->left > 0 && !read_map(in, &model->lookups)) return false;
    for (int script = 0; script < TER_SCRIPTS; script++)
        model->glued_lengths[script] = (uint16_t)ter_look_up(model, TER_LOOKUP_GLUED, (uint64_t)script);
    return true;
}

static bool read_sounds(cursor *in, ter_model *model) {
    const uint32_t *count = take(in, 1, sizeof *count);
    if (!count || *count == 0 || !(model->sounds = take(in, *count, sizeof(ter_sound))) ||
        model->sounds[*count - 1].chance != 0 || !read_map(in, &model->contexts))
        return false;
    for (uint32_t slot = 0; slot < model->contexts.size; slot++)
        if (model->contexts.entries[slot] % (1u << TER_MAP_VALUE_BITS) > *count) return false;
    return true;
}

static bool read_syllabary(cursor *in, ter_syllabary *out) {
    const uint32_t *counts = take(in, 2, sizeof *counts);
    if (!counts || !counts[1] || counts[0] > UINT8_MAX) return false;
    out->system_count = counts[0];
    if (!(out->systems = take(in, counts[0], sizeof *out->systems)) ||
        !(out->syllables = take(in, counts[1], sizeof *out->syllables)) ||
        out->syllables[counts[1] - 1].sound || !read_map(in, &out->spellings) ||
        !read_map(in, &out->compounds))
        return false;
    for (const ter_syllable_system *each = out->systems; each < out->systems + counts[0]; each++)
        if (!is_label(each->label, sizeof each->label) || each->language >= TER_MOST_LANGUAGES) return false;
    for (uint32_t slot = 0; slot < out->spellings.size; slot++)
        if (out->spellings.entries[slot] % (1u << TER_MAP_VALUE_BITS) > counts[1]) return false;
    return true;
}

static bool read_sketching(cursor *in, ter_sketching *sketching) {
    const struct {
        uint32_t bits;
        float least_cosine, slack, least_share;
    } *header = take(in, 1, sizeof *header);
    if (!header || header->bits < 1 || header->bits > 24) return false;
    *sketching =
        (ter_sketching){NULL,          take(in, TER_SCRIPTS, 1), 32 - header->bits, header->least_cosine,
                        header->slack, header->least_share};
    return sketching->scripts &&
           (sketching->vectors = take(in, UINT64_C(1) << header->bits, TER_SKETCH_SIZE));
}

static bool read_layer(cursor *in, ter_layer *layer) {
    const uint32_t *shape = take(in, 2, sizeof *shape);
    if (!shape || shape[0] > UINT16_MAX || shape[1] > UINT16_MAX) return false;
    size_t count = (size_t)(shape[0] + 1) * shape[1];
    const float *values = take(in, count, sizeof *values);
    if (!values || !is_within(in, shape[1], TER_MAX_LAYER_WIDTH)) return false;
    *layer = (ter_layer){values, values + shape[1], shape[0], shape[1]};
    for (size_t at = 0; at < count; at++)
        if (!is_modest(values[at])) return false;
    return true;
}

/* The first layer may have fewer inputs than there are features. It never looks at the later ones. */
static bool read_network(cursor *in, uint32_t id, ter_model *model) {
    static const uint32_t features[TER_NETWORKS] = {TER_FEATURES, TER_SAMENESS_FEATURES, TER_WEIGHT_FEATURES};
    const uint32_t *count = take(in, 1, sizeof *count);
    if (!count || *count == 0 || !is_within(in, id, TER_NETWORKS - 1)) return false;
    ter_layer *layers = model->networks[id].layers;
    for (uint32_t at = 0; at < *count; at++) {
        ter_layer layer;
        if (!read_layer(in, &layer) || !is_within(in, at, TER_MAX_LAYERS - 1)) return false;
        if (at > 0 && layer.inputs != layers[at - 1].outputs) return false;
        layers[at] = layer;
    }
    model->networks[id].layer_count = *count;
    return layers[*count - 1].outputs == 1 && is_within(in, layers[0].inputs, features[id]);
}

static bool is_tagged(const section *entry, const char *tag) {
    return memcmp(entry->tag, tag, sizeof entry->tag) == 0;
}

static bool read_contents(cursor *in, const section *entry, ter_model *model) {
    if (is_tagged(entry, "FOLD")) return read_folding(in, &model->folding);
    if (is_tagged(entry, "LOOK")) return read_map(in, &model->look_alikes);
    if (is_tagged(entry, "PART")) return read_parts(in, model);
    if (is_tagged(entry, "ORIG")) return add_origin(in, entry->id, model);
    if (is_tagged(entry, "JOIN")) return add_table(in, TER_JOINT, entry->id, model);
    if (is_tagged(entry, "DIST")) return add_table(in, TER_DISTANCE, entry->id, model);
    if (is_tagged(entry, "STND")) return read_stand_ins(in, &model->stand_ins);
    if (is_tagged(entry, "WORD")) return read_map(in, &model->words);
    if (is_tagged(entry, "PAIR")) return read_map(in, &model->known_pairs);
    if (is_tagged(entry, "CENS")) return read_map(in, &model->census);
    if (is_tagged(entry, "LIST")) return read_map(in, &model->listed_pairs);
    if (is_tagged(entry, "SIGN")) return read_sounds(in, model);
    if (is_tagged(entry, "SYLL")) return read_syllabary(in, &model->syllabary);
    if (is_tagged(entry, "SKCH")) return read_sketching(in, &model->sketching);
    if (is_tagged(entry, "COMB")) return read_network(in, entry->id, model);
    return true; /* sections for other readers */
}

static ter_status read_section(ter_model *model, const section *entry) {
    if (entry->offset % 8 || entry->offset > model->size || entry->size > model->size - entry->offset)
        return TER_MODEL_CORRUPT;
    cursor in = {model->bytes + entry->offset, entry->size, false};
    if (read_contents(&in, entry, model)) return TER_OK;
    return in.is_newer ? TER_MODEL_NEWER : TER_MODEL_CORRUPT;
}

/* It uses only the low bits of a hash, which are all that a map keeps. False when out of memory. */
static bool make_filter(const ter_map *maps, int count, ter_filter *filter) {
    uint64_t words = FEWEST_FILTER_WORDS, size = 0;
    for (int at = 0; at < count; at++) size += maps[at].size;
    while (words < MOST_FILTER_WORDS && 8 * words < size) words *= 2;
    *filter = (ter_filter){calloc(words, sizeof *filter->bits), words - 1};
    for (const ter_map *map = maps; filter->bits && map < maps + count; map++) {
        for (uint32_t slot = 0; slot < map->size; slot++) {
            uint64_t hash = map->entries[slot] >> TER_MAP_VALUE_BITS;
            *ter_filter_word(filter, hash) |= ter_filter_bits(hash);
        }
    }
    return filter->bits;
}

/* The checksum leaves out the header's count, so the sections themselves have to bear it out. */
static bool directory_ends_at(const section *entries, uint32_t count, size_t end) {
    uint64_t first = UINT64_MAX;
    for (uint32_t at = 0; at < count; at++) first = entries[at].offset < first ? entries[at].offset : first;
    return first == end;
}

ter_status ter_sections_read(ter_model *model, size_t directory, uint32_t count) {
    cursor in = {model->bytes + directory, model->size - directory, false};
    const section *entries = take(&in, count, sizeof *entries);
    if (!entries || count > UINT16_MAX || !directory_ends_at(entries, count, model->size - in.left))
        return TER_MODEL_CORRUPT;
    model->tables = calloc(count, sizeof *model->tables);
    model->guesses = calloc(count, sizeof *model->guesses);
    model->layouts = calloc(count, sizeof *model->layouts);
    if (!model->tables || !model->guesses || !model->layouts) return TER_NO_MEMORY;
    for (uint32_t at = 0; at < count; at++) {
        ter_status status = read_section(model, &entries[at]);
        if (status != TER_OK) return status;
    }

    bool whole = model->folding.pages && model->look_alikes.entries && model->roles.entries &&
                 model->table_of[TER_JOINT][0] && model->table_of[TER_DISTANCE][0] && model->words.entries &&
                 model->known_pairs.entries && model->sounds && model->networks[TER_NAME_NETWORK].layer_count;
    if (!whole) return TER_MODEL_CORRUPT;
    bool has_filters =
        make_filter(&model->roles, 1, &model->role_filter) &&
        make_filter((ter_map[]){model->known_pairs, model->listed_pairs}, 2, &model->pair_filter) &&
        make_filter((ter_map[]){model->syllabary.spellings, model->syllabary.compounds}, 2,
                    &model->syllabary.filter);
    return has_filters ? TER_OK : TER_NO_MEMORY;
}
