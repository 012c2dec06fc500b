/* Removing k-cells. The (k + 1)-cells that they separate fall into groups, and each group becomes
 * one cell whose boundary is the signed sum of its members' boundaries. */
#include "complex/rewrite.h"

typedef struct removal {
    const ndt_complex *complex;
    ndt_arena *arena;
    int dimension;
    uint32_t above; /* the count of (k + 1)-cells */
    ndt_cell_flags gone, needed;
    uint32_t *sides;       /* of the (k + 1)-cells */
    ndt_cells *boundaries; /* for the first member of a group of several; else without items */
} removal;

static ndt_cells facets_above(const removal *job, uint32_t cell) {
    return ndt_facets_of(job->complex, ndt_cell_at(job->dimension + 1, cell));
}

static ndt_status find_groups(removal *job) {
    ndt_cell *first_user =
        NDT_NEW_ZEROED(job->arena, ndt_cell, ndt_complex_cell_count(job->complex, job->dimension));
    job->sides = ndt_sets_create(job->arena, 2 * job->above);
    if (!first_user || !job->sides) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < job->above; i++) {
        ndt_cells facets = facets_above(job, i);
        for (const ndt_cell *facet = facets.items; facet < facets.items + facets.count; facet++) {
            ndt_cell *other = &first_user[facet->index];
            if (!job->gone.of[job->dimension][facet->index]) {
                continue;
            }
            if (ndt_record_of(job->complex, *facet)->uses == 1) {
                job->gone.of[job->dimension + 1][i] = true;
            } else if (other->dimension == 0) {
                *other = ndt_reversed_if(ndt_cell_at(job->dimension + 1, i), facet->reversed);
            } else if (!ndt_sides_tie(job->sides, other->index, i,
                                      other->reversed == facet->reversed)) {
                return NDT_FAIL(job->complex->context, NDT_NOT_APPLICABLE,
                                "the cells that meet at %d-cell %u cannot be oriented as one",
                                job->dimension, facet->index);
            }
        }
    }
    return NDT_OK;
}

/* `sums` has a zero for each k-cell, before and after. */
static ndt_status sum_group(removal *job, const uint32_t *members, uint32_t count, int *sums) {
    NDT_ARRAY(ndt_cell) facets = {0};
    for (const uint32_t *member = members; member < members + count; member++) {
        ndt_cells own = facets_above(job, *member);
        for (size_t i = 0; i < own.count; i++) {
            ndt_cell facet = ndt_reversed_if(own.items[i], ndt_sides_turned(job->sides, *member));
            sums[facet.index] += facet.reversed ? -1 : 1;
            NDT_TRY(NDT_PUSH(job->arena, &facets, facet));
        }
        job->gone.of[job->dimension + 1][members[0]] |= job->gone.of[job->dimension + 1][*member];
    }
    size_t kept = 0;
    for (size_t i = 0; i < facets.count; i++) {
        if (sums[facets.items[i].index] != 0) {
            facets.items[kept++] = facets.items[i];
        }
    }
    for (size_t i = 0; i < kept; i++) {
        sums[facets.items[i].index] = 0;
    }
    job->boundaries[members[0]] = (ndt_cells){facets.items, kept};
    ndt_cell_flags_raise(&job->needed, job->boundaries[members[0]]);
    return NDT_OK;
}

static ndt_status sum_groups(removal *job) {
    uint32_t *keys = NDT_NEW(job->arena, uint32_t, job->above);
    int *sums =
        NDT_NEW_ZEROED(job->arena, int, ndt_complex_cell_count(job->complex, job->dimension));
    job->boundaries = NDT_NEW_ZEROED(job->arena, ndt_cells, job->above);
    if (!keys || !sums || !job->boundaries) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < job->above; i++) {
        keys[i] = ndt_sides_group(job->sides, i);
    }
    ndt_lists groups;
    uint32_t *members = NULL;
    NDT_TRY(ndt_group_by_key(job->arena, keys, job->above, job->above, &groups, &members));
    for (uint32_t i = 0; i < job->above; i++) {
        if (ndt_list_size(groups, i) > 1) {
            NDT_TRY(sum_group(job, members + groups.start[i], ndt_list_size(groups, i), sums));
        } else if (ndt_list_size(groups, i) == 1) {
            ndt_cell_flags_raise(&job->needed, facets_above(job, i));
        }
    }
    return NDT_OK;
}

/* What lay only on cells that go, goes too, unless a feature owns it. */
static void drop_the_unneeded(removal *job) {
    const ndt_complex *complex = job->complex;
    for (size_t i = 0; i < complex->features.count; i++) {
        ndt_cell_flags_raise(&job->needed, complex->features.items[i].stated.cells);
    }
    for (int dimension = job->dimension; dimension >= 0; dimension--) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(complex, dimension); i++) {
            ndt_cell cell = ndt_cell_at(dimension, i);
            bool *gone = &job->gone.of[dimension][i];
            *gone |= ndt_record_of(complex, cell)->uses > 0 && !job->needed.of[dimension][i];
            if (!*gone) {
                ndt_cell_flags_raise(&job->needed, ndt_complex_facets(complex, cell));
            }
        }
    }
}

static ndt_status merge(ndt_rewrite *rewrite, ndt_cell cell, ndt_cells boundary) {
    ndt_cell_plan plan = {&boundary, 1, NDT_BRIDGED, .number = cell.index};
    NDT_TRY(ndt_rewrite_images(rewrite, boundary, &boundary));
    if (boundary.count == 0) {
        return ndt_refuse_cell(rewrite->old, &plan, cell.dimension, "has no boundary", &cell);
    }
    ndt_cell merged;
    NDT_TRY(ndt_complex_store(rewrite->made, plan, &merged));
    return ndt_rewrite_set_image(rewrite, cell, merged);
}

static ndt_status remove_rule(ndt_rewrite *rewrite, ndt_cell cell, void *data) {
    removal *job = data;
    bool above = cell.dimension == job->dimension + 1;
    uint32_t first = above ? ndt_sides_group(job->sides, cell.index) : cell.index;
    if (job->gone.of[cell.dimension][first]) {
        return NDT_OK;
    }
    if (!above || !job->boundaries[first].items) {
        return ndt_rewrite_copy(rewrite, cell);
    }
    if (first == cell.index) {
        return merge(rewrite, cell, job->boundaries[first]);
    }
    ndt_cell merged = rewrite->images[cell.dimension][first].items[0];
    return ndt_rewrite_set_image(rewrite, cell,
                                 ndt_reversed_if(merged, ndt_sides_turned(job->sides, cell.index)));
}

static ndt_status remove_cells(ndt_complex *complex, ndt_arena *arena, ndt_cells cells) {
    int dimension = cells.items[0].dimension;
    NDT_TRY(ndt_complex_check_cells(complex, cells, dimension));
    for (size_t i = 0; i < cells.count; i++) {
        uint32_t uses = ndt_record_of(complex, cells.items[i])->uses;
        if (uses > 2) {
            return NDT_FAIL(complex->context, NDT_NOT_APPLICABLE,
                            "%d-cell %u cannot be removed, as it bounds %u cells", dimension,
                            cells.items[i].index, uses);
        }
    }
    removal job = {complex, arena, dimension,
                   .above = ndt_complex_cell_count(complex, dimension + 1)};
    NDT_TRY(ndt_cell_flags_create(arena, complex, &job.gone));
    NDT_TRY(ndt_cell_flags_create(arena, complex, &job.needed));
    ndt_cell_flags_raise(&job.gone, cells);
    NDT_TRY(find_groups(&job));
    NDT_TRY(sum_groups(&job));
    drop_the_unneeded(&job);
    return ndt_complex_rewrite(complex, arena, remove_rule, &job);
}

ndt_status ndt_complex_remove_cells(ndt_complex *complex, ndt_cells cells) {
    ndt_arena arena = {.context = complex->context};
    ndt_status status = cells.count > 0 ? remove_cells(complex, &arena, cells) : NDT_OK;
    ndt_arena_release(&arena);
    return status;
}
