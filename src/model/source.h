/* A stream of features. Formats implement it and algorithms consume it, so neither knows the other.
 *
 * Reading has two steps, so that most of it can run on all cores: `next` only finds a feature, in
 * the file's order, and `decode` turns what it found into the model. */
#ifndef NDT_MODEL_SOURCE_H
#define NDT_MODEL_SOURCE_H

#include "model/feature.h"

/* A feature that was found and not yet decoded. */
typedef struct ndt_ticket {
    const void *data;     /* the format's own; NULL after the last feature */
    uint64_t done, total; /* progress in any unit; total is 0 if unknown */
} ndt_ticket;

/* A format's reader starts with this struct. */
struct ndt_source {
    ndt_context *context;
    ndt_dataset dataset;

    /* Finds the next feature, and keeps in `arena` whatever the ticket needs to outlast later
     * calls. One thread at a time may call it. A failure means that the file cannot be read on. */
    ndt_status (*next)(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket);

    /* Any number of threads may call this at once, and beside `next`. A malformed feature is no
     * failure: it comes back with its `fault` set. */
    ndt_status (*decode)(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                         ndt_feature *feature);

    /* Frees the source. */
    void (*close)(ndt_source *source);

    /* Whether some feature has an object with this id. Only a complex knows; else it is NULL. */
    bool (*has_object)(const ndt_source *source, ndt_text id);
};

/* `decode` for a source whose tickets point to features that are ready. */
ndt_status ndt_decode_ready(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                            ndt_feature *feature);

/* Both steps on one thread, with progress. After the last feature comes one with no objects. */
ndt_status ndt_source_read(ndt_source *source, ndt_arena *arena, ndt_feature *feature);

/* Warn, and return true, if a feature is left out for its fault, or if `lod` selected nothing. */
bool ndt_warn_if_faulty(const ndt_source *source, const ndt_feature *feature);
bool ndt_warn_if_unselected(const ndt_source *source, const char *lod, size_t selected);

#endif
