#include "readers.h"

#include "formats/json/json.h"
#include "support/reading.h"

enum {
    MEMORY_LIMIT = 32 << 20
};

static void check_warning(void *user, const char *message) {
    (void)user;
    REQUIRE(ndt_starts_with(ndt_text_of(message), "in:"));
}

/* What was read as JSON with no fault must be nothing but well-formed values. Its depth may add up
 * to more than the limit, which holds for each value that a reader passes over. */
static void check_syntax(ndt_text text) {
    if (!ndt_starts_with(text, "{\"")) {
        return;
    }
    ndt_scanner json = {0};
    ndt_scanner_visit(&json, text);
    while (ndt_json_here(&json) < json.end) {
        if (*json.at == '{') {
            ndt_json_skip(&json);
        } else {
            REQUIRE(*json.at != '\0' && strchr("\x1e\xef\xbb\xbf", *json.at));
            json.at++;
        }
    }
    REQUIRE(json.status != NDT_BAD_INPUT);
}

int fuzz_reader(const uint8_t *data, size_t size, const char *format) {
    ndt_context *context = NULL;
    REQUIRE_OK(ndt_context_create(NULL, &context));
    ndt_context_set_memory_limit(context, MEMORY_LIMIT);
    ndt_context_on_warning(context, check_warning, NULL);
    ndt_source *source = NULL;
    ndt_status status = ndt_source_open_memory(context, "in", data, size, NULL, &source);
    if (status == NDT_OK && (!format || strcmp(format, ndt_source_format(source)) == 0)) {
        size_t fault_count = 0;
        status = drain_source(source, &fault_count);
        if (status == NDT_OK && fault_count == 0) {
            check_syntax((ndt_text){(const char *)data, size});
        }
    }
    ndt_source_close(source);
    ndt_failure failure = ndt_context_failure(context);
    REQUIRE(failure.status == status);
    REQUIRE(status == NDT_OK || status == NDT_OUT_OF_MEMORY || strcmp(failure.file, "in") == 0);
    REQUIRE(ndt_context_memory_used(context) == 0);
    ndt_context_destroy(context);
    return 0;
}
