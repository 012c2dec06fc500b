/* The bounds of every feature on every new axis. They are all found before anything is made, so
 * that a feature which is left out splits none of its neighbours. */
#include "modelling/extrude.h"

#include "base/names.h"
#include "complex/notes.h"

/* How far up an attribute is looked for. Parents may form a cycle. */
enum {
    MOST_ANCESTORS = 32
};

typedef struct bound {
    const char *text;
    bool is_number;
    ndt_number number;
} bound;

typedef struct finder {
    ndt_arena *arena;
    const ndt_feature_record *records;
    ndt_names by_id;
    bound bounds[NDT_MAX_DIMENSION][2];
    size_t axes;
} finder;

static ndt_status read_bound(ndt_arena *arena, const char *text, bound *read) {
    if (!text || !*text) {
        return NDT_FAIL(arena->context, NDT_BAD_ARGUMENT, "an interval needs two bounds");
    }
    const char *why = NULL;
    ndt_status status = ndt_number_parse(arena, ndt_text_of(text), &read->number, &why);
    read->text = text;
    read->is_number = status == NDT_OK;
    if (status == NDT_LIMIT_EXCEEDED) {
        return NDT_FAIL(arena->context, NDT_BAD_ARGUMENT, "the bound %.200s %s", text, why);
    }
    return status == NDT_BAD_INPUT ? NDT_OK : status;
}

static ndt_status read_interval(ndt_arena *arena, ndt_interval interval, bound *ends) {
    NDT_TRY(read_bound(arena, interval.low, &ends[0]));
    NDT_TRY(read_bound(arena, interval.high, &ends[1]));
    if (ends[0].is_number && ends[1].is_number &&
        ndt_number_compare(ends[0].number, ends[1].number) >= 0) {
        return NDT_FAIL(arena->context, NDT_BAD_ARGUMENT,
                        "the interval from %.200s to %.200s is empty", interval.low, interval.high);
    }
    return NDT_OK;
}

static ndt_text inherited(const finder *job, const ndt_complex_feature *feature, const char *name) {
    ndt_text value = ndt_note_attribute(feature->attributes, name);
    for (int i = 0; value.size == 0 && feature->parent && i < MOST_ANCESTORS; i++) {
        uint32_t parent = ndt_names_find(&job->by_id, ndt_text_of(feature->parent));
        if (parent == NDT_NONE) {
            break;
        }
        feature = &job->records[parent].stated;
        value = ndt_note_attribute(feature->attributes, name);
    }
    return value;
}

#define LEAVE_OUT(job, feature, format, ...)                                                       \
    (ndt_warn((job)->arena->context, "feature \"%.200s\" is left out: " format, (feature)->id,     \
              __VA_ARGS__),                                                                        \
     NDT_BAD_INPUT)

/* Gives a bound that names an attribute the feature's value, as text and as a number. */
static ndt_status evaluate(const finder *job, const ndt_complex_feature *feature,
                           const bound *wanted, ndt_text *text, ndt_number *number) {
    *text = wanted->is_number ? ndt_text_of(wanted->text) : inherited(job, feature, wanted->text);
    *number = wanted->number;
    if (text->size == 0) {
        return LEAVE_OUT(job, feature, "it has no attribute \"%.200s\"", wanted->text);
    }
    const char *why = NULL;
    ndt_status status =
        wanted->is_number ? NDT_OK : ndt_note_number(job->arena, *text, number, &why);
    if (status == NDT_BAD_INPUT || status == NDT_LIMIT_EXCEEDED) {
        return LEAVE_OUT(job, feature, "its attribute \"%.200s\", %.*s, %s", wanted->text,
                         NDT_QUOTE(*text), why);
    }
    return status;
}

/* Sets the bounds of the feature that would come next, or fails with NDT_BAD_INPUT. */
static ndt_status bound_feature(const finder *job, const ndt_complex_feature *feature,
                                const ndt_extrudable *found) {
    for (size_t axis = 0; axis < job->axes; axis++) {
        const bound *wanted = job->bounds[axis];
        ndt_number *ends = found->bounds[axis] + 2 * found->features.count;
        ndt_text low, high;
        if (feature->cells.count == 0) {
            ends[0] = ends[1] = (ndt_number){0};
            continue;
        }
        NDT_TRY(evaluate(job, feature, &wanted[0], &low, &ends[0]));
        NDT_TRY(evaluate(job, feature, &wanted[1], &high, &ends[1]));
        if (ndt_number_compare(ends[0], ends[1]) >= 0) {
            return LEAVE_OUT(job, feature,
                             "its interval %.200s:%.200s, from %.*s to %.*s, is empty",
                             wanted[0].text, wanted[1].text, NDT_QUOTE(low), NDT_QUOTE(high));
        }
    }
    return NDT_OK;
}

ndt_status ndt_find_extrudable(ndt_arena *arena, const ndt_complex *input,
                               const ndt_interval *intervals, size_t count, ndt_extrudable *found,
                               size_t *faults) {
    finder job = {arena, .axes = count};
    uint32_t record_count = 0, first = 0;
    NDT_TRY(ndt_complex_records(arena, input, &job.records, &record_count));
    for (size_t axis = 0; axis < count; axis++) {
        NDT_TRY(read_interval(arena, intervals[axis], job.bounds[axis]));
        found->bounds[axis] = NDT_NEW(arena, ndt_number, 2 * (size_t)record_count);
        NDT_TRY(found->bounds[axis] ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    for (uint32_t i = 0; i < record_count; i++) {
        NDT_TRY(
            ndt_names_intern(arena, &job.by_id, ndt_text_of(job.records[i].stated.id), i, &first));
    }
    bool any_cells = false;
    for (uint32_t i = 0; i < record_count; i++) {
        ndt_status status = bound_feature(&job, &job.records[i].stated, found);
        if (status == NDT_BAD_INPUT) {
            ++*faults;
            continue;
        }
        NDT_TRY(status == NDT_OK ? NDT_PUSH(arena, &found->features, job.records[i]) : status);
        any_cells |= job.records[i].stated.cells.count > 0;
    }
    return any_cells || *faults == 0
               ? NDT_OK
               : NDT_FAIL(arena->context, NDT_BAD_INPUT, "no feature is left to extrude");
}
