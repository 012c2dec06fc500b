#include "formats/output/bare.h"

#include "exact/rounding.h"

ndt_status ndt_warn_of_bareness(ndt_arena *arena, const ndt_complex *complex) {
    if (complex->features.count > 0 && !complex->implied_features) {
        ndt_warn(complex->context, "not written: the features, with their ids and attributes");
    }
    size_t fractions = 0;
    for (size_t i = 0; i < complex->coordinates.count; i++) {
        ndt_arena_mark mark = ndt_arena_here(arena);
        ndt_number number = complex->coordinates.items[i];
        const char *text = ndt_number_is_decimal(number) ? "" : ndt_number_text(arena, number);
        NDT_TRY(text ? NDT_OK : NDT_OUT_OF_MEMORY);
        fractions += strchr(text, '/') != NULL;
        ndt_arena_rewind(arena, mark);
    }
    if (fractions > 0) {
        ndt_warn(complex->context, "coordinates rounded to doubles, unchecked: %zu", fractions);
    }
    return NDT_OK;
}

ndt_status ndt_output_decimal(ndt_arena *arena, ndt_output *output, ndt_number number) {
    ndt_arena_mark mark = ndt_arena_here(arena);
    const char *text = ndt_number_text(arena, number);
    NDT_TRY(text ? NDT_OK : NDT_OUT_OF_MEMORY);
    if (strchr(text, '/')) {
        ndt_digits nearest = ndt_double_text(ndt_round_number(number));
        ndt_output_string(output, nearest.string);
    } else {
        ndt_output_string(output, text);
    }
    ndt_arena_rewind(arena, mark);
    return NDT_OK;
}
