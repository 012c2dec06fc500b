/* A table from names to numbers. It refers to the names' bytes, which must outlive it. */
#ifndef NDT_BASE_NAMES_H
#define NDT_BASE_NAMES_H

#include "base/array.h"
#include "base/hash.h"
#include "base/text.h"

typedef struct ndt_name {
    ndt_text text;
    uint32_t number;
} ndt_name;

/* A zeroed table is empty. */
typedef struct ndt_names {
    NDT_ARRAY(ndt_name) list;
    ndt_table table;
} ndt_names;

/* The number of a name, or NDT_NONE. */
uint32_t ndt_names_find(const ndt_names *names, ndt_text text);

/* Gives a new name the number `fresh`. Either way `*number` becomes the name's number. */
ndt_status ndt_names_intern(ndt_arena *arena, ndt_names *names, ndt_text text, uint32_t fresh,
                            uint32_t *number);

#endif
