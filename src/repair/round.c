/* Rounds a complex, one feature after another. On the grid that was asked for, a vertex keeps its
 * place from feature to feature, so that neighbours still meet. A feature that cannot be mended
 * there tries finer grids, each of which holds the coarser ones. */
#include "complex/export.h"
#include "exact/rounding.h"
#include "model/grid.h"
#include "repair/fitting.h"

#include <ndtopo/round.h>

#include <math.h>

enum {
    GRID_COUNT = 4,
};

typedef struct rounded_source {
    ndt_source source;
    ndt_source *exact;
    ndt_arena arena;
    ndt_transform grids[GRID_COUNT]; /* each ten times as fine as the one before */
    NDT_ARRAY(ndt_feature) features;
    size_t next;
} rounded_source;

typedef struct rounder {
    rounded_source *made;
    ndt_fitting fitting;
    int grid_count, finest; /* that may be tried, and that was used; doubles are one grid */
    bool on_grid;
    ndt_site *sites[2];                /* on the first grid, and on any finer one */
    ndt_arena arena, feature, scratch; /* for the whole job, for one feature, and for the fitting */
    size_t damaged, refined;
} rounder;

static ndt_status place_coordinate(const ndt_fitting *fitting, uint32_t vertex, int axis) {
    ndt_site *site = &fitting->sites[vertex];
    ndt_number exact = fitting->exact->numbers[3 * (size_t)vertex + (size_t)axis], written;
    if (!fitting->grid) {
        site->at[axis] = site->target[axis] = ndt_round_number(exact);
        NDT_TRY(ndt_number_from_double(fitting->scratch, site->at[axis], &written));
        site->fixed &= ndt_number_compare(written, exact) == 0;
        return NDT_OK;
    }
    mpq_t value;
    mpq_init(value);
    ndt_number_get(value, exact);
    ndt_to_grid(value, fitting->grid, axis);
    site->target[axis] = ndt_round_rational(value);
    site->at[axis] = floor(site->target[axis] + 0.5);
    site->fixed &= mpz_cmp_ui(mpq_denref(value), 1) == 0;
    mpq_clear(value);
    return fabs(site->at[axis]) < 0x1p52
               ? NDT_OK
               : NDT_FAIL(fitting->scratch->context, NDT_LIMIT_EXCEEDED,
                          "the grid is too fine for these coordinates: they need over 15 digits");
}

/* Puts the feature's vertices on a grid, and says whether any of them has to move. */
static ndt_status place_sites(rounder *job, const ndt_indices *used, int level, bool *moves) {
    ndt_fitting *fitting = &job->fitting;
    ndt_site **sites = &job->sites[level > 0];
    *sites = *sites ? *sites : NDT_NEW_ZEROED(&job->arena, ndt_site, fitting->exact->count);
    NDT_TRY(*sites ? NDT_OK : NDT_OUT_OF_MEMORY);
    fitting->sites = *sites;
    fitting->grid = job->on_grid ? &job->made->grids[level] : NULL;
    for (size_t i = 0; i < used->count; i++) {
        ndt_site *site = &fitting->sites[used->items[i]];
        if (level > 0 || !site->placed) {
            *site = (ndt_site){.placed = true, .fixed = true};
            for (int axis = 0; axis < 3; axis++) {
                NDT_TRY(place_coordinate(fitting, used->items[i], axis));
            }
        }
        *moves |= !site->fixed;
    }
    return NDT_OK;
}

static ndt_status list_parts(ndt_arena *arena, const ndt_feature *feature, ndt_parts *parts) {
    NDT_ARRAY(ndt_part) list = {0};
    NDT_TRY(NDT_RESERVE(arena, &list, 1));
    for (uint32_t i = 0; i < feature->object_count; i++) {
        const ndt_object *object = &feature->objects[i];
        for (uint32_t j = 0; j < object->geometry_count; j++) {
            const ndt_geometry *geometry = &object->geometries[j];
            bool *split = NDT_NEW_ZEROED(arena, bool, geometry->boundaries.faces.count);
            NDT_TRY(split ? NDT_OK : NDT_OUT_OF_MEMORY);
            for (uint32_t solid = 0; solid < geometry->boundaries.solids.count; solid++) {
                NDT_TRY(NDT_PUSH(arena, &list, (ndt_part){object, geometry, solid, split, false}));
            }
        }
    }
    *parts = (ndt_parts){list.items, list.count};
    return NDT_OK;
}

/* Gives each face of the draft the label of its origin. Points keep their order. */
static ndt_status keep_labels(ndt_arena *arena, const ndt_drafted *drafted,
                              ndt_geometry *geometry) {
    bool by_corner = geometry->kind == NDT_MULTI_POINT;
    size_t count = by_corner ? ndt_corner_count(&geometry->boundaries) : drafted->origins.count;
    uint32_t *values = NDT_NEW(arena, uint32_t, count);
    for (size_t i = 0; values && i < count; i++) {
        values[i] = geometry->labels.values[by_corner ? i : drafted->origins.items[i]];
    }
    geometry->labels.values = values;
    return values ? NDT_OK : NDT_OUT_OF_MEMORY;
}

/* One way to round a feature. */
typedef struct attempt {
    ndt_feature feature;
    ndt_outcome outcome;
    size_t vanished;
    int level;
    bool moves;
} attempt;

/* Makes the feature as it now stands, to last as long as the source. */
static ndt_status keep(rounder *job, const ndt_feature *exact, ndt_parts parts, attempt *kept) {
    ndt_arena *arena = &job->made->arena;
    ndt_draft *draft = NDT_NEW(arena, ndt_draft, 1);
    ndt_object *objects =
        ndt_arena_copy(arena, exact->objects, exact->object_count, sizeof *objects);
    NDT_TRY(draft && objects
                ? ndt_draft_parts(&job->fitting, parts, NDT_ROUNDED_DRAFT, arena, draft)
                : NDT_OUT_OF_MEMORY);
    ndt_geometry *geometries = NDT_NEW(arena, ndt_geometry, draft->geometries.count);
    NDT_TRY(geometries ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < draft->geometries.count; i++) {
        const ndt_drafted *drafted = &draft->geometries.items[i];
        geometries[i] = drafted->geometry;
        NDT_TRY(geometries[i].labels.values ? keep_labels(arena, drafted, &geometries[i]) : NDT_OK);
    }
    for (uint32_t i = 0; i < exact->object_count; geometries += objects[i++].geometry_count) {
        objects[i].geometries = geometries;
    }
    kept->feature = (ndt_feature){objects, exact->object_count, .vertices = &draft->vertices};
    kept->vanished = draft->vanished;
    return NDT_OK;
}

static void report(rounder *job, const attempt *best) {
    ndt_context *context = job->arena.context;
    ndt_text id = best->feature.objects[0].id;
    bool is_damaged = best->outcome.damage && best->moves;
    ndt_code code = best->outcome.damage ? best->outcome.damage : best->outcome.inherent;
    if (code) {
        ndt_warn(context, "feature \"%.*s\" is %s (%d %s), and is written as it is", NDT_QUOTE(id),
                 is_damaged ? "broken by rounding" : "not valid even before rounding", (int)code,
                 ndt_code_name((int)code));
    }
    if (best->vanished > 0) {
        ndt_warn(context, "feature \"%.*s\" loses %zu solid%s or cavit%s too thin to be written",
                 NDT_QUOTE(id), best->vanished, best->vanished == 1 ? "" : "s",
                 best->vanished == 1 ? "y" : "ies");
    }
    /* An exact result may touch itself in many ways, but no operation bends a face. */
    job->damaged += is_damaged || code == NDT_NON_PLANAR_POLYGON_DISTANCE_PLANE ||
                    code == NDT_NON_PLANAR_POLYGON_NORMALS_DEVIATION;
    job->refined += best->level > 0;
    job->finest = NDT_MAX(job->finest, best->level);
}

static ndt_status round_feature(rounder *job, const ndt_feature *feature) {
    ndt_indices used;
    attempt best = {*feature, .outcome.failures = SIZE_MAX, .moves = true};
    NDT_TRY(ndt_feature_vertices(&job->feature, feature, &used));
    for (int level = 0; level < job->grid_count && best.outcome.failures > 0 && best.moves;
         level++) {
        attempt next = {.level = level};
        ndt_parts parts;
        ndt_status status = place_sites(job, &used, level, &next.moves);
        if (status == NDT_LIMIT_EXCEEDED && level > 0) {
            break;
        }
        NDT_TRY(status);
        NDT_TRY(list_parts(&job->feature, feature, &parts));
        NDT_TRY(ndt_mend_parts(&job->fitting, parts, &next.outcome));
        if (next.outcome.failures < best.outcome.failures) {
            best = next;
            NDT_TRY(keep(job, feature, parts, &best));
        }
    }
    report(job, &best);
    return NDT_PUSH(&job->made->arena, &job->made->features, best.feature);
}

static ndt_status take_grid(rounded_source *made, const ndt_rounding *rounding) {
    for (int axis = 0; axis < 3; axis++) {
        double scale = rounding->scale[axis], translate = rounding->translate[axis];
        if (!(fabs(scale) >= 1e-100 && fabs(scale) <= 1e100 && fabs(translate) <= 1e100)) {
            return NDT_FAIL(
                made->source.context, NDT_BAD_ARGUMENT,
                "a grid's step must be from 1e-100 to 1e100, and its origin within that");
        }
        NDT_TRY(ndt_number_from_double(&made->arena, scale, &made->grids->scale[axis]));
        NDT_TRY(ndt_number_from_double(&made->arena, translate, &made->grids->translate[axis]));
    }
    return NDT_OK;
}

static ndt_status make_grids(rounded_source *made, const ndt_rounding *rounding) {
    if (rounding->scale[0] == 0 && rounding->scale[1] == 0 && rounding->scale[2] == 0) {
        ndt_choose_grid(made->exact->dataset.vertices, made->grids);
    } else {
        NDT_TRY(take_grid(made, rounding));
    }
    ndt_status status = NDT_OK;
    mpq_t step, tenth;
    mpq_inits(step, tenth, NULL);
    mpq_set_ui(tenth, 1, 10);
    for (int level = 1; level < GRID_COUNT; level++) {
        made->grids[level] = made->grids[level - 1];
        for (int axis = 0; status == NDT_OK && axis < 3; axis++) {
            ndt_number_get(step, made->grids[level].scale[axis]);
            mpq_mul(step, step, tenth);
            status = ndt_number_from_rational(&made->arena, step, &made->grids[level].scale[axis]);
        }
    }
    mpq_clears(step, tenth, NULL);
    return status;
}

static ndt_status prepare(rounder *job, const ndt_rounding *rounding) {
    const ndt_dataset *dataset = &job->made->exact->dataset;
    ndt_validate_options options = ndt_validate_defaults();
    job->on_grid = rounding->coordinates == NDT_GRID_COORDINATES;
    job->grid_count = job->on_grid && rounding->may_refine ? GRID_COUNT : 1;
    job->fitting = (ndt_fitting){dataset->vertices, .without_holes = rounding->without_holes,
                                 .scratch = &job->scratch};
    NDT_TRY(ndt_rules_prepare(&job->arena, &options, dataset, &job->fitting.rules));
    options.snap_tol *= 1 + 0x1p-10;
    NDT_TRY(ndt_rules_prepare(&job->arena, &options, dataset, &job->fitting.wary_rules));
    options.snap_tol = 0;
    NDT_TRY(ndt_rules_prepare(&job->arena, &options, dataset, &job->fitting.exact_rules));
    NDT_TRY(ndt_map_create(job->arena.context, 2, &job->fitting.map));
    return job->on_grid ? make_grids(job->made, rounding) : NDT_OK;
}

static ndt_status round_all(rounder *job) {
    rounded_source *made = job->made;
    for (;; ndt_arena_clear(&job->feature)) {
        ndt_feature feature;
        NDT_TRY(ndt_source_read(made->exact, &job->feature, &feature));
        if (feature.object_count == 0) {
            break;
        }
        NDT_TRY(round_feature(job, &feature));
    }
    made->source.dataset = made->exact->dataset;
    made->source.dataset.vertices = NULL;
    made->source.dataset.transform = job->on_grid ? &made->grids[job->finest] : NULL;
    if (job->refined > 0) {
        ndt_warn(job->arena.context, "the grid is refined from %s to %s, which %zu feature%s",
                 ndt_double_text(ndt_round_number(made->grids[0].scale[0])).string,
                 ndt_double_text(ndt_round_number(made->grids[job->finest].scale[0])).string,
                 job->refined, job->refined == 1 ? " needs" : "s need");
    }
    return NDT_OK;
}

static ndt_status next(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket) {
    (void)arena;
    rounded_source *made = (rounded_source *)source;
    *ticket = (ndt_ticket){0};
    if (made->next < made->features.count) {
        const ndt_feature *feature = &made->features.items[made->next++];
        *ticket = (ndt_ticket){feature, made->next, made->features.count};
    }
    return NDT_OK;
}

static bool has_object(const ndt_source *source, ndt_text id) {
    const ndt_source *exact = ((const rounded_source *)source)->exact;
    return exact->has_object(exact, id);
}

static void close_source(ndt_source *source) {
    rounded_source *made = (rounded_source *)source;
    ndt_source_close(made->exact);
    ndt_arena_release(&made->arena);
    ndt_heap_free(source->context, made);
}

ndt_status ndt_complex_round(const ndt_complex *complex, const ndt_rounding *rounding,
                             ndt_source **source, size_t *damaged) {
    ndt_context *context = complex->context;
    *source = NULL;
    *damaged = 0;
    if (rounding->coordinates == NDT_EXACT_COORDINATES) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT, "exact coordinates need no rounding");
    }
    rounded_source *made = ndt_heap_zeroed(context, 1, sizeof *made);
    if (!made) {
        return NDT_OUT_OF_MEMORY;
    }
    made->source = (ndt_source){context, {0}, next, ndt_decode_ready, close_source, has_object};
    made->arena.context = context;
    rounder job = {made, .arena = made->arena, .feature = made->arena, .scratch = made->arena};
    ndt_status status = ndt_complex_export(complex, &made->exact);
    status = status == NDT_OK ? prepare(&job, rounding) : status;
    status = status == NDT_OK ? round_all(&job) : status;
    ndt_map_destroy(job.fitting.map);
    ndt_arena_release(&job.arena);
    ndt_arena_release(&job.feature);
    ndt_arena_release(&job.scratch);
    if (status != NDT_OK) {
        close_source(&made->source);
        return status;
    }
    *source = &made->source;
    *damaged = job.damaged;
    return NDT_OK;
}
