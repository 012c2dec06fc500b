#include "formats/input/locator.h"

enum {
    STEP = 4096
};

ndt_position ndt_position_after(ndt_position position, ndt_text text) {
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.bytes[i];
        if (byte == '\n' || byte == '\r') {
            position.line += byte == '\r' || !position.after_return;
            position.column = 1;
        } else {
            position.column += (byte & 0xc0) != 0x80;
        }
        position.after_return = byte == '\r';
    }
    return position;
}

ndt_locator *ndt_locator_create(ndt_arena *arena, const char *file, ndt_text text,
                                ndt_position start) {
    size_t size = sizeof(ndt_locator) + (text.size / STEP + 1) * sizeof(ndt_position);
    ndt_locator *locator = ndt_arena_allocate(arena, 1, size);
    if (locator) {
        *locator = (ndt_locator){file, text, PTHREAD_MUTEX_INITIALIZER, 1};
        locator->steps[0] = start;
    }
    return locator;
}

ndt_position ndt_locate(ndt_locator *locator, const char *at) {
    size_t offset = (size_t)(at - locator->text.bytes), step = offset / STEP;
    pthread_mutex_lock(&locator->lock);
    for (; locator->known <= step; locator->known++) {
        size_t last = locator->known - 1;
        ndt_text passed = {locator->text.bytes + last * STEP, STEP};
        locator->steps[last + 1] = ndt_position_after(locator->steps[last], passed);
    }
    pthread_mutex_unlock(&locator->lock);
    return ndt_position_after(locator->steps[step], (ndt_text){at - offset % STEP, offset % STEP});
}
