#include "block/drafts.h"

#include <string.h>

#include "model/map.h"

static void drop_faintest(ter_drafts *list) {
    int faintest = 0;
    for (int at = 1; at < list->count; at++)
        if (list->items[at].chance <= list->items[faintest].chance) faintest = at;
    list->count--;
    memmove(&list->items[faintest], &list->items[faintest + 1],
            (size_t)(list->count - faintest) * sizeof *list->items);
}

/* How many keys are lower. Keys are hashes, so the search takes no branch on them. */
static int place_of(const ter_drafts *list, uint32_t key) {
    int low = 0, left = list->count;
    for (; left > 1; left -= left / 2) low += list->items[low + left / 2 - 1].key < key ? left / 2 : 0;
    return low + (left && list->items[low].key < key);
}

static void add(ter_drafts *list, uint64_t hash, ter_signature new) {
    if (list->wants_only_telling && !new.is_telling) return;
    new.key = (uint32_t)(ter_hash_add(hash, 0) >> 32);
    int place = place_of(list, new.key);
    ter_signature *item = &list->items[place];
    if (place < list->count && item->key == new.key) {
        if (new.chance > item->chance) item->chance = new.chance;
        item->is_telling |= new.is_telling;
        return;
    }
    memmove(item + 1, item, (size_t)(list->count++ - place) * sizeof *item);
    *item = new;
    if (list->count > TER_MAX_KEYS) drop_faintest(list);
}

void ter_draft(ter_drafts *list, uint64_t hash, uint32_t chance, bool is_telling) {
    add(list, hash, (ter_signature){0, chance, is_telling, false});
}

void ter_draft_literal(ter_drafts *list, uint64_t hash, uint32_t chance, bool is_telling) {
    add(list, hash, (ter_signature){0, chance, is_telling, true});
}
