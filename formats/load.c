/* Reading a source into a complex, with the members of CityJSON and CellComplex that say more about
 * a geometry than the model does. The readers have checked their syntax. One that does not fit its
 * geometry is lost, like one that refers to the file's own order of vertices or rings. */
#include "complex/export.h"
#include "complex/import.h"
#include "exact/rounding.h"
#include "formats/cityjson/paint.h"
#include "formats/json/json.h"

typedef struct notes_reader {
    ndt_notes_reader base;
    ndt_appearance appearance; /* of the file */
} notes_reader;

typedef struct noting {
    ndt_scanner json;
    const ndt_geometry *geometry;
    ndt_notes *notes;
} noting;

/* Reads the values of the items from `first` to `end` at a level of the boundaries: solids (2),
 * shells (1), or what the values are for (0). A null may stand for any list. */
static void read_values(noting *job, int level, uint32_t first, uint32_t end, uint32_t *values) {
    ndt_scanner *json = &job->json;
    const ndt_boundaries *lists = &job->geometry->boundaries;
    if (ndt_json_null(json)) {
        return;
    }
    for (ndt_json_enter_list(json, "a list"); ndt_json_next_item(json); first++) {
        if (first == end) {
            ndt_json_expected(json, "no more values");
        } else if (level > 0) {
            const uint32_t *start = (level == 2 ? lists->solids : lists->shells).start + first;
            read_values(job, level - 1, start[0], start[1], values);
        } else if (!ndt_json_null(json)) {
            values[first] = ndt_json_index(json, NDT_NONE, "surface");
        }
    }
}

/* Reads a value for each face, line or point. */
static const uint32_t *read_nested_values(noting *job, uint32_t *count) {
    const ndt_boundaries *lists = &job->geometry->boundaries;
    ndt_geometry_kind kind = job->geometry->kind;
    int level =
        kind == NDT_SOLID ? 1 : 2 * (kind == NDT_MULTI_SOLID || kind == NDT_COMPOSITE_SOLID);
    *count = kind == NDT_MULTI_POINT ? lists->rings.start[lists->rings.count] : lists->faces.count;
    const uint32_t counts[] = {*count, lists->shells.count, lists->solids.count};
    uint32_t *values = ndt_scanner_got(&job->json, NDT_NEW_UNSET(job->json.arena, counts[0]));
    if (values) {
        read_values(job, level, 0, counts[level], values);
    }
    return values;
}

static void read_listed_labels(noting *job, ndt_text dimension, ndt_text cells, ndt_notes *notes) {
    ndt_scanner *json = &job->json;
    const ndt_cell_lists *lists = job->geometry->cells.lists;
    ndt_indices labelled = {0}, values = {0};
    ndt_json_indices(json, &values, NDT_NONE, "surface");
    ndt_scanner_visit(json, dimension);
    int k = (int)ndt_json_index(json, (uint32_t)lists->dimension + 1, "dimension");
    ndt_scanner_visit(json, cells);
    ndt_json_indices(json, &labelled,
                     k == 0 ? job->geometry->vertices->count : lists->levels[k].cells.count,
                     "cell");
    if (labelled.count != values.count) {
        ndt_json_expected(json, "a value for each cell");
    }
    notes->dimension = k;
    notes->cells = labelled.items;
    notes->values = values.items;
    notes->value_count = (uint32_t)values.count;
}

static void read_semantics(noting *job) {
    enum {
        SURFACES,
        VALUES,
        DIMENSION,
        CELLS,
        FIELD_COUNT
    };
    static const char *const names[] = {"surfaces", "values", "dimension", "cells", NULL};
    ndt_scanner *json = &job->json;
    ndt_text absent = {json->at, 0}, fields[FIELD_COUNT] = {absent, absent, absent, absent};
    ndt_json_skim_fields(json, (ndt_json_fields){.names = names}, fields, "an object");
    ndt_notes notes = *job->notes;
    notes.surfaces = fields[SURFACES];
    ndt_scanner_visit(json, fields[VALUES]);
    if (job->geometry->kind == NDT_CELLS) {
        read_listed_labels(job, fields[DIMENSION], fields[CELLS], &notes);
    } else {
        notes.values = read_nested_values(job, &notes.value_count);
    }
    if (ndt_scanner_ok(json)) {
        *job->notes = notes;
    }
}

static void read_orientation(noting *job) {
    ndt_scanner *json = &job->json;
    uint32_t count = job->geometry->cells.count, at = 0;
    bool *reversed = NDT_SCANNER_NEW(json, bool, count + 1);
    for (ndt_json_enter_list(json, "a list");
         reversed && at <= count && ndt_json_next_item(json);) {
        reversed[at++] = ndt_number_sign(ndt_json_number(json)) < 0;
    }
    if (at != count) {
        ndt_json_expected(json, "a sign for each cell");
    }
    job->notes->reversed = ndt_scanner_ok(json) ? reversed : NULL;
}

/* Whether the member is one that ndtopo writes on a feature of a CellComplex. */
static bool read_own_member(noting *job, ndt_text name) {
    ndt_notes *notes = job->notes;
    ndt_text *label = ndt_text_is(name, "parent")     ? &notes->parent
                      : ndt_text_is(name, "lod")      ? &notes->lod
                      : ndt_text_is(name, "geometry") ? &notes->kind
                                                      : NULL;
    if (label) {
        ndt_text text = ndt_json_null(&job->json) ? *label : ndt_json_label(&job->json, "a name");
        *label = ndt_scanner_ok(&job->json) ? text : *label;
    } else if (ndt_text_is(name, "orientation")) {
        read_orientation(job);
    } else if (ndt_text_is(name, "semantics")) {
        read_semantics(job);
    } else {
        return false;
    }
    return true;
}

/* Whether a city object's member would clash with one of a feature's, or holds vertex numbers. */
static bool is_misplaced(ndt_member member) {
    static const char *const taken[] = {"id",     "dimension", "cells",       "attributes", "lod",
                                        "parent", "geometry",  "orientation", "semantics"};
    for (size_t i = 0; i < NDT_COUNT_OF(taken); i++) {
        if (ndt_text_is(member.name, taken[i])) {
            return true;
        }
    }
    ndt_text sign = ndt_text_of("\"boundaries\"");
    for (size_t at = 0; at + sign.size <= member.json.size; at++) {
        if (memcmp(member.json.bytes + at, sign.bytes, sign.size) == 0) {
            return true;
        }
    }
    return false;
}

static ndt_status sort_member(ndt_arena *arena, noting *job, ndt_member member, bool of_object) {
    job->json = (ndt_scanner){.arena = arena};
    ndt_scanner_visit(&job->json, member.json);
    bool understood = false, valid = of_object;
    if (!of_object) {
        understood = ndt_text_is(member.name, "semantics");
        if (understood && !ndt_json_null(&job->json)) {
            read_semantics(job);
        }
    } else if (job->geometry && job->geometry->kind == NDT_CELLS) {
        understood = read_own_member(job, member.name);
    } else {
        valid = !is_misplaced(member);
    }
    if (job->json.status == NDT_OUT_OF_MEMORY || (understood && ndt_scanner_ok(&job->json))) {
        return job->json.status;
    }
    return NDT_PUSH(arena, valid && !understood ? &job->notes->kept : &job->notes->lost, member);
}

static const uint32_t *read_theme(noting *job) {
    static const char *const names[] = {"value", "values", NULL};
    ndt_scanner *json = &job->json;
    ndt_json_fields fields = {.names = names};
    const uint32_t *materials = NULL;
    uint32_t count = job->notes->value_count;
    int field = 0;
    for (ndt_json_enter_object(json, "a theme"); ndt_json_next_field(json, &fields, &field);) {
        uint32_t *same = field == 0 ? NDT_SCANNER_NEW(json, uint32_t, count) : NULL;
        uint32_t material = same ? ndt_json_index(json, NDT_NONE, "material") : 0;
        for (uint32_t i = 0; same && i < count; i++) {
            same[i] = material;
        }
        materials = field == 0 ? same : read_nested_values(job, &count);
    }
    if (!materials) {
        ndt_json_expected(json, "materials");
    }
    return materials;
}

/* Moves a geometry's materials from what is lost into its semantic surfaces, if they fit there. */
static ndt_status save_materials(ndt_arena *arena, noting *job, const ndt_appearance *common,
                                 ndt_text own_appearance) {
    ndt_notes *notes = job->notes;
    size_t at = 0;
    while (at < notes->lost.count && !ndt_text_is(notes->lost.items[at].name, "material")) {
        at++;
    }
    if (at == notes->lost.count || !notes->values || job->geometry->kind == NDT_CELLS ||
        job->geometry->kind < NDT_MULTI_SURFACE) {
        return NDT_OK;
    }
    ndt_painting painting = {0};
    ndt_text name;
    job->json = (ndt_scanner){.arena = arena};
    ndt_scanner_visit(&job->json, notes->lost.items[at].json);
    for (ndt_json_enter_object(&job->json, "themes"); ndt_next_theme(&job->json, &name);) {
        if (painting.count == NDT_MAX_THEMES) {
            return NDT_OK;
        }
        painting.themes[painting.count++] = (ndt_theme){name, read_theme(job)};
    }
    if (!ndt_scanner_ok(&job->json)) {
        return job->json.status == NDT_OUT_OF_MEMORY ? NDT_OUT_OF_MEMORY : NDT_OK;
    }
    ndt_appearance own = {.arena = arena};
    bool painted = false;
    NDT_TRY(ndt_appearance_read(&own, own_appearance));
    NDT_TRY(ndt_paint_surfaces(arena, &painting, own_appearance.size > 0 ? &own : common,
                               notes->values, notes->value_count, &notes->surfaces, &painted));
    if (painted) {
        notes->lost.items[at] = notes->lost.items[--notes->lost.count];
    }
    return NDT_OK;
}

static ndt_status read_notes(const ndt_notes_reader *reader, ndt_arena *arena,
                             const ndt_feature *feature, const ndt_object *object,
                             const ndt_geometry *geometry, ndt_notes *notes) {
    noting job = {.geometry = geometry, .notes = notes};
    for (size_t i = 0; i < object->members.count; i++) {
        NDT_TRY(sort_member(arena, &job, object->members.items[i], true));
    }
    for (size_t i = 0; geometry && i < geometry->members.count; i++) {
        NDT_TRY(sort_member(arena, &job, geometry->members.items[i], false));
    }
    ndt_text own = feature ? ndt_member_json(feature->members, "appearance") : (ndt_text){0};
    return geometry ? save_materials(arena, &job, &((const notes_reader *)reader)->appearance, own)
                    : NDT_OK;
}

/* Keeps a file's transform, so that a result can go back onto the same grid. */
static ndt_status keep_grid(ndt_complex *complex, const ndt_transform *transform) {
    const char *texts[6];
    for (int i = 0; i < 6; i++) {
        ndt_number number = i < 3 ? transform->scale[i] : transform->translate[i - 3];
        texts[i] = ndt_number_text(&complex->arena, number);
        NDT_TRY(texts[i] ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    const char *json =
        ndt_format(&complex->arena, "{\"scale\":[%s,%s,%s],\"translate\":[%s,%s,%s]}", texts[0],
                   texts[1], texts[2], texts[3], texts[4], texts[5]);
    return json ? NDT_PUSH(&complex->arena, &complex->members,
                           (ndt_member){ndt_text_of(NDT_GRID_MEMBER), ndt_text_of(json)})
                : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_complex_from_source(ndt_source *source, const char *lod, ndt_complex **complex,
                                   size_t *faults) {
    *faults = 0;
    NDT_TRY(ndt_complex_create(source->context, source->dataset.dimension, complex));
    ndt_arena arena = {.context = source->context};
    notes_reader reader = {{read_notes}, {.arena = &arena}};
    ndt_status status = ndt_appearance_read(&reader.appearance,
                                            ndt_member_json(source->dataset.members, "appearance"));
    if (status == NDT_OK) {
        status = ndt_complex_import(*complex, source, lod, &reader.base, faults);
    }
    ndt_arena_release(&arena);
    if (status == NDT_OK && source->dataset.transform) {
        status = keep_grid(*complex, source->dataset.transform);
    }
    if (status != NDT_OK) {
        ndt_complex_destroy(*complex);
        *complex = NULL;
    }
    return status;
}
