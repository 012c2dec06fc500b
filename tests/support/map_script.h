/* Reads any bytes as a sequence of operations on a map of 1 to 5 dimensions, and holds the map to
 * its promises after each. The unit tests feed it random bytes, and the fuzzer its own. */
#ifndef NDT_TESTS_MAP_SCRIPT_H
#define NDT_TESTS_MAP_SCRIPT_H

#include <ndtopo/context.h>

enum {
    MAP_SCRIPT_STEP_SIZE = 6, /* bytes, after a first that gives the dimension less 1 */
    MAP_SCRIPT_OPERATIONS = 15,
};

typedef struct map_script {
    const uint8_t *bytes;
    size_t size;
    uint32_t successes[MAP_SCRIPT_OPERATIONS]; /* grows by the steps that applied */
} map_script;

/* `script` is a map_script. Fails only for want of memory, and then checks that nothing changed. */
ndt_status run_map_script(ndt_context *context, void *script);

#endif
