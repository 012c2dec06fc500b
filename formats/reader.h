/* What a format's reader is given, and the readers that there are. */
#ifndef NDT_FORMATS_READER_H
#define NDT_FORMATS_READER_H

#include "formats/input/scanner.h"
#include "formats/input/stream.h"
#include "model/source.h"

#include <ndtopo/formats.h>

/* May precede each value of a JSON sequence (RFC 7464). */
#define NDT_RECORD_SEPARATOR '\x1e'

typedef struct ndt_reader {
    ndt_source source;
    ndt_arena arena;          /* lasts as long as the source */
    ndt_stream *input;        /* in UTF-8 */
    ndt_read_options options; /* the paths in it last only while the file is opened */
    unsigned warnings;
    void *state; /* the format's own */
} ndt_reader;

static inline void *ndt_reader_state(const ndt_source *source) {
    return ((const ndt_reader *)source)->state;
}

/* Completes the source's dataset, and sets `next` and `decode`. The scanner's text is the input's
 * window, or a copy of it, and lasts as long as the source. It is the whole file; or, if that is
 * JSON, at least its first value and the start of whatever follows. */
typedef ndt_status ndt_opener(ndt_reader *reader, ndt_scanner *scanner);

ndt_opener ndt_cityjson_open, ndt_cells_open, ndt_obj_open, ndt_off_open, ndt_poly_open;
ndt_opener ndt_geojson_open, ndt_wkt_open, ndt_table_open, ndt_cmap_open;

/* Whether GeoJSON has objects of this type. */
bool ndt_geojson_has_type(ndt_text type);

/* Whether a text starts like such a file. The scanner is at its first word outside comments. */
bool ndt_cmap_starts(ndt_scanner *words);
bool ndt_obj_starts(ndt_scanner *words);
bool ndt_off_starts(ndt_scanner *words);
bool ndt_poly_starts(ndt_scanner *words);
bool ndt_wkt_starts(ndt_scanner *words);
bool ndt_table_starts(ndt_scanner *words);

/* The id of a feature that has none: its position in the file. */
ndt_status ndt_position_id(ndt_arena *arena, uint64_t position, ndt_text *id);

/* Makes a feature of one object, whose `parent` need not be set. */
ndt_status ndt_feature_of_object(ndt_arena *arena, ndt_object object, ndt_feature *feature);

#endif
