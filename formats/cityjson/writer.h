/* Writing CityJSON 2.0, as a file or as a sequence. Indices count within a *scope*: the whole file,
 * or one line of the sequence. */
#ifndef NDT_FORMATS_CITYJSON_WRITER_H
#define NDT_FORMATS_CITYJSON_WRITER_H

#include "formats/json/copy.h"
#include "formats/output/writing.h"

typedef enum ndt_look_list {
    NDT_MATERIALS,
    NDT_TEXTURES,
    NDT_TEXTURE_VERTICES,
    NDT_LOOK_LISTS,
} ndt_look_list;

/* An "appearance", with each item of its lists as it is written. */
typedef struct ndt_appearance {
    ndt_arena *arena;
    NDT_ARRAY(ndt_text) lists[NDT_LOOK_LISTS];
    ndt_table tables[NDT_LOOK_LISTS]; /* of the items, if they are being gathered */
    ndt_members others;
} ndt_appearance;

typedef struct ndt_city_writer {
    ndt_writing *job;
    bool is_sequence;
    bool from_city; /* whether the source is CityJSON of some kind */
    bool from_first_version;

    ndt_vertex_pool pool;         /* of the scope */
    const ndt_vertices *whole;    /* if not NULL, a list that is written as it is instead */
    const ndt_vertices *vertices; /* those that the current feature counts in */

    /* Where the scopes differ from the source's, each gathers the appearance that it uses. */
    bool gathers;
    ndt_appearance common, gathered;
    const ndt_appearance *appearance; /* the one that the current feature counts in */
} ndt_city_writer;

/* Writes the name of a further member. */
static inline void ndt_city_put_name(const ndt_city_writer *writer, const char *name) {
    ndt_json_put_name(writer->job->output, ndt_text_of(name));
}

/* appearance.c */

/* Reads `text`, which may be empty, into the appearance's arena. */
ndt_status ndt_appearance_read(ndt_appearance *appearance, ndt_text text);

/* Finds or adds an item. */
ndt_status ndt_appearance_gather(ndt_appearance *gathered, ndt_look_list list, ndt_text item,
                                 uint32_t *index);

/* Gathers all of `from` but its texture vertices, so that nothing is lost for being unused. */
ndt_status ndt_appearance_adopt(ndt_appearance *gathered, const ndt_appearance *from);

/* Writes the value of a geometry's member, and gathers what it refers to. */
ndt_status ndt_city_put_geometry_member(ndt_city_writer *writer, ndt_member member);

/* Writes what was gathered, if anything was, as a further member. */
void ndt_city_put_appearance(const ndt_city_writer *writer);

/* write_geometry.c */

/* The number that a vertex of the current feature has in the scope. */
ndt_status ndt_city_vertex_index(ndt_city_writer *writer, uint32_t *vertex);

ndt_status ndt_city_put_geometry(ndt_city_writer *writer, const ndt_geometry *geometry);

/* write_objects.c */

/* Writes a feature's objects as members of "CityObjects". */
ndt_status ndt_city_put_objects(ndt_city_writer *writer, const ndt_feature *feature);

#endif
