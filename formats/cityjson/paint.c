#include "formats/cityjson/paint.h"

#include "formats/json/json.h"

typedef NDT_ARRAY(ndt_text) texts;
typedef NDT_ARRAY(char) buffer;

bool ndt_next_theme(ndt_scanner *json, ndt_text *name) {
    if (!ndt_json_next(json, '}')) {
        return false;
    }
    const char *start = ndt_json_here(json);
    ndt_json_skip_string(json, "a name");
    *name = ndt_scanner_since(json, start);
    ndt_json_pass(json, ':', "':'");
    return ndt_scanner_ok(json);
}

/* Lists the surfaces, or none unless each is an object. */
static ndt_status list_surfaces(ndt_arena *arena, ndt_text text, texts *surfaces) {
    ndt_scanner json = {.arena = arena};
    ndt_scanner_visit(&json, text);
    for (ndt_json_enter_list(&json, "a list"); ndt_json_next_item(&json);) {
        if (ndt_json_peek(&json) != '{') {
            ndt_json_expected(&json, "an object");
        }
        ndt_text surface = ndt_json_skip(&json);
        NDT_SCANNER_PUSH(&json, surfaces, surface);
    }
    surfaces->count = ndt_scanner_ok(&json) ? surfaces->count : 0;
    return json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK;
}

static ndt_status append(ndt_arena *arena, buffer *made, const char *before, ndt_text text) {
    NDT_TRY(NDT_APPEND(arena, made, before, strlen(before)));
    return NDT_APPEND(arena, made, text.bytes, text.size);
}

/* Appends a surface, with the materials of `face` as its first member. */
static ndt_status paint_surface(ndt_arena *arena, const ndt_painting *painting,
                                const ndt_text *materials, uint32_t face, ndt_text surface,
                                buffer *made) {
    bool any = false;
    for (const ndt_theme *theme = painting->themes;
         face != NDT_NONE && theme < painting->themes + painting->count; theme++) {
        if (theme->materials[face] != NDT_NONE) {
            NDT_TRY(append(arena, made, any ? "," : "{\"material\":{", theme->name));
            NDT_TRY(append(arena, made, ":", materials[theme->materials[face]]));
            any = true;
        }
    }
    ndt_scanner rest = {.at = surface.bytes + 1, .end = surface.bytes + surface.size};
    const char *joint = !any ? "{" : ndt_json_peek(&rest) == '}' ? "}" : "},";
    return append(arena, made, joint, ndt_scanner_rest(&rest));
}

/* Finds a face of each surface, and says whether all its other faces have the same materials. */
static bool find_samples(const ndt_painting *painting, size_t material_count,
                         const uint32_t *values, uint32_t count, size_t surface_count,
                         uint32_t *samples) {
    for (uint32_t face = 0; face < count; face++) {
        uint32_t sample = NDT_NONE;
        if (values[face] < surface_count) {
            sample = samples[values[face]] = NDT_MIN(samples[values[face]], face);
        }
        for (size_t i = 0; i < painting->count; i++) {
            const uint32_t *materials = painting->themes[i].materials;
            if (materials[face] != (sample == NDT_NONE ? NDT_NONE : materials[sample]) ||
                (materials[face] != NDT_NONE && materials[face] >= material_count)) {
                return false;
            }
        }
    }
    return true;
}

ndt_status ndt_paint_surfaces(ndt_arena *arena, const ndt_painting *painting,
                              const ndt_appearance *appearance, const uint32_t *values,
                              uint32_t count, ndt_text *surfaces, bool *painted) {
    texts list = {0};
    buffer made = {0};
    NDT_TRY(list_surfaces(arena, *surfaces, &list));
    uint32_t *samples = NDT_NEW_UNSET(arena, list.count);
    NDT_TRY(samples ? NDT_OK : NDT_OUT_OF_MEMORY);
    *painted = list.count > 0 && find_samples(painting, appearance->lists[NDT_MATERIALS].count,
                                              values, count, list.count, samples);
    if (!*painted) {
        return NDT_OK;
    }
    for (size_t i = 0; i < list.count; i++) {
        NDT_TRY(NDT_PUSH(arena, &made, i == 0 ? '[' : ','));
        NDT_TRY(paint_surface(arena, painting, appearance->lists[NDT_MATERIALS].items, samples[i],
                              list.items[i], &made));
    }
    NDT_TRY(NDT_PUSH(arena, &made, ']'));
    *surfaces = (ndt_text){made.items, made.count};
    return NDT_OK;
}

/* The material of each surface, by theme, while surfaces are being written. */
typedef struct stripper {
    ndt_city_writer *writer;
    ndt_painting *painting;
    uint32_t *of_surfaces; /* NDT_MAX_THEMES for each */
} stripper;

static ndt_status take_materials(stripper *job, ndt_scanner *json, size_t surface) {
    ndt_painting *painting = job->painting;
    ndt_text name;
    for (ndt_json_enter_object(json, "themes"); ndt_next_theme(json, &name);) {
        size_t theme = 0;
        while (theme < painting->count && !ndt_text_equal(painting->themes[theme].name, name)) {
            theme++;
        }
        ndt_text material = ndt_json_skip(json);
        if (theme == NDT_MAX_THEMES) {
            NDT_TRY(ndt_warn_once(job->writer->job, "not written: themes past %d", NDT_MAX_THEMES));
            continue;
        }
        painting->themes[theme].name = name;
        painting->count = NDT_MAX(painting->count, theme + 1);
        NDT_TRY(ndt_appearance_gather(&job->writer->gathered, NDT_MATERIALS, material,
                                      &job->of_surfaces[surface * NDT_MAX_THEMES + theme]));
    }
    return NDT_OK;
}

static ndt_status put_surface(stripper *job, ndt_text text, size_t surface) {
    static const char opening[] = "{\"material\":{";
    ndt_writing *writing = job->writer->job;
    ndt_scanner json = {.arena = &writing->scratch};
    ndt_scanner_visit(&json, text);
    if (text.size >= sizeof opening && memcmp(text.bytes, opening, sizeof opening - 1) == 0) {
        json.at += sizeof opening - 2;
        NDT_TRY(take_materials(job, &json, surface));
        json.at += ndt_json_peek(&json) == ',';
        ndt_put(writing, "{");
    }
    ndt_json_copy(writing->output, ndt_scanner_rest(&json));
    return NDT_OK;
}

ndt_status ndt_city_put_surfaces(ndt_city_writer *writer, const ndt_geometry *geometry,
                                 ndt_painting *painting) {
    ndt_arena *arena = &writer->job->scratch;
    texts list = {0};
    NDT_TRY(list_surfaces(arena, geometry->labels.surfaces, &list));
    if (list.count == 0 || geometry->kind < NDT_MULTI_SURFACE) {
        ndt_json_copy(writer->job->output, geometry->labels.surfaces);
        return NDT_OK;
    }
    stripper job = {writer, painting, NDT_NEW_UNSET(arena, list.count * NDT_MAX_THEMES)};
    NDT_TRY(job.of_surfaces ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < list.count; i++) {
        ndt_put(writer->job, i == 0 ? "[" : ",");
        NDT_TRY(put_surface(&job, list.items[i], i));
    }
    ndt_put(writer->job, "]");
    for (size_t theme = 0; theme < painting->count; theme++) {
        uint32_t count = geometry->boundaries.faces.count,
                 *materials = NDT_NEW(arena, uint32_t, count);
        NDT_TRY(materials ? NDT_OK : NDT_OUT_OF_MEMORY);
        for (uint32_t face = 0; face < count; face++) {
            size_t surface = geometry->labels.values[face];
            materials[face] =
                surface < list.count ? job.of_surfaces[surface * NDT_MAX_THEMES + theme] : NDT_NONE;
        }
        painting->themes[theme].materials = materials;
    }
    return NDT_OK;
}
