/* Wavefront OBJ. A bad vertex keeps its number, and a bad element spoils only its own group. */
#include "base/hash.h"
#include "base/names.h"
#include "formats/mesh/mesh.h"

#include <inttypes.h>

/* An element may name a vertex that comes later, so a part's indices are checked at the end. */
typedef struct reach {
    int64_t number; /* the highest that the part uses, from 1 */
    ndt_text word;
} reach;

typedef struct obj_reader {
    ndt_scanner *words;
    ndt_mesh mesh;
    NDT_ARRAY(reach) reaches; /* by part */
    ndt_names parts_by_id;
    ndt_text group, ifc_class; /* what is in force, as written */
    uint32_t part;             /* of the group, or NDT_NONE until that has an element */
} obj_reader;

static void start_part(obj_reader *reader) {
    ndt_scanner *words = reader->words;
    ndt_mesh *mesh = &reader->mesh;
    uint32_t fresh = (uint32_t)mesh->parts.count, part = fresh;
    ndt_text id = ndt_keep_as_utf8(words, reader->group, "a name");
    if (id.size) {
        ndt_scanner_try(words,
                        ndt_names_intern(words->arena, &reader->parts_by_id, id, fresh, &part));
    }
    if (part != fresh || (NDT_SCANNER_PUSH(words, &reader->reaches, (reach){0}) &&
                          NDT_SCANNER_PUSH(words, &mesh->parts, (ndt_mesh_part){.id = id}))) {
        reader->part = part;
    }
}

/* The part that an element here belongs to, or NULL if memory ran out. */
static ndt_mesh_part *current_part(obj_reader *reader) {
    if (reader->part == NDT_NONE) {
        start_part(reader);
    }
    if (reader->part == NDT_NONE) {
        return NULL;
    }
    ndt_mesh_part *part = &reader->mesh.parts.items[reader->part];
    if (part->type.size == 0 && reader->ifc_class.size > 0) {
        part->type = ndt_keep_as_utf8(reader->words, reader->ifc_class, "a name");
    }
    return part;
}

/* Makes the scanner's problem, if it has one, the fault of `part`, and goes back to `resume`. */
static void blame(ndt_scanner *words, ndt_mesh_part *part, const char *resume) {
    if (!ndt_scanner_ok(words) && !part->fault) {
        part->fault = ndt_scanner_describe(words);
        ndt_scanner_try(words, part->fault ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    ndt_scanner_recover(words, resume);
}

/* Reads v, v/vt, v//vn or v/vt/vn, and keeps v. */
static void read_corner(obj_reader *reader, ndt_indices *corners) {
    ndt_scanner *words = reader->words;
    ndt_text word = ndt_words_next(words);
    const char *slash = memchr(word.bytes, '/', word.size);
    ndt_text digits = {word.bytes, slash ? (size_t)(slash - word.bytes) : word.size};
    int64_t number = 0, before = reader->mesh.vertices.vertices.count;
    if (!ndt_word_is_integer(digits, &number)) {
        ndt_words_expected(words, word, "the number of a vertex");
    } else if (number == 0) {
        NDT_REJECT(words, word.bytes, "there is no vertex 0: OBJ counts from 1");
    } else if (number < -before) {
        NDT_REJECT(words, word.bytes, "there is no vertex %.*s: only %" PRId64 " come before it",
                   NDT_QUOTE(digits), before);
    } else {
        number += number < 0 ? before + 1 : 0;
        reach *highest = &reader->reaches.items[reader->part];
        if (number > highest->number) {
            *highest = (reach){number, digits};
        }
        NDT_SCANNER_PUSH(words, corners, (uint32_t)(number - 1));
    }
}

static void read_element(obj_reader *reader, ndt_mesh_element kind) {
    ndt_scanner *words = reader->words;
    const char *start = words->at;
    ndt_mesh_part *part = current_part(reader);
    ndt_boundaries_builder *elements = part ? ndt_mesh_elements(words, part, kind) : NULL;
    if (!elements) {
        return;
    }
    while (ndt_words_more(words)) {
        read_corner(reader, &elements->corners);
    }
    if (kind != NDT_MESH_POINTS) {
        ndt_scanner_end_list(words, elements, NDT_RING_LEVEL);
        ndt_scanner_end_list(words, elements, NDT_FACE_LEVEL);
    }
    blame(words, part, start);
}

static void read_face(obj_reader *reader) {
    read_element(reader, NDT_MESH_FACES);
}

static void read_line(obj_reader *reader) {
    read_element(reader, NDT_MESH_LINES);
}

static void read_points(obj_reader *reader) {
    read_element(reader, NDT_MESH_POINTS);
}

static void refuse_free_form(obj_reader *reader) {
    const char *start = reader->words->at;
    ndt_mesh_part *part = current_part(reader);
    if (part) {
        NDT_REJECT(reader->words, start,
                   "free-form curves and surfaces are not supported; export them as polygons");
        blame(reader->words, part, start);
    }
}

/* A weight or a colour may follow the coordinates. */
static void read_vertex(obj_reader *reader) {
    const char *start = reader->words->at;
    ndt_number coordinates[3];
    ndt_words_point(reader->words, coordinates);
    ndt_vertex_list_add(reader->words, &reader->mesh.vertices, coordinates);
    ndt_vertex_list_excuse(reader->words, &reader->mesh.vertices, start);
}

static void read_group(obj_reader *reader) {
    reader->group = ndt_words_rest(reader->words);
    reader->part = NDT_NONE;
}

/* Converters also name materials after IFC's styles, which are no classes of elements. */
static bool is_ifc_class(ndt_text name) {
    for (size_t i = 0; i < name.size; i++) {
        char letter = (char)(name.bytes[i] | 0x20);
        if (letter < 'a' || letter > 'z') {
            return false;
        }
    }
    return name.size > 3 && (ndt_starts_with(name, "Ifc") || ndt_starts_with(name, "IFC")) &&
           !ndt_starts_with(name, "IfcSurfaceStyle");
}

static void read_material(obj_reader *reader) {
    ndt_text name = ndt_words_rest(reader->words);
    reader->ifc_class = is_ifc_class(name) ? name : (ndt_text){0};
}

typedef struct statement {
    const char *keyword;
    void (*read)(obj_reader *reader); /* NULL if it has no bearing on the geometry */
} statement;

// clang-format off
static const statement statements[] = {
    {"v", read_vertex}, {"f", read_face}, {"vn", NULL}, {"vt", NULL},
    {"g", read_group}, {"o", read_group}, {"usemtl", read_material},
    {"l", read_line}, {"p", read_points}, {"fo", read_face},
    {"surf", refuse_free_form}, {"curv", refuse_free_form},
    {"s", NULL}, {"mtllib", NULL}, {"mg", NULL}, {"maplib", NULL}, {"usemap", NULL}, {"lod", NULL},
    {"bevel", NULL}, {"c_interp", NULL}, {"d_interp", NULL}, {"shadow_obj", NULL},
    {"trace_obj", NULL}, {"vp", NULL}, {"cstype", NULL}, {"deg", NULL}, {"bmat", NULL},
    {"step", NULL}, {"curv2", NULL}, {"parm", NULL}, {"trim", NULL}, {"hole", NULL}, {"scrv", NULL},
    {"sp", NULL}, {"end", NULL}, {"con", NULL}, {"ctech", NULL}, {"stech", NULL},
};
// clang-format on

static const statement *find_statement(ndt_text keyword) {
    for (size_t i = 0; i < NDT_COUNT_OF(statements); i++) {
        if (ndt_text_is(keyword, statements[i].keyword)) {
            return &statements[i];
        }
    }
    return NULL;
}

bool ndt_obj_starts(ndt_scanner *words) {
    return find_statement(ndt_words_next(words)) != NULL;
}

static void check_vertices(obj_reader *reader, size_t index) {
    ndt_scanner *words = reader->words;
    const ndt_vertex_list *vertices = &reader->mesh.vertices;
    ndt_mesh_part *part = &reader->mesh.parts.items[index];
    reach highest = reader->reaches.items[index];
    if (highest.number > vertices->vertices.count) {
        NDT_REJECT(words, highest.word.bytes, "there is no vertex %.*s: the file has %" PRIu32,
                   NDT_QUOTE(highest.word), vertices->vertices.count);
    }
    for (int kind = 0; kind < NDT_MESH_ELEMENT_KINDS; kind++) {
        if (part->elements[kind]) {
            ndt_vertex_list_check(words, vertices, &part->elements[kind]->corners);
        }
    }
    blame(words, part, words->end);
}

ndt_status ndt_obj_open(ndt_reader *base, ndt_scanner *words) {
    obj_reader reader = {.words = words, .mesh = NDT_EMPTY_MESH, .part = NDT_NONE};
    for (; ndt_words_find(words); ndt_words_skip_line(words)) {
        ndt_text keyword = ndt_words_next(words);
        const statement *known = find_statement(keyword);
        if (!known) {
            ndt_scanner_warn(words, keyword.bytes, "the unknown statement %s is ignored",
                             ndt_excerpt_of(keyword).text);
        } else if (known->read) {
            known->read(&reader);
        }
    }
    for (size_t i = 0; i < reader.mesh.parts.count && ndt_scanner_ok(words); i++) {
        check_vertices(&reader, i);
    }
    return ndt_mesh_publish(base, words, &reader.mesh);
}
