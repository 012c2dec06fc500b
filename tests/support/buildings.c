#include "support/buildings.h"

#include "base/array.h"

#include <ndtopo/formats.h>

#include <stdlib.h>

typedef NDT_ARRAY(const char *) pieces;

const char *spell(fixture *test, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const char *text = ndt_format_list(&test->arena, format, values);
    va_end(values);
    REQUIRE(text);
    return text;
}

static pieces split(fixture *test, const char *text, const char *separator) {
    pieces found = {0};
    do {
        size_t size = strcspn(text, separator);
        REQUIRE_OK(NDT_PUSH(&test->arena, &found, spell(test, "%.*s", (int)size, text)));
        text += size;
    } while (*text++);
    return found;
}

static const char *join(fixture *test, pieces all, const char *separator) {
    NDT_ARRAY(char) text = {0};
    for (size_t i = 0; i < all.count; i++) {
        REQUIRE_OK(NDT_APPEND(&test->arena, &text, separator, i ? strlen(separator) : 0));
        REQUIRE_OK(NDT_APPEND(&test->arena, &text, all.items[i], strlen(all.items[i])));
    }
    REQUIRE_OK(NDT_PUSH(&test->arena, &text, '\0'));
    return text.items;
}

/* Restarts every ring at its point `shift`, and reverses it if asked. */
static const char *reorder_rings(fixture *test, const char *face, size_t shift, bool reverse) {
    pieces rings = split(test, face, "/");
    for (size_t r = 0; r < rings.count; r++) {
        pieces old = split(test, rings.items[r], " "), points = {0};
        for (size_t i = 0; i < old.count; i++) {
            size_t from = (shift + (reverse ? old.count - 1 - i : i)) % old.count;
            REQUIRE_OK(NDT_PUSH(&test->arena, &points, old.items[from]));
        }
        rings.items[r] = join(test, points, " ");
    }
    return join(test, rings, "/");
}

const char *turned_over(fixture *test, const char *faces) {
    pieces all = split(test, faces, ";");
    for (size_t i = 0; i < all.count; i++) {
        all.items[i] = reorder_rings(test, all.items[i], 0, true);
    }
    return join(test, all, ";");
}

const char *shuffled_faces(fixture *test, const char *faces) {
    pieces all = split(test, faces, ";");
    for (size_t left = all.count; left > 0; left--) {
        size_t chosen = random_below(&test->random, left);
        const char *face = all.items[chosen];
        all.items[chosen] = all.items[left - 1];
        all.items[left - 1] = reorder_rings(test, face, random_below(&test->random, 60), false);
    }
    return join(test, all, ";");
}

const char *without_first_face(const char *faces) {
    return faces + strcspn(faces, ";") + 1;
}

const char *prism_shell(fixture *test, const char *outline, double low, double high) {
    pieces points = split(test, outline, " "), faces = {0};
    const char *floor = spell(test, "%s,%g", join(test, points, spell(test, ",%g ", low)), low);
    const char *roof = spell(test, "%s,%g", join(test, points, spell(test, ",%g ", high)), high);
    REQUIRE_OK(NDT_PUSH(&test->arena, &faces, roof));
    REQUIRE_OK(NDT_PUSH(&test->arena, &faces, turned_over(test, floor)));
    for (size_t i = 0; i < points.count; i++) {
        const char *p = points.items[i], *q = points.items[(i + 1) % points.count];
        REQUIRE_OK(
            NDT_PUSH(&test->arena, &faces,
                     spell(test, "%s,%g %s,%g %s,%g %s,%g", p, low, q, low, q, high, p, high)));
    }
    return join(test, faces, ";");
}

const char *box_shell(fixture *test, double x0, double y0, double z0, double x1, double y1,
                      double z1) {
    return prism_shell(test, spell(test, "%g,%g %g,%g %g,%g %g,%g", x0, y0, x1, y0, x1, y1, x0, y1),
                       z0, z1);
}

const char *cube_shell(fixture *test, double low, double high) {
    return box_shell(test, low, low, low, high, high, high);
}

const char *tetrahedron_shell(fixture *test, const double corners[12]) {
    const char *p[4];
    double volume = 0;
    for (size_t i = 0; i < 4; i++) {
        p[i] = spell(test, "%g,%g,%g", corners[3 * i], corners[3 * i + 1], corners[3 * i + 2]);
    }
    for (size_t i = 0; i < 3; i++) {
        size_t j = (i + 1) % 3, k = (i + 2) % 3;
        volume += (corners[9 + i] - corners[i]) *
                  ((corners[3 + j] - corners[j]) * (corners[6 + k] - corners[k]) -
                   (corners[3 + k] - corners[k]) * (corners[6 + j] - corners[j]));
    }
    const char *faces = spell(test, "%s %s %s;%s %s %s;%s %s %s;%s %s %s", p[0], p[2], p[1], p[0],
                              p[1], p[3], p[1], p[2], p[3], p[2], p[0], p[3]);
    return volume > 0 ? faces : turned_over(test, faces);
}

/* The nested lists of `text`, from the level that `separators[0]` splits. Each corner gets a vertex
 * of its own. */
static const char *nest(fixture *test, const char *text, const char *separators, pieces *vertices) {
    if (!*separators) {
        REQUIRE_OK(NDT_PUSH(&test->arena, vertices, spell(test, "[%s]", text)));
        return spell(test, "%zu", vertices->count - 1);
    }
    pieces items = *text ? split(test, text, (char[]){*separators, '\0'}) : (pieces){0};
    for (size_t i = 0; i < items.count; i++) {
        items.items[i] = nest(test, items.items[i], separators + 1, vertices);
    }
    return spell(test, "[%s]", join(test, items, ","));
}

const char *building_file(fixture *test, const char *kind, const char *parts) {
    const char *separators = strcmp(kind, "Solid") == 0 ? "|;/ "
                             : strstr(kind, "Solid")    ? "&|;/ "
                                                        : ";/ ";
    pieces objects = split(test, parts, "#"), vertices = {0}, names = {0};
    for (size_t i = 0; i < objects.count; i++) {
        REQUIRE_OK(NDT_PUSH(&test->arena, &names, spell(test, "\"p%zu\"", i)));
        objects.items[i] =
            spell(test,
                  "\"p%zu\":{\"type\":\"BuildingPart\",\"parents\":[\"b\"],\"geometry\":"
                  "[{\"type\":\"%s\",\"lod\":\"2\",\"boundaries\":%s}]}",
                  i, kind, nest(test, objects.items[i], separators, &vertices));
    }
    return spell(test,
                 "{\"type\":\"CityJSON\",\"version\":\"1.0\",\"vertices\":[%s],\"CityObjects\":"
                 "{\"b\":{\"type\":\"Building\",\"children\":[%s]},%s}}",
                 join(test, vertices, ","), join(test, names, ","), join(test, objects, ","));
}

typedef struct collector {
    fixture *test;
    findings found;
    bool seen[NDT_CODE_LIMIT];
    pieces lines;
} collector;

static ndt_status collect(void *user, const ndt_verdict *verdict) {
    collector *self = user;
    fixture *test = self->test;
    self->found.warning_count += verdict->warning_count;
    for (size_t i = 0; i < verdict->error_count; i++) {
        ndt_error error = verdict->errors[i];
        REQUIRE(error.location || error.code == NDT_TOO_FEW_POINTS || error.code > 900);
        self->seen[error.code] = true;
        REQUIRE_OK(NDT_PUSH(&test->arena, &self->lines,
                            spell(test, "%d %s: %s", error.code, error.path, error.info)));
        if (self->found.count++ == 0) {
            error.path = spell(test, "%s", error.path);
            error.info = spell(test, "%s", error.info);
            error.location = ndt_arena_copy(&test->arena, error.location,
                                            (size_t)error.location_size, sizeof(double));
            self->found.first = error;
        }
    }
    return NDT_OK;
}

findings judge_file(fixture *test, const char *text, const ndt_validate_options *options) {
    collector self = {.test = test};
    ndt_source *source = NULL;
    ndt_context_set_threads(test->context, 1);
    REQUIRE_OK(ndt_source_open_memory(test->context, "test", text, strlen(text), NULL, &source));
    REQUIRE_OK(ndt_validate(source, options, collect, &self));
    ndt_source_close(source);
    pieces codes = {0};
    for (int code = 0; code < NDT_CODE_LIMIT; code++) {
        if (self.seen[code]) {
            REQUIRE_OK(NDT_PUSH(&test->arena, &codes, spell(test, "%d", code)));
        }
    }
    self.found.codes = join(test, codes, " ");
    self.found.all = join(test, self.lines, "\n");
    return self.found;
}

findings judge_building(fixture *test, const char *kind, const char *parts,
                        const ndt_validate_options *options) {
    return judge_file(test, building_file(test, kind, parts), options);
}

void assert_location(const ndt_error *error, double x, double y, double z) {
    REQUIRE(error->location_size == 3);
    assert_float_equal(error->location[0], x, 1e-6);
    assert_float_equal(error->location[1], y, 1e-6);
    assert_float_equal(error->location[2], z, 1e-6);
}
