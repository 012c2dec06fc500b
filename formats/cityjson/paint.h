/* Materials in a complex. A face of a result knows only its semantic surface, so each surface
 * carries its materials, in full and by theme, as its member "material". That needs no list of the
 * file, and so survives whatever an operation does with features. */
#ifndef NDT_FORMATS_CITYJSON_PAINT_H
#define NDT_FORMATS_CITYJSON_PAINT_H

#include "formats/cityjson/writer.h"
#include "formats/input/scanner.h"

/* The material of each face in one theme, or NDT_NONE. */
typedef struct ndt_theme {
    ndt_text name; /* as it is written, with its quotes */
    const uint32_t *materials;
} ndt_theme;

enum {
    NDT_MAX_THEMES = 16,
};

typedef struct ndt_painting {
    ndt_theme themes[NDT_MAX_THEMES];
    size_t count;
} ndt_painting;

/* Replaces `*surfaces` by ones that carry the materials of their `count` faces, if a face's surface
 * decides its materials. `values` are the faces' surfaces, and `*painted` says whether it did. */
ndt_status ndt_paint_surfaces(ndt_arena *arena, const ndt_painting *painting,
                              const ndt_appearance *appearance, const uint32_t *values,
                              uint32_t count, ndt_text *surfaces, bool *painted);

/* The reverse: writes a geometry's surfaces without their materials, which it gathers. */
ndt_status ndt_city_put_surfaces(ndt_city_writer *writer, const ndt_geometry *geometry,
                                 ndt_painting *painting);

/* Goes to the value of the next member, and gives its name as it is written. */
bool ndt_next_theme(ndt_scanner *json, ndt_text *name);

#endif
