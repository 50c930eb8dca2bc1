/* The second part of a saved searcher: the blocks of its arena, one after another, with each
 * pointer turned into an offset. The few blocks that hold pointers come first. Loading copies those
 * and turns the offsets back, and uses all the others where they lie. */
#ifndef HAY_SAVE_TABLES_H
#define HAY_SAVE_TABLES_H

#include "api/searcher.h"
#include "save/output.h"

typedef struct hay_table_layout hay_table_layout;

/* Lays out a searcher of HAY_AUTO. NULL if memory runs out. */
hay_table_layout *hay_tables_lay_out(hay_searcher *searcher, hay_isa isa, hay_arena *scratch);

uint64_t hay_tables_len(const hay_table_layout *layout);

/* Afterwards the searcher can only be freed. */
void hay_tables_write(const hay_table_layout *layout, hay_output_buffer *out);

/* Were these `len` bytes written by this build of the library, for this ISA? */
bool hay_tables_suit(const uint8_t *tables, size_t len, hay_isa isa);

/* Makes a searcher that uses tables which hay_tables_suit has accepted. NULL if memory runs out. */
hay_searcher *hay_tables_open(const uint8_t *tables, hay_isa isa, hay_arena arena);

#endif
