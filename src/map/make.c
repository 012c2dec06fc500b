/* Edges, polygons, simplices and cubes.
 *
 * A flag of a k-simplex is an order of its k + 1 corners, and alpha_i swaps places i and i + 1.
 * A flag of a k-cube is an order of its k axes, each with a sign: alpha_0 flips the first sign, and
 * alpha_i swaps places i - 1 and i. An order is kept as its inversion table, whose digit p counts
 * the greater items before place p, so that a swap changes two digits. Flags are numbered with what
 * alpha_0 changes as the lowest bit, and the parity of swaps and flips tells starts from ends. */
#include "map/flags.h"

enum {
    MAX_PLACES = NDT_MAX_DIMENSION + 2,
};

/* Takes `count` darts, and lists them in the map's scratch arena, for the caller to clear. */
static ndt_status take_darts(ndt_map *map, uint64_t count, ndt_dart **darts) {
    if (count > NDT_MAX_DARTS) {
        return ndt_too_many_darts(map);
    }
    NDT_TRY(ndt_dart_reserve(map, count));
    *darts = NDT_NEW(&map->scratch, ndt_dart, count);
    if (!*darts) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_dart_take_many(map, (uint32_t)count, *darts);
    return NDT_OK;
}

ndt_status ndt_map_make_edge(ndt_map *map, ndt_dart *dart) {
    NDT_TRY(ndt_require_dimension(map, 2, 2));
    NDT_TRY(ndt_dart_reserve(map, 2));
    *dart = ndt_dart_take(map);
    ndt_dart_link(map, 2, *dart, ndt_dart_take(map));
    return NDT_OK;
}

ndt_status ndt_map_make_polygon(ndt_map *map, uint32_t sides, ndt_dart *dart) {
    if (sides == 0) {
        return NDT_FAIL(map->context, NDT_BAD_ARGUMENT, "a polygon needs a side");
    }
    NDT_TRY(ndt_dart_reserve(map, sides));
    ndt_dart last = *dart = ndt_dart_take(map);
    for (uint32_t side = 1; side < sides; side++) {
        ndt_dart next = ndt_dart_take(map);
        ndt_dart_link(map, 1, last, next);
        last = next;
    }
    ndt_dart_link(map, 1, last, *dart);
    return NDT_OK;
}

/* An order of `places` items, with the first `signs` of them signed. */
typedef struct order {
    int places, signs;
    uint32_t digits[MAX_PLACES];
    uint64_t
        weights[MAX_PLACES + 1]; /* of the digits in a flag's number; then the count of flags */
} order;

static order first_order(int places, int signs) {
    order first = {.places = places, .signs = signs, .weights = {UINT64_C(1) << signs}};
    for (int place = 0; place < places; place++) {
        /* Anything past the most flags that a map can have will do, and must not wrap. */
        first.weights[place + 1] =
            NDT_MIN(first.weights[place], UINT64_C(1) << 40) * (uint64_t)(place + 1);
    }
    return first;
}

/* Steps to the next order, and returns the parity of its swaps. */
static uint32_t advance(order *current) {
    uint32_t carry = 1, swaps = 0;
    for (int place = 0; place < current->places; place++) {
        uint32_t digit = current->digits[place] + carry;
        carry = digit > (uint32_t)place;
        current->digits[place] = carry ? 0 : digit;
        swaps += current->digits[place];
    }
    return swaps % 2;
}

/* Links by alpha_i, which swaps `place` and the next, the flags of one order from number `first`.
 * `swaps` is the order's parity. Each link is made from the end of a dart. */
static void link_order(ndt_map *map, const order *current, uint64_t first, uint32_t swaps, int i,
                       const ndt_dart *darts) {
    int place = current->signs > 0 ? i - 1 : i;
    uint64_t low = current->digits[place], high = current->digits[place + 1];
    uint64_t new_low = high > low ? high - 1 : high, new_high = high > low ? low : low + 1;
    uint64_t swapped = first + (new_low - low) * current->weights[place] +
                       (new_high - high) * current->weights[place + 1];
    for (uint32_t signs = 0; signs < current->weights[0]; signs++) {
        if ((uint32_t)__builtin_parity(signs) != swaps) {
            uint32_t differ = ((signs >> place) ^ (signs >> (place + 1))) & 1;
            uint64_t partner = swapped + (signs ^ (3 * differ << place));
            ndt_dart_link(map, i, darts[(first + signs) / 2], darts[partner / 2]);
        }
    }
}

static ndt_status make_cell(ndt_map *map, int k, bool is_cube, ndt_dart *dart) {
    if (k != map->dimension + 1) {
        NDT_TRY(ndt_require_dimension(map, k, 1));
    }
    order current = is_cube ? first_order(k, k) : first_order(k + 1, 0);
    ndt_dart *darts = NULL;
    NDT_TRY(take_darts(map, current.weights[current.places] / 2, &darts));
    uint32_t swaps = 0;
    for (uint64_t first = 0; first < current.weights[current.places]; first += current.weights[0]) {
        for (int i = 1; i < k; i++) {
            link_order(map, &current, first, swaps, i, darts);
        }
        swaps = advance(&current);
    }
    *dart = darts[0];
    ndt_arena_clear(&map->scratch);
    return NDT_OK;
}

ndt_status ndt_map_make_simplex(ndt_map *map, int k, ndt_dart *dart) {
    return make_cell(map, k, false, dart);
}

ndt_status ndt_map_make_cube(ndt_map *map, int k, ndt_dart *dart) {
    return make_cell(map, k, true, dart);
}
