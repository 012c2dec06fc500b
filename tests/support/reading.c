#include "support/reading.h"

#include "support/promises.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct page {
    ndt_arena *arena;
    NDT_ARRAY(char) bytes;
} page;

static void NDT_PRINTF(2, 3) put(page *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const char *piece = ndt_format_list(out->arena, format, values);
    va_end(values);
    REQUIRE(piece);
    size_t size = strlen(piece);
    REQUIRE_OK(NDT_RESERVE(out->arena, &out->bytes, size + 1));
    REQUIRE(out->bytes.items);
    memcpy(out->bytes.items + out->bytes.count, piece, size + 1);
    out->bytes.count += size;
}

static const char *page_text(const page *out) {
    return out->bytes.items ? out->bytes.items : "";
}

const char *concat(fixture *test, const char *first, ...) {
    page out = {.arena = &test->arena};
    va_list rest;
    va_start(rest, first);
    for (const char *piece = first; piece; piece = va_arg(rest, const char *)) {
        put(&out, "%s", piece);
    }
    va_end(rest);
    return page_text(&out);
}

ndt_text requoted(fixture *test, const char *text) {
    size_t size = strlen(text);
    char *copy = ndt_arena_copy(&test->arena, text, size, 1);
    REQUIRE(copy);
    for (size_t i = 0; i < size; i++) {
        copy[i] = copy[i] == '\'' ? '"' : copy[i];
    }
    return (ndt_text){copy, size};
}

static void put_list(page *out, const ndt_boundaries *boundaries, int level, uint32_t list) {
    const ndt_lists levels[] = {boundaries->solids, boundaries->shells, boundaries->faces,
                                boundaries->rings};
    REQUIRE(level >= 0 && level < 4);
    const uint32_t *start = levels[level].start + list;
    put(out, "%c", "{<[("[level]);
    for (uint32_t i = start[0]; i < start[1]; i++) {
        if (level < 3) {
            put_list(out, boundaries, level + 1, i);
        } else {
            put(out, "%s%" PRIu32, i > start[0] ? " " : "", boundaries->corners[i]);
        }
    }
    put(out, "%c", "}>])"[level]);
}

static void put_geometry(page *out, const ndt_geometry *geometry) {
    put(out, " %s %.*s%s", ndt_geometry_kind_name(geometry->kind), NDT_QUOTE(geometry->lod),
        geometry->lod.size ? " " : "");
    for (uint32_t i = 0; i < geometry->boundaries.solids.count; i++) {
        put_list(out, &geometry->boundaries, 0, i);
    }
    if (geometry->kind == NDT_CELLS) {
        put(out, "%dD", geometry->cells.dimension);
        for (uint32_t i = 0; i < geometry->cells.count; i++) {
            put(out, " %" PRIu32, geometry->cells.indices[i]);
        }
    }
}

static void put_feature(page *out, const ndt_feature *feature) {
    for (uint32_t i = 0; i < feature->object_count; i++) {
        const ndt_object *object = &feature->objects[i];
        put(out, "%s%.*s:%.*s", i ? " | " : "", NDT_QUOTE(object->id), NDT_QUOTE(object->type));
        if (i > 0) {
            put(out, "^%" PRIu32, object->parent);
        }
        for (uint32_t k = 0; k < object->geometry_count; k++) {
            put_geometry(out, &object->geometries[k]);
        }
    }
    put(out, "%s%s\n", feature->fault ? " ! " : "", feature->fault ? feature->fault : "");
}

/* Finds every feature before it decodes any, so that a ticket must outlast later ones. */
static ndt_status drain_into(ndt_source *source, ndt_arena *arena, page *out, size_t *fault_count) {
    check_dataset_promises(&source->dataset);
    NDT_ARRAY(ndt_ticket) tickets = {0};
    ndt_ticket ticket;
    ndt_status status = NDT_OK;
    while ((status = source->next(source, arena, &ticket)) == NDT_OK && ticket.data) {
        REQUIRE(ticket.total == 0 || ticket.done <= ticket.total);
        NDT_TRY(NDT_PUSH(arena, &tickets, ticket));
    }
    for (size_t i = 0; i < tickets.count; i++) {
        ndt_feature feature;
        NDT_TRY(source->decode(source, tickets.items[i], arena, &feature));
        check_feature_promises(&source->dataset, &feature);
        *fault_count += feature.fault != NULL;
        if (out) {
            put_feature(out, &feature);
        }
    }
    return status;
}

ndt_status drain_source(ndt_source *source, size_t *fault_count) {
    ndt_arena arena = {.context = source->context};
    *fault_count = 0;
    ndt_status status = drain_into(source, &arena, NULL, fault_count);
    ndt_arena_release(&arena);
    return status;
}

static void note_warning(void *warnings, const char *message) {
    put(warnings, "%s\n", message);
}

static reading read_either(fixture *test, const char *path, ndt_text bytes,
                           const ndt_read_options *options) {
    page features = {.arena = &test->arena}, warnings = features, failure = features;
    ndt_context_on_warning(test->context, note_warning, &warnings);
    ndt_source *source = NULL;
    reading result = {.format = ""};
    result.status = path ? ndt_source_open(test->context, path, options, &source)
                         : ndt_source_open_memory(test->context, "in", bytes.bytes, bytes.size,
                                                  options, &source);
    if (result.status == NDT_OK) {
        ndt_arena arena = {.context = test->context};
        size_t fault_count = 0;
        result.format = ndt_source_format(source);
        result.status = drain_into(source, &arena, &features, &fault_count);
        ndt_arena_release(&arena);
    }
    if (result.status != NDT_OK) {
        ndt_failure why = ndt_context_failure(test->context);
        assert_int_equal(why.status, result.status);
        put(&failure, "%s:%" PRIu64 ": %s", why.file, why.line, why.message);
    }
    ndt_source_close(source);
    ndt_context_on_warning(test->context, NULL, NULL);
    result.features = page_text(&features);
    result.warnings = page_text(&warnings);
    result.failure = page_text(&failure);
    return result;
}

reading read_bytes(fixture *test, ndt_text bytes, const ndt_read_options *options) {
    return read_either(test, NULL, bytes, options);
}

reading read_text(fixture *test, const char *text) {
    return read_bytes(test, requoted(test, text), NULL);
}

reading read_path(fixture *test, const char *path, const ndt_read_options *options) {
    return read_either(test, path, (ndt_text){0}, options);
}

ndt_source *open_text(fixture *test, const char *text) {
    ndt_text bytes = requoted(test, text);
    ndt_source *source = NULL;
    REQUIRE_OK(ndt_source_open_memory(test->context, "in", bytes.bytes, bytes.size, NULL, &source));
    return source;
}

ndt_feature next_feature(fixture *test, ndt_source *source) {
    ndt_ticket ticket;
    ndt_feature feature;
    REQUIRE_OK(source->next(source, &test->arena, &ticket));
    REQUIRE(ticket.data);
    REQUIRE_OK(source->decode(source, ticket, &test->arena, &feature));
    check_feature_promises(&source->dataset, &feature);
    return feature;
}

const char *vertex_text(fixture *test, const ndt_vertices *vertices, uint32_t vertex) {
    page out = {.arena = &test->arena};
    mpq_t value;
    mpq_init(value);
    for (int axis = 0; axis < vertices->dimension; axis++) {
        char digits[200];
        ndt_vertex_coordinate(value, vertices, vertex, axis);
        gmp_snprintf(digits, sizeof digits, "%Qd", value);
        put(&out, "%s%s", axis ? " " : "", digits);
    }
    mpq_clear(value);
    return page_text(&out);
}

const char *members_text(fixture *test, ndt_members members) {
    page out = {.arena = &test->arena};
    for (size_t i = 0; i < members.count; i++) {
        put(&out, "%.*s=%.*s ", NDT_QUOTE(members.items[i].name), NDT_QUOTE(members.items[i].json));
    }
    for (size_t i = 0; i < out.bytes.count; i++) {
        out.bytes.items[i] = out.bytes.items[i] == '"' ? '\'' : out.bytes.items[i];
    }
    return page_text(&out);
}

typedef struct read_job {
    ndt_text bytes;
    const ndt_read_options *options;
} read_job;

static ndt_status run_read_job(ndt_context *context, void *data) {
    const read_job *job = data;
    ndt_source *source = NULL;
    NDT_TRY(ndt_source_open_memory(context, "in", job->bytes.bytes, job->bytes.size, job->options,
                                   &source));
    size_t fault_count = 0;
    ndt_status status = drain_source(source, &fault_count);
    ndt_source_close(source);
    return status;
}

void read_without_memory(ndt_text bytes, const ndt_read_options *options) {
    refuse_each_allocation(run_read_job, &(read_job){bytes, options});
}

const char *temporary_file(fixture *test, ndt_text bytes) {
    const char *folder = getenv("TMPDIR");
    char *path = ndt_format(&test->arena, "%s/ndtopo-test-XXXXXX", folder ? folder : "/tmp");
    REQUIRE(path);
    int descriptor = mkstemp(path);
    REQUIRE(descriptor >= 0 && write(descriptor, bytes.bytes, bytes.size) == (ssize_t)bytes.size);
    close(descriptor);
    return path;
}

void expect_within(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        print_error("\"%s\" is not in \"%.2000s\"\n", part, text);
        test_fail(file, line, "the text contains the part");
    }
}

void expect_refusals(fixture *test, const refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        reading result = read_text(test, cases[i].text);
        ASSERT_CONTAINS(result.failure, cases[i].failure);
        assert_int_equal(result.status, cases[i].status);
    }
}
