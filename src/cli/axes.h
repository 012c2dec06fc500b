/* Axes and lists of exact numbers on the command line. */
#ifndef NDT_CLI_AXES_H
#define NDT_CLI_AXES_H

#include "command.h"

/* The axis that the first `size` bytes of `name` stand for, as x, y, z, w or an index. Complains
 * and returns -1 if a space of so many axes has none such. */
int find_axis(const char *name, size_t size, int space);

/* Splits a copy of `text` at its commas. The caller frees the copy that is returned, in which the
 * words lie. NULL, after a complaint, if there are too many. */
char *split_at_commas(const char *text, word_list *words);

#endif
