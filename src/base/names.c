#include "base/names.h"

typedef struct name_key {
    const ndt_name *list;
    ndt_text text;
} name_key;

static bool is_name(const void *key, uint32_t item) {
    const name_key *wanted = key;
    return ndt_text_equal(wanted->list[item].text, wanted->text);
}

uint32_t ndt_names_find(const ndt_names *names, ndt_text text) {
    uint32_t item = ndt_table_find(&names->table, ndt_hash_bytes(0, text.bytes, text.size), is_name,
                                   &(name_key){names->list.items, text});
    return item == NDT_NONE ? NDT_NONE : names->list.items[item].number;
}

ndt_status ndt_names_intern(ndt_arena *arena, ndt_names *names, ndt_text text, uint32_t fresh,
                            uint32_t *number) {
    NDT_TRY(ndt_table_reserve(arena, &names->table, 1));
    NDT_TRY(NDT_RESERVE(arena, &names->list, 1));
    uint32_t item =
        ndt_table_intern(&names->table, ndt_hash_bytes(0, text.bytes, text.size), is_name,
                         &(name_key){names->list.items, text}, (uint32_t)names->list.count);
    if (item == names->list.count) {
        names->list.items[names->list.count++] = (ndt_name){text, fresh};
    }
    *number = names->list.items[item].number;
    return NDT_OK;
}
