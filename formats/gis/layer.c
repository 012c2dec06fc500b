#include "formats/gis/layer.h"

const ndt_gis_type ndt_gis_types[NDT_GIS_TYPE_COUNT] = {
    {"Point", NDT_POINT_FIGURE, 0},
    {"MultiPoint", NDT_POINT_FIGURE, 1},
    {"LineString", NDT_LINE_FIGURE, 1},
    {"MultiLineString", NDT_LINE_FIGURE, 2},
    {"Polygon", NDT_POLYGON_FIGURE, 2},
    {"MultiPolygon", NDT_POLYGON_FIGURE, 3},
    {"GeometryCollection", .depth = NDT_COLLECTION},
};

bool ndt_may_nest(ndt_scanner *scanner, int depth, const char *at) {
    enum {
        MOST_COLLECTIONS = 32
    };
    if (depth >= MOST_COLLECTIONS) {
        NDT_REJECT(scanner, at, "collections lie more than %d deep", MOST_COLLECTIONS);
    }
    return ndt_scanner_ok(scanner);
}

static ndt_status next(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket) {
    (void)arena;
    ndt_gis_layer *layer = ndt_reader_state(source);
    *ticket = (ndt_ticket){0};
    if (layer->next < layer->features.count) {
        ticket->data = &layer->features.items[layer->next++];
        ticket->done = layer->next;
        ticket->total = layer->features.count;
    }
    return NDT_OK;
}

ndt_gis_layer *ndt_gis_begin(ndt_reader *reader) {
    ndt_gis_layer *layer = reader->state = NDT_NEW_ZEROED(&reader->arena, ndt_gis_layer, 1);
    if (layer) {
        layer->list.vertices.dimension = 3;
        layer->members = &reader->source.dataset.members;
    }
    reader->source.next = next;
    reader->source.decode = ndt_decode_ready;
    return layer;
}

static bool is_begun(const ndt_boundaries_builder *lists) {
    return lists->starts[NDT_SOLID_LEVEL].count > 0;
}

void ndt_gis_position(ndt_scanner *scanner, ndt_gis_layer *layer, ndt_figure figure,
                      const ndt_number *numbers, bool has_height) {
    ndt_boundaries_builder *lists = &layer->figures[figure];
    if (!is_begun(lists)) {
        ndt_scanner_try(scanner, ndt_boundaries_begin(scanner->arena, lists, 1));
    }
    NDT_SCANNER_PUSH(scanner, &lists->corners, layer->list.vertices.count);
    ndt_vertex_list_add(scanner, &layer->list, numbers);
    layer->own_positions++;
    layer->own_heights += has_height;
}

/* How many items came since the last list of a level ended. */
static size_t open_count(const ndt_boundaries_builder *lists, ndt_nesting level) {
    const ndt_indices *starts = &lists->starts[level];
    if (!is_begun(lists)) {
        return 0;
    }
    size_t items =
        level == NDT_RING_LEVEL ? lists->corners.count : lists->starts[level - 1].count - 1;
    return items - starts->items[starts->count - 1];
}

/* The model does not repeat the first point, so it could not tell that a ring was left open. */
static void end_ring(ndt_scanner *scanner, ndt_gis_layer *layer, const char *at) {
    ndt_boundaries_builder *lists = &layer->figures[NDT_POLYGON_FIGURE];
    size_t count = open_count(lists, NDT_RING_LEVEL);
    if (count < 2) {
        NDT_REJECT(scanner, at, "a ring has %s", count ? "only one point" : "no points");
        return;
    }
    const ndt_number *end = layer->list.numbers.items + layer->list.numbers.count;
    for (size_t axis = 0; axis < 3; axis++) {
        if (ndt_number_compare((end - 3 * count)[axis], (end - 3)[axis]) != 0) {
            NDT_REJECT(scanner, at, "a ring is not closed: its last point is not its first");
        }
    }
    lists->corners.count--;
    layer->list.vertices.count--;
    layer->list.numbers.count -= 3;
    ndt_scanner_end_list(scanner, lists, NDT_RING_LEVEL);
}

void ndt_gis_end_list(ndt_scanner *scanner, ndt_gis_layer *layer, ndt_figure figure, int depth,
                      const char *at) {
    ndt_boundaries_builder *lists = &layer->figures[figure];
    if (!ndt_scanner_ok(scanner) || depth > (int)figure) {
        return;
    }
    if (depth == 1 && figure == NDT_POLYGON_FIGURE) {
        end_ring(scanner, layer, at);
    } else if (depth == 1 && open_count(lists, NDT_RING_LEVEL) > 0) {
        ndt_scanner_end_list(scanner, lists, NDT_RING_LEVEL);
    }
    if (depth == (int)figure && open_count(lists, NDT_FACE_LEVEL) > 0) {
        ndt_scanner_end_list(scanner, lists, NDT_FACE_LEVEL);
    }
}

static ndt_status collect_figures(ndt_arena *arena, ndt_gis_layer *layer, ndt_object *object) {
    static const ndt_geometry_kind kinds[] = {NDT_MULTI_POINT, NDT_MULTI_LINE_STRING,
                                              NDT_MULTI_SURFACE};
    ndt_geometry geometries[NDT_FIGURE_COUNT];
    for (int figure = NDT_POLYGON_FIGURE; figure >= 0; figure--) {
        ndt_boundaries_builder *lists = &layer->figures[figure];
        if (is_begun(lists)) {
            NDT_TRY(ndt_boundaries_end_outwards(
                arena, lists, figure == NDT_POINT_FIGURE ? NDT_RING_LEVEL : NDT_SHELL_LEVEL));
            geometries[object->geometry_count++] =
                (ndt_geometry){kinds[figure], .vertices = &layer->list.vertices,
                               .boundaries = ndt_boundaries_built(lists)};
        }
    }
    object->geometries =
        ndt_arena_copy(arena, geometries, object->geometry_count, sizeof *geometries);
    layer->positions += layer->own_positions;
    layer->heights += layer->own_heights;
    return object->geometries ? NDT_OK : NDT_OUT_OF_MEMORY;
}

/* Features with one id would be taken for one object, so a repeated id gets the position added. */
static ndt_status settle_id(const ndt_scanner *scanner, ndt_gis_layer *layer, ndt_text *id) {
    uint32_t position = (uint32_t)layer->features.count, first = 0;
    NDT_TRY(id->size > 0 ? NDT_OK : ndt_position_id(scanner->arena, position, id));
    NDT_TRY(ndt_names_intern(scanner->arena, &layer->ids, *id, position, &first));
    while (first != position) {
        const char *fresh =
            ndt_format(scanner->arena, "%.*s-%u", (int)id->size, id->bytes, (unsigned)position);
        NDT_TRY(fresh ? NDT_OK : NDT_OUT_OF_MEMORY);
        ndt_scanner_warn(scanner, scanner->at,
                         "the id \"%.*s\" is taken; this feature is \"%.200s\"", NDT_QUOTE(*id),
                         fresh);
        *id = ndt_text_of(fresh);
        NDT_TRY(ndt_names_intern(scanner->arena, &layer->ids, *id, position, &first));
    }
    return NDT_OK;
}

ndt_status ndt_gis_end_feature(ndt_scanner *scanner, ndt_gis_layer *layer, ndt_object object) {
    const char *fault = NULL;
    if (ndt_scanner_ok(scanner)) {
        NDT_TRY(collect_figures(scanner->arena, layer, &object));
    } else {
        fault = ndt_scanner_describe(scanner);
        NDT_TRY(fault ? NDT_OK : NDT_OUT_OF_MEMORY);
        object = (ndt_object){.id = object.id};
    }
    memset(layer->figures, 0, sizeof layer->figures);
    layer->own_positions = layer->own_heights = 0;
    object.type = ndt_text_of(NDT_GENERIC_TYPE);
    ndt_feature feature;
    NDT_TRY(settle_id(scanner, layer, &object.id));
    NDT_TRY(ndt_feature_of_object(scanner->arena, object, &feature));
    feature.vertices = &layer->list.vertices;
    feature.fault = fault;
    return NDT_PUSH(scanner->arena, &layer->features, feature);
}

void ndt_gis_finish(ndt_reader *reader) {
    ndt_gis_layer *layer = reader->state;
    ndt_source *source = &reader->source;
    bool high = layer->heights > 0;
    if (high && layer->heights < layer->positions) {
        ndt_warn(source->context, "%s: only some positions have a height; the others get 0",
                 source->dataset.name);
    }
    if (layer->has_measures) {
        ndt_warn(source->context, "%s: not read: measures (M)", source->dataset.name);
    }
    ndt_number *numbers = layer->list.numbers.items;
    for (size_t i = 0; !high && i < layer->list.vertices.count; i++) {
        memmove(numbers + 2 * i, numbers + 3 * i, 2 * sizeof *numbers);
    }
    source->dataset.dimension = layer->list.vertices.dimension = high ? 3 : 2;
    source->dataset.vertices = &layer->list.vertices;
}
