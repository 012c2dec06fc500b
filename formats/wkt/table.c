/* A table (RFC 4180, with any usual separator) of which one column is WKT. The first row names the
 * columns, unless it has a geometry itself. */
#include "formats/input/words.h"
#include "formats/json/json.h"
#include "formats/wkt/wkt.h"

typedef struct field {
    ndt_text text; /* without the quotes around it, but with those in it doubled */
    bool is_quoted;
} field;

typedef struct table {
    char separator;
    bool has_header;
    uint32_t geometry, id; /* columns, or NDT_NONE */
    NDT_ARRAY(ndt_text) names;
    NDT_ARRAY(field) row;
    NDT_ARRAY(char) attributes; /* of that row */
} table;

static bool is_break(char byte) {
    return byte == '\n' || byte == '\r';
}

/* A tab if the first row has one, outside quotes and parentheses; else the commonest of the rest.
 */
static char find_separator(const ndt_scanner *file) {
    static const char separators[] = "\t,;|";
    size_t counts[sizeof separators] = {0}, best = 1;
    ptrdiff_t depth = 0;
    bool quoted = false;
    for (const char *at = file->at; at < file->end && (quoted || !is_break(*at)); at++) {
        const char *found = strchr(separators, *at);
        quoted ^= *at == '"';
        depth += quoted ? 0 : (*at == '(') - (*at == ')');
        if (found && !quoted && depth <= 0) {
            counts[found - separators]++;
        }
    }
    for (size_t i = 2; separators[i]; i++) {
        best = counts[i] > counts[best] ? i : best;
    }
    return separators[counts[0] > 0 ? 0 : best];
}

static ndt_text pass_quoted(ndt_scanner *file) {
    const char *start = ++file->at;
    for (const char *quote; (quote = memchr(file->at, '"', ndt_scanner_rest(file).size));) {
        file->at = quote + 1;
        if (file->at == file->end || *file->at != '"') {
            return (ndt_text){start, (size_t)(quote - start)};
        }
        file->at++;
    }
    NDT_REJECT(file, start - 1, "this quote is never closed");
    return (ndt_text){start, 0};
}

/* Reads a field, and returns whether its row has another. */
static bool read_field(ndt_scanner *file, char separator, field *read) {
    while (file->at < file->end && *file->at == ' ') {
        file->at++;
    }
    const char *start = file->at, *last = start;
    read->is_quoted = start < file->end && *start == '"';
    read->text = read->is_quoted ? pass_quoted(file) : (ndt_text){0};
    const char *quoted_end = file->at;
    for (; file->at < file->end && *file->at != separator && !is_break(*file->at); file->at++) {
        last = *file->at == ' ' ? last : file->at + 1;
    }
    if (!read->is_quoted || last > quoted_end) {
        *read = (field){.text = {start, (size_t)(last - start)}};
    }
    bool more = file->at < file->end && *file->at == separator;
    file->at += more;
    return more;
}

static bool find_row(ndt_scanner *file) {
    while (file->at < file->end && is_break(*file->at)) {
        file->at++;
    }
    return file->at < file->end;
}

/* Passes a row, and finds its first field that passes a test. */
static uint32_t find_column(ndt_scanner *file, char separator, bool (*test)(ndt_text text)) {
    uint32_t found = NDT_NONE, column = 0;
    for (bool more = find_row(file); more; column++) {
        field next;
        more = read_field(file, separator, &next);
        found = found == NDT_NONE && test(next.text) ? column : found;
    }
    return found;
}

static bool names_wkt(ndt_text name) {
    return ndt_text_is_like(name, "WKT") || ndt_text_is_like(name, "wkt_geom");
}

static bool names_id(ndt_text name) {
    return ndt_text_is_like(name, "id");
}

static table survey(const ndt_scanner *file) {
    enum {
        SURVEYED_ROWS = 100
    };
    table found = {find_separator(file), .id = NDT_NONE};
    ndt_scanner rows = *file;
    found.geometry = find_column(&rows, found.separator, ndt_is_wkt);
    found.has_header = found.geometry == NDT_NONE;
    if (found.has_header) {
        rows = *file;
        found.id = find_column(&rows, found.separator, names_id);
        rows = *file;
        found.geometry = find_column(&rows, found.separator, names_wkt);
    }
    for (int row = 0; found.geometry == NDT_NONE && row < SURVEYED_ROWS; row++) {
        found.geometry = find_column(&rows, found.separator, ndt_is_wkt);
    }
    return found;
}

bool ndt_table_starts(ndt_scanner *words) {
    return survey(words).geometry != NDT_NONE;
}

/* Returns whether any of its fields has something in it. */
static bool read_row(ndt_scanner *file, table *self) {
    bool is_filled = false;
    self->row.count = 0;
    for (bool more = true; more;) {
        field next;
        more = read_field(file, self->separator, &next);
        is_filled |= next.text.size > 0;
        NDT_SCANNER_PUSH(file, &self->row, next);
    }
    return is_filled && ndt_scanner_ok(file);
}

static ndt_text decode_field(ndt_scanner *file, field cell) {
    ndt_text text = ndt_keep_as_utf8(file, cell.text, "a field");
    char *bytes = NDT_SCANNER_NEW(file, char, text.size);
    size_t size = 0;
    for (size_t at = 0; bytes && at < text.size; at++) {
        bytes[size++] = text.bytes[at];
        at += cell.is_quoted && text.bytes[at] == '"';
    }
    return (ndt_text){bytes, size};
}

static void name_columns(ndt_scanner *file, table *self) {
    const char *start = file->at;
    read_row(file, self);
    for (size_t i = 0; ndt_scanner_ok(file) && i < self->row.count; i++) {
        ndt_text name = self->has_header ? decode_field(file, self->row.items[i]) : (ndt_text){0};
        const char *made =
            name.size ? NULL : ndt_scanner_got(file, ndt_format(file->arena, "field_%zu", i + 1));
        NDT_SCANNER_PUSH(file, &self->names, made ? ndt_text_of(made) : name);
    }
    file->at = self->has_header || !ndt_scanner_ok(file) ? file->at : start;
}

static void put(ndt_scanner *file, table *self, ndt_text text) {
    ndt_scanner_try(file, NDT_APPEND(file->arena, &self->attributes, text.bytes, text.size));
}

static void put_string(ndt_scanner *file, table *self, ndt_text text) {
    put(file, self, ndt_text_of("\""));
    for (char escape[NDT_ESCAPE_SIZE]; text.size > 0;) {
        put(file, self, ndt_json_escape(&text, escape));
    }
    put(file, self, ndt_text_of("\""));
}

static bool is_number(field cell) {
    ndt_scanner json = {0};
    ndt_scanner_visit(&json, cell.text);
    ndt_json_number_text(&json, "a number");
    return !cell.is_quoted && ndt_scanner_ok(&json) && json.at == json.end;
}

static ndt_text read_attributes(ndt_scanner *file, table *self) {
    self->attributes.count = 0;
    for (uint32_t i = 0; i < self->row.count; i++) {
        field cell = self->row.items[i];
        if (i == self->geometry || i == self->id || (cell.text.size == 0 && !cell.is_quoted)) {
            continue;
        }
        put(file, self, ndt_text_of(self->attributes.count > 0 ? "," : "{"));
        put_string(file, self, self->names.items[i]);
        put(file, self, ndt_text_of(":"));
        if (is_number(cell)) {
            put(file, self, cell.text);
        } else {
            put_string(file, self, decode_field(file, cell));
        }
    }
    put(file, self, ndt_text_of(self->attributes.count > 0 ? "}" : ""));
    ndt_text json = {self->attributes.items, self->attributes.count};
    json.bytes = ndt_scanner_got(file, ndt_text_string(file->arena, json));
    return json;
}

static ndt_status add_row(ndt_scanner row, table *self, ndt_gis_layer *layer) {
    ndt_object object = {0};
    if (self->id < self->row.count) {
        object.id = decode_field(&row, self->row.items[self->id]);
    }
    if (self->row.count != self->names.count) {
        NDT_REJECT(&row, row.at, "this row has %zu fields, but the first has %zu", self->row.count,
                   self->names.count);
    } else if (self->geometry >= self->row.count) {
        NDT_REJECT(&row, row.at, "this row has no geometry");
    } else {
        object.attributes = read_attributes(&row, self);
        ndt_scanner_visit(&row, self->row.items[self->geometry].text);
    }
    if (ndt_json_here(&row) < row.end) {
        ndt_wkt_read(&row, layer);
    }
    if (ndt_json_here(&row) < row.end) {
        ndt_json_expected(&row, "the end of the field");
    }
    return ndt_gis_end_feature(&row, layer, object);
}

ndt_status ndt_table_open(ndt_reader *reader, ndt_scanner *file) {
    ndt_gis_layer *layer = ndt_gis_begin(reader);
    if (!layer) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_words_find(file);
    table self = survey(file);
    name_columns(file, &self);
    while (find_row(file)) {
        ndt_scanner row = *file;
        NDT_TRY(read_row(file, &self) ? add_row(row, &self, layer) : NDT_OK);
    }
    NDT_TRY(ndt_scanner_finish(file));
    ndt_gis_finish(reader);
    return NDT_OK;
}
