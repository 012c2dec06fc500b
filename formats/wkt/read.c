/* A file of geometries in WKT, each of which starts on a line of its own. */
#include "formats/input/words.h"
#include "formats/json/json.h"
#include "formats/wkt/wkt.h"

bool ndt_wkt_starts(ndt_scanner *words) {
    return ndt_is_wkt(ndt_scanner_rest(words));
}

/* A broken geometry has no end to go by. The next one is taken to start a line, with no indent. */
static void pass_broken(ndt_scanner *file) {
    do {
        ndt_words_skip_line(file);
        file->at += file->at < file->end;
    } while (file->at < file->end && (ndt_json_is_space(*file->at) || !ndt_wkt_starts(file)));
}

ndt_status ndt_wkt_open(ndt_reader *reader, ndt_scanner *file) {
    ndt_gis_layer *layer = ndt_gis_begin(reader);
    if (!layer) {
        return NDT_OUT_OF_MEMORY;
    }
    while (ndt_words_find(file)) {
        ndt_scanner text = *file;
        ndt_wkt_read(&text, layer);
        text.at += text.at < text.end && *text.at == ';';
        if (ndt_words_more(&text)) {
            ndt_json_expected(&text, "the end of the line");
        }
        NDT_TRY(ndt_gis_end_feature(&text, layer, (ndt_object){0}));
        if (ndt_scanner_ok(&text)) {
            file->at = text.at;
        } else {
            pass_broken(file);
        }
    }
    ndt_gis_finish(reader);
    return NDT_OK;
}
