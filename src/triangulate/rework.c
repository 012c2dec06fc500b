/* A gap is seldom forced: mostly an earlier simplex or a diagonal was ill chosen. So it is widened
 * by some of its neighbours, a few diagonals are flipped, and it is wrapped again with other
 * preferences. A trial stands if it leaves no worse a gap. The choices only look random. */
#include "triangulate/fill.h"

#include "exact/predicates.h"

enum {
    TRIALS = 64,
    TRIALS_WITHOUT_KERNEL = 256,
    EFFORT = 1 << 18, /* a trial counts as the square of its gap's facets */
    POINT_COST = 16,  /* in facets */
    CUT_COST = 1 << 16,
    MOST_NEIGHBOURS = 48,
};

/* A flip as the flat tetrahedron that has the old triangles in its boundary. */
typedef struct diagonal {
    ndt_term flat;
    uint32_t face;
} diagonal;

typedef struct trial {
    ndt_arena *arena;
    const ndt_view *view;
    uint64_t random;
    ndt_sum front;
    ndt_simplices taken, made, rest;
    NDT_ARRAY(diagonal) flips;
    size_t cost;
} trial;

static uint64_t draw(trial *self, uint64_t count) {
    self->random = ndt_hash_word(self->random, 1);
    return (self->random >> 16) % count;
}

static ndt_status widen(trial *self, const ndt_fabric *around) {
    uint64_t wanted = 1 + draw(self, 1 + draw(self, MOST_NEIGHBOURS));
    for (uint64_t i = 0; i < 4 * wanted && self->taken.count < wanted; i++) {
        ndt_term facet = self->front.terms.items[draw(self, self->front.terms.count)], next;
        if (facet.sign != 0 && ndt_fabric_beyond(around, facet, &next)) {
            NDT_TRY(NDT_PUSH(self->arena, &self->taken, next));
            NDT_TRY(ndt_sum_add_boundary(self->arena, &self->front, next));
        }
    }
    return NDT_OK;
}

/* The face that a term of the front lies in, if its diagonals are free; else NDT_NONE. */
static uint32_t free_face(const ndt_leeway *leeway, const ndt_term *term) {
    uint32_t place = term->sign != 0 ? ndt_sum_find(&leeway->triangles, term) : NDT_NONE;
    return place != NDT_NONE && leeway->triangles.terms.items[place].sign != 0
               ? leeway->faces.items[place]
               : NDT_NONE;
}

/* Whether two triangles make a flat, strictly convex quadrilateral. */
static bool can_flip(const ndt_view *view, const ndt_term *a, const ndt_term *b, ndt_term *flat) {
    int shared = 0;
    for (int i = 0; i < 3; i++) {
        if (ndt_term_find(a, b->corners[i]) >= 0) {
            shared++;
        } else {
            *flat = ndt_term_cone(b->corners[i], a);
        }
    }
    if (shared != 2 ||
        ndt_affine_rank(&view->stock->set.points, flat->corners, 4, NULL, NULL) != 2) {
        return false;
    }
    uint32_t off = ndt_view_point_off(view, a);
    int side = ndt_view_side(view, a, off), against = 0;
    for (int corner = 0; corner < 4; corner++) {
        ndt_term triangle = ndt_term_facet(flat, corner);
        against += ndt_view_side(view, &triangle, off) == -side;
    }
    return against == 2;
}

static ndt_status flip_some(trial *self, const ndt_leeway *leeway) {
    for (size_t i = 0, count = self->front.terms.count; i < count; i++) {
        ndt_term first = self->front.terms.items[i];
        diagonal flip = {.face = draw(self, 3) == 0 ? free_face(leeway, &first) : NDT_NONE};
        for (size_t j = 0; flip.face != NDT_NONE && j < count; j++) {
            const ndt_term *second = &self->front.terms.items[j];
            if (free_face(leeway, second) == flip.face &&
                can_flip(self->view, &first, second, &flip.flat)) {
                NDT_TRY(NDT_PUSH(self->arena, &self->flips, flip));
                NDT_TRY(
                    ndt_sum_add_boundary(self->arena, &self->front, ndt_term_times(flip.flat, -1)));
                break;
            }
        }
    }
    return NDT_OK;
}

static ndt_status judge(ndt_arena *arena, const ndt_view *view, ndt_simplices gap, size_t *cost) {
    ndt_regions parts = {0};
    NDT_TRY(ndt_region_parts(arena, view, gap, &parts));
    *cost = gap.count;
    for (size_t i = 0; i < parts.count; i++) {
        bool found = false;
        NDT_TRY(ndt_region_kernel(arena, view, parts.items[i], &found, NULL));
        *cost += found ? POINT_COST : CUT_COST;
    }
    return NDT_OK;
}

static ndt_status run(trial *self, const ndt_leeway *leeway, const ndt_fabric *around,
                      ndt_simplices gap) {
    NDT_TRY(ndt_sum_add_all(self->arena, &self->front, gap, 1));
    NDT_TRY(widen(self, around));
    NDT_TRY(leeway ? flip_some(self, leeway) : NDT_OK);
    NDT_TRY(ndt_sum_list(self->arena, &self->front, &self->rest));
    for (size_t left = self->rest.count; left > 1; left--) {
        ndt_term *drawn = &self->rest.items[draw(self, left)], kept = *drawn;
        *drawn = self->rest.items[left - 1];
        self->rest.items[left - 1] = kept;
    }
    uint64_t seed = draw(self, 4) == 0 ? 0 : self->random;
    NDT_TRY(ndt_wrap(self->arena, self->view, seed, &self->rest, &self->made));
    return judge(self->arena, self->view, self->rest, &self->cost);
}

ndt_status ndt_leeway_add(ndt_arena *arena, ndt_leeway *leeway, ndt_term triangle, uint32_t face) {
    uint32_t place = 0;
    NDT_TRY(ndt_sum_add(arena, &leeway->triangles, triangle, &place));
    return place == leeway->faces.count ? NDT_PUSH(arena, &leeway->faces, face) : NDT_OK;
}

static ndt_status adopt(ndt_arena *arena, const trial *self, ndt_leeway *leeway, ndt_fabric *around,
                        ndt_simplices *gap) {
    for (size_t i = 0; i < self->taken.count; i++) {
        ndt_fabric_take(around, &self->taken.items[i]);
    }
    for (size_t i = 0; leeway && i < 4 * self->flips.count; i++) {
        const diagonal *flip = &self->flips.items[i / 4];
        ndt_term triangle = ndt_term_facet(&flip->flat, (int)(i % 4));
        NDT_TRY(ndt_leeway_add(arena, leeway, ndt_term_times(triangle, -1), flip->face));
    }
    gap->count = 0;
    NDT_TRY(NDT_APPEND(arena, gap, self->rest.items, self->rest.count));
    return ndt_fabric_put_all(arena, around, self->made);
}

static bool deserves_trial(ndt_simplices gap, size_t cost, size_t done) {
    return gap.count > 0 && done < (cost < CUT_COST ? TRIALS : TRIALS_WITHOUT_KERNEL) &&
           (done + 1) * gap.count * gap.count <= EFFORT;
}

/* The first trials leave the faces as they are. */
ndt_status ndt_region_rework(ndt_arena *arena, const ndt_view *view, ndt_leeway *leeway,
                             ndt_fabric *around, ndt_simplices *region) {
    ndt_arena scratch = {.context = arena->context};
    size_t cost = 0;
    ndt_status status = judge(&scratch, view, *region, &cost);
    for (size_t i = 0; status == NDT_OK && deserves_trial(*region, cost, i); i++) {
        trial self = {&scratch, view, .random = i};
        ndt_arena_clear(&scratch);
        status = run(&self, i < TRIALS / 8 ? NULL : leeway, around, *region);
        if (status == NDT_OK && self.cost <= cost) {
            cost = self.cost;
            status = adopt(arena, &self, leeway, around, region);
        }
    }
    ndt_arena_release(&scratch);
    return status;
}
