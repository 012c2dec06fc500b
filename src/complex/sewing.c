/* From boundary lists to the map.
 *
 * Each cell that bounds nothing gets a block of darts: the blocks of its facets, one after another,
 * and so on down to one dart for an edge. So two copies of a cell are laid out alike, and where
 * they are opposite they are sewn by linking the darts at equal offsets. Inside a k-cell that joins
 * its facets by beta k-1; between two k-cells that bound nothing, it is beta k. How a cell is sewn
 * inside depends on that cell alone, which is why the map axioms hold for any lists. */
#include "complex/ridges.h"
#include "map/darts.h"

/* Two runs of darts, by their offsets in a cell. In a face, `from` is followed by `to`. */
typedef struct seam {
    uint32_t from, to, length;
} seam;

typedef struct block {
    ndt_cell cell; /* oriented as its darts are */
    ndt_dart first;
} block;

struct ndt_sewing {
    ndt_arena arena;
    ndt_map *map;
    NDT_ARRAY(block) blocks;                  /* in the order of their darts */
    uint32_t *offsets[NDT_MAX_DIMENSION + 1]; /* of each facet's darts, beside a level's facets */
    ndt_dart *dart_of[NDT_MAX_DIMENSION + 1]; /* each cell */
};

typedef struct sewer {
    const ndt_complex *complex;
    ndt_sewing *sewing;
    ndt_arena *arena, *scratch;
    NDT_ARRAY(seam) seams;
    uint32_t *first_seam[NDT_MAX_DIMENSION + 1]; /* of each cell, and one more */
} sewer;

static const uint32_t *offsets_in(const ndt_complex *complex, const ndt_sewing *sewing,
                                  ndt_cell cell) {
    return sewing->offsets[cell.dimension] + ndt_record_of(complex, cell)->first;
}

/* Pairs the uses of a ridge like brackets on a circle: one that is reversed opens. */
static ndt_status pair_uses(sewer *job, const ndt_ridges *ridges, uint32_t ridge, uint32_t offset) {
    uint32_t count = ndt_list_size(ridges->lists, ridge), start = 0;
    uint32_t *open = NDT_NEW(job->scratch, uint32_t, count);
    if (!open) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0, depth = 0; i < count; i++) {
        if (ndt_ridge_member(ridges, ridge, i)->ridge.reversed) {
            depth++;
        } else if (depth > 0) {
            depth--;
        } else {
            start = i + 1;
        }
    }
    for (uint32_t i = start, depth = 0; i < start + count; i++) {
        const ndt_ridge_use *use = ndt_ridge_member(ridges, ridge, i < count ? i : i - count);
        if (use->ridge.reversed) {
            open[depth++] = use->dart;
        } else {
            uint32_t length = NDT_MAX(ndt_record_of(job->complex, use->ridge)->darts, 1);
            NDT_TRY(NDT_PUSH(job->arena, &job->seams,
                             (seam){offset + use->dart, offset + open[--depth], length}));
        }
    }
    return NDT_OK;
}

static ndt_status find_seams(sewer *job, ndt_cell cell) {
    const ndt_complex *complex = job->complex;
    const uint32_t *offset = offsets_in(complex, job->sewing, cell);
    for (size_t i = 0; i <= ndt_complex_hole_count(complex, cell); i++) {
        ndt_ridges ridges;
        NDT_TRY(ndt_ridges_find(job->scratch, complex, ndt_complex_boundary(complex, cell, i),
                                &ridges));
        for (uint32_t ridge = 0; ridge < ridges.lists.count; ridge++) {
            if (ndt_list_size(ridges.lists, ridge) > 2) {
                NDT_TRY(ndt_ridges_sort(job->scratch, complex, &ridges, ridge, &cell));
            }
            NDT_TRY(pair_uses(job, &ridges, ridge, *offset));
        }
        offset += ridges.facets.count;
        ndt_arena_clear(job->scratch);
    }
    return NDT_OK;
}

static ndt_status plan_level(sewer *job, int dimension) {
    const ndt_level *level = &job->complex->levels[dimension];
    ndt_sewing *sewing = job->sewing;
    uint32_t *offset = NDT_NEW(&sewing->arena, uint32_t, level->facets.count);
    uint32_t *first_seam = NDT_NEW(job->arena, uint32_t, level->cells.count + 1);
    if (!offset || !first_seam) {
        return NDT_OUT_OF_MEMORY;
    }
    sewing->offsets[dimension] = offset;
    job->first_seam[dimension] = first_seam;
    first_seam[0] = (uint32_t)job->seams.count;
    for (uint32_t i = 0; i < level->cells.count; i++) {
        ndt_cells facets = ndt_facets_of(job->complex, ndt_cell_at(dimension, i));
        for (uint32_t j = 0, darts = 0; j < facets.count; j++) {
            *offset++ = darts;
            darts += ndt_record_of(job->complex, facets.items[j])->darts;
        }
        NDT_TRY(find_seams(job, ndt_cell_at(dimension, i)));
        first_seam[i + 1] = (uint32_t)job->seams.count;
    }
    return NDT_OK;
}

static void link_runs(ndt_map *map, int beta, ndt_dart from, ndt_dart to, uint32_t length) {
    for (uint32_t i = 0; i < length; i++) {
        ndt_dart_link(map, beta, from + i, to + i);
    }
}

static uint32_t start_of(const ndt_complex *complex, ndt_cell edge) {
    return ndt_facets_of(complex, edge).items[edge.reversed].index;
}

/* Sews one copy of a cell, whose darts start at `first`, inside. */
static void lay(const sewer *job, ndt_cell cell, ndt_dart first) {
    ndt_sewing *sewing = job->sewing;
    sewing->dart_of[cell.dimension][cell.index] = first;
    if (cell.dimension == 1) {
        sewing->dart_of[0][start_of(job->complex, cell)] = first;
    }
    if (cell.dimension < 2) {
        return;
    }
    ndt_cells facets = ndt_facets_of(job->complex, cell);
    const uint32_t *offsets = offsets_in(job->complex, sewing, cell);
    for (size_t i = 0; i < facets.count; i++) {
        lay(job, ndt_reversed_if(facets.items[i], cell.reversed), first + offsets[i]);
    }
    const uint32_t *range = job->first_seam[cell.dimension] + cell.index;
    for (uint32_t i = range[0]; i < range[1]; i++) {
        seam run = job->seams.items[i];
        link_runs(sewing->map, cell.dimension - 1, first + (cell.reversed ? run.to : run.from),
                  first + (cell.reversed ? run.from : run.to), run.length);
    }
}

/* A facet of a block that has found no neighbour yet. */
typedef struct open_facet {
    bool is_open, reversed;
    uint32_t block;
    ndt_dart first;
} open_facet;

/* A lone edge has a dart that leaves each of its ends, the start first. */
static void join_edges(const sewer *job, const block *blocks, uint32_t count, open_facet *open) {
    ndt_map *map = job->sewing->map;
    for (const block *edge = blocks; edge < blocks + count; edge++) {
        lay(job, ndt_reversed_if(edge->cell, true), edge->first + 1);
        ndt_dart_link(map, 2, edge->first, edge->first + 1);
        for (uint32_t end = 0; end < 2; end++) {
            open_facet *other = &open[ndt_facets_of(job->complex, edge->cell).items[end].index];
            if (other->is_open) {
                ndt_dart_link(map, 1, other->first + !other->reversed, edge->first + end);
                ndt_dart_link(map, 1, edge->first + !end, other->first + other->reversed);
            }
            *other = (open_facet){!other->is_open, end, .first = edge->first};
        }
    }
}

/* Sews blocks in pairs along their facets. Those below the space's dimension are turned to fit. */
static ndt_status join_cells(const sewer *job, block *blocks, uint32_t count, open_facet *open) {
    uint32_t *sides = ndt_sets_create(job->scratch, 2 * count);
    if (!sides) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        ndt_cell cell = blocks[i].cell;
        ndt_cells facets = ndt_facets_of(job->complex, cell);
        for (size_t j = 0; j < facets.count; j++) {
            ndt_cell facet = facets.items[j];
            ndt_dart first = blocks[i].first + offsets_in(job->complex, job->sewing, cell)[j];
            open_facet *other = &open[facet.index];
            bool alike = other->reversed == facet.reversed;
            if (!other->is_open) {
                *other = (open_facet){true, facet.reversed, i, first};
            } else if (cell.dimension == job->complex->space
                           ? !alike
                           : ndt_sides_tie(sides, other->block, i, alike)) {
                link_runs(job->sewing->map, cell.dimension, other->first, first,
                          ndt_record_of(job->complex, facet)->darts);
                other->is_open = false;
            }
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        blocks[i].cell.reversed = ndt_sides_turned(sides, i);
    }
    return NDT_OK;
}

static ndt_status sew_level(sewer *job, int dimension, ndt_dart *next) {
    const ndt_level *level = &job->complex->levels[dimension];
    ndt_sewing *sewing = job->sewing;
    size_t earlier = sewing->blocks.count;
    for (uint32_t i = 0; i < level->cells.count; i++) {
        if (level->cells.items[i].uses == 0) {
            NDT_TRY(NDT_PUSH(&sewing->arena, &sewing->blocks,
                             (block){ndt_cell_at(dimension, i), *next}));
            *next += ndt_lone_darts(&level->cells.items[i], dimension);
        }
    }
    uint32_t count = (uint32_t)(sewing->blocks.count - earlier);
    if (count == 0) {
        return NDT_OK;
    }
    block *blocks = sewing->blocks.items + earlier;
    open_facet *open = NDT_NEW_ZEROED(job->scratch, open_facet,
                                      ndt_complex_cell_count(job->complex, dimension - 1));
    if (!open) {
        return NDT_OUT_OF_MEMORY;
    }
    if (dimension == 1) {
        join_edges(job, blocks, count, open);
    } else if (dimension > 1) {
        NDT_TRY(join_cells(job, blocks, count, open));
    }
    for (uint32_t i = 0; i < count; i++) {
        lay(job, blocks[i].cell, blocks[i].first);
    }
    ndt_arena_clear(job->scratch);
    return NDT_OK;
}

static ndt_status sew(sewer *job) {
    const ndt_complex *complex = job->complex;
    ndt_sewing *sewing = job->sewing;
    int top = ndt_complex_dimension(complex);
    ndt_dart next = 0;
    NDT_TRY(NDT_RESERVE(job->arena, &job->seams, complex->levels[2].facets.count + 1));
    NDT_TRY(ndt_map_create(complex->context, NDT_MAX(top, 2), &sewing->map));
    NDT_TRY(ndt_map_reserve(sewing->map, (uint32_t)complex->darts));
    NDT_TRY(ndt_dart_extend(sewing->map, (uint32_t)complex->darts, &next));
    for (int dimension = 0; dimension <= top; dimension++) {
        sewing->dart_of[dimension] =
            NDT_NEW(&sewing->arena, ndt_dart, complex->levels[dimension].cells.count);
        if (!sewing->dart_of[dimension]) {
            return NDT_OUT_OF_MEMORY;
        }
        if (dimension >= 2) {
            NDT_TRY(plan_level(job, dimension));
        }
    }
    for (int dimension = top; dimension >= 0; dimension--) {
        NDT_TRY(sew_level(job, dimension, &next));
    }
    return NDT_OK;
}

void ndt_complex_unsew(ndt_complex *complex) {
    if (complex->sewing) {
        ndt_map_destroy(complex->sewing->map);
        ndt_arena_release(&complex->sewing->arena);
        ndt_heap_free(complex->context, complex->sewing);
        complex->sewing = NULL;
    }
}

ndt_status ndt_complex_map(ndt_complex *complex, const ndt_map **map) {
    *map = NULL;
    if (!complex->sewing) {
        complex->sewing = ndt_heap_zeroed(complex->context, 1, sizeof *complex->sewing);
        if (!complex->sewing) {
            return NDT_OUT_OF_MEMORY;
        }
        ndt_arena arena = {.context = complex->context}, scratch = arena;
        complex->sewing->arena = arena;
        ndt_status status = sew(&(sewer){complex, complex->sewing, &arena, .scratch = &scratch});
        ndt_arena_release(&arena);
        ndt_arena_release(&scratch);
        if (status != NDT_OK) {
            ndt_complex_unsew(complex);
            return status;
        }
    }
    *map = complex->sewing->map;
    return NDT_OK;
}

ndt_dart ndt_complex_dart_of(const ndt_complex *complex, ndt_cell cell) {
    return complex->sewing->dart_of[cell.dimension][cell.index];
}

/* The last of `count` rising numbers, `stride` bytes apart, that is not above `value`. */
static size_t last_up_to(const uint32_t *numbers, size_t stride, size_t count, uint32_t value) {
    size_t low = 0;
    for (; count > 1; count -= count / 2) {
        low += numbers[(low + count / 2) * (stride / sizeof *numbers)] <= value ? count / 2 : 0;
    }
    return low;
}

bool ndt_complex_cell_of(const ndt_complex *complex, ndt_dart dart, int dimension, ndt_cell *cell) {
    const ndt_sewing *sewing = complex->sewing;
    const block *home = sewing->blocks.items;
    home += last_up_to(&home->first, sizeof *home, sewing->blocks.count, dart);
    uint32_t offset = dart - home->first;
    *cell = ndt_reversed_if(home->cell, home->cell.dimension == 1 && offset == 1);
    while (cell->dimension > NDT_MAX(dimension, 1)) {
        ndt_cells facets = ndt_facets_of(complex, *cell);
        const uint32_t *offsets = offsets_in(complex, sewing, *cell);
        size_t facet = last_up_to(offsets, sizeof *offsets, facets.count, offset);
        offset -= offsets[facet];
        *cell = ndt_reversed_if(facets.items[facet], cell->reversed);
    }
    if (dimension == 0 && cell->dimension == 1) {
        *cell = ndt_cell_at(0, start_of(complex, *cell));
    }
    return cell->dimension == dimension;
}
