/* Saves a searcher into memory. */
#ifndef SUPPORT_SAVED_BYTES_H
#define SUPPORT_SAVED_BYTES_H

#include "support/memory.h"

#include <hayrake/save.h>
#include <string.h>

/* The caller frees `bytes`. */
typedef struct {
    uint8_t *bytes;
    size_t len;
} saved_bytes;

/* A hay_writer that appends to a saved_bytes. */
static inline bool append_saved(const void *bytes, size_t len, void *context) {
    saved_bytes *saved = context;
    saved->bytes = or_exit(realloc(saved->bytes, saved->len + len));
    memcpy(saved->bytes + saved->len, bytes, len);
    saved->len += len;
    return true;
}

#endif
