/* JSON (RFC 8259), pulled from a scanner value by value. Nothing is built and nothing recurses.
 *
 *     for (ndt_json_enter_list(json, "a list of weights"); ndt_json_next_item(json);) {
 *         weigh(ndt_json_number(json));
 *     }
 *
 * Every call checks all that it passes, except those that skim. Where a call takes `what`, that
 * completes the message "expected ...". */
#ifndef NDT_FORMATS_JSON_H
#define NDT_FORMATS_JSON_H

#include "formats/input/block.h"
#include "formats/input/scanner.h"

enum {
    NDT_JSON_MAX_DEPTH = 512
};

static inline bool ndt_json_is_space(char byte) {
    return byte <= ' ' && (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t');
}

static inline bool ndt_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* Passes white space, and returns the next byte; or 0 at the end. */
static inline char ndt_json_peek(ndt_scanner *json) {
    const char *at = json->at;
    while (at < json->end && ndt_json_is_space(*at)) {
        at++;
    }
    json->at = at;
    return at < json->end ? *at : '\0';
}

/* Passes white space, and returns where the next value starts. */
static inline const char *ndt_json_here(ndt_scanner *json) {
    ndt_json_peek(json);
    return json->at;
}

/* Notes the problem that `what` should have come here. */
void ndt_json_expected(ndt_scanner *json, const char *what);

static inline void ndt_json_pass(ndt_scanner *json, char byte, const char *what) {
    if (ndt_json_peek(json) == byte) {
        json->at++;
    } else {
        ndt_json_expected(json, what);
    }
}

static inline void ndt_json_enter_list(ndt_scanner *json, const char *what) {
    ndt_json_pass(json, '[', what);
    json->just_opened = true;
}

static inline void ndt_json_enter_object(ndt_scanner *json, const char *what) {
    ndt_json_pass(json, '{', what);
    json->just_opened = true;
}

/* Goes to the next entry of the list or object that `closer` ends, or else leaves it. */
static inline bool ndt_json_next(ndt_scanner *json, char closer) {
    bool first = json->just_opened;
    json->just_opened = false;
    if (ndt_json_peek(json) == closer) {
        json->at++;
        return false;
    }
    if (!first) {
        ndt_json_pass(json, ',', closer == ']' ? "',' or ']'" : "',' or '}'");
    }
    return ndt_scanner_ok(json);
}

/* While these return true, the caller must read, skip or skim one value. */
static inline bool ndt_json_next_item(ndt_scanner *json) {
    return ndt_json_next(json, ']');
}
bool ndt_json_next_member(ndt_scanner *json, ndt_text *name);

/* A string, decoded. It lies in the text itself, or in the arena if it has escapes. */
ndt_text ndt_json_string(ndt_scanner *json, const char *what);
void ndt_json_skip_string(ndt_scanner *json, const char *what);

/* A string, decoded, or a number as it is written. */
ndt_text ndt_json_label(ndt_scanner *json, const char *what);

/* Passes a null, if that is next. */
bool ndt_json_null(ndt_scanner *json);

ndt_number ndt_json_number(ndt_scanner *json);

/* Passes a number, and returns it as it is written. */
ndt_text ndt_json_number_text(ndt_scanner *json, const char *what);

/* A list of exactly `count` numbers. */
void ndt_json_numbers(ndt_scanner *json, ndt_number *numbers, int count, const char *what);

/* The index of one of `count` things, each of which is called a `noun`. */
uint32_t ndt_json_index(ndt_scanner *json, uint32_t count, const char *noun);

/* Appends a list of such indices to `indices`. */
void ndt_json_indices(ndt_scanner *json, ndt_indices *indices, uint32_t count, const char *noun);

/* Checks and passes any value, up to NDT_JSON_MAX_DEPTH deep, and returns it as it is written. */
ndt_text ndt_json_skip(ndt_scanner *json);

/* The same, several times as fast, but of a list or an object it only balances the brackets.
 * Someone must read or skip what it returns, or malformed text would pass. */
ndt_text ndt_json_skim(ndt_scanner *json);

/* Skimming may meet the consequences of a syntax error far from its cause. If there is a problem,
 * and the first value of `text` has a syntax error, this makes that the problem. */
void ndt_json_diagnose(ndt_scanner *json, ndt_text text);

/* Enters an object, and skims to the value of the member `name`. False if there is none. */
bool ndt_json_find_member(ndt_scanner *json, const char *name);

/* The members of an object that a reader understands. */
typedef struct ndt_json_fields {
    const char *const *names; /* at most 32, then NULL */
    ndt_members *others;      /* receives the rest; if NULL, they are only checked */
    uint32_t seen;            /* a bit for each name */
} ndt_json_fields;

/* Goes to the value of the next member that has one of the names, and gives that name's place. A
 * name that comes twice is a problem. */
bool ndt_json_next_field(ndt_scanner *json, ndt_json_fields *fields, int *field);

/* Skims the value of each of these members of an object into `values`, for the caller to visit in
 * the order that it needs. Those that are absent stay as they were. */
void ndt_json_skim_fields(ndt_scanner *json, ndt_json_fields fields, ndt_text *values,
                          const char *what);

#endif
