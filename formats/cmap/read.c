/* CGAL's XML files of linear cell complexes. Darts count from 1, and a free beta is left out:
 *
 *   <data><darts><d><b i="1">2</b>...</d>...</darts>
 *     <attributes><dimension
 * index="0"><a><d>1</d><p><x>0</x>...</p></a>...</dimension></attributes>
 *   </data> */
#include "formats/cmap/darts.h"
#include "formats/input/words.h"
#include "formats/xml/xml.h"

#include <inttypes.h>

typedef enum element {
    DOCUMENT,
    DATA,
    DARTS,
    DART,
    BETA,
    ATTRIBUTES,
    LAYER,
    VERTEX,
    VERTEX_DART,
    POINT,
    COORDINATE,
} element;

static const struct {
    element parent;
    const char *name; /* NULL for any */
} elements[] = {
    [DATA] = {DOCUMENT, "data"},
    [DARTS] = {DATA, "darts"},
    [DART] = {DARTS, "d"},
    [BETA] = {DART, "b"},
    [ATTRIBUTES] = {DATA, "attributes"},
    [LAYER] = {ATTRIBUTES, "dimension"},
    [VERTEX] = {LAYER, "a"},
    [VERTEX_DART] = {VERTEX, "d"},
    [POINT] = {VERTEX, "p"},
    [COORDINATE] = {POINT, NULL},
};

typedef struct parser {
    ndt_scanner *scanner;
    ndt_stated_map map;
    element within;
    size_t skipped; /* how deep within an element that is passed over */
    bool has_darts, has_data;
    uint32_t last_named;       /* the highest dart that anything names, from 1 */
    const char *last_named_at; /* and where */
    int beta;
    uint32_t dart; /* of the vertex at hand */
    int axes;
    ndt_number point[NDT_MAX_DIMENSION];
} parser;

bool ndt_cmap_starts(ndt_scanner *words) {
    if (!ndt_starts_with(ndt_scanner_rest(words), "<")) {
        return false;
    }
    for (int tags = 0; words->at < words->end && tags < 8; words->at++) {
        tags += *words->at == '<';
        if (ndt_starts_with(ndt_scanner_rest(words), "<darts")) {
            return true;
        }
    }
    return false;
}

static uint32_t read_integer(parser *self, ndt_text text, const char *what, uint32_t least,
                             uint32_t most) {
    int64_t value = 0;
    if (!ndt_word_is_integer(text, &value) || value < least || value > most) {
        NDT_REJECT(self->scanner, self->scanner->at,
                   "expected %s from %" PRIu32 " to %" PRIu32 ", but found \"%.*s\"", what, least,
                   most, NDT_QUOTE(text));
        return least;
    }
    return (uint32_t)value;
}

static uint32_t read_dart(parser *self, ndt_text text) {
    uint32_t number = read_integer(self, text, "a dart", 1, NDT_MAX_COUNT);
    if (number > self->last_named) {
        self->last_named = number;
        self->last_named_at = self->scanner->at;
    }
    return number - 1;
}

static element find_element(element parent, const ndt_xml_tag *tag) {
    for (size_t i = DATA; i < NDT_COUNT_OF(elements); i++) {
        if (elements[i].parent == parent &&
            (!elements[i].name || strcmp(tag->name, elements[i].name) == 0)) {
            bool is_wanted = i != LAYER || ndt_text_is(ndt_xml_attribute(tag, "index"), "0");
            return is_wanted ? (element)i : DOCUMENT;
        }
    }
    return DOCUMENT;
}

static void start(void *data, const ndt_xml_tag *tag) {
    parser *self = data;
    element found = self->skipped > 0 ? DOCUMENT : find_element(self->within, tag);
    if (found == DOCUMENT) {
        self->has_data |= strcmp(tag->name, "v") == 0 || strcmp(tag->name, "a") == 0;
        self->skipped++;
        return;
    }
    self->within = found;
    self->has_darts |= found == DARTS;
    ndt_text dimension = ndt_xml_attribute(tag, "dimension");
    if (found == DATA && dimension.size > 0) {
        self->map.dimension =
            (int)read_integer(self, dimension, "a dimension", 0, NDT_MAX_DIMENSION);
    } else if (found == DART) {
        ndt_scanner_try(self->scanner,
                        ++self->map.count < NDT_MAX_COUNT ? NDT_OK : NDT_LIMIT_EXCEEDED);
    } else if (found == BETA) {
        self->beta =
            (int)read_integer(self, ndt_xml_attribute(tag, "i"), "a beta", 1, NDT_MAX_DIMENSION);
    } else if (found == VERTEX) {
        self->dart = NDT_NONE;
        self->axes = 0;
    }
}

static void add_link(parser *self, uint32_t target) {
    ndt_indices *beta = &self->map.betas[self->beta];
    while (beta->count < self->map.count) {
        if (!NDT_SCANNER_PUSH(self->scanner, beta, NDT_NONE)) {
            return;
        }
    }
    beta->items[beta->count - 1] = target;
    self->map.highest = NDT_MAX(self->map.highest, self->beta);
}

static void add_coordinate(parser *self, ndt_text text) {
    if (self->axes == NDT_MAX_DIMENSION) {
        ndt_scanner_fail(self->scanner, NDT_LIMIT_EXCEEDED, self->scanner->at,
                         "a point has more than the limit of %d coordinates", self->axes);
    } else {
        self->point[self->axes++] = ndt_scanner_number(self->scanner, text, self->scanner->at);
    }
}

static void add_vertex(parser *self) {
    ndt_scanner *scanner = self->scanner;
    ndt_vertices *vertices = &self->map.points.vertices;
    if (self->axes == 0) {
        ndt_scanner_fail(scanner, NDT_UNSUPPORTED, scanner->at,
                         "a vertex has no point; CGAL saves points only in 2D and 3D");
    } else if (vertices->count > 0 && self->axes != vertices->dimension) {
        NDT_REJECT(scanner, scanner->at, "this point has %d coordinates, but the first has %d",
                   self->axes, vertices->dimension);
    } else if (self->dart == NDT_NONE) {
        NDT_REJECT(scanner, scanner->at, "a vertex has no dart");
    } else {
        vertices->dimension = self->axes;
        ndt_vertex_list_add(scanner, &self->map.points, self->point);
        NDT_SCANNER_PUSH(scanner, &self->map.point_darts, self->dart);
    }
}

static void end(void *data, ndt_text text) {
    parser *self = data;
    if (self->skipped > 0) {
        self->skipped--;
        return;
    }
    if (self->within == BETA) {
        add_link(self, read_dart(self, text));
    } else if (self->within == VERTEX_DART) {
        self->dart = read_dart(self, text);
    } else if (self->within == COORDINATE) {
        add_coordinate(self, text);
    } else if (self->within == VERTEX) {
        add_vertex(self);
    }
    self->within = elements[self->within].parent;
}

ndt_status ndt_cmap_open(ndt_reader *reader, ndt_scanner *scanner) {
    const char *first = scanner->at;
    parser self = {scanner, .map = {.highest = 1, .dimension = -1, .points.vertices.dimension = 3}};
    ndt_xml_read(scanner, (ndt_xml_handler){start, end, &self});
    if (!self.has_darts) {
        NDT_REJECT(scanner, first, "there is no <darts> in a <data>");
    } else if (self.last_named > self.map.count) {
        NDT_REJECT(scanner, self.last_named_at,
                   "there is no dart %" PRIu32 ": the file has %" PRIu32 ", counted from 1",
                   self.last_named, self.map.count);
    }
    NDT_TRY(ndt_scanner_finish(scanner));
    if (self.has_data) {
        ndt_scanner_warn(scanner, first, "of the attributes, only the points are read");
    }
    return ndt_stated_map_publish(reader, scanner, &self.map);
}
