/* What the JSON formats' features have in common. */
#ifndef NDT_FORMATS_JSON_FEATURE_H
#define NDT_FORMATS_JSON_FEATURE_H

#include "formats/json/json.h"

/* Reads the value of "attributes". One that is no object goes among the other members. */
void ndt_json_attributes(ndt_scanner *json, ndt_object *object);

/* Replaces `*label` by the member `name` of `object`, if that is a string or a number and the text
 * before it, however broken, can be passed. */
ndt_status ndt_json_salvage(ndt_arena *arena, ndt_text object, const char *name, ndt_text *label);

/* Makes a feature whose fault is the scanner's problem, with the type that `object` gives. */
ndt_status ndt_json_faulty_feature(const ndt_scanner *json, ndt_text object, ndt_text id,
                                   ndt_feature *feature);

#endif
