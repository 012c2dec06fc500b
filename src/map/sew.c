/* Linking and sewing. To sew is to link one pair of flags, and then every pair that the axioms
 * demand: those reached from both sides by the same alpha, of the ones that must commute with the
 * new link. The links themselves mark what is done. */
#include "map/draft.h"
#include "map/layers.h"

enum {
    SMALL_FACET = 256, /* darts */
};

/* The alpha behind beta_i, and the flag of `dart` at which it starts. */
static int alpha_behind(int i) {
    return NDT_MAX(i, 1);
}

static ndt_flag flag_behind(int i, ndt_dart dart) {
    return i == 0 ? ndt_start_of(dart) : ndt_end_of(dart);
}

static ndt_status require_beta(const ndt_map *map, int i, ndt_dart dart) {
    NDT_TRY(ndt_require_dimension(map, i, 0));
    return ndt_require_dart(map, dart);
}

static ndt_status require_pair(const ndt_map *map, int i, ndt_dart a, ndt_dart b) {
    NDT_TRY(require_beta(map, i, a));
    return ndt_require_dart(map, b);
}

static bool are_free(const ndt_map *map, int i, ndt_dart a, ndt_dart b) {
    return ndt_dart_beta(map, i, a) == NDT_NO_DART &&
           ndt_dart_beta(map, ndt_inverse_beta(i), b) == NDT_NO_DART;
}

static bool may_link(const ndt_map *map, int i, ndt_dart a, ndt_dart b) {
    return are_free(map, i, a, b) && (i < 2 || a != b);
}

static ndt_status draft_link(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(require_pair(draft->map, request->i, request->a, request->b));
    if (!are_free(draft->map, request->i, request->a, request->b)) {
        ndt_draft_refuse(draft, "a dart is not free");
    }
    ndt_flag flag = flag_behind(request->i, request->a);
    ndt_draft_link(draft, alpha_behind(request->i), flag, ndt_facing(flag, request->b));
    return NDT_OK;
}

static ndt_status draft_unlink(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(require_beta(draft->map, request->i, request->a));
    if (ndt_dart_beta(draft->map, request->i, request->a) == NDT_NO_DART) {
        ndt_draft_refuse(draft, "the dart is free already");
    }
    ndt_draft_link(draft, alpha_behind(request->i), flag_behind(request->i, request->a),
                   NDT_NO_FLAG);
    return NDT_OK;
}

/* Makes alpha_i(a) = b, where `b` is NDT_NO_FLAG for unsewing. Returns whether that is news. */
static bool follow(ndt_draft *draft, int i, ndt_flag a, ndt_flag b, bool sewing) {
    if (sewing && (a == NDT_NO_FLAG) != (b == NDT_NO_FLAG)) {
        ndt_draft_refuse(draft, "the facets differ in shape");
    }
    ndt_flag now = ndt_draft_alpha(draft, i, a);
    if (now == b) {
        return false;
    }
    if (sewing && (now != NDT_NO_FLAG || ndt_draft_alpha(draft, i, b) != NDT_NO_FLAG)) {
        ndt_draft_refuse(draft, "the facets differ in shape");
    }
    ndt_draft_link(draft, i, a, b);
    return true;
}

/* Spreads over the facet what was done to one flag. */
static void spread(ndt_draft *draft, int i, ndt_flag first, bool sewing) {
    const ndt_map *map = draft->map;
    ndt_indices queue = {0};
    ndt_draft_push(draft, &queue, first);
    for (size_t at = 0; at < queue.count; at++) {
        ndt_flag a = queue.items[at], b = ndt_draft_alpha(draft, i, a);
        for (int j = 1; j <= map->dimension; j++) {
            /* Both halves of a dart share a link from alpha_2 up, but only alpha_1 parts them. */
            int halves = !ndt_must_commute(i, j) ? 0 : j == 1 ? 2 : 1;
            for (int half = 0; half < halves; half++) {
                ndt_flag next = ndt_alpha(map, j, half ? ndt_alpha(map, 0, a) : a);
                ndt_flag partner = ndt_alpha(map, j, half ? ndt_alpha(map, 0, b) : b);
                if (follow(draft, i, next, partner, sewing)) {
                    ndt_draft_push(draft, &queue, next);
                }
            }
        }
    }
}

static ndt_status draft_sew(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(draft_link(draft, request));
    spread(draft, alpha_behind(request->i), flag_behind(request->i, request->a), true);
    return NDT_OK;
}

static ndt_status draft_unsew(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(draft_unlink(draft, request));
    spread(draft, alpha_behind(request->i), flag_behind(request->i, request->a), false);
    return NDT_OK;
}

static ndt_status draft_erase(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(ndt_require_dart(draft->map, request->a));
    ndt_draft_erase(draft, request->a);
    return NDT_OK;
}

ndt_status ndt_map_link(ndt_map *map, int i, ndt_dart a, ndt_dart b) {
    NDT_TRY(require_pair(map, i, a, b));
    /* Builders link every dart before they add attributes, and need no draft for that. */
    if (!ndt_has_attributes(map) && may_link(map, i, a, b)) {
        ndt_dart_link(map, i, a, b);
        return NDT_OK;
    }
    return ndt_perform(map, draft_link, (ndt_request){.i = i, .a = a, .b = b}, NDT_NOT_SEWABLE,
                       NULL);
}

ndt_status ndt_map_unlink(ndt_map *map, int i, ndt_dart dart) {
    return ndt_perform(map, draft_unlink, (ndt_request){.i = i, .a = dart}, NDT_NOT_APPLICABLE,
                       NULL);
}

ndt_status ndt_map_erase_dart(ndt_map *map, ndt_dart dart) {
    return ndt_perform(map, draft_erase, (ndt_request){.a = dart}, NDT_NOT_APPLICABLE, NULL);
}

ndt_status ndt_map_is_sewable(const ndt_map *map, int i, ndt_dart a, ndt_dart b, bool *sewable) {
    return ndt_foretell(map, draft_sew, (ndt_request){.i = i, .a = a, .b = b}, sewable);
}

/* The common sewing, of small facets that have no attributes yet, needs no draft: this links them
 * in place, and takes the links back if it meets anything else. Returns whether it sewed. */
static bool sew_small_facet(ndt_map map, int i, ndt_dart a, ndt_dart b) {
    ndt_dart linked[SMALL_FACET];
    size_t count = 0;
    bool fits = true;
    ndt_dart_link(&map, i, linked[count++] = a, b);
    for (size_t at = 0; fits && at < count; at++) {
        const ndt_dart *here = ndt_dart_row(&map, linked[at]), *there = ndt_dart_row(&map, here[i]);
        for (int j = 0; fits && j <= map.dimension; j++) {
            if (!ndt_must_commute(i, alpha_behind(j))) {
                continue;
            }
            a = here[j];
            b = there[ndt_inverse_beta(j)];
            if (a == NDT_NO_DART || b == NDT_NO_DART) {
                fits = a == b;
            } else if (ndt_dart_beta(&map, i, a) != b) {
                fits = count < SMALL_FACET && may_link(&map, i, a, b);
                if (fits) {
                    ndt_dart_link(&map, i, linked[count++] = a, b);
                }
            }
        }
    }
    for (size_t at = 0; !fits && at < count; at++) {
        ndt_dart *row = ndt_dart_row(&map, linked[at]);
        ndt_dart_row(&map, row[i])[i] = NDT_NO_DART;
        row[i] = NDT_NO_DART;
    }
    return fits;
}

ndt_status ndt_map_sew(ndt_map *map, int i, ndt_dart a, ndt_dart b) {
    NDT_TRY(require_pair(map, i, a, b));
    if (i >= 2 && !ndt_has_attributes(map) && may_link(map, i, a, b) &&
        sew_small_facet(*map, i, a, b)) {
        return NDT_OK;
    }
    return ndt_perform(map, draft_sew, (ndt_request){.i = i, .a = a, .b = b}, NDT_NOT_SEWABLE,
                       NULL);
}

ndt_status ndt_map_unsew(ndt_map *map, int i, ndt_dart dart) {
    return ndt_perform(map, draft_unsew, (ndt_request){.i = i, .a = dart}, NDT_NOT_APPLICABLE,
                       NULL);
}
