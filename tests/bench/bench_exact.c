/* The cost of the exact kernel on points of one slanted plane, where no filter can tell a sign. */
#include "exact/intersection.h"
#include "exact/predicates.h"
#include "support/rationals.h"

#include <stdio.h>
#include <time.h>

enum {
    POINTS = 32,
};

typedef struct scene {
    ndt_arena arena;
    ndt_number numbers[3 * POINTS];
    ndt_points points;
    uint32_t indices[POINTS];
} scene;

/* One call on a few points, which start at `p`. */
typedef int job(scene *at, const uint32_t *p);

static int gather(scene *at, const uint32_t *p) {
    (void)p;
    ndt_points points;
    return (int)ndt_points_gather(&at->arena, &(ndt_vertices){3, POINTS, at->numbers, NULL}, NULL,
                                  POINTS, &points);
}

static int project(scene *at, const uint32_t *p) {
    static const int32_t matrix[] = {47453133, -47453133, 0, 27397079, 27397079, 54794158};
    ndt_points image;
    return (int)ndt_points_map(&at->arena, &at->points, p, 4, matrix, 2, &image);
}

static int turn(scene *at, const uint32_t *p) {
    return ndt_orient2(&at->points, 0, 1, p[0], p[1], p[2]);
}

static int orient(scene *at, const uint32_t *p) {
    return ndt_orient3(&at->points, p[0], p[1], p[2], p[3]);
}

static int meet(scene *at, const uint32_t *p) {
    return ndt_simplices_meet(NULL, &at->points, (ndt_simplex){p, 3}, (ndt_simplex){p + 3, 3});
}

static double nanoseconds(job *run, scene *at) {
    ndt_arena_mark mark = ndt_arena_here(&at->arena);
    clock_t start = clock();
    long calls = 0;
    volatile int sink = 0;
    for (long batch = 16; clock() - start < CLOCKS_PER_SEC / 10; batch *= 2) {
        for (long i = 0; i < batch; i++, calls++) {
            sink = run(at, at->indices + i % 16);
            if (at->arena.next != mark.next) {
                ndt_arena_rewind(&at->arena, mark);
            }
        }
    }
    (void)sink;
    return 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / (double)calls;
}

/* Points with z = x + y, whose coordinates are below `bound` thousandths. */
static void set_scene(scene *at, int64_t bound) {
    test_random random = {1};
    for (uint32_t i = 0; i < POINTS; i++) {
        int64_t x = random_between(&random, 0, bound / 2),
                y = random_between(&random, 0, bound / 2);
        at->numbers[3 * i] = ndt_number_decimal(x, 3);
        at->numbers[3 * i + 1] = ndt_number_decimal(y, 3);
        at->numbers[3 * i + 2] = ndt_number_decimal(x + y, 3);
        at->indices[i] = i;
    }
    ndt_vertices vertices = {3, POINTS, at->numbers, NULL};
    REQUIRE_OK(ndt_points_gather(&at->arena, &vertices, NULL, POINTS, &at->points));
}

int main(void) {
    static const struct {
        const char *name;
        job *run;
    } jobs[] = {
        {"gather 32 points", gather}, {"project 4 points", project}, {"orient2, not flat", turn},
        {"orient3, flat", orient},    {"two triangles meet", meet},
    };
    scene scenes[3] = {0};
    const int64_t bounds[] = {100000, 1000000000000, 100000000000000000};
    ndt_context *context = NULL;
    REQUIRE_OK(ndt_context_create(NULL, &context));
    for (size_t i = 0; i < NDT_COUNT_OF(scenes); i++) {
        scenes[i].arena.context = context;
        set_scene(&scenes[i], bounds[i]);
    }
    printf("%-20s%10s%10s%10s\n", "ns a call", "5 digits", "12 digits", "17 digits");
    for (size_t j = 0; j < NDT_COUNT_OF(jobs); j++) {
        printf("%-20s", jobs[j].name);
        for (size_t i = 0; i < NDT_COUNT_OF(scenes); i++) {
            printf("%10.0f", nanoseconds(jobs[j].run, &scenes[i]));
        }
        printf("\n");
    }
    for (size_t i = 0; i < NDT_COUNT_OF(scenes); i++) {
        ndt_arena_release(&scenes[i].arena);
    }
    ndt_context_destroy(context);
    return 0;
}
