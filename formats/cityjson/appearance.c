/* Materials, textures and texture vertices between a file, which has one list of each, and a
 * sequence, which has them on every line. Items that are written alike are one. */
#include "formats/cityjson/writer.h"
#include "formats/json/json.h"

static const char *const list_names[] = {"materials", "textures", "vertices-texture", NULL};

ndt_status ndt_appearance_read(ndt_appearance *appearance, ndt_text text) {
    ndt_scanner json = {.arena = appearance->arena};
    ndt_json_fields fields = {.names = list_names, .others = &appearance->others};
    int list = 0;
    ndt_scanner_visit(&json, text.size > 0 ? text : ndt_text_of("{}"));
    for (ndt_json_enter_object(&json, "an object"); ndt_json_next_field(&json, &fields, &list);) {
        if (ndt_json_null(&json)) {
            continue;
        }
        for (ndt_json_enter_list(&json, "a list"); ndt_json_next_item(&json);) {
            ndt_text item = ndt_json_skim(&json);
            NDT_SCANNER_PUSH(&json, &appearance->lists[list], item);
        }
    }
    return json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK;
}

typedef struct item_key {
    const ndt_text *items;
    ndt_text item;
} item_key;

static bool is_item(const void *key, uint32_t index) {
    const item_key *wanted = key;
    return ndt_text_equal(wanted->items[index], wanted->item);
}

static ndt_status keep_text(ndt_arena *arena, ndt_text *text) {
    text->bytes = ndt_text_string(arena, *text);
    return text->bytes ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_appearance_gather(ndt_appearance *gathered, ndt_look_list list, ndt_text item,
                                 uint32_t *index) {
    uint32_t fresh = (uint32_t)gathered->lists[list].count;
    NDT_TRY(ndt_table_reserve(gathered->arena, &gathered->tables[list], 1));
    *index = ndt_table_intern(&gathered->tables[list], ndt_hash_bytes(0, item.bytes, item.size),
                              is_item, &(item_key){gathered->lists[list].items, item}, fresh);
    if (*index != fresh) {
        return NDT_OK;
    }
    NDT_TRY(keep_text(gathered->arena, &item));
    return NDT_PUSH(gathered->arena, &gathered->lists[list], item);
}

ndt_status ndt_appearance_adopt(ndt_appearance *gathered, const ndt_appearance *from) {
    for (ndt_look_list list = 0; list < NDT_TEXTURE_VERTICES; list++) {
        for (size_t i = 0; i < from->lists[list].count; i++) {
            uint32_t index = 0;
            NDT_TRY(ndt_appearance_gather(gathered, list, from->lists[list].items[i], &index));
        }
    }
    /* These are the default themes, of which a file has one set. */
    for (size_t i = gathered->others.count > 0 ? SIZE_MAX : 0; i < from->others.count; i++) {
        ndt_member member = from->others.items[i];
        NDT_TRY(keep_text(gathered->arena, &member.name));
        NDT_TRY(keep_text(gathered->arena, &member.json));
        NDT_TRY(NDT_PUSH(gathered->arena, &gathered->others, member));
    }
    return NDT_OK;
}

static ndt_status renumber(ndt_city_writer *writer, ndt_look_list list, ndt_json_spot *spot) {
    if (!ndt_text_is(spot->name, "values") && !ndt_text_is(spot->name, "value")) {
        return NDT_OK;
    }
    if (spot->index < writer->appearance->lists[list].count) {
        ndt_text item = writer->appearance->lists[list].items[spot->index];
        return ndt_appearance_gather(&writer->gathered, list, item, &spot->index);
    }
    spot->index = NDT_NONE;
    return ndt_warn_once(writer->job, "an index past the end of \"%s\" is written as null",
                         list_names[list]);
}

static ndt_status renumber_material(void *writer, ndt_json_spot *spot) {
    return renumber(writer, NDT_MATERIALS, spot);
}

/* A ring has a texture, and then a texture vertex for each corner. */
static ndt_status renumber_texture(void *writer, ndt_json_spot *spot) {
    return renumber(writer, spot->first ? NDT_TEXTURES : NDT_TEXTURE_VERTICES, spot);
}

ndt_status ndt_city_put_geometry_member(ndt_city_writer *writer, ndt_member member) {
    ndt_json_renumbering *how = ndt_text_is(member.name, "material")  ? renumber_material
                                : ndt_text_is(member.name, "texture") ? renumber_texture
                                                                      : NULL;
    return ndt_json_copy_renumbered(writer->job->output, member.json, writer->gathers ? how : NULL,
                                    writer);
}

void ndt_city_put_appearance(const ndt_city_writer *writer) {
    const ndt_appearance *gathered = &writer->gathered;
    const ndt_writing *job = writer->job;
    const char *const opener = ",\"appearance\":{", *before = opener;
    for (ndt_look_list list = 0; list < NDT_LOOK_LISTS; list++) {
        if (gathered->lists[list].count == 0) {
            continue;
        }
        ndt_put(job, before);
        ndt_output_quoted(job->output, ndt_text_of(list_names[list]));
        for (size_t i = 0; i < gathered->lists[list].count; i++) {
            ndt_put(job, i == 0 ? ":[" : ",");
            ndt_json_copy(job->output, gathered->lists[list].items[i]);
        }
        ndt_put(job, "]");
        before = ",";
    }
    for (size_t i = 0; i < gathered->others.count; i++, before = ",") {
        ndt_put(job, before);
        ndt_output_quoted(job->output, gathered->others.items[i].name);
        ndt_put(job, ":");
        ndt_json_copy(job->output, gathered->others.items[i].json);
    }
    ndt_put(job, before == opener ? "" : "}");
}
