/* Nested lists from where the sites are. Sites in one place are one vertex. A face is then the sum
 * of its edges, and a shell the sum of its faces: what stays in place is nothing, and opposites
 * cancel. So a closed shell stays closed, whatever falls together. */
#include "complex/simple.h"
#include "model/boundaries.h"
#include "repair/fitting.h"
#include "triangulate/face.h"

typedef struct drafter {
    const ndt_fitting *fitting;
    ndt_arena *arena, *scratch;
    ndt_draft *draft;
    bool exact, tidies;
    NDT_ARRAY(ndt_number) numbers;
    ndt_table by_place;

    ndt_boundaries_builder shell; /* the faces of the current shell, before any cancel */
    ndt_indices origins;          /* for each of these */
} drafter;

typedef struct place_key {
    const drafter *job;
    uint32_t site;
} place_key;

static bool is_there(const void *key, uint32_t vertex) {
    const place_key *wanted = key;
    uint32_t other = wanted->job->draft->clusters.items[vertex].site;
    const double *a = wanted->job->fitting->sites[other].at;
    const double *b = wanted->job->fitting->sites[wanted->site].at;
    return wanted->job->exact ? other == wanted->site
                              : a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static ndt_status add_vertex(drafter *job, uint32_t index) {
    for (size_t axis = 0; axis < 3; axis++) {
        ndt_number number = job->fitting->exact->numbers[3 * (size_t)index + axis];
        if (!job->exact) {
            NDT_TRY(
                ndt_number_from_double(job->arena, job->fitting->sites[index].at[axis], &number));
        }
        NDT_TRY(NDT_PUSH(job->arena, &job->numbers, number));
    }
    return NDT_PUSH(job->scratch, &job->draft->clusters, (ndt_cluster){.site = index});
}

static ndt_status find_image(drafter *job, uint32_t index) {
    ndt_site *site = &job->fitting->sites[index];
    uint32_t fresh = (uint32_t)job->draft->clusters.count;
    uint64_t hash = ndt_points_hash(&(ndt_points){3, 1, .coordinates = site->at}, 0);
    NDT_TRY(ndt_table_reserve(job->scratch, &job->by_place, 1));
    site->image = ndt_table_intern(&job->by_place, hash, is_there, &(place_key){job, index}, fresh);
    NDT_TRY(site->image == fresh ? add_vertex(job, index) : NDT_OK);
    ndt_cluster *cluster = &job->draft->clusters.items[site->image];
    cluster->merged |= cluster->site != index;
    cluster->fixed |= site->fixed;
    cluster->settled |= site->settled;
    return NDT_OK;
}

/* A face as directed edges between the draft's vertices. */
typedef struct outline {
    uint32_t origin;
    uint32_t *ends; /* two for each edge */
    uint32_t count;
    ndt_cycles rings; /* of edges */
} outline;

static ndt_status end_face(drafter *job, const outline *face) {
    NDT_TRY(ndt_boundaries_end(job->scratch, &job->shell, NDT_FACE_LEVEL));
    return NDT_PUSH(job->scratch, &job->origins, face->origin);
}

static ndt_status add_ring(drafter *job, const outline *face, uint32_t ring) {
    for (uint32_t i = face->rings.lists.start[ring]; i < face->rings.lists.start[ring + 1]; i++) {
        NDT_TRY(NDT_PUSH(job->scratch, &job->shell.corners,
                         face->ends[2 * (size_t)face->rings.items[i]]));
    }
    return ndt_boundaries_end(job->scratch, &job->shell, NDT_RING_LEVEL);
}

/* Adds one face with `outer` as its first ring, or a face for each ring if that is NDT_NONE. */
static ndt_status add_rings(drafter *job, const outline *face, uint32_t outer) {
    NDT_TRY(outer != NDT_NONE ? add_ring(job, face, outer) : NDT_OK);
    for (uint32_t ring = 0; ring < face->rings.lists.count; ring++) {
        NDT_TRY(ring != outer ? add_ring(job, face, ring) : NDT_OK);
        NDT_TRY(outer == NDT_NONE ? end_face(job, face) : NDT_OK);
    }
    return outer != NDT_NONE ? end_face(job, face) : NDT_OK;
}

/* Adds the triangles of the rounded face; or, if that crosses itself, those of the exact one. */
static ndt_status add_triangles(drafter *job, const outline *face, bool *done) {
    size_t size = 2 * (size_t)face->count;
    uint32_t *ranks = NDT_NEW(job->scratch, uint32_t, 6 * size), distinct = 0, count = 0;
    if (!ranks) {
        return NDT_OUT_OF_MEMORY;
    }
    uint32_t *vertices = ranks + size, *sites = vertices + size, *triangles = sites + size;
    NDT_TRY(
        ndt_rank_distinct(job->scratch, face->ends, (uint32_t)size, ranks, vertices, &distinct));
    for (uint32_t i = 0; i < distinct; i++) {
        sites[i] = job->draft->clusters.items[vertices[i]].site;
    }
    for (int exact = 0; exact < 2 && count == 0; exact++) {
        ndt_points points;
        NDT_TRY(ndt_points_gather(job->scratch, exact ? job->fitting->exact : &job->draft->vertices,
                                  exact ? sites : vertices, distinct, &points));
        NDT_TRY(ndt_triangulate_face(job->scratch, &points, ranks, face->count, triangles, &count));
    }
    for (const uint32_t *at = triangles; at < triangles + 3 * (size_t)count; at += 3) {
        const uint32_t corners[] = {vertices[at[0]], vertices[at[1]], vertices[at[2]]};
        NDT_TRY(ndt_boundaries_add_ring(job->scratch, &job->shell, corners, 3));
        NDT_TRY(end_face(job, face));
    }
    *done = count > 0;
    return NDT_OK;
}

static const double *place_of(const drafter *job, uint32_t vertex) {
    return job->fitting->sites[job->draft->clusters.items[vertex].site].at;
}

/* Twice the vector area of some edges, roughly: it only makes a proposal for the validator. */
static void add_area(const drafter *job, const outline *face, uint32_t first, uint32_t end,
                     double *area) {
    const double *origin = place_of(job, face->ends[0]);
    for (uint32_t i = first; i < end; i++) {
        const uint32_t *ends = face->ends + 2 * (size_t)face->rings.items[i];
        const double *a = place_of(job, ends[0]), *b = place_of(job, ends[1]);
        for (int axis = 0; axis < 3; axis++) {
            int u = (axis + 1) % 3, v = (axis + 2) % 3;
            area[axis] +=
                (a[u] - origin[u]) * (b[v] - origin[v]) - (a[v] - origin[v]) * (b[u] - origin[u]);
        }
    }
}

/* Counts the rings that turn like the face as a whole, and gives the last of them. */
static uint32_t count_outer_rings(const drafter *job, const outline *face, uint32_t *outer) {
    const uint32_t *start = face->rings.lists.start;
    double whole[3] = {0};
    uint32_t count = 0;
    add_area(job, face, 0, face->count, whole);
    for (uint32_t ring = 0; ring < face->rings.lists.count; ring++) {
        double area[3] = {0};
        add_area(job, face, start[ring], start[ring + 1], area);
        if (area[0] * whole[0] + area[1] * whole[1] + area[2] * whole[2] >= 0) {
            *outer = ring;
            count++;
        }
    }
    return count;
}

/* Lists the edges of a face in its own rings, and says whether any of its vertices is merged. */
static ndt_status trace(const drafter *job, const ndt_boundaries *lists, outline *face,
                        bool *merged) {
    const uint32_t *rings = lists->rings.start + lists->faces.start[face->origin];
    uint32_t ring_count = ndt_list_size(lists->faces, face->origin);
    uint32_t *starts = NDT_NEW_ZEROED(job->scratch, uint32_t, (size_t)ring_count + 1);
    face->count = rings[ring_count] - rings[0];
    face->ends = NDT_NEW(job->scratch, uint32_t, 2 * (size_t)face->count);
    face->rings = (ndt_cycles){{starts, ring_count}, ndt_sets_create(job->scratch, face->count)};
    if (!starts || !face->ends || !face->rings.items) {
        return NDT_OUT_OF_MEMORY;
    }
    uint32_t *end = face->ends;
    for (uint32_t ring = 0; ring < ring_count; ring++) {
        for (uint32_t i = rings[ring]; i < rings[ring + 1]; i++, end += 2) {
            uint32_t next = i + 1 < rings[ring + 1] ? i + 1 : rings[ring];
            end[0] = job->fitting->sites[lists->corners[i]].image;
            end[1] = job->fitting->sites[lists->corners[next]].image;
            *merged |= job->draft->clusters.items[end[0]].merged;
        }
        starts[ring + 1] = rings[ring + 1] - rings[0];
    }
    return NDT_OK;
}

static ndt_status add_face(drafter *job, const ndt_part *part, uint32_t index) {
    outline face = {.origin = index};
    bool merged = false, done = false;
    NDT_TRY(trace(job, &part->geometry->boundaries, &face, &merged));
    uint32_t outer = 0, outer_count = 1;
    if (job->tidies && part->geometry->kind == NDT_MULTI_LINE_STRING &&
        face.ends[0] == face.ends[1]) {
        return NDT_OK;
    }
    if (merged && job->tidies && part->geometry->kind >= NDT_MULTI_SURFACE) {
        NDT_TRY(ndt_cancel_steps(job->scratch, face.ends, &face.count));
        NDT_TRY(ndt_find_loops(job->scratch, face.ends, face.count, &face.rings));
        outer_count = face.count > 0 ? count_outer_rings(job, &face, &outer) : 0;
    }
    bool has_holes = outer_count < face.rings.lists.count;
    bool may_keep_holes = job->exact || (outer_count == 1 && !job->fitting->without_holes);
    if ((has_holes && !may_keep_holes) || (job->tidies && part->split[index] && face.count > 3)) {
        NDT_TRY(add_triangles(job, &face, &done));
    }
    return done ? NDT_OK : add_rings(job, &face, has_holes && may_keep_holes ? outer : NDT_NONE);
}

static uint64_t hash_edges(const ndt_boundaries *lists, uint32_t face, bool reversed) {
    uint64_t sum = 0;
    for (uint32_t ring = lists->faces.start[face]; ring < lists->faces.start[face + 1]; ring++) {
        uint32_t first = lists->rings.start[ring], end = lists->rings.start[ring + 1];
        for (uint32_t i = first; i < end; i++) {
            const uint32_t ends[] = {lists->corners[i],
                                     lists->corners[i + 1 < end ? i + 1 : first]};
            sum += ndt_hash_word(ndt_hash_word(0, ends[reversed]), ends[!reversed]);
        }
    }
    return sum;
}

typedef struct face_key {
    const uint64_t *hashes;
    const uint32_t *origins;
    uint64_t hash;
} face_key;

static bool has_edges(const void *key, uint32_t face) {
    const face_key *wanted = key;
    return wanted->hashes[face] == wanted->hash && wanted->origins[face] != NDT_NONE;
}

/* Unsets the origins of faces that lie back to back. Equal hashes do as a proposal. */
static ndt_status cancel_faces(drafter *job, const ndt_boundaries *lists) {
    uint64_t *hashes = NDT_NEW(job->scratch, uint64_t, lists->faces.count);
    ndt_table table = {0};
    NDT_TRY(hashes ? ndt_table_reserve(job->scratch, &table, lists->faces.count)
                   : NDT_OUT_OF_MEMORY);
    for (uint32_t face = 0; face < lists->faces.count; face++) {
        face_key key = {hashes, job->origins.items, hash_edges(lists, face, true)};
        uint32_t opposite = ndt_table_find(&table, key.hash, has_edges, &key);
        key.hash = hashes[face] = hash_edges(lists, face, false);
        if (opposite != NDT_NONE) {
            job->origins.items[face] = job->origins.items[opposite] = NDT_NONE;
        } else {
            ndt_table_intern(&table, key.hash, has_edges, &key, face);
        }
    }
    return NDT_OK;
}

/* Appends the faces that are left of a shell. */
static ndt_status add_shell(drafter *job, const ndt_part *part, uint32_t shell,
                            ndt_boundaries_builder *builder, ndt_indices *origins) {
    const uint32_t *start = part->geometry->boundaries.shells.start + shell;
    job->origins = (ndt_indices){0};
    NDT_TRY(ndt_boundaries_begin(job->scratch, &job->shell, 4 * (size_t)(start[1] - start[0])));
    for (uint32_t face = start[0]; face < start[1]; face++) {
        NDT_TRY(add_face(job, part, face));
    }
    ndt_boundaries lists = ndt_boundaries_built(&job->shell);
    NDT_TRY(job->tidies && part->geometry->kind >= NDT_SOLID ? cancel_faces(job, &lists) : NDT_OK);
    for (uint32_t face = 0; face < lists.faces.count; face++) {
        if (job->origins.items[face] == NDT_NONE) {
            continue;
        }
        for (uint32_t ring = lists.faces.start[face]; ring < lists.faces.start[face + 1]; ring++) {
            NDT_TRY(ndt_boundaries_add_ring(job->arena, builder,
                                            lists.corners + lists.rings.start[ring],
                                            ndt_list_size(lists.rings, ring)));
        }
        NDT_TRY(ndt_boundaries_end(job->arena, builder, NDT_FACE_LEVEL));
        NDT_TRY(NDT_PUSH(job->arena, origins, job->origins.items[face]));
    }
    return NDT_OK;
}

static ndt_status add_part(drafter *job, const ndt_part *part, ndt_boundaries_builder *builder,
                           ndt_indices *origins) {
    const uint32_t *start = part->geometry->boundaries.solids.start + part->solid;
    for (uint32_t shell = start[0]; shell < start[1]; shell++) {
        size_t before = origins->count;
        NDT_TRY(add_shell(job, part, shell, builder, origins));
        if (origins->count > before) {
            NDT_TRY(ndt_boundaries_end(job->arena, builder, NDT_SHELL_LEVEL));
            continue;
        }
        job->draft->vanished++;
        if (shell == start[0]) {
            return NDT_OK;
        }
    }
    return ndt_boundaries_end(job->arena, builder, NDT_SOLID_LEVEL);
}

static ndt_status make_geometry(drafter *job, ndt_parts parts, bool tidies, ndt_drafted *made) {
    ndt_boundaries_builder builder;
    *made = (ndt_drafted){*parts.items->geometry, .part = parts.items};
    NDT_TRY(ndt_boundaries_begin(job->arena, &builder, 0));
    for (size_t i = 0; i < parts.count; i++) {
        job->tidies = tidies && !parts.items[i].as_is;
        NDT_TRY(add_part(job, &parts.items[i], &builder, &made->origins));
    }
    made->geometry.vertices = &job->draft->vertices;
    made->geometry.boundaries = ndt_boundaries_built(&builder);
    return NDT_OK;
}

/* Some solids of a geometry may vanish, but not all. */
static ndt_status add_geometry(drafter *job, ndt_parts parts) {
    size_t vanished = job->draft->vanished;
    ndt_drafted made;
    NDT_TRY(make_geometry(job, parts, !job->exact, &made));
    if (made.origins.count == 0 && parts.count == parts.items->geometry->boundaries.solids.count) {
        job->draft->vanished = vanished;
        NDT_TRY(make_geometry(job, parts, false, &made));
    }
    return made.origins.count > 0 ? NDT_PUSH(job->scratch, &job->draft->geometries, made) : NDT_OK;
}

ndt_status ndt_draft_parts(const ndt_fitting *fitting, ndt_parts parts, ndt_draft_form form,
                           ndt_arena *arena, ndt_draft *draft) {
    drafter job = {fitting, arena, fitting->scratch, draft, .exact = form == NDT_EXACT_DRAFT};
    *draft = (ndt_draft){0};
    for (const ndt_part *part = parts.items; part < parts.items + parts.count; part++) {
        for (const uint32_t *at = ndt_part_corners(part, false); at < ndt_part_corners(part, true);
             at++) {
            NDT_TRY(find_image(&job, *at));
        }
    }
    draft->vertices = (ndt_vertices){3, (uint32_t)draft->clusters.count, job.numbers.items,
                                     job.exact ? NULL : fitting->grid};
    for (size_t first = 0, end = 0; first < parts.count; first = end) {
        while (end < parts.count && parts.items[end].geometry == parts.items[first].geometry) {
            end++;
        }
        NDT_TRY(add_geometry(&job, (ndt_parts){parts.items + first, end - first}));
    }
    return NDT_OK;
}
