#include "save/tables.h"

#include "dispatch/isa.h"
#include "plan/set_plan.h"
#include "save/pointers.h"

/* A hash of all the library's source, the Unicode tables included, which CMake defines. So no
 * change to the tables' layout or meaning can leave the mark as it was. A build without the hash
 * always compiles what it loads. */
#ifndef HAY_SOURCE_HASH
#define HAY_SOURCE_HASH ""
#endif

/* All that the tables depend on. It is in the machine's own byte order, and so tells that too. */
typedef struct {
    char source[32];
    uint16_t isa, threshold;
    uint16_t pointer_size, alignment, enum_size;
    uint16_t unused[3];
} mark;

/* The places of the pointers follow it, and then the blocks. Offsets count from the first block. */
typedef struct {
    mark mark;
    uint64_t copied_len; /* of the blocks that hold pointers. The first is the searcher. */
    uint64_t pointer_count;
} table_header;

_Static_assert(sizeof(table_header) == HAY_STRIPE_BYTES, "it has no padding, and fills a stripe");

static mark mark_for(hay_isa isa) {
    return (mark){HAY_SOURCE_HASH,
                  .isa = (uint16_t)(isa == HAY_ISA_BEST ? hay_best_isa() : isa),
                  .threshold = HAY_THRESHOLD(1024),
                  .pointer_size = sizeof(void *),
                  .alignment = _Alignof(hay_set_plan),
                  .enum_size = sizeof(hay_mode)};
}

static size_t blocks_start(uint64_t pointer_count) {
    return (size_t)hay_whole_stripes(sizeof(table_header) + pointer_count * sizeof(uint32_t));
}

typedef struct {
    uint8_t *bytes;
    size_t len, offset;
    bool has_pointers;
} block;

struct hay_table_layout {
    hay_searcher *searcher;
    table_header header;
    block *blocks; /* in the order of their allocation */
    size_t block_count;
    uint8_t **pointers; /* where each that is not NULL lies */
    size_t visits;
    size_t blocks_len;
};

/* The block that an address lies in, or at the end of. */
static block *block_of(const hay_table_layout *layout, const void *address) {
    block *b = layout->blocks;
    while ((uintptr_t)address - (uintptr_t)b->bytes > b->len) {
        b++;
        HAY_ASSERT(b < layout->blocks + layout->block_count);
    }
    return b;
}

static size_t table_offset(const hay_table_layout *layout, const void *address) {
    const block *b = block_of(layout, address);
    return b->offset + (size_t)((const uint8_t *)address - b->bytes);
}

static const void *target_of(const void *pointer) {
    const void *target = NULL;
    memcpy(&target, pointer, sizeof target);
    return target;
}

static void count_pointer(const void *pointer, void *context) {
    (void)pointer;
    ((hay_table_layout *)context)->visits++;
}

static void list_pointer(const void *pointer, void *context) {
    hay_table_layout *layout = context;
    size_t i = 0;
    while (i < layout->header.pointer_count && layout->pointers[i] != pointer) {
        i++;
    }
    if (i == layout->header.pointer_count && target_of(pointer)) {
        block *b = block_of(layout, pointer);
        b->has_pointers = true;
        layout->pointers[layout->header.pointer_count++] =
            b->bytes + ((const uint8_t *)pointer - b->bytes);
    }
}

static void place_blocks(hay_table_layout *layout, bool with_pointers) {
    for (block *b = layout->blocks; b < layout->blocks + layout->block_count; b++) {
        if (b->has_pointers == with_pointers) {
            b->offset = layout->blocks_len;
            layout->blocks_len += (size_t)hay_whole_stripes(b->len);
        }
    }
}

hay_table_layout *hay_tables_lay_out(hay_searcher *searcher, hay_isa isa, hay_arena *scratch) {
    hay_table_layout *layout = hay_arena_alloc(scratch, 1, sizeof *layout);
    if (!layout) {
        return NULL;
    }
    for (void *array = NULL; (array = hay_arena_earlier(&searcher->arena, array));) {
        layout->block_count++;
    }
    hay_searcher_visit(searcher, count_pointer, layout);
    layout->blocks = hay_arena_alloc(scratch, layout->block_count, sizeof *layout->blocks);
    layout->pointers = hay_arena_alloc(scratch, layout->visits, sizeof *layout->pointers);
    if (!layout->blocks || !layout->pointers) {
        return NULL;
    }
    block *b = layout->blocks + layout->block_count;
    for (void *array = NULL; (array = hay_arena_earlier(&searcher->arena, array));) {
        *--b = (block){array, .len = hay_arena_size_of(array)};
    }
    hay_searcher_visit(searcher, list_pointer, layout);
    layout->searcher = searcher;
    layout->header.mark = mark_for(isa);
    place_blocks(layout, true);
    layout->header.copied_len = layout->blocks_len;
    place_blocks(layout, false);
    HAY_ASSERT(table_offset(layout, searcher) == 0);
    return layout;
}

uint64_t hay_tables_len(const hay_table_layout *layout) {
    return (uint64_t)blocks_start(layout->header.pointer_count) + layout->blocks_len;
}

static void write_blocks(const hay_table_layout *layout, bool with_pointers,
                         hay_output_buffer *out) {
    for (const block *b = layout->blocks; b < layout->blocks + layout->block_count; b++) {
        if (b->has_pointers == with_pointers) {
            hay_output_bytes(out, b->bytes, b->len);
            hay_output_end_stripe(out);
        }
    }
}

/* Pointers are written as offsets, and those to code as NULL, so that no address is saved. */
void hay_tables_write(const hay_table_layout *layout, hay_output_buffer *out) {
    hay_pipeline_bind(&layout->searcher->pipeline, NULL);
    hay_output_bytes(out, &layout->header, sizeof layout->header);
    for (size_t i = 0; i < layout->header.pointer_count; i++) {
        const uint32_t place = (uint32_t)table_offset(layout, layout->pointers[i]);
        const uintptr_t target = table_offset(layout, target_of(layout->pointers[i]));
        hay_output_bytes(out, &place, sizeof place);
        memcpy(layout->pointers[i], &target, sizeof target);
    }
    hay_output_end_stripe(out);
    const hay_arena arena = layout->searcher->arena;
    memset(&layout->searcher->arena, 0, sizeof arena);
    write_blocks(layout, true, out);
    write_blocks(layout, false, out);
    layout->searcher->arena = arena;
}

bool hay_tables_suit(const uint8_t *tables, size_t len, hay_isa isa) {
    const mark own = mark_for(isa);
    return own.source[0] && len >= sizeof(table_header) && memcmp(tables, &own, sizeof own) == 0;
}

hay_searcher *hay_tables_open(const uint8_t *tables, hay_isa isa, hay_arena arena) {
    table_header header;
    memcpy(&header, tables, sizeof header);
    const uint8_t *blocks = tables + blocks_start(header.pointer_count);
    hay_searcher *searcher = hay_arena_alloc(&arena, (size_t)header.copied_len, 1);
    if (!searcher) {
        return NULL;
    }
    uint8_t *copy = memcpy(searcher, blocks, (size_t)header.copied_len);
    for (size_t i = 0; i < header.pointer_count; i++) {
        uint32_t place = 0;
        uintptr_t offset = 0;
        memcpy(&place, tables + sizeof header + i * sizeof place, sizeof place);
        memcpy(&offset, copy + place, sizeof offset);
        const void *target = (offset < header.copied_len ? copy : blocks) + offset;
        memcpy(copy + place, &target, sizeof target);
    }
    searcher->arena = arena;
    hay_pipeline_bind(&searcher->pipeline, hay_tier_for(isa));
    return searcher;
}
