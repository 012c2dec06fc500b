/* A place in a text, and the first problem met there. A problem moves the scanner to the end, where
 * every loop stops and every read gives a harmless value. So a reader is written as if nothing
 * could go wrong, and looks at `status` once. */
#ifndef NDT_FORMATS_SCANNER_H
#define NDT_FORMATS_SCANNER_H

#include "formats/input/excerpt.h"
#include "formats/input/locator.h"
#include "model/boundaries.h"

typedef struct ndt_scanner {
    const char *at, *end;
    ndt_arena *arena;
    ndt_locator *locator; /* of the text that holds `at`; only messages need it */
    unsigned *warnings;   /* counts those given for this file; NULL to give none */
    bool just_opened;     /* a JSON list or object was entered, and no item of it yet */

    ndt_status status;
    const char *problem_at;
    char problem[400];
} ndt_scanner;

/* A scanner for all of a locator's text. */
ndt_scanner ndt_scanner_of(ndt_arena *arena, ndt_locator *locator);

static inline bool ndt_scanner_ok(const ndt_scanner *scanner) {
    return scanner->status == NDT_OK;
}

/* The text from `start` to where the scanner is. */
static inline ndt_text ndt_scanner_since(const ndt_scanner *scanner, const char *start) {
    return (ndt_text){start, (size_t)(scanner->at - start)};
}

static inline ndt_text ndt_scanner_rest(const ndt_scanner *scanner) {
    return (ndt_text){scanner->at, (size_t)(scanner->end - scanner->at)};
}

/* Turns to another piece of the text, unless there is a problem. */
static inline void ndt_scanner_visit(ndt_scanner *scanner, ndt_text piece) {
    if (ndt_scanner_ok(scanner)) {
        scanner->at = piece.bytes;
        scanner->end = piece.bytes + piece.size;
    }
}

/* These note a problem at `at`, unless there is one: NDT_BAD_INPUT, or the status given. */
#define NDT_REJECT(scanner, at, ...) ndt_scanner_fail(scanner, NDT_BAD_INPUT, at, __VA_ARGS__)
void ndt_scanner_fail(ndt_scanner *scanner, ndt_status status, const char *at, const char *format,
                      ...) NDT_PRINTF(4, 5);

void ndt_scanner_give_up(ndt_scanner *scanner, ndt_status status);

/* Notes that memory ran out or that a list grew past NDT_MAX_COUNT, if `status` says so. */
static inline bool ndt_scanner_try(ndt_scanner *scanner, ndt_status status) {
    if (status != NDT_OK) {
        ndt_scanner_give_up(scanner, status);
    }
    return status == NDT_OK;
}

/* Passes on what an allocation returned, and notes if that is NULL. */
static inline void *ndt_scanner_got(ndt_scanner *scanner, void *allocation) {
    ndt_scanner_try(scanner, allocation ? NDT_OK : NDT_OUT_OF_MEMORY);
    return allocation;
}

#define NDT_SCANNER_NEW(scanner, type, count)                                                      \
    ((type *)ndt_scanner_got(scanner, NDT_NEW_ZEROED((scanner)->arena, type, count)))

#define NDT_SCANNER_PUSH(scanner, array, ...)                                                      \
    ndt_scanner_try(scanner, (array)->count < NDT_MAX_COUNT                                        \
                                 ? NDT_PUSH((scanner)->arena, array, __VA_ARGS__)                  \
                                 : NDT_LIMIT_EXCEEDED)

/* Ends a list of the boundaries that are being read. */
static inline void ndt_scanner_end_list(ndt_scanner *scanner, ndt_boundaries_builder *builder,
                                        ndt_nesting level) {
    ndt_scanner_try(scanner, ndt_boundaries_end(scanner->arena, builder, level));
}

/* If there is a problem with the text, rather than with memory, forgets it, goes to `at` and
 * returns true. Its cause stays in `problem`. */
bool ndt_scanner_recover(ndt_scanner *scanner, const char *at);

/* The exact value of `text`, which was read at `at`; or 0 and a problem. */
ndt_number ndt_scanner_number(ndt_scanner *scanner, ndt_text text, const char *at);

/* Warns, with file and line. Only the first few warnings about a file are given. */
void ndt_scanner_warn(const ndt_scanner *scanner, const char *at, const char *format, ...)
    NDT_PRINTF(3, 4);

/* Returns the status, and records a problem as the context's failure. */
ndt_status ndt_scanner_finish(const ndt_scanner *scanner);

/* The problem as "FILE:LINE: cause", or NULL if memory ran out, now or before. */
const char *ndt_scanner_describe(const ndt_scanner *scanner);

#endif
