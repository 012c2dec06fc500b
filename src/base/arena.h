/* An arena hands out memory by moving a pointer, and takes it back all at once. One thread at a
 * time may use it. A call that returns NULL has recorded NDT_OUT_OF_MEMORY on the context. */
#ifndef NDT_BASE_ARENA_H
#define NDT_BASE_ARENA_H

#include "base/context.h"

typedef struct ndt_arena_block ndt_arena_block;

/* `(ndt_arena){.context = context}` is an empty arena. */
typedef struct ndt_arena {
    ndt_context *context;
    char *next, *end;
    ndt_arena_block *current; /* the newest of the blocks that small allocations share */
    ndt_arena_block *spare;   /* shared blocks kept for reuse */
    ndt_arena_block *large;   /* the newest of the blocks that hold one allocation each */
    size_t large_count;
} ndt_arena;

typedef struct ndt_arena_mark {
    ndt_arena_block *current;
    char *next;
    size_t large_count;
} ndt_arena_mark;

enum {
    NDT_ARENA_ALIGNMENT = 16,
    NDT_ARENA_LARGE = 1 << 16,
};

#if defined(__SANITIZE_ADDRESS__)
#define NDT_ARENA_GUARDED 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define NDT_ARENA_GUARDED 1
#endif
#endif

void *ndt_arena_allocate_slowly(ndt_arena *arena, size_t count, size_t size);

/* Room for `count` items, not cleared. Never NULL on success, even for no items. */
static inline void *ndt_arena_allocate(ndt_arena *arena, size_t count, size_t size) {
#ifndef NDT_ARENA_GUARDED
    size_t bytes = 0;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < NDT_ARENA_LARGE &&
        bytes < (size_t)(arena->end - arena->next)) {
        char *start = arena->next;
        arena->next += (bytes + NDT_ARENA_ALIGNMENT - 1) & ~(size_t)(NDT_ARENA_ALIGNMENT - 1);
        return start;
    }
#endif
    return ndt_arena_allocate_slowly(arena, count, size);
}

/* Room for `count` items with every byte set to `byte`. */
void *ndt_arena_filled(ndt_arena *arena, size_t count, size_t size, int byte);
void *ndt_arena_copy(ndt_arena *arena, const void *items, size_t count, size_t size);

#define NDT_NEW(arena, type, count) ((type *)ndt_arena_allocate(arena, count, sizeof(type)))
#define NDT_NEW_ZEROED(arena, type, count) ((type *)ndt_arena_filled(arena, count, sizeof(type), 0))

/* `count` indices, all NDT_NONE. */
#define NDT_NEW_UNSET(arena, count)                                                                \
    ((uint32_t *)ndt_arena_filled(arena, count, sizeof(uint32_t), 0xff))

/* Enlarges an allocation of `old_count` items, or makes one if `items` is NULL. It may move, and
 * then counts as made now: never grow an older allocation between a mark and its rewind. */
void *ndt_arena_grow(ndt_arena *arena, void *items, size_t old_count, size_t count, size_t size);

static inline ndt_arena_mark ndt_arena_here(const ndt_arena *arena) {
    return (ndt_arena_mark){arena->current, arena->next, arena->large_count};
}

/* Takes back what was allocated since the mark. */
void ndt_arena_rewind(ndt_arena *arena, ndt_arena_mark mark);

/* Takes back everything, and keeps the shared blocks for the next use. */
void ndt_arena_clear(ndt_arena *arena);

/* Returns all memory to the context. The arena is empty and usable afterwards. */
void ndt_arena_release(ndt_arena *arena);

#endif
