/* A mesh as a source of features. */
#include "formats/mesh/mesh.h"

typedef struct mesh_source {
    ndt_mesh mesh;
    size_t next_part;
    ndt_geometry_kind primitive;
} mesh_source;

static ndt_status next(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket) {
    (void)arena;
    mesh_source *state = ndt_reader_state(source);
    *ticket = (ndt_ticket){0};
    if (state->next_part < state->mesh.parts.count) {
        const ndt_mesh_part *part = &state->mesh.parts.items[state->next_part++];
        *ticket = (ndt_ticket){part, state->next_part, state->mesh.parts.count};
    }
    return NDT_OK;
}

static ndt_status decode(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                         ndt_feature *feature) {
    const mesh_source *state = ndt_reader_state(source);
    const ndt_mesh_part *part = ticket.data;
    const ndt_geometry_kind kinds[] = {state->primitive, NDT_MULTI_LINE_STRING, NDT_MULTI_POINT};
    ndt_geometry *geometries = NDT_NEW(arena, ndt_geometry, NDT_MESH_ELEMENT_KINDS);
    if (!geometries) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_object object = {.id = part->id,
                         .type = part->type.size ? part->type : ndt_text_of(NDT_GENERIC_TYPE),
                         .geometries = geometries};
    if (object.id.size == 0) {
        NDT_TRY(ndt_position_id(arena, (uint64_t)(part - state->mesh.parts.items), &object.id));
    }
    for (int kind = 0; !part->fault && kind < NDT_MESH_ELEMENT_KINDS; kind++) {
        if (part->elements[kind]) {
            geometries[object.geometry_count++] =
                (ndt_geometry){.kind = kinds[kind],
                               .vertices = &state->mesh.vertices.vertices,
                               .boundaries = ndt_boundaries_built(part->elements[kind])};
        }
    }
    NDT_TRY(ndt_feature_of_object(arena, object, feature));
    feature->vertices = &state->mesh.vertices.vertices;
    feature->fault = part->fault;
    return NDT_OK;
}

static void append_vertices(ndt_scanner *words, ndt_vertex_list *list, const ndt_vertices *more) {
    for (size_t vertex = 0; vertex < more->count && ndt_scanner_ok(words); vertex++) {
        ndt_number copies[3] = {0};
        for (size_t axis = 0; axis < 3; axis++) {
            ndt_number number = more->numbers[3 * vertex + axis];
            ndt_scanner_try(words, ndt_number_copy(words->arena, number, &copies[axis]));
        }
        ndt_vertex_list_add(words, list, copies);
    }
}

/* Ends the shell that is open in `solid`, and leaves open another with the faces of `shell`. */
static void append_shell(ndt_scanner *words, ndt_boundaries_builder *solid, ndt_boundaries shell,
                         uint32_t first_vertex) {
    ndt_scanner_end_list(words, solid, NDT_SHELL_LEVEL);
    uint32_t ring = 0, corner = 0;
    for (uint32_t face = 0; face < shell.faces.count; face++) {
        for (; ring < shell.faces.start[face + 1]; ring++) {
            for (; corner < shell.rings.start[ring + 1]; corner++) {
                NDT_SCANNER_PUSH(words, &solid->corners, first_vertex + shell.corners[corner]);
            }
            ndt_scanner_end_list(words, solid, NDT_RING_LEVEL);
        }
        ndt_scanner_end_list(words, solid, NDT_FACE_LEVEL);
    }
}

static ndt_status check_single(const ndt_source *source, const ndt_mesh *mesh) {
    if (mesh->parts.count != 1) {
        return NDT_FAIL_AT(source->context, NDT_BAD_ARGUMENT,
                           (ndt_place){.file = source->dataset.name},
                           "each shell of a solid with inner shells needs a file to itself, but "
                           "this one has %zu features",
                           mesh->parts.count);
    }
    return NDT_OK;
}

static ndt_status add_inner_shell(ndt_scanner *words, ndt_mesh *mesh, const ndt_source *source) {
    if (source->next != next) {
        return NDT_FAIL_AT(
            source->context, NDT_UNSUPPORTED, (ndt_place){.file = source->dataset.name},
            "an inner shell must be OBJ, OFF or POLY, and this is %s", source->dataset.format);
    }
    const ndt_mesh *inner = &((const mesh_source *)ndt_reader_state(source))->mesh;
    NDT_TRY(check_single(source, inner));
    const ndt_mesh_part *shell = &inner->parts.items[0];
    ndt_mesh_part *solid = &mesh->parts.items[0];
    if (shell->fault && !solid->fault) {
        solid->fault =
            ndt_scanner_got(words, ndt_text_string(words->arena, ndt_text_of(shell->fault)));
    }
    const ndt_boundaries_builder *faces = shell->elements[NDT_MESH_FACES];
    ndt_boundaries_builder *builder = ndt_mesh_faces(words, mesh);
    if (builder) {
        append_shell(words, builder, faces ? ndt_boundaries_built(faces) : (ndt_boundaries){0},
                     mesh->vertices.vertices.count);
    }
    append_vertices(words, &mesh->vertices, &inner->vertices.vertices);
    return ndt_scanner_finish(words);
}

static ndt_status add_inner_shells(const ndt_reader *reader, ndt_scanner *words, ndt_mesh *mesh) {
    for (size_t i = 0; i < reader->options.inner_shell_count; i++) {
        NDT_TRY(check_single(&reader->source, mesh));
        ndt_source *source = NULL;
        NDT_TRY(ndt_source_open(reader->source.context, reader->options.inner_shells[i], NULL,
                                &source));
        ndt_status status = add_inner_shell(words, mesh, source);
        ndt_source_close(source);
        NDT_TRY(status);
    }
    return NDT_OK;
}

static void end_lists(ndt_scanner *words, ndt_mesh_part *part) {
    for (int kind = 0; kind < NDT_MESH_ELEMENT_KINDS; kind++) {
        ndt_nesting level = kind == NDT_MESH_POINTS ? NDT_RING_LEVEL : NDT_SHELL_LEVEL;
        if (part->elements[kind]) {
            ndt_scanner_try(words,
                            ndt_boundaries_end_outwards(words->arena, part->elements[kind], level));
        }
    }
}

ndt_status ndt_mesh_publish(ndt_reader *reader, ndt_scanner *words, ndt_mesh *mesh) {
    if (mesh->parts.count == 0) {
        ndt_mesh_faces(words, mesh);
    }
    NDT_TRY(ndt_scanner_finish(words));
    NDT_TRY(add_inner_shells(reader, words, mesh));
    for (size_t i = 0; i < mesh->parts.count; i++) {
        end_lists(words, &mesh->parts.items[i]);
    }
    mesh_source state = {.mesh = *mesh, .primitive = reader->options.primitive};
    reader->state = ndt_scanner_got(words, ndt_arena_copy(words->arena, &state, 1, sizeof state));
    NDT_TRY(ndt_scanner_finish(words));
    reader->source.dataset.vertices = &((const mesh_source *)reader->state)->mesh.vertices.vertices;
    reader->source.next = next;
    reader->source.decode = decode;
    ndt_stream_close(reader->input);
    reader->input = NULL;
    return NDT_OK;
}
