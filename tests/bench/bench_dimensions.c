/* Validates one cube, from 3D to 7D. */
#include "support/listings.h"

#include <stdio.h>
#include <time.h>

int main(void) {
    void *state = NULL;
    REQUIRE(fixture_set_up(&state) == 0);
    for (int k = 3, cells = 27; k <= 7; k++, cells *= 3) {
        listing list = listing_start(state, k);
        listed_point high = {0};
        for (int axis = 0; axis < k; axis++) {
            high.at[axis] = 1;
        }
        list_box(&list, (listed_point){0}, high);
        end_boundary(&list);
        int runs = 0;
        clock_t start = clock();
        for (; clock() - start < CLOCKS_PER_SEC / 4; runs++) {
            REQUIRE(judge_listing(&list, (placement){.space = k}).errors == 0);
        }
        printf("%dD: %d cells, %.3f ms\n", k, cells,
               1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / runs);
    }
    REQUIRE(fixture_tear_down(&state) == 0);
    return 0;
}
