/* Validating a boundary is sewing it. Two darts on one edge are linked if they run against each
 * other. What the map then shows is the verdict: an edge with more darts is non-manifold, and so is
 * a point with a second orbit; a cycle of free darts is a hole; a second component is a second
 * piece. Two darts that run the same way mean that one face is turned over. */
#include "validate/shell.h"

#include "base/sets.h"
#include "map/darts.h"

#include <inttypes.h>

enum {
    LARGE_SHELL = 256, /* patches, from which on it pays to try for a star first */
};

typedef struct shell {
    ndt_check *check;
    ndt_surface *surface;
    ndt_sewn_loops sewing;
    uint32_t free_count, clash_count, crowded_count; /* edges with one, two alike, or more darts */
    uint8_t *seen;                                   /* for each dart */
} shell;

typedef struct edge_key {
    const ndt_sewn_loops *sewing;
    uint32_t a, b;
} edge_key;

static bool is_on_edge(const void *key, uint32_t dart) {
    const edge_key *edge = key;
    uint32_t from = edge->sewing->from[dart], to = edge->sewing->to[dart];
    return ((from == edge->a) & (to == edge->b)) | ((from == edge->b) & (to == edge->a));
}

static uint64_t hash_edge(uint32_t a, uint32_t b) {
    return ndt_hash_word(0, (uint64_t)NDT_MIN(a, b) * 0x9e3779b1U + NDT_MAX(a, b));
}

static ndt_dart first_on_edge(const ndt_sewn_loops *sewing, uint32_t a, uint32_t b) {
    return ndt_table_find(&sewing->edges, hash_edge(a, b), is_on_edge, &(edge_key){sewing, a, b});
}

bool ndt_faces_share_edge(const ndt_sewn_loops *sewing, const uint32_t faces[2], uint32_t a,
                          uint32_t b) {
    bool first = false, second = false;
    for (ndt_dart dart = first_on_edge(sewing, a, b); dart != NDT_NO_DART;
         dart = sewing->next_on_edge[dart]) {
        first |= sewing->face[dart] == faces[0];
        second |= sewing->face[dart] == faces[1];
    }
    return first && second;
}

static ndt_status make_darts(shell *self) {
    ndt_arena *arena = self->check->arena;
    const ndt_surface *surface = self->surface;
    ndt_sewn_loops *sewing = &self->sewing;
    uint32_t count = 0;
    for (size_t i = 0; i < surface->loops.count; i++) {
        count += surface->loops.items[i].count;
    }
    uint32_t *columns = NDT_NEW(arena, uint32_t, 4 * (size_t)count);
    self->seen = columns ? NDT_NEW_ZEROED(arena, uint8_t, count) : NULL;
    if (!self->seen) {
        return NDT_OUT_OF_MEMORY;
    }
    *sewing = (ndt_sewn_loops){count, columns, columns + count, columns + 2 * (size_t)count,
                               .next_on_edge = columns + 3 * (size_t)count};
    ndt_dart dart = 0;
    ndt_map_clear(self->check->map);
    NDT_TRY(ndt_map_add_darts(self->check->map, count, &dart));
    for (size_t i = 0; i < surface->loops.count; i++) {
        ndt_loop loop = surface->loops.items[i];
        for (uint32_t corner = 0; corner < loop.count; corner++) {
            uint32_t next = corner + 1 < loop.count ? corner + 1 : 0;
            sewing->from[dart + corner] = loop.corners[corner];
            sewing->to[dart + corner] = loop.corners[next];
            sewing->face[dart + corner] = loop.face;
            ndt_dart_link(self->check->map, 1, dart + corner, dart + next);
        }
        dart += loop.count;
    }
    return ndt_table_reserve(arena, &sewing->edges, count);
}

/* How many darts lie on the edge that `head` is the first of, counting no further than three. */
static int crowd(const ndt_sewn_loops *sewing, ndt_dart head) {
    ndt_dart second = sewing->next_on_edge[head];
    return second == NDT_NO_DART ? 1 : sewing->next_on_edge[second] == NDT_NO_DART ? 2 : 3;
}

static bool is_head(const ndt_sewn_loops *sewing, ndt_dart dart) {
    return first_on_edge(sewing, sewing->from[dart], sewing->to[dart]) == dart;
}

static ndt_status sew(shell *self) {
    NDT_TRY(make_darts(self));
    ndt_sewn_loops *sewing = &self->sewing;
    uint8_t *heads = self->seen;
    for (ndt_dart dart = 0; dart < sewing->dart_count; dart++) {
        edge_key edge = {sewing, sewing->from[dart], sewing->to[dart]};
        ndt_dart head =
            ndt_table_intern(&sewing->edges, hash_edge(edge.a, edge.b), is_on_edge, &edge, dart);
        sewing->next_on_edge[dart] = NDT_NO_DART;
        heads[dart] = head == dart;
        if (head != dart) {
            sewing->next_on_edge[dart] = sewing->next_on_edge[head];
            sewing->next_on_edge[head] = dart;
        }
    }
    self->free_count = self->clash_count = self->crowded_count = 0;
    for (ndt_dart dart = 0; dart < sewing->dart_count; dart++) {
        int darts = heads[dart] ? crowd(sewing, dart) : 0;
        ndt_dart mate = sewing->next_on_edge[dart];
        if (darts == 2 && sewing->from[dart] != sewing->from[mate]) {
            ndt_dart_link(self->check->map, 2, dart, mate);
        } else {
            self->free_count += darts == 1;
            self->clash_count += darts == 2;
            self->crowded_count += darts == 3;
        }
        heads[dart] = 0;
    }
    return NDT_OK;
}

static ndt_location locate_dart(const shell *self, ndt_dart dart) {
    uint32_t ends[2] = {self->sewing.from[dart], self->sewing.to[dart]};
    return ndt_locate_centroid(self->check, ends, 2);
}

/* Sets 2f and 2f + 1 are the two sides of face f. Joins the sides that run into each other. */
static void join_sides(const ndt_sewn_loops *sewing, uint32_t *sides) {
    for (ndt_dart dart = 0; dart < sewing->dart_count; dart++) {
        if (is_head(sewing, dart) && crowd(sewing, dart) == 2) {
            ndt_dart mate = sewing->next_on_edge[dart];
            uint32_t a = 2 * sewing->face[dart];
            uint32_t b = 2 * sewing->face[mate] + (sewing->from[dart] == sewing->from[mate]);
            if (ndt_sets_find(sides, a) != ndt_sets_find(sides, b ^ 1)) {
                ndt_sets_join(sides, a, b);
                ndt_sets_join(sides, a ^ 1, b ^ 1);
            }
        }
    }
}

/* Turns over the faces that disagree with the majority of their piece, and reports them. */
static ndt_status orient_faces(shell *self) {
    ndt_check *check = self->check;
    const ndt_sewn_loops *sewing = &self->sewing;
    uint32_t face_count = self->surface->face_count;
    uint32_t *sides = ndt_sets_create(check->arena, 2 * face_count);
    uint32_t *votes = NDT_NEW_ZEROED(check->arena, uint32_t, 2 * (size_t)face_count);
    uint8_t *flipped = NDT_NEW_ZEROED(check->arena, uint8_t, face_count);
    if (!sides || !votes || !flipped) {
        return NDT_OUT_OF_MEMORY;
    }
    join_sides(sewing, sides);
    for (uint32_t face = 0; face < face_count; face++) {
        votes[ndt_sets_find(sides, 2 * face)]++;
    }
    for (ndt_dart dart = 0; dart < sewing->dart_count; dart++) {
        uint32_t face = sewing->face[dart];
        uint32_t front = ndt_sets_find(sides, 2 * face), back = ndt_sets_find(sides, 2 * face + 1);
        bool outvoted = votes[back] > votes[front] || (votes[back] == votes[front] && back < front);
        if (outvoted && !flipped[face] && !check->implied_orientation) {
            NDT_FACE_ERROR(check, NDT_POLYGON_WRONG_ORIENTATION, face, locate_dart(self, dart),
                           "the face is turned the other way than most of those around it");
        }
        flipped[face] = outvoted;
    }
    ndt_surface_flip(self->surface, flipped);
    return NDT_OK;
}

/* Reports the edges that could not be sewn though they have several darts. */
static void judge_edges(shell *self) {
    ndt_check *check = self->check;
    const ndt_sewn_loops *sewing = &self->sewing;
    bool twisted = false;
    for (ndt_dart dart = 0; dart < sewing->dart_count; dart++) {
        if (ndt_dart_beta(check->map, 2, dart) != NDT_NO_DART || !is_head(sewing, dart) ||
            crowd(sewing, dart) == 1) {
            continue;
        }
        uint32_t faces = 0;
        for (ndt_dart on = dart; on != NDT_NO_DART; on = sewing->next_on_edge[on]) {
            faces++;
        }
        if (faces > 2) {
            NDT_FACE_ERROR(check, NDT_NON_MANIFOLD_CASE, sewing->face[dart],
                           locate_dart(self, dart), "%" PRIu32 " faces meet at an edge", faces);
        } else if (!twisted) {
            NDT_FACE_ERROR(check, NDT_POLYGON_WRONG_ORIENTATION, sewing->face[dart],
                           locate_dart(self, dart), "the surface has only one side");
            twisted = true;
        }
    }
}

static bool is_border(const shell *self, ndt_dart dart) {
    return self->sewing.next_on_edge[dart] == NDT_NO_DART && is_head(&self->sewing, dart);
}

/* Marks the darts that leave one point and can be reached from `start` by turning around it.
 * Returns false if the turn ends at an edge that has been reported already. */
static bool mark_fan(shell *self, ndt_dart start) {
    const ndt_map *map = self->check->map;
    ndt_dart dart = start, arriving = start;
    do {
        self->seen[dart] = true;
        arriving = ndt_dart_beta(map, 0, dart);
        dart = ndt_dart_beta(map, 2, arriving);
    } while (dart != NDT_NO_DART && dart != start);
    if (dart == start) {
        return true;
    }
    for (dart = start; ndt_dart_beta(map, 2, dart) != NDT_NO_DART; self->seen[dart] = true) {
        dart = ndt_dart_beta(map, 1, ndt_dart_beta(map, 2, dart));
    }
    return is_border(self, arriving) && is_border(self, dart);
}

static void reset_points(const shell *self) {
    for (ndt_dart dart = 0; dart < self->sewing.dart_count; dart++) {
        self->check->point_state[self->sewing.from[dart]] = NDT_NONE;
    }
}

/* Reports each point with a second fan, and returns whether there was none. A point's state is the
 * first dart of its first fan, or the count of darts once it needs no report. */
static bool judge_fans(shell *self) {
    ndt_check *check = self->check;
    const ndt_sewn_loops *sewing = &self->sewing;
    bool manifold = true;
    for (ndt_dart dart = 0; dart < sewing->dart_count; dart++) {
        if (self->seen[dart] || !mark_fan(self, dart)) {
            continue;
        }
        uint32_t point = sewing->from[dart], *state = &check->point_state[point];
        if (*state < sewing->dart_count) {
            ndt_path other = ndt_check_face_path(check, sewing->face[dart]);
            ndt_check_error(
                check, NDT_NON_MANIFOLD_CASE, ndt_check_face_path(check, sewing->face[*state]),
                &other, ndt_locate_point(check, point), "separate fans of faces meet at a vertex");
            manifold = false;
        }
        *state = *state == NDT_NONE ? dart : sewing->dart_count;
    }
    reset_points(self);
    return manifold;
}

/* Reports each piece but the largest. Pieces that share a point count as one, since they have been
 * reported as non-manifold. */
static ndt_status judge_pieces(const shell *self, bool *connected) {
    ndt_check *check = self->check;
    const ndt_sewn_loops *sewing = &self->sewing;
    uint32_t face_count = self->surface->face_count, joins = 0, largest = 0;
    uint32_t *pieces = ndt_sets_create(check->arena, face_count);
    uint32_t *sizes = NDT_NEW_ZEROED(check->arena, uint32_t, face_count);
    if (!pieces || !sizes) {
        return NDT_OUT_OF_MEMORY;
    }
    for (ndt_dart dart = 0; dart < sewing->dart_count && joins + 1 < face_count; dart++) {
        uint32_t *face_there = &check->point_state[sewing->from[dart]];
        *face_there = NDT_MIN(*face_there, sewing->face[dart]);
        joins += ndt_sets_join(pieces, *face_there, sewing->face[dart]);
    }
    reset_points(self);
    *connected = true;
    for (ndt_dart dart = 0; dart < sewing->dart_count && joins + 1 < face_count; dart++) {
        uint32_t piece = ndt_sets_find(pieces, sewing->face[dart]);
        sizes[piece] += dart == 0 || sewing->face[dart] != sewing->face[dart - 1];
        largest = sizes[piece] > sizes[largest] ? piece : largest;
    }
    for (ndt_dart dart = 0; dart < sewing->dart_count && joins + 1 < face_count; dart++) {
        uint32_t face = sewing->face[dart];
        if (face != largest && sizes[face] > 0) {
            NDT_FACE_ERROR(check, NDT_MULTIPLE_CONNECTED_COMPONENTS, face, locate_dart(self, dart),
                           "a piece of %" PRIu32 " face%s is apart from the rest", sizes[face],
                           sizes[face] == 1 ? "" : "s");
            sizes[face] = 0;
            *connected = false;
        }
    }
    return NDT_OK;
}

/* Follows the border from `dart`. Whenever that returns to a point that it has left, the darts
 * since then go round one hole. A point's state is its place on the `trail`. A border that ends at
 * a non-manifold edge, as that of a fin does, is no hole. */
static void follow_border(shell *self, ndt_dart dart, ndt_dart *trail) {
    ndt_check *check = self->check;
    const ndt_sewn_loops *sewing = &self->sewing;
    uint32_t length = 0;
    while (!self->seen[dart] && is_border(self, dart)) {
        self->seen[dart] = true;
        check->point_state[sewing->from[dart]] = length;
        trail[length++] = dart;
        uint32_t start = check->point_state[sewing->to[dart]];
        if (start != NDT_NONE) {
            NDT_FACE_ERROR(check, NDT_SHELL_NOT_CLOSED, sewing->face[trail[start]],
                           locate_dart(self, trail[start]), "a hole with %" PRIu32 " edges",
                           length - start);
        }
        while (length > start) {
            check->point_state[sewing->from[trail[--length]]] = NDT_NONE;
        }
        dart = ndt_dart_beta(check->map, 1, dart);
        while (ndt_dart_beta(check->map, 2, dart) != NDT_NO_DART) {
            dart = ndt_dart_beta(check->map, 1, ndt_dart_beta(check->map, 2, dart));
        }
    }
    while (length > 0) {
        check->point_state[sewing->from[trail[--length]]] = NDT_NONE;
    }
}

static ndt_status judge_holes(shell *self) {
    ndt_dart *trail = NDT_NEW(self->check->arena, ndt_dart, self->free_count);
    if (!trail) {
        return NDT_OUT_OF_MEMORY;
    }
    memset(self->seen, 0, self->sewing.dart_count);
    for (ndt_dart dart = 0; dart < self->sewing.dart_count; dart++) {
        if (ndt_dart_beta(self->check->map, 2, dart) == NDT_NO_DART) {
            follow_border(self, dart, trail);
        }
    }
    return NDT_OK;
}

static ndt_status judge_topology(shell *self, bool closed, bool *manifold) {
    NDT_TRY(sew(self));
    if (self->clash_count > 0) {
        NDT_TRY(orient_faces(self));
        NDT_TRY(sew(self));
    }
    bool sewn = self->clash_count + self->crowded_count == 0, connected = true;
    if (!sewn) {
        judge_edges(self);
    }
    bool one_fan_each = judge_fans(self), open = closed && self->free_count > 0;
    size_t errors_before = self->check->errors.count;
    NDT_TRY(judge_pieces(self, &connected));
    if (open && self->check->errors.count == errors_before) {
        NDT_TRY(judge_holes(self));
    }
    *manifold = sewn && one_fan_each && connected && !open;
    return NDT_OK;
}

ndt_status ndt_check_shell(ndt_check *check, ndt_surface *surface, bool closed) {
    size_t errors_before = check->errors.count;
    if (closed && surface->face_count < 4) {
        ndt_loop first = surface->loops.count ? surface->loops.items[0] : (ndt_loop){0};
        NDT_ERROR_HERE(check, NDT_TOO_FEW_POLYGONS,
                       ndt_locate_centroid(check, first.corners, NDT_MIN(first.count, 2)),
                       "the shell has %" PRIu32 " face%s", surface->face_count,
                       surface->face_count == 1 ? "" : "s");
    }
    NDT_TRY(ndt_surface_finish(check, surface));
    ndt_arena_mark mark = ndt_arena_here(check->arena);
    shell self = {.check = check, .surface = surface};
    bool manifold = false;
    if (ndt_check_may_climb(check, errors_before)) {
        NDT_TRY(judge_topology(&self, closed, &manifold));
    }
    surface->sound &= manifold && surface->patches.count > 0;
    bool is_star = closed && surface->sound && surface->patches.count >= LARGE_SHELL &&
                   ndt_shell_is_star(&check->space.points, surface);
    if (!is_star && ndt_check_may_climb(check, errors_before)) {
        NDT_TRY(ndt_check_self_intersection(check, surface, &self.sewing));
    }
    ndt_arena_rewind(check->arena, mark);
    return NDT_OK;
}
