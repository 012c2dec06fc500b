/* CityJSON files and sequences. A file is a sequence that ends after its header, so one reader
 * takes both: it hands out the features of the header, then those of each further line.
 *
 * A line with one feature lives in its ticket's arena, which keeps memory constant. Several tickets
 * share any other document, so that one lives as long as the source. */
#include "formats/cityjson/document.h"
#include "formats/input/unicode.h"
#include "formats/json/feature.h"
#include "formats/reader.h"

#include <inttypes.h>

typedef struct city_reader {
    ndt_reader *base;
    ndt_city_templates templates; /* of the first header */

    const ndt_city_document *header; /* the latest, whose transform and templates apply */
    const ndt_city_document *shared; /* the latest that lives as long as the source */
    uint32_t next_shared;            /* its first feature without a ticket */
    uint64_t ticket_count;

    bool is_sequence;
    ndt_position position; /* of the start of the input's window */
    size_t line_left;      /* how much of the window belongs to the current line */
} city_reader;

typedef struct city_ticket {
    const ndt_city_document *document; /* NULL for a line that cannot be read */
    uint32_t index;
    ndt_feature broken;
} city_ticket;

/* Passes white space, record separators and byte-order marks. */
static ndt_text after_gap(ndt_text text) {
    while (text.size > 0) {
        size_t size = 1;
        if (ndt_starts_with(text, NDT_BYTE_ORDER_MARK)) {
            size = strlen(NDT_BYTE_ORDER_MARK);
        } else if (!ndt_json_is_space(text.bytes[0]) && text.bytes[0] != NDT_RECORD_SEPARATOR) {
            break;
        }
        text = (ndt_text){text.bytes + size, text.size - size};
    }
    return text;
}

static void consume(city_reader *reader, size_t size) {
    ndt_stream *input = reader->base->input;
    reader->position = ndt_position_after(reader->position, (ndt_text){input->window.bytes, size});
    reader->line_left -= size;
    ndt_stream_drop(input, size);
}

/* Waits for a line that is not blank, and goes to its first value. */
static ndt_status find_line(city_reader *reader) {
    ndt_stream *input = reader->base->input;
    for (;;) {
        ndt_text line = {input->window.bytes, reader->line_left};
        consume(reader, line.size - after_gap(line).size);
        if (reader->line_left > 0) {
            return NDT_OK;
        }
        NDT_TRY(ndt_stream_line(input, 0, &reader->line_left));
        if (reader->line_left == 0) {
            return NDT_OK;
        }
    }
}

/* Takes the rest of the line from the input; or only its first value, where files were joined with
 * no break between them. The text lasts until the input is next read. */
static ndt_text take_value(city_reader *reader) {
    ndt_stream *input = reader->base->input;
    ndt_text line = {input->window.bytes, reader->line_left};
    ndt_scanner json = {.at = line.bytes, .end = line.bytes + line.size};
    ndt_text value = ndt_json_skim(&json);
    ndt_text rest = after_gap(ndt_scanner_rest(&json));
    if (rest.size > 0 && rest.bytes[0] == '{' && value.bytes[0] == '{') {
        consume(reader, value.size);
        return value;
    }
    while (ndt_json_is_space(line.bytes[line.size - 1])) {
        line.size--;
    }
    /* The line ends here, so there is no need to count its columns. */
    ndt_stream_drop(input, line.size);
    reader->line_left -= line.size;
    reader->position.after_return = false;
    return line;
}

/* Copies a line to the scanner's arena and indexes it. Returns NULL if there is a problem. */
static ndt_city_document *index_line(const city_reader *reader, ndt_scanner *json, ndt_text line,
                                     ndt_position position) {
    ndt_text copy = {ndt_arena_copy(json->arena, line.bytes, line.size, 1), line.size};
    const char *file = reader->base->source.dataset.name;
    json->locator = copy.bytes ? ndt_locator_create(json->arena, file, copy, position) : NULL;
    ndt_city_document *document = json->locator ? NDT_NEW(json->arena, ndt_city_document, 1) : NULL;
    if (!document) {
        ndt_scanner_give_up(json, NDT_OUT_OF_MEMORY);
        return NULL;
    }
    ndt_scanner_visit(json, copy);
    ndt_city_index(json, document);
    if (ndt_json_here(json) != json->end) {
        ndt_json_expected(json, "the end of the line");
    }
    if (document->is_feature && document->entries.count == 0) {
        NDT_REJECT(json, copy.bytes, "the feature has no city objects");
    }
    if (document->is_feature && !document->transform) {
        document->transform = reader->header->transform;
    }
    if (document->is_feature && document->templates_json.size == 0) {
        document->templates = reader->header->templates;
    } else if (ndt_text_equal(document->templates_json, reader->templates.json)) {
        document->templates = &reader->templates;
    }
    return ndt_scanner_ok(json) ? document : NULL;
}

/* Reads the vertices of a document, and starts handing out its features. */
static void share(city_reader *reader, ndt_scanner *json, ndt_city_document *document) {
    ndt_vertex_list *vertices = NDT_SCANNER_NEW(json, ndt_vertex_list, 1);
    if (vertices) {
        ndt_city_read_vertices(json, document->vertices_json, document->transform, true, vertices);
    }
    document->vertices = vertices;
    if (ndt_scanner_ok(json)) {
        reader->header = document->is_feature ? reader->header : document;
        reader->shared = document;
        reader->next_shared = 0;
    }
}

static ndt_status read_broken_line(const city_reader *reader, const ndt_scanner *json,
                                   city_ticket *ticket) {
    NDT_TRY(json->status == NDT_OUT_OF_MEMORY ? json->status : NDT_OK);
    ndt_text line = json->locator->text, id = {0}, object = ndt_text_of("");
    NDT_TRY(ndt_position_id(json->arena, reader->ticket_count, &id));
    ndt_scanner first = ndt_scanner_of(json->arena, json->locator);
    if (ndt_json_find_member(&first, "CityObjects")) {
        ndt_text name;
        ndt_json_enter_object(&first, "city objects");
        if (ndt_json_next_member(&first, &name)) {
            id = name;
            object = ndt_scanner_rest(&first);
        }
    }
    NDT_TRY(first.status == NDT_OUT_OF_MEMORY ? first.status : NDT_OK);
    NDT_TRY(ndt_json_salvage(json->arena, line, "id", &id));
    return ndt_json_faulty_feature(json, object, id, &ticket->broken);
}

/* Reads a line. It either fills the ticket or becomes the shared document. */
static ndt_status read_line(city_reader *reader, ndt_arena *arena, city_ticket *ticket) {
    ndt_position position = reader->position;
    ndt_text line = take_value(reader);
    ndt_scanner json = {.arena = arena, .warnings = &reader->base->warnings};
    ndt_arena_mark mark = ndt_arena_here(arena);
    ndt_city_document *document = index_line(reader, &json, line, position);
    if (document && document->is_feature && document->features.count == 1) {
        ticket->document = document;
        return NDT_OK;
    }
    if (document) {
        ndt_arena_rewind(arena, mark);
        json = (ndt_scanner){.arena = &reader->base->arena};
        document = index_line(reader, &json, line, position);
    }
    if (document) {
        json.warnings = &reader->base->warnings;
        if (!document->is_feature) {
            ndt_scanner_warn(&json, json.locator->text.bytes,
                             "another header: its transform applies from here on, and its metadata "
                             "is ignored");
        }
        share(reader, &json, document);
    }
    json.arena = arena;
    return ndt_scanner_ok(&json) ? NDT_OK : read_broken_line(reader, &json, ticket);
}

static ndt_status next(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket) {
    city_reader *reader = ndt_reader_state(source);
    city_ticket *found = NDT_NEW_ZEROED(arena, city_ticket, 1);
    if (!found) {
        return NDT_OUT_OF_MEMORY;
    }
    *ticket = (ndt_ticket){0};
    while (!found->document && !found->broken.fault) {
        if (reader->next_shared < reader->shared->features.count) {
            *found = (city_ticket){.document = reader->shared, .index = reader->next_shared++};
            break;
        }
        NDT_TRY(reader->is_sequence ? find_line(reader) : NDT_OK);
        if (reader->line_left == 0) {
            return NDT_OK;
        }
        NDT_TRY(read_line(reader, arena, found));
    }
    reader->ticket_count++;
    const ndt_stream *file = ndt_stream_bottom(reader->base->input);
    *ticket = reader->is_sequence
                  ? (ndt_ticket){found, file->dropped, file->size}
                  : (ndt_ticket){found, reader->next_shared, reader->shared->features.count};
    return NDT_OK;
}

static ndt_status decode(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                         ndt_feature *feature) {
    (void)source;
    const city_ticket *found = ticket.data;
    if (!found->document) {
        *feature = found->broken;
        return NDT_OK;
    }
    return ndt_city_decode(arena, found->document, found->index, feature);
}

static void check_version(const ndt_scanner *json, const ndt_city_document *header) {
    static const char *const known[] = {"\"1.0\"", "\"1.1\"", "\"2.0\""};
    ndt_text version = ndt_text_of("not given");
    for (size_t i = 0; i < header->members.count; i++) {
        if (ndt_text_is(header->members.items[i].name, "version")) {
            version = header->members.items[i].json;
        }
    }
    for (size_t i = 0; i < NDT_COUNT_OF(known); i++) {
        if (ndt_text_is(version, known[i])) {
            return;
        }
    }
    ndt_scanner_warn(json, json->locator->text.bytes,
                     "the version is %.*s, rather than \"1.0\", \"1.1\" or \"2.0\"; reading on",
                     NDT_QUOTE(version));
}

/* Decides from what follows the header whether this is a sequence, and if so goes past the header.
 * Where the header takes several lines, so may the features: the rest then counts as one line. */
static void look_past_header(city_reader *reader, ndt_scanner *json) {
    ndt_text header = ndt_scanner_since(json, json->locator->text.bytes);
    ndt_text rest = after_gap(ndt_scanner_rest(json));
    if (rest.size == 0) {
        return;
    }
    uint64_t first_line = ndt_locate(json->locator, after_gap(header).bytes).line;
    reader->position = ndt_locate(json->locator, json->at);
    bool is_one_line = reader->position.line == first_line;
    if (rest.bytes[0] != '{' &&
        !(is_one_line && ndt_locate(json->locator, rest.bytes).line > first_line)) {
        json->at = rest.bytes;
        ndt_json_expected(json, "the end of the file");
        return;
    }
    reader->is_sequence = true;
    ndt_stream_drop(reader->base->input, header.size);
    reader->line_left = is_one_line ? 0 : reader->base->input->window.size;
}

ndt_status ndt_cityjson_open(ndt_reader *base, ndt_scanner *json) {
    city_reader *reader = base->state = NDT_SCANNER_NEW(json, city_reader, 1);
    ndt_city_document *header = NDT_SCANNER_NEW(json, ndt_city_document, 1);
    if (!reader || !header) {
        return NDT_OUT_OF_MEMORY;
    }
    reader->base = base;
    const char *start = json->at;
    ndt_city_index(json, header);
    if (header->is_feature) {
        NDT_REJECT(json, start,
                   "the sequence lacks its first line, the CityJSON object that gives "
                   "the transform");
    }
    look_past_header(reader, json);
    NDT_TRY(ndt_scanner_finish(json));
    check_version(json, header);
    if (!reader->is_sequence && !header->has_objects_member) {
        ndt_scanner_warn(json, start, "the member \"CityObjects\" is missing");
    }
    reader->templates.json = header->templates_json;
    header->templates = &reader->templates;
    ndt_city_read_templates(json, &reader->templates);
    ndt_stream_set_aside(base->input, json->locator->text);
    share(reader, json, header);
    ndt_stream_set_aside(base->input, header->vertices_json);

    ndt_dataset *dataset = &base->source.dataset;
    dataset->format = reader->is_sequence ? "CityJSONSeq" : "CityJSON";
    dataset->templates = reader->templates.geometries.items;
    dataset->template_count = (uint32_t)reader->templates.geometries.count;
    dataset->vertices =
        reader->is_sequence || !header->vertices ? NULL : &header->vertices->vertices;
    dataset->transform = header->transform;
    dataset->members = header->members;
    base->source.next = next;
    base->source.decode = decode;
    return ndt_scanner_finish(json);
}
