/* Round, validate, change something near each error, and repeat: first for each part by itself,
 * which is cheap, and then for all together. A search that fails is undone.
 *
 * Points that are exactly snap_tol apart stay two, but a reader that computes in doubles may join
 * them. So each search is first a wary one, for a rounding that is valid either way. */
#include "repair/fitting.h"
#include "validate/feature.h"

enum {
    PART_ATTEMPTS = 96,
    JOINT_ATTEMPTS = 32,
};

typedef struct search {
    const ndt_fitting *fitting;
    ndt_parts parts;
    bool wary, knows_exact;
    bool inherent[NDT_CODE_LIMIT]; /* the codes of the exact parts */
    ndt_draft draft;
    ndt_verdict damage; /* the errors of the draft that have other codes */
    ndt_code first_inherent;
} search;

/* Each geometry is an object whose id is its position, which is how an error leads back to it. */
static ndt_status judge(search *job, const ndt_rules *rules, ndt_verdict *verdict) {
    const ndt_fitting *fitting = job->fitting;
    ndt_draft_form form = rules == &fitting->exact_rules ? NDT_EXACT_DRAFT : NDT_ROUNDED_DRAFT;
    ndt_arena *arena = fitting->scratch;
    ndt_arena_clear(arena);
    NDT_TRY(ndt_progress(arena->context, 0, 0));
    NDT_TRY(ndt_draft_parts(fitting, job->parts, form, arena, &job->draft));
    uint32_t count = (uint32_t)job->draft.geometries.count;
    ndt_object *objects = NDT_NEW(arena, ndt_object, count);
    NDT_TRY(objects ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++) {
        const ndt_drafted *drafted = &job->draft.geometries.items[i];
        const char *id = ndt_format(arena, "%u", (unsigned)i);
        NDT_TRY(id ? NDT_OK : NDT_OUT_OF_MEMORY);
        objects[i] = (ndt_object){ndt_text_of(id), drafted->part->object->type,
                                  .geometries = &drafted->geometry, .geometry_count = 1};
    }
    *verdict = (ndt_verdict){0};
    ndt_arena work = {.context = arena->context};
    ndt_check check = {rules, &work, arena, .map = fitting->map};
    ndt_feature feature = {objects, count, .vertices = &job->draft.vertices};
    ndt_status status =
        count > 0 ? ndt_check_feature(&check, &feature, &(ndt_templates){0}, verdict) : NDT_OK;
    ndt_arena_release(&work);
    return status;
}

static ndt_status find_damage_by(search *job, const ndt_rules *rules) {
    ndt_verdict verdict;
    NDT_TRY(judge(job, rules, &verdict));
    if (verdict.error_count > 0 && !job->knows_exact) {
        NDT_TRY(judge(job, &job->fitting->exact_rules, &verdict));
        for (size_t i = 0; i < verdict.error_count; i++) {
            job->inherent[verdict.errors[i].code] = true;
        }
        job->knows_exact = true;
        NDT_TRY(judge(job, rules, &verdict));
    }
    ndt_error *errors = NDT_NEW(job->fitting->scratch, ndt_error, verdict.error_count);
    job->damage = (ndt_verdict){.errors = errors};
    job->first_inherent = 0;
    for (size_t i = 0; errors && i < verdict.error_count; i++) {
        if (!job->inherent[verdict.errors[i].code]) {
            errors[job->damage.error_count++] = verdict.errors[i];
        } else if (!job->first_inherent) {
            job->first_inherent = verdict.errors[i].code;
        }
    }
    return errors ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status find_damage(search *job) {
    NDT_TRY(find_damage_by(job, &job->fitting->rules));
    ndt_code inherent = job->first_inherent;
    if (job->wary && job->damage.error_count == 0) {
        NDT_TRY(find_damage_by(job, &job->fitting->wary_rules));
        job->first_inherent = inherent;
    }
    return NDT_OK;
}

/* Copies the places of the parts' corners to `saved` if that is not NULL, or back; and counts them.
 */
static size_t copy_places(const search *job, double (*saved)[3], bool back) {
    size_t count = 0;
    for (const ndt_part *part = job->parts.items; part < job->parts.items + job->parts.count;
         part++) {
        for (const uint32_t *at = ndt_part_corners(part, false); at < ndt_part_corners(part, true);
             at++, count++) {
            double *place = job->fitting->sites[*at].at;
            if (saved) {
                memcpy(back ? place : saved[count], back ? saved[count] : place, sizeof *saved);
            }
        }
    }
    return count;
}

static ndt_status shake_until_sound(search *job, unsigned attempts) {
    bool changed = true;
    for (unsigned i = 0; changed && job->damage.error_count > 0 && i < attempts; i++) {
        NDT_TRY(ndt_shake_draft(job->fitting, job->parts, &job->draft, &job->damage,
                                (double)i / attempts, i, &changed));
        NDT_TRY(changed ? find_damage(job) : NDT_OK);
    }
    return NDT_OK;
}

/* `*damage` becomes 0, or else a code of the damage that is left. */
static ndt_status search_once(search *job, unsigned attempts, ndt_code *damage) {
    ndt_context *context = job->fitting->scratch->context;
    NDT_TRY(find_damage(job));
    *damage = job->damage.error_count > 0 ? job->damage.errors[0].code : 0;
    if (!*damage) {
        return NDT_OK;
    }
    double(*saved)[3] =
        ndt_heap_resize(context, NULL, copy_places(job, NULL, false), sizeof *saved);
    NDT_TRY(saved ? NDT_OK : NDT_OUT_OF_MEMORY);
    copy_places(job, saved, false);
    ndt_status status = shake_until_sound(job, attempts);
    if (job->damage.error_count > 0) {
        copy_places(job, saved, true);
    } else {
        *damage = 0;
    }
    ndt_heap_free(context, saved);
    return status;
}

static ndt_status mend(search *job, unsigned attempts, ndt_code *damage) {
    job->wary = true;
    NDT_TRY(search_once(job, attempts, damage));
    job->wary = false;
    return *damage ? search_once(job, attempts, damage) : NDT_OK;
}

static void settle(const ndt_fitting *fitting, const ndt_part *part) {
    for (const uint32_t *at = ndt_part_corners(part, false); at < ndt_part_corners(part, true);
         at++) {
        fitting->sites[*at].settled = true;
    }
}

static ndt_status mend_each(const ndt_fitting *fitting, ndt_parts parts, ndt_outcome *outcome) {
    for (ndt_part *part = parts.items; part < parts.items + parts.count; part++) {
        ndt_code damage = 0;
        NDT_TRY(mend(&(search){fitting, .parts = {part, 1}}, PART_ATTEMPTS, &damage));
        if (damage) {
            part->as_is = true;
            outcome->damage = outcome->failures++ == 0 ? damage : outcome->damage;
        } else {
            settle(fitting, part);
        }
    }
    return NDT_OK;
}

ndt_status ndt_mend_parts(const ndt_fitting *fitting, ndt_parts parts, ndt_outcome *outcome) {
    search all = {fitting, .parts = parts, .wary = true};
    *outcome = (ndt_outcome){0};
    NDT_TRY(find_damage(&all));
    /* One part's inherent code must not excuse the same in another. */
    if (all.damage.error_count > 0 || all.first_inherent) {
        NDT_TRY(mend_each(fitting, parts, outcome));
        NDT_TRY(outcome->damage ? NDT_OK : mend(&all, JOINT_ATTEMPTS, &outcome->damage));
        outcome->failures += outcome->damage && outcome->failures == 0;
        outcome->inherent = all.first_inherent;
    }
    for (size_t i = 0; i < parts.count; i++) {
        settle(fitting, &parts.items[i]);
    }
    return NDT_OK;
}
