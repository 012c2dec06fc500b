#include "formats/input/scanner.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    MAX_WARNINGS = 10,
};

#define CAUSE_AND_COLUMN "%s (column %" PRIu64 ")"

ndt_scanner ndt_scanner_of(ndt_arena *arena, ndt_locator *locator) {
    ndt_scanner scanner = {.arena = arena, .locator = locator};
    ndt_scanner_visit(&scanner, locator->text);
    return scanner;
}

void ndt_scanner_fail(ndt_scanner *scanner, ndt_status status, const char *at, const char *format,
                      ...) {
    if (ndt_scanner_ok(scanner)) {
        va_list values;
        va_start(values, format);
        vsnprintf(scanner->problem, sizeof scanner->problem, format, values);
        va_end(values);
        scanner->status = status;
        scanner->problem_at = at;
    }
    scanner->at = scanner->end;
}

void ndt_scanner_give_up(ndt_scanner *scanner, ndt_status status) {
    ndt_scanner_fail(scanner, status, scanner->at,
                     "a list has more than the limit of %" PRIu32 " items", NDT_MAX_COUNT);
    if (status == NDT_OUT_OF_MEMORY) {
        scanner->status = status;
    }
}

bool ndt_scanner_recover(ndt_scanner *scanner, const char *at) {
    if (ndt_scanner_ok(scanner) || scanner->status == NDT_OUT_OF_MEMORY) {
        return false;
    }
    scanner->status = NDT_OK;
    scanner->at = at;
    scanner->just_opened = false;
    return true;
}

ndt_number ndt_scanner_number(ndt_scanner *scanner, ndt_text text, const char *at) {
    ndt_number number = {0};
    const char *why = "";
    ndt_status status = ndt_number_parse(scanner->arena, text, &number, &why);
    if (status == NDT_OUT_OF_MEMORY) {
        ndt_scanner_give_up(scanner, status);
    } else if (status != NDT_OK) {
        ndt_scanner_fail(scanner, status, at, "%s %s", ndt_excerpt_of(text).text, why);
    }
    return status == NDT_OK ? number : (ndt_number){0};
}

void ndt_scanner_warn(const ndt_scanner *scanner, const char *at, const char *format, ...) {
    if (!scanner->warnings || *scanner->warnings > MAX_WARNINGS) {
        return;
    }
    ndt_context *context = scanner->arena->context;
    const char *file = scanner->locator->file;
    if ((*scanner->warnings)++ == MAX_WARNINGS) {
        ndt_warn(context, "%s: further warnings are left out", file);
        return;
    }
    char cause[2 * sizeof scanner->problem];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    ndt_position where = ndt_locate(scanner->locator, at);
    ndt_warn(context, "%s:%" PRIu64 ": " CAUSE_AND_COLUMN, file, where.line, cause, where.column);
}

ndt_status ndt_scanner_finish(const ndt_scanner *scanner) {
    if (ndt_scanner_ok(scanner) || scanner->status == NDT_OUT_OF_MEMORY) {
        return scanner->status;
    }
    ndt_position where = ndt_locate(scanner->locator, scanner->problem_at);
    ndt_place place = {.file = scanner->locator->file, .line = where.line};
    return NDT_FAIL_AT(scanner->arena->context, scanner->status, place, CAUSE_AND_COLUMN,
                       scanner->problem, where.column);
}

const char *ndt_scanner_describe(const ndt_scanner *scanner) {
    if (scanner->status == NDT_OUT_OF_MEMORY) {
        return NULL;
    }
    ndt_position where = ndt_locate(scanner->locator, scanner->problem_at);
    return ndt_format(scanner->arena, "%s:%" PRIu64 ": " CAUSE_AND_COLUMN, scanner->locator->file,
                      where.line, scanner->problem, where.column);
}
