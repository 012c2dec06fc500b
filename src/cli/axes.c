#include "axes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

int find_axis(const char *name, size_t size, int space) {
    static const char letters[] = "xyzw";
    const char *letter = size == 1 ? strchr(letters, tolower((unsigned char)name[0])) : NULL;
    bool is_index = size > 0 && size < 4 && strspn(name, "0123456789") >= size;
    int axis = letter ? (int)(letter - letters) : is_index ? (int)strtol(name, NULL, 10) : space;
    if (axis < space) {
        return axis;
    }
    complain("there is no axis \"%.*s\": the input is in %dD, with the axes %.*s, or 0 to %d",
             (int)size, name, space, 3 * space - 2, "x, y, z, w", space - 1);
    return -1;
}

char *split_at_commas(const char *text, word_list *words) {
    char *copy = strdup(text), *rest = copy;
    for (words->count = 0; rest && words->count < MAX_REPEATS;) {
        words->items[words->count++] = strsep(&rest, ",");
    }
    if (copy && !rest) {
        return copy;
    }
    free(copy);
    complain("the list \"%.40s...\" is too long", text);
    return NULL;
}
