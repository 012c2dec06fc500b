/* Gathers city objects into features. Each object gets at most one parent: the first usable one in
 * its own "parents", or else the first object that has it among its "children". A group is no
 * parent, and a tie that would close a cycle is refused. So the objects form a forest, whatever the
 * file says, and each tree is a feature. */
#include "formats/cityjson/document.h"

#include "base/hash.h"
#include "base/sets.h"
#include "formats/json/json.h"

typedef struct forest {
    ndt_scanner *json;
    ndt_city_entry *entries; /* until the features are listed, `parent` is an entry */
    uint32_t count;
    ndt_table by_id;
    uint32_t *trees; /* disjoint sets */
} forest;

typedef struct id_key {
    const ndt_city_entry *entries;
    ndt_text id;
} id_key;

static bool has_id(const void *key, uint32_t entry) {
    const id_key *wanted = key;
    return ndt_text_equal(wanted->entries[entry].id, wanted->id);
}

static uint64_t hash_of(ndt_text id) {
    return ndt_hash_bytes(0, id.bytes, id.size);
}

static void file_ids(forest *objects) {
    for (uint32_t i = 0; i < objects->count; i++) {
        const ndt_city_entry *entry = &objects->entries[i];
        id_key key = {objects->entries, entry->id};
        if (ndt_table_intern(&objects->by_id, hash_of(key.id), has_id, &key, i) != i) {
            ndt_scanner_warn(objects->json, entry->json.bytes,
                             "the id \"%.*s\" is used again; every object that has it is read",
                             NDT_QUOTE(entry->id));
        }
    }
}

static void adopt(forest *objects, uint32_t parent, uint32_t child, const char *at) {
    ndt_city_entry *entry = &objects->entries[child];
    if (objects->entries[parent].is_group) {
        return;
    }
    if (entry->parent != NDT_NONE) {
        ndt_text kept = objects->entries[entry->parent].id;
        if (!ndt_text_equal(kept, objects->entries[parent].id)) {
            ndt_scanner_warn(objects->json, at,
                             "\"%.*s\" has several parents; it is read with \"%.*s\"",
                             NDT_QUOTE(entry->id), NDT_QUOTE(kept));
        }
    } else if (ndt_sets_join(objects->trees, parent, child)) {
        entry->parent = parent;
    } else {
        ndt_scanner_warn(objects->json, at,
                         "\"%.*s\" would be its own ancestor; that tie is ignored",
                         NDT_QUOTE(entry->id));
    }
}

/* Follows an entry's ties up to its parents, or down to its children. */
static void follow_ties(forest *objects, uint32_t from, bool upwards) {
    ndt_scanner *json = objects->json;
    const ndt_city_entry *entry = &objects->entries[from];
    const char *list = upwards ? entry->parents : entry->children;
    if (!list || *list == 'n' || (entry->is_group && !upwards) || !ndt_scanner_ok(json)) {
        return;
    }
    json->at = list;
    for (ndt_json_enter_list(json, "a list of ids"); ndt_json_next_item(json);) {
        const char *at = ndt_json_here(json);
        id_key key = {objects->entries, ndt_json_label(json, "an id")};
        uint32_t to = ndt_table_find(&objects->by_id, hash_of(key.id), has_id, &key);
        if (!ndt_scanner_ok(json)) {
            break;
        }
        if (to == NDT_NONE) {
            ndt_scanner_warn(json, at, "the %s \"%.*s\" of \"%.*s\" is missing",
                             upwards ? "parent" : "child", NDT_QUOTE(key.id), NDT_QUOTE(entry->id));
        } else {
            adopt(objects, upwards ? to : from, upwards ? from : to, at);
        }
    }
    if (ndt_scanner_recover(json, list)) {
        ndt_scanner_warn(json, list, "the %s of \"%.*s\" cannot be read: %s",
                         upwards ? "parents" : "children", NDT_QUOTE(entry->id), json->problem);
    }
}

/* Moves the top-level entry of a feature to the front, and turns parents into places within it.
 * `places` is scratch, by entry. */
static void arrange(ndt_city_entry *entries, uint32_t *members, uint32_t count, uint32_t *places) {
    uint32_t top = 0;
    while (entries[members[top]].parent != NDT_NONE) {
        top++;
    }
    uint32_t first = members[top];
    memmove(members + 1, members, top * sizeof *members);
    members[0] = first;
    for (uint32_t i = 0; i < count; i++) {
        places[members[i]] = i;
    }
    for (uint32_t i = 1; i < count; i++) {
        entries[members[i]].parent = places[entries[members[i]].parent];
    }
}

static ndt_status list_features(ndt_arena *arena, forest *objects, ndt_city_document *document) {
    uint32_t *feature_of = NDT_NEW_ZEROED(arena, uint32_t, objects->count), feature_count = 0;
    if (!feature_of) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < objects->count; i++) {
        if (objects->entries[i].parent == NDT_NONE) {
            feature_of[ndt_sets_find(objects->trees, i)] = feature_count++;
        }
    }
    for (uint32_t i = 0; i < objects->count; i++) {
        feature_of[i] = feature_of[ndt_sets_find(objects->trees, i)];
    }
    NDT_TRY(ndt_group_by_key(arena, feature_of, objects->count, feature_count, &document->features,
                             &document->order));
    for (uint32_t i = 0; i < feature_count; i++) {
        arrange(objects->entries, document->order + document->features.start[i],
                ndt_list_size(document->features, i), feature_of);
    }
    return NDT_OK;
}

void ndt_city_find_families(ndt_scanner *json, ndt_city_document *document) {
    ndt_scanner ties = *json;
    forest objects = {&ties, document->entries.items, (uint32_t)document->entries.count, {0}, NULL};
    objects.trees = ndt_scanner_got(json, ndt_sets_create(json->arena, objects.count));
    if (!objects.trees ||
        !ndt_scanner_try(json, ndt_table_reserve(json->arena, &objects.by_id, objects.count))) {
        return;
    }
    file_ids(&objects);
    for (uint32_t i = 0; i < objects.count; i++) {
        follow_ties(&objects, i, true);
    }
    for (uint32_t i = 0; i < objects.count; i++) {
        follow_ties(&objects, i, false);
    }
    if (ndt_scanner_try(json, ties.status)) {
        ndt_scanner_try(json, list_features(json->arena, &objects, document));
    }
}
