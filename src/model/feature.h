/* The model: features as a file states them, however broken their geometry. The one promise is
 * that every index is in range. Everything is read-only, and lives as long as the arena that it was
 * decoded into and the source that it came from. */
#ifndef NDT_MODEL_FEATURE_H
#define NDT_MODEL_FEATURE_H

#include "base/array.h"
#include "base/text.h"
#include "exact/points.h"

#include <ndtopo/model.h>

/* The type of a feature whose file gives it none. */
#define NDT_GENERIC_TYPE "GenericObject"

/* A named JSON value that the library does not interpret, kept as written. */
typedef struct ndt_member {
    ndt_text name; /* decoded */
    ndt_text json;
} ndt_member;

typedef NDT_ARRAY(ndt_member) ndt_members;

/* The k-cells of a cell complex, for one k. An edge has one boundary, of its two vertices. */
typedef struct ndt_cell_level {
    ndt_lists cells;        /* of boundaries, the outer one first */
    ndt_lists boundaries;   /* of facets */
    const uint32_t *facets; /* (k - 1)-cells, in any order */
} ndt_cell_level;

/* Boundary lists in any dimension. Orientation is implied. */
typedef struct ndt_cell_lists {
    int dimension;                                /* of the highest cells */
    ndt_cell_level levels[NDT_MAX_DIMENSION + 1]; /* by dimension, from 1 */
} ndt_cell_lists;

/* Nested lists of vertices. Every kind of geometry fills every level: a surface is one solid of one
 * shell, each line string is a face of one ring, and a MultiPoint is one such ring. */
typedef struct ndt_boundaries {
    ndt_lists solids;        /* of shells, the outer one first */
    ndt_lists shells;        /* of faces */
    ndt_lists faces;         /* of rings, the outer one first */
    ndt_lists rings;         /* of corners */
    const uint32_t *corners; /* vertices; the first of a ring is not repeated at its end */
} ndt_boundaries;

static inline uint32_t ndt_corner_count(const ndt_boundaries *boundaries) {
    return boundaries->rings.count ? boundaries->rings.start[boundaries->rings.count] : 0;
}

typedef struct ndt_geometry {
    ndt_geometry_kind kind;
    ndt_text lod;                 /* "2.2", whether the file has a string or a number; or empty */
    const ndt_vertices *vertices; /* the same for every geometry of a feature */
    ndt_boundaries boundaries;    /* for every kind but NDT_CELLS; an instance has one corner */

    struct {
        const ndt_cell_lists *lists;
        int dimension;
        const uint32_t *indices;
        uint32_t count;
    } cells; /* for NDT_CELLS */

    struct {
        uint32_t index;           /* among the dataset's templates */
        const ndt_number *matrix; /* 4 by 4, row by row, not singular */
    } instance;                   /* for NDT_INSTANCE */

    struct {
        ndt_text surfaces;      /* a JSON array */
        const uint32_t *values; /* a surface or NDT_NONE for each face, line or point; or NULL */
    } labels;                   /* from a complex; a file's semantics are among the members */

    ndt_members members; /* semantics, material, texture and whatever else */
} ndt_geometry;

typedef struct ndt_object {
    ndt_text id, type;
    uint32_t parent;     /* within the feature; NDT_NONE for its first object */
    ndt_text attributes; /* a JSON object as written, or empty */
    const ndt_geometry *geometries;
    uint32_t geometry_count;
    ndt_members members; /* all but the type, the attributes and the geometry */
} ndt_object;

/* A top-level object with its descendants. */
typedef struct ndt_feature {
    const ndt_object *objects;    /* the top-level one, then the others in the file's order */
    uint32_t object_count;        /* at least 1, even with a fault */
    const ndt_vertices *vertices; /* those of its nested lists, even if it has none */
    ndt_members members; /* what belongs to the feature as a whole, such as its appearance */

    /* NULL, or why the feature could not be read, as "FILE:LINE: cause". Only the id and the type
     * of its first object are then known. */
    const char *fault;
    ndt_text fault_object; /* the id of the object at fault, or empty */
} ndt_feature;

/* What a file says apart from its features. */
typedef struct ndt_dataset {
    const char *name;      /* of the file, for messages */
    const char *format;    /* such as "CityJSON", "CellComplex", "GeoJSON" or "OBJ" */
    int dimension;         /* of the space */
    bool is_padded;        /* the vertices are those of a plane or a line, with zeros added */
    bool states_topology;  /* equal indices, and only those, mean one vertex */
    bool implied_features; /* the file names none, so each cell of the highest dimension is one */
    const ndt_geometry *templates; /* each with vertices in its own coordinates */
    uint32_t template_count;
    const ndt_vertices *vertices;   /* of all nested lists, if they share them; or NULL */
    const ndt_transform *transform; /* or NULL */
    ndt_members members;            /* version, metadata, appearance, extensions and the like */
} ndt_dataset;

/* The vertices that a feature's nested lists use, each once and in rising order. */
ndt_status ndt_feature_vertices(ndt_arena *arena, const ndt_feature *feature, ndt_indices *used);

/* The value of the first member of this name, or an empty text. */
ndt_text ndt_member_json(ndt_members members, const char *name);

#endif
