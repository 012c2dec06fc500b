/* Small allocations share blocks that double in size. A large one has a block to itself, so that it
 * can grow in place and goes back to the system early. Under AddressSanitizer the free space is
 * poisoned and allocations are kept apart, so that an overrun shows as it would on the heap. */
#include "base/arena.h"

#include <string.h>

#ifdef NDT_ARENA_GUARDED
#include <sanitizer/asan_interface.h>
#define GUARD_SIZE NDT_ARENA_ALIGNMENT
#define POISON(start, size) ASAN_POISON_MEMORY_REGION(start, size)
#define UNPOISON(start, size) ASAN_UNPOISON_MEMORY_REGION(start, size)
#else
#define GUARD_SIZE 0
#define POISON(start, size) ((void)(start), (void)(size))
#define UNPOISON(start, size) ((void)(start), (void)(size))
#endif

enum {
    FIRST_BLOCK = 1 << 11,
    LARGEST_BLOCK = 1 << 20,
};

struct ndt_arena_block {
    ndt_arena_block *older, *newer; /* `newer` links large blocks only */
    size_t size;
    _Alignas(NDT_ARENA_ALIGNMENT) char bytes[];
};

static size_t padded(size_t bytes) {
    return ((bytes + NDT_ARENA_ALIGNMENT - 1) & ~(size_t)(NDT_ARENA_ALIGNMENT - 1)) + GUARD_SIZE;
}

/* The product, or a size that the heap refuses. */
static size_t saturated_bytes(size_t count, size_t size) {
    size_t bytes = 0;
    return __builtin_mul_overflow(count, size, &bytes) ? PTRDIFF_MAX : NDT_MIN(bytes, PTRDIFF_MAX);
}

static void *allocate_large(ndt_arena *arena, size_t bytes) {
    ndt_arena_block *block = ndt_heap_resize(arena->context, NULL, 1, sizeof *block + bytes);
    if (!block) {
        return NULL;
    }
    block->older = arena->large;
    block->newer = NULL;
    if (arena->large) {
        arena->large->newer = block;
    }
    arena->large = block;
    arena->large_count++;
    return block->bytes;
}

static void *grow_large(ndt_arena *arena, void *items, size_t bytes) {
    ndt_arena_block *block = (void *)((char *)items - offsetof(ndt_arena_block, bytes));
    block = ndt_heap_resize(arena->context, block, 1, sizeof *block + bytes);
    if (!block) {
        return NULL;
    }
    *(block->newer ? &block->newer->older : &arena->large) = block;
    if (block->older) {
        block->older->newer = block;
    }
    return block->bytes;
}

static bool start_block(ndt_arena *arena, size_t needed) {
    while (arena->spare && arena->spare->size < needed) {
        ndt_arena_block *small = arena->spare;
        arena->spare = small->older;
        UNPOISON(small->bytes, small->size);
        ndt_heap_free(arena->context, small);
    }
    ndt_arena_block *block = arena->spare;
    if (block) {
        arena->spare = block->older;
    } else {
        size_t size = arena->current ? 2 * arena->current->size : FIRST_BLOCK;
        size = NDT_MAX(NDT_MIN(size, LARGEST_BLOCK), needed);
        block = ndt_heap_resize(arena->context, NULL, 1, sizeof *block + size);
        if (!block) {
            return false;
        }
        block->size = size;
        POISON(block->bytes, size);
    }
    block->older = arena->current;
    arena->current = block;
    arena->next = block->bytes;
    arena->end = block->bytes + block->size;
    return true;
}

void *ndt_arena_allocate_slowly(ndt_arena *arena, size_t count, size_t size) {
    size_t bytes = saturated_bytes(count, size);
    if (bytes >= NDT_ARENA_LARGE) {
        return allocate_large(arena, bytes);
    }
    size_t needed = padded(bytes);
    bool fits = arena->current && needed <= (size_t)(arena->end - arena->next);
    if (!fits && !start_block(arena, needed)) {
        return NULL;
    }
    char *start = arena->next;
    arena->next += needed;
    UNPOISON(start, bytes);
    return start;
}

void *ndt_arena_filled(ndt_arena *arena, size_t count, size_t size, int byte) {
    void *items = ndt_arena_allocate(arena, count, size);
    return items ? memset(items, byte, count * size) : NULL;
}

void *ndt_arena_copy(ndt_arena *arena, const void *items, size_t count, size_t size) {
    void *copy = ndt_arena_allocate(arena, count, size);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

void *ndt_arena_grow(ndt_arena *arena, void *items, size_t old_count, size_t count, size_t size) {
    size_t old_bytes = old_count * size;
    if (items && old_bytes >= NDT_ARENA_LARGE) {
        return grow_large(arena, items, saturated_bytes(count, size));
    }
    void *moved = ndt_arena_allocate(arena, count, size);
    return moved && items ? memcpy(moved, items, old_bytes) : moved;
}

void ndt_arena_rewind(ndt_arena *arena, ndt_arena_mark mark) {
    while (arena->large && arena->large_count > mark.large_count) {
        ndt_arena_block *block = arena->large;
        arena->large_count--;
        arena->large = block->older;
        if (arena->large) {
            arena->large->newer = NULL;
        }
        ndt_heap_free(arena->context, block);
    }
    while (arena->current != mark.current) {
        ndt_arena_block *block = arena->current;
        arena->current = block->older;
        block->older = arena->spare;
        arena->spare = block;
        POISON(block->bytes, block->size);
    }
    arena->next = mark.next;
    arena->end = mark.current ? mark.current->bytes + mark.current->size : NULL;
    POISON(arena->next, (size_t)(arena->end - arena->next));
}

void ndt_arena_clear(ndt_arena *arena) {
    ndt_arena_rewind(arena, (ndt_arena_mark){0});
}

void ndt_arena_release(ndt_arena *arena) {
    ndt_arena_clear(arena);
    while (arena->spare) {
        ndt_arena_block *block = arena->spare;
        arena->spare = block->older;
        UNPOISON(block->bytes, block->size);
        ndt_heap_free(arena->context, block);
    }
}
