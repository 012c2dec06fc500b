/* A CityJSON document: a whole file, or one line of a sequence. Indexing it only skims the objects
 * for their places and their family ties. Each is parsed and checked when its feature is decoded.
 */
#ifndef NDT_FORMATS_CITYJSON_DOCUMENT_H
#define NDT_FORMATS_CITYJSON_DOCUMENT_H

#include "formats/input/vertices.h"

typedef struct ndt_city_entry {
    ndt_text id, json;
    const char *parents, *children; /* where these members' values start, or NULL */
    uint32_t parent;                /* the parent's place within the feature, or NDT_NONE */
    bool is_group;
} ndt_city_entry;

typedef struct ndt_city_templates {
    ndt_text json;
    NDT_ARRAY(ndt_geometry) geometries;
    NDT_ARRAY(bool) unreadable; /* for each; such a template has empty boundaries */
    ndt_vertex_list vertices;
} ndt_city_templates;

typedef struct ndt_city_document {
    ndt_locator *locator;
    bool is_feature; /* a CityJSONFeature, rather than a CityJSON object */
    bool has_objects_member;
    ndt_members members;
    ndt_text vertices_json, templates_json;
    const ndt_transform *transform; /* or NULL */

    NDT_ARRAY(ndt_city_entry) entries;
    ndt_lists features; /* of places in `order` */
    uint32_t *order;    /* entries: of each feature the top-level one, then the others */

    /* Indexing leaves these to its caller. */
    const ndt_vertex_list *vertices;     /* if NULL, decoding reads them */
    const ndt_city_templates *templates; /* NULL if they are not the dataset's */
} ndt_city_document;

/* Indexes the document that starts the scanner's text, and leaves the scanner after it. */
void ndt_city_index(ndt_scanner *json, ndt_city_document *document);

const ndt_transform *ndt_city_read_transform(ndt_scanner *json);

/* Gathers the entries into features. */
void ndt_city_find_families(ndt_scanner *json, ndt_city_document *document);

/* Reads the list of vertices in `text`, which may be empty. If `lenient`, one that is well-formed
 * JSON but not three numbers is only a flaw. */
void ndt_city_read_vertices(ndt_scanner *json, ndt_text text, const ndt_transform *transform,
                            bool lenient, ndt_vertex_list *list);

/* Reads `templates->json`, which may be empty. */
void ndt_city_read_templates(ndt_scanner *json, ndt_city_templates *templates);

/* The level of the list that "boundaries" is. A list of solids is one beyond the model's own. */
ndt_nesting ndt_city_outermost(ndt_geometry_kind kind);

void ndt_city_read_geometry(ndt_scanner *json, const ndt_vertex_list *vertices,
                            const ndt_city_templates *templates, ndt_geometry *geometry);

/* Decodes feature `index`, or gives it a fault. Fails only if memory runs out. */
ndt_status ndt_city_decode(ndt_arena *arena, const ndt_city_document *document, uint32_t index,
                           ndt_feature *feature);

#endif
