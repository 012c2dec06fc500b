/* What files say about themselves, when several of them make one result. */
#ifndef NDT_COMPLEX_REMARKS_H
#define NDT_COMPLEX_REMARKS_H

#include "complex/complex.h"

/* Brings the members of a further input into a result that was created like the first. Warns if
 * their reference systems differ. */
ndt_status ndt_complex_join_remarks(ndt_complex *result, const ndt_complex *input);

#endif
