/* Text that is lines of words. A '#' starts a comment, and a backslash at the end of a line joins
 * it to the next. Where a call takes `what`, that completes the message "expected ...". */
#ifndef NDT_FORMATS_WORDS_H
#define NDT_FORMATS_WORDS_H

#include "formats/input/scanner.h"

/* Goes to the next word, on this line or a later one. False at the end of the text. */
bool ndt_words_find(ndt_scanner *words);

/* Goes to the next word on this line. False at the end of the line or at a comment. */
bool ndt_words_more(ndt_scanner *words);

/* Passes the rest of this line, up to its end. */
void ndt_words_skip_line(ndt_scanner *words);

/* The next word on this line, or an empty text. */
ndt_text ndt_words_next(ndt_scanner *words);

/* The rest of this line, without white space around it or a comment after it. It may itself start
 * with '#' or hold one, as long as no white space comes before that. */
ndt_text ndt_words_rest(ndt_scanner *words);

/* Notes the problem that `word` is not `what`. */
void ndt_words_expected(ndt_scanner *words, ndt_text word, const char *what);

/* Whether `word` is digits with an optional sign. A value beyond 10^18 in size is clamped. */
bool ndt_word_is_integer(ndt_text word, int64_t *value);

/* Passes the next line that has words, and counts them. */
size_t ndt_words_survey(ndt_scanner *words, bool *all_integers);

/* The next word on this line as a whole number, from 0 to NDT_MAX_COUNT. */
uint32_t ndt_words_count(ndt_scanner *words, const char *what);

/* The next three words on this line as numbers. */
void ndt_words_point(ndt_scanner *words, ndt_number *coordinates);

/* Copies a text to the arena. Where a format states no encoding, older programs write Latin-1, so
 * bytes that are not UTF-8 are read as that, with a warning about `what`. */
ndt_text ndt_keep_as_utf8(ndt_scanner *words, ndt_text text, const char *what);

#endif
