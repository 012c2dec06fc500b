#include "validate/between.h"

#include "exact/rounding.h"

ndt_status ndt_stand_add(ndt_arena *arena, ndt_stand *stand, uint32_t party, const ndt_bulk *bulks,
                         size_t count) {
    NDT_TRY(stand->starts.count == 0 ? NDT_PUSH(arena, &stand->starts, 0) : NDT_OK);
    NDT_TRY(NDT_APPEND(arena, &stand->bulks, bulks, count));
    NDT_TRY(NDT_PUSH(arena, &stand->starts, (uint32_t)stand->bulks.count));
    return NDT_PUSH(arena, &stand->parties, party);
}

ndt_status ndt_hearing_error(const ndt_hearing *hearing, ndt_code code, ndt_party *party,
                             const char *path, const char *what, const ndt_assessment *fault) {
    static const char *const names[] = {"a length", "an area", "a volume", "a measure"};
    ndt_arena *arena = hearing->arena;
    const char *lod = hearing->totals->lod;
    int dimension = hearing->totals->dimension;
    if (!path || !what) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_error error = {
        .code = code,
        .path = path,
        .info = ndt_format(arena, "%s of %s %s%s%s", names[NDT_MIN(dimension, 4) - 1],
                           ndt_double_brief(fault->measure, 6).string, what, *lod ? " at LoD " : "",
                           lod),
        .location = ndt_arena_copy(arena, fault->location, (size_t)dimension, sizeof(double)),
        .location_size = dimension,
        .dimension = dimension,
        .measure = fault->measure};
    ndt_errors *errors = party ? &party->errors : hearing->dataset_errors;
    return error.info && error.location ? NDT_PUSH(arena, errors, error) : NDT_OUT_OF_MEMORY;
}
