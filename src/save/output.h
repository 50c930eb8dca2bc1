/* Gathers what is saved into large writes, and keeps its checksum. */
#ifndef HAY_SAVE_OUTPUT_H
#define HAY_SAVE_OUTPUT_H

#include "hayrake/save.h"
#include "save/format.h"

typedef struct {
    hay_writer write;
    void *context;
    bool failed;
    hay_checksum sum;
    size_t used;
    uint8_t buffer[1024 * HAY_STRIPE_BYTES];
} hay_output_buffer;

/* The buffer must hold whole stripes, because the checksum takes nothing less. */
static inline void hay_output_flush(hay_output_buffer *out) {
    out->sum = hay_checksum_add(out->sum, out->buffer, out->used);
    out->failed =
        out->failed || (out->used > 0 && !out->write(out->buffer, out->used, out->context));
    out->used = 0;
}

static inline void hay_output_bytes(hay_output_buffer *out, const void *bytes, size_t len) {
    for (size_t done = 0; done < len && !out->failed;) {
        const size_t count = hay_min(len - done, sizeof out->buffer - out->used);
        memcpy(out->buffer + out->used, (const uint8_t *)bytes + done, count);
        out->used += count;
        done += count;
        if (out->used == sizeof out->buffer) {
            hay_output_flush(out);
        }
    }
}

static inline void hay_output_number(hay_output_buffer *out, uint64_t value, size_t size) {
    uint8_t bytes[QWORD_BYTES];
    hay_store_little(bytes, value, size);
    hay_output_bytes(out, bytes, size);
}

static inline void hay_output_end_stripe(hay_output_buffer *out) {
    static const uint8_t zeros[HAY_STRIPE_BYTES];
    hay_output_bytes(out, zeros, (size_t)hay_whole_stripes(out->used) - out->used);
}

#endif
