/* What the model promises, whatever the file: indices in range, lists that add up, parents without
 * cycles, names in UTF-8 and members in well-formed JSON. These fail the test otherwise. */
#ifndef NDT_TESTS_PROMISES_H
#define NDT_TESTS_PROMISES_H

#include "model/feature.h"

void check_dataset_promises(const ndt_dataset *dataset);
void check_feature_promises(const ndt_dataset *dataset, const ndt_feature *feature);

#endif
