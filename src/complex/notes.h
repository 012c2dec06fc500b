/* The attributes and semantic surfaces of a feature that is made from several. A complex keeps both
 * as JSON text, so this is where such texts are put together and looked into. */
#ifndef NDT_COMPLEX_NOTES_H
#define NDT_COMPLEX_NOTES_H

#include "base/array.h"
#include "exact/number.h"

/* A JSON list under way. A zeroed one is empty. */
typedef struct ndt_note {
    NDT_ARRAY(char) text;
    uint32_t count; /* of its items */
} ndt_note;

/* Makes the attributes {"sources": [{"id": ..., "attributes": ...}, ...]}. `attributes` may be
 * NULL. */
ndt_status ndt_note_source(ndt_arena *arena, ndt_note *note, const char *id,
                           const char *attributes);
ndt_status ndt_note_sources_end(ndt_arena *arena, ndt_note *note, const char **attributes);

/* Joins lists of surfaces, each of which may be NULL, and renumbers their parents and children. */
ndt_status ndt_note_surfaces(ndt_arena *arena, ndt_note *note, const char *surfaces);
ndt_status ndt_note_surfaces_end(ndt_arena *arena, ndt_note *note, const char **surfaces);

/* The value of a member of `attributes`, which may be NULL, as it is written; or an empty text. */
ndt_text ndt_note_attribute(const char *attributes, const char *name);

/* The members of `first`, and those of `second` whose names it does not spell the same. Either may
 * be NULL, and the result may be one of the two. */
ndt_status ndt_note_merge(ndt_arena *arena, const char *first, const char *second,
                          const char **merged);

/* Reads such a value, a number or a string that holds one, like ndt_number_parse(). */
ndt_status ndt_note_number(ndt_arena *arena, ndt_text value, ndt_number *number, const char **why);

#endif
