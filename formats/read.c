/* Opens a file: unwraps it down to UTF-8, and picks the format by what it starts with. */
#include "formats/input/unicode.h"
#include "formats/input/words.h"
#include "formats/json/json.h"
#include "formats/reader.h"

/* How far into a file that is not JSON its format must show. */
enum {
    PREVIEW_SIZE = 1 << 20
};

/* A format is known by one of `json_type`, `has_json_type`, `magic` and `starts`. */
typedef struct format {
    const char *name;
    const char *json_type;
    bool (*has_json_type)(ndt_text type); /* such a file is read whole, even from a pipe */
    const char *magic;
    bool (*starts)(ndt_scanner *words);
    ndt_opener *open; /* NULL for one that is only recognised, to say so */
    bool is_mesh;
} format;

static const format formats[] = {
    {"CityJSON", .json_type = "CityJSON", .open = ndt_cityjson_open},
    {"CityJSONSeq", .json_type = "CityJSONFeature", .open = ndt_cityjson_open},
    {"CellComplex", .json_type = "CellComplex", .open = ndt_cells_open},
    {"OBJ", .starts = ndt_obj_starts, .open = ndt_obj_open, .is_mesh = true},
    {"OFF", .starts = ndt_off_starts, .open = ndt_off_open, .is_mesh = true},
    {"POLY", .starts = ndt_poly_starts, .open = ndt_poly_open, .is_mesh = true},
    {"GeoJSON", .has_json_type = ndt_geojson_has_type, .open = ndt_geojson_open},
    {"CGAL map", .starts = ndt_cmap_starts, .open = ndt_cmap_open},
    {"JSON after a comment, which JSON does not allow", .magic = "{"},
    {"a JSON list", .magic = "["},
    {"XML, such as GML or CityGML", .magic = "<"},
    {"IFC or STEP", .magic = "ISO-10303-21"},
    {"WKT", .starts = ndt_wkt_starts, .open = ndt_wkt_open},
    {"CSV", .starts = ndt_table_starts, .open = ndt_table_open},
    {"STL", .magic = "solid"},
    {"PLY", .magic = "ply"},
    {"binary glTF", .magic = "glTF"},
    {"a GeoPackage or another SQLite database", .magic = "SQLite format"},
    {"a Git LFS pointer to the real file", .magic = "version https://git-lfs"},
    {"a ZIP archive", .magic = "PK\x03\x04"},
    {"gzip within gzip", .magic = "\x1f\x8b"},
    {"compressed with bzip2", .magic = "BZh"},
    {"compressed with xz", .magic = "\3757zXZ"},
    {"compressed with Zstandard", .magic = "\x28\xb5\x2f\xfd"},
};

#define READABLE                                                                                   \
    "ndtopo reads CityJSON, CityJSONSeq, CellComplex, GeoJSON, WKT, CSV with WKT, OBJ, OFF, "      \
    "nOFF, "                                                                                       \
    "POLY and CGAL maps, also as gzip"

#define REFUSE(reader, status, ...)                                                                \
    NDT_FAIL_AT((reader)->source.context, status,                                                  \
                (ndt_place){.file = (reader)->source.dataset.name}, __VA_ARGS__)

/* Waits for a byte from `*offset` on that is no white space or record separator, and goes to it. */
static ndt_status await_content(ndt_stream *input, size_t *offset) {
    for (;; ++*offset) {
        NDT_TRY(ndt_stream_need(input, *offset + 1));
        if (*offset == input->window.size) {
            return NDT_OK;
        }
        char byte = input->window.bytes[*offset];
        if (!ndt_json_is_space(byte) && byte != NDT_RECORD_SEPARATOR) {
            return NDT_OK;
        }
    }
}

/* Waits for the JSON value at `start` and for a sign of what follows. If it ends on its first line,
 * this may be a sequence on a pipe, and it would be wrong to wait for more. */
static ndt_status await_json(ndt_stream *input, size_t start) {
    size_t line_end = start;
    NDT_TRY(input->ended ? NDT_OK : ndt_stream_line(input, start, &line_end));
    if (input->ended) {
        return NDT_OK;
    }
    ndt_scanner json = {.at = input->window.bytes + start, .end = input->window.bytes + line_end};
    size_t after = start + ndt_json_skim(&json).size;
    if (!ndt_scanner_ok(&json)) {
        return ndt_stream_need(input, SIZE_MAX);
    }
    NDT_TRY(await_content(input, &after));
    return ndt_stream_need(input, after + NDT_UTF8_MAX_SIZE);
}

/* Makes a scanner for the input's window, or for a copy if the window may still move. */
static ndt_status start_scanner(ndt_reader *reader, size_t start, ndt_scanner *scanner) {
    ndt_text text = reader->input->window;
    if (!reader->input->ended) {
        text.bytes = ndt_arena_copy(&reader->arena, text.bytes, text.size, 1);
    }
    const char *name = reader->source.dataset.name;
    ndt_locator *locator =
        text.bytes ? ndt_locator_create(&reader->arena, name, text, NDT_FIRST_POSITION) : NULL;
    if (!locator) {
        return NDT_OUT_OF_MEMORY;
    }
    *scanner = ndt_scanner_of(&reader->arena, locator);
    scanner->at += start;
    scanner->warnings = &reader->warnings;
    return NDT_OK;
}

/* The member "type". CityJSON often has it last, so that format is also known by its objects. */
static ndt_text find_json_type(ndt_scanner *json) {
    ndt_text name;
    for (ndt_json_enter_object(json, "an object"); ndt_json_next_member(json, &name);) {
        if (ndt_text_is(name, "CityObjects")) {
            return ndt_text_of("CityJSON");
        }
        if (ndt_text_is(name, "type") && ndt_json_peek(json) == '"') {
            return ndt_json_string(json, "a type");
        }
        ndt_json_skim(json);
    }
    return (ndt_text){0};
}

static ndt_status recognise_json(ndt_reader *reader, size_t start, ndt_scanner *scanner,
                                 const format **found) {
    NDT_TRY(await_json(reader->input, start));
    NDT_TRY(start_scanner(reader, start, scanner));
    ndt_scanner json = *scanner;
    ndt_text type = find_json_type(&json);
    ndt_json_diagnose(&json, ndt_scanner_rest(scanner));
    NDT_TRY(ndt_scanner_finish(&json));
    for (*found = formats; *found < formats + NDT_COUNT_OF(formats); ++*found) {
        if ((*found)->json_type && ndt_text_is(type, (*found)->json_type)) {
            return NDT_OK;
        }
        if ((*found)->has_json_type && (*found)->has_json_type(type)) {
            NDT_TRY(ndt_stream_need(reader->input, SIZE_MAX));
            return start_scanner(reader, start, scanner);
        }
    }
    if (type.size == 0) {
        return REFUSE(reader, NDT_UNSUPPORTED, "this is JSON without a \"type\"; " READABLE);
    }
    return REFUSE(reader, NDT_UNSUPPORTED, "this is JSON of the type \"%.*s\"; " READABLE,
                  NDT_QUOTE(type));
}

static bool fits(const format *candidate, ndt_scanner words) {
    if (candidate->magic) {
        return ndt_starts_with(ndt_scanner_rest(&words), candidate->magic);
    }
    return candidate->starts && candidate->starts(&words);
}

static ndt_status recognise_text(ndt_reader *reader, size_t start, ndt_scanner *scanner,
                                 const format **found) {
    ndt_stream *input = reader->input;
    NDT_TRY(ndt_stream_need(input, start + PREVIEW_SIZE));
    ndt_text preview = {input->window.bytes + start,
                        NDT_MIN(input->window.size - start, PREVIEW_SIZE)};
    ndt_scanner words = {.arena = &reader->arena};
    ndt_scanner_visit(&words, preview);
    if (!ndt_words_find(&words)) {
        return REFUSE(reader, NDT_BAD_INPUT, "the file is empty%s",
                      preview.size == PREVIEW_SIZE ? " but for comments, for its first MiB at least"
                      : preview.size > 0           ? " but for comments"
                                                   : "");
    }
    for (*found = formats; *found < formats + NDT_COUNT_OF(formats); ++*found) {
        if (fits(*found, words)) {
            NDT_TRY((*found)->open ? ndt_stream_need(input, SIZE_MAX) : NDT_OK);
            return start_scanner(reader, start, scanner);
        }
    }
    return REFUSE(reader, NDT_UNSUPPORTED, "no known format starts with %s; " READABLE,
                  ndt_excerpt_of(ndt_words_rest(&words)).text);
}

static ndt_status check_options(const ndt_reader *reader, const format *found) {
    ndt_geometry_kind primitive = reader->options.primitive;
    if (primitive != NDT_SOLID && primitive != NDT_COMPOSITE_SURFACE &&
        primitive != NDT_MULTI_SURFACE) {
        return REFUSE(reader, NDT_BAD_ARGUMENT,
                      "the primitive must be Solid, CompositeSurface or MultiSurface");
    }
    if (reader->options.inner_shell_count > 0 && (!found->is_mesh || primitive != NDT_SOLID)) {
        return REFUSE(reader, NDT_BAD_ARGUMENT,
                      "inner shells can be added only to a Solid from an OBJ, OFF or POLY file");
    }
    if (primitive != NDT_SOLID && !found->is_mesh) {
        ndt_warn(reader->source.context,
                 "%s: the primitive %s is ignored, because %s states its own",
                 reader->source.dataset.name, ndt_geometry_kind_name(primitive), found->name);
    }
    return NDT_OK;
}

static ndt_status open_input(ndt_reader *reader) {
    NDT_TRY(ndt_stream_inflate(&reader->arena, &reader->input));
    NDT_TRY(ndt_stream_decode(&reader->arena, &reader->input));
    size_t start = 0;
    NDT_TRY(await_content(reader->input, &start));
    ndt_text window = reader->input->window;
    ndt_scanner scanner;
    const format *found = NULL;
    NDT_TRY(start < window.size && window.bytes[start] == '{'
                ? recognise_json(reader, start, &scanner, &found)
                : recognise_text(reader, start, &scanner, &found));
    if (!found->open) {
        return REFUSE(reader, NDT_UNSUPPORTED, "this is %s; " READABLE, found->name);
    }
    NDT_TRY(check_options(reader, found));
    reader->source.dataset.format = found->name;
    return found->open(reader, &scanner);
}

static void close_reader(ndt_source *source) {
    ndt_reader *reader = (ndt_reader *)source;
    ndt_stream_close(reader->input);
    ndt_arena_release(&reader->arena);
    ndt_heap_free(source->context, reader);
}

/* Reads the file at `path`, or `bytes` if that is NULL. */
static ndt_status fill_reader(ndt_reader *reader, const char *name, const char *path,
                              ndt_text bytes) {
    ndt_arena *arena = &reader->arena;
    name = reader->source.dataset.name = ndt_text_string(arena, ndt_text_of(name));
    if (!name) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(path ? ndt_stream_open(arena, path, name, &reader->input)
                 : ndt_stream_of_memory(arena, bytes, name, &reader->input));
    return open_input(reader);
}

static ndt_status open_source(ndt_context *context, const char *name, const char *path,
                              ndt_text bytes, const ndt_read_options *options,
                              ndt_source **source) {
    *source = NULL;
    ndt_reader *reader = ndt_heap_zeroed(context, 1, sizeof *reader);
    if (!reader) {
        return NDT_OUT_OF_MEMORY;
    }
    reader->source =
        (ndt_source){.context = context, .dataset.dimension = 3, .close = close_reader};
    reader->arena.context = context;
    reader->options = options ? *options : ndt_read_defaults();
    ndt_status status = fill_reader(reader, name, path, bytes);
    if (status == NDT_OK) {
        *source = &reader->source;
    } else {
        close_reader(&reader->source);
    }
    return status;
}

ndt_read_options ndt_read_defaults(void) {
    return (ndt_read_options){.primitive = NDT_SOLID};
}

ndt_status ndt_source_open(ndt_context *context, const char *path, const ndt_read_options *options,
                           ndt_source **source) {
    const char *name = strcmp(path, "-") == 0 ? "stdin" : path;
    return open_source(context, name, path, (ndt_text){0}, options, source);
}

ndt_status ndt_source_open_memory(ndt_context *context, const char *name, const void *bytes,
                                  size_t size, const ndt_read_options *options,
                                  ndt_source **source) {
    return open_source(context, name, NULL, (ndt_text){bytes, size}, options, source);
}
