/* Reading a source to its end, as text that a test can compare.
 *
 * A feature is a line of its objects, "id:Type", with "^n" for the parent's place and " | " between
 * them. A geometry follows its object as "Kind lod {<[(0 1 2)]>}": solids, shells, faces and rings.
 * A faulty feature is "id:Type ! fault". */
#ifndef NDT_TESTS_READING_H
#define NDT_TESTS_READING_H

#include "model/source.h"
#include "support/testing.h"

#include <ndtopo/formats.h>

typedef struct reading {
    ndt_status status;
    const char *format;   /* "" if the source did not open */
    const char *features; /* those that came before any failure */
    const char *warnings; /* a line each */
    const char *failure;  /* "FILE:LINE: message", or "" */
} reading;

/* Joins strings, up to a NULL, in the fixture's arena. */
const char *concat(fixture *test, const char *first, ...) __attribute__((sentinel));

/* A copy with " for each ', which keeps JSON legible in C, and with no byte after its end. */
ndt_text requoted(fixture *test, const char *text);

/* These read a file called "in", and check the model's promises on the way. */
reading read_bytes(fixture *test, ndt_text bytes, const ndt_read_options *options);
reading read_text(fixture *test, const char *text); /* requoted */
reading read_path(fixture *test, const char *path, const ndt_read_options *options);

/* For a closer look: a source of requoted text, which the test closes, and its next feature. */
ndt_source *open_text(fixture *test, const char *text);
ndt_feature next_feature(fixture *test, ndt_source *source);

/* A vertex's real coordinates, such as "1/2 0 3". */
const char *vertex_text(fixture *test, const ndt_vertices *vertices, uint32_t vertex);

/* "name=json" for each member, with a space after each and ' for each ". */
const char *members_text(fixture *test, ndt_members members);

/* Decodes every feature, and fails the test if the model breaks a promise. */
ndt_status drain_source(ndt_source *source, size_t *fault_count);

/* Reads `bytes` under refuse_each_allocation(). */
void read_without_memory(ndt_text bytes, const ndt_read_options *options);

/* Writes a new temporary file, which the test unlinks, and returns its path. */
const char *temporary_file(fixture *test, ndt_text bytes);

void expect_within(const char *text, const char *part, const char *file, int line);
#define ASSERT_CONTAINS(text, part) expect_within(text, part, __FILE__, __LINE__)

/* A text that must be refused as a whole, and a part of the failure. */
typedef struct refusal {
    const char *text;
    ndt_status status;
    const char *failure;
} refusal;

void expect_refusals(fixture *test, const refusal *cases, size_t count);

#endif
