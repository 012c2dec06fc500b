/* The rules for how the faces of a shell or a composite surface fit together: 301 to 307. */
#ifndef NDT_VALIDATE_SHELL_H
#define NDT_VALIDATE_SHELL_H

#include "validate/surface.h"

/* The loops of a surface, sewn into the check's map with one dart for each corner. */
typedef struct ndt_sewn_loops {
    uint32_t dart_count;
    uint32_t *from, *to, *face; /* of each dart */
    uint32_t *next_on_edge;     /* the other darts on the same two points, as a list */
    ndt_table edges;            /* the head of each such list */
} ndt_sewn_loops;

/* Whether both faces have an edge between the points a and b. */
bool ndt_faces_share_edge(const ndt_sewn_loops *sewing, const uint32_t faces[2], uint32_t a,
                          uint32_t b);

/* Judges a surface whose faces are all in. A shell is one that must be `closed`. Faces that
 * disagree with the majority are turned over, and `sound` is cleared unless the result is an
 * oriented manifold, in one piece, that does not meet itself. */
ndt_status ndt_check_shell(ndt_check *check, ndt_surface *surface, bool closed);

/* Whether a sound, closed shell is found to be star-shaped, which proves in linear time that it
 * does not meet itself. False proves nothing. */
bool ndt_shell_is_star(const ndt_points *points, const ndt_surface *shell);

/* Reports 306, and clears `sound`, where faces meet other than in their common points and edges. */
ndt_status ndt_check_self_intersection(ndt_check *check, ndt_surface *surface,
                                       const ndt_sewn_loops *sewing);

#endif
