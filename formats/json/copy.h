/* Copies JSON that was kept as text, on one line and without white space. */
#ifndef NDT_FORMATS_JSON_COPY_H
#define NDT_FORMATS_JSON_COPY_H

#include "base/output.h"

/* An index that the copy has come to. */
typedef struct ndt_json_spot {
    ndt_text name; /* of the latest member, as it is written */
    bool first;    /* whether it starts a list */
    uint32_t index;
} ndt_json_spot;

/* May change the index; NDT_NONE is written as null. */
typedef ndt_status ndt_json_renumbering(void *data, ndt_json_spot *spot);

void ndt_json_copy(ndt_output *output, ndt_text json);

/* The same, but each whole number that can be an index passes through `renumber`. */
ndt_status ndt_json_copy_renumbered(ndt_output *output, ndt_text json,
                                    ndt_json_renumbering *renumber, void *data);

/* Writes an index, or null for NDT_NONE. */
void ndt_json_put_index(ndt_output *output, uint32_t index);

/* Writes a comma and the name of a further member. */
void ndt_json_put_name(ndt_output *output, ndt_text name);

#endif
