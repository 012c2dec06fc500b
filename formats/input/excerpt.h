/* Looking at the start of a text. */
#ifndef NDT_FORMATS_EXCERPT_H
#define NDT_FORMATS_EXCERPT_H

#include "base/text.h"

static inline bool ndt_starts_with(ndt_text text, const char *start) {
    return text.size >= strlen(start) && memcmp(text.bytes, start, strlen(start)) == 0;
}

typedef struct ndt_excerpt {
    char text[48];
} ndt_excerpt;

/* The start of any bytes, in quotes and fit for a message: all but printable ASCII is \xNN. */
ndt_excerpt ndt_excerpt_of(ndt_text bytes);

#endif
