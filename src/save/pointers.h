/* Where a searcher's pointers lie. Tables are saved as the bytes that they are, so this is all that
 * saving must know of their structs. A new pointer in a plan needs a line in pointers.c; without
 * one, the conformance checks fail on the searchers that they save and load. */
#ifndef HAY_SAVE_POINTERS_H
#define HAY_SAVE_POINTERS_H

#include "api/searcher.h"

/* Takes the address of a pointer, which may be NULL. It may be given one address twice. */
typedef void hay_pointer_visitor(const void *pointer, void *context);

/* Visits each pointer to data in a searcher of HAY_AUTO. hay_pipeline_bind sets those to code. */
void hay_searcher_visit(hay_searcher *searcher, hay_pointer_visitor *visit, void *context);

#endif
