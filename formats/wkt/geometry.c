#include "formats/gis/crs.h"
#include "formats/input/words.h"
#include "formats/json/json.h"
#include "formats/wkt/wkt.h"

typedef enum tag {
    UNTAGGED,
    WITH_Z,
    WITH_M,
    WITH_ZM,
} tag;

static const char *const tags[] = {"", "Z", "M", "ZM"};

static const ndt_gis_type other_types[] = {
    {"LinearRing", NDT_LINE_FIGURE, 1},
    {"Triangle", NDT_POLYGON_FIGURE, 2},
    {"TIN", NDT_POLYGON_FIGURE, 3},
    {"PolyhedralSurface", NDT_POLYGON_FIGURE, 3},
    {"CircularString", .figure = NDT_FIGURE_COUNT},
    {"CompoundCurve", .figure = NDT_FIGURE_COUNT},
    {"CurvePolygon", .figure = NDT_FIGURE_COUNT},
    {"MultiCurve", .figure = NDT_FIGURE_COUNT},
    {"MultiSurface", .figure = NDT_FIGURE_COUNT},
};

static bool is_letter(char byte) {
    return (byte | ' ') >= 'a' && (byte | ' ') <= 'z';
}

/* Passes a keyword in any case, if the text goes on with it. */
static bool pass_keyword(ndt_scanner *text, const char *keyword) {
    ndt_text next = {ndt_json_here(text), strlen(keyword)};
    bool found = next.size <= ndt_scanner_rest(text).size && ndt_text_is_like(next, keyword);
    text->at += found ? next.size : 0;
    return found;
}

static const ndt_gis_type *pass_type_among(ndt_scanner *text, const ndt_gis_type *types,
                                           size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (pass_keyword(text, types[i].name)) {
            return &types[i];
        }
    }
    return NULL;
}

static const ndt_gis_type *pass_type(ndt_scanner *text) {
    const ndt_gis_type *type = pass_type_among(text, ndt_gis_types, NDT_GIS_TYPE_COUNT);
    return type ? type : pass_type_among(text, other_types, NDT_COUNT_OF(other_types));
}

static tag pass_tag(ndt_scanner *text) {
    tag found = WITH_ZM;
    while (!pass_keyword(text, tags[found])) {
        found--;
    }
    return found;
}

bool ndt_is_wkt(ndt_text text) {
    ndt_scanner words = {0};
    ndt_scanner_visit(&words, text);
    if (pass_keyword(&words, "SRID=")) {
        return true;
    }
    if (!pass_type(&words)) {
        return false;
    }
    pass_tag(&words);
    return ndt_json_peek(&words) == '(' || pass_keyword(&words, "EMPTY");
}

static ndt_text pass_number(ndt_scanner *text) {
    const char *start = ndt_json_here(text);
    while (text->at < text->end && (is_letter(*text->at) || ndt_is_digit(*text->at) ||
                                    *text->at == '.' || *text->at == '-' || *text->at == '+')) {
        text->at++;
    }
    return ndt_scanner_since(text, start);
}

static void read_position(ndt_scanner *text, ndt_gis_layer *layer, ndt_figure figure, tag axes) {
    static const int sizes[] = {[WITH_Z] = 3, [WITH_M] = 3, [WITH_ZM] = 4};
    const char *start = ndt_json_here(text);
    ndt_number numbers[3] = {0};
    int size = 0;
    for (ndt_text word; size < 4 && (word = pass_number(text)).size > 0; size++) {
        if (size < (axes == WITH_M ? 2 : 3)) {
            numbers[size] = ndt_scanner_number(text, word, word.bytes);
        }
    }
    if (size < 2) {
        ndt_json_expected(text, "a number");
    } else if (axes != UNTAGGED && size != sizes[axes]) {
        NDT_REJECT(text, start, "a position with %s has %d numbers, not %d", tags[axes],
                   sizes[axes], size);
    }
    layer->has_measures |= axes == WITH_M || size > 3;
    ndt_gis_position(text, layer, figure, numbers, size > 2 && axes != WITH_M);
}

/* Goes to the first item of a list, if it has one; and to the next, or else leaves the list. */
static bool enter_list(ndt_scanner *text) {
    if (pass_keyword(text, "EMPTY")) {
        return false;
    }
    ndt_json_pass(text, '(', "'(' or EMPTY");
    return ndt_scanner_ok(text);
}

static bool next_item(ndt_scanner *text) {
    bool more = ndt_json_peek(text) == ',';
    ndt_json_pass(text, more ? ',' : ')', "',' or ')'");
    return more;
}

/* A point has parentheses of its own, which it may do without in a MultiPoint. */
static void read_point(ndt_scanner *text, ndt_gis_layer *layer, tag axes, bool alone) {
    char next = ndt_json_peek(text);
    if (!alone && next != '(' && !is_letter(next)) {
        read_position(text, layer, NDT_POINT_FIGURE, axes);
    } else if (enter_list(text)) {
        read_position(text, layer, NDT_POINT_FIGURE, axes);
        ndt_json_pass(text, ')', "')'");
    }
}

static void read_lists(ndt_scanner *text, ndt_gis_layer *layer, const ndt_gis_type *type, tag axes,
                       int depth) {
    const char *start = ndt_json_here(text);
    if (depth == 0 && type->figure == NDT_POINT_FIGURE) {
        read_point(text, layer, axes, type->depth == 0);
    } else if (depth == 0) {
        read_position(text, layer, type->figure, axes);
    } else if (enter_list(text)) {
        do {
            read_lists(text, layer, type, axes, depth - 1);
        } while (next_item(text));
        ndt_gis_end_list(text, layer, type->figure, depth, start);
    }
}

static void read_geometry(ndt_scanner *text, ndt_gis_layer *layer, tag outer, int depth) {
    const char *start = ndt_json_here(text);
    const ndt_gis_type *type = pass_type(text);
    if (!type) {
        ndt_json_expected(text, "a geometry, such as POLYGON");
        return;
    }
    tag own = pass_tag(text), axes = own == UNTAGGED ? outer : own;
    if (type->figure == NDT_FIGURE_COUNT) {
        NDT_REJECT(text, start, "a %s may have arcs, which are not read", type->name);
    } else if (type->depth != NDT_COLLECTION) {
        read_lists(text, layer, type, axes, type->depth);
    } else if (ndt_may_nest(text, depth, start) && enter_list(text)) {
        do {
            read_geometry(text, layer, axes, depth + 1);
        } while (next_item(text));
    }
}

static void read_srid(ndt_scanner *text, ndt_gis_layer *layer) {
    ndt_text word = pass_number(text);
    int64_t srid = 0;
    if (!ndt_word_is_integer(word, &srid)) {
        ndt_words_expected(text, word, "an SRID");
    }
    ndt_json_pass(text, ';', "';'");
    if (!ndt_scanner_ok(text) || srid <= 0 || srid == layer->srid) {
        return;
    }
    if (layer->srid != 0) {
        NDT_REJECT(text, word.bytes, "its SRID is not that of the geometries before it");
        return;
    }
    layer->srid = srid;
    const char *crs = ndt_scanner_got(text, ndt_format(text->arena, NDT_CRS_JSON, NDT_QUOTE(word)));
    if (crs) {
        NDT_SCANNER_PUSH(text, layer->members, (ndt_member){ndt_text_of("crs"), ndt_text_of(crs)});
    }
}

void ndt_wkt_read(ndt_scanner *text, ndt_gis_layer *layer) {
    if (pass_keyword(text, "SRID=")) {
        read_srid(text, layer);
    }
    read_geometry(text, layer, UNTAGGED, 0);
}
