#include "buffer.h"

bool buffer_grow(buffer *b, size_t more) {
    if (more > (size_t)PY_SSIZE_T_MAX - b->len) {
        return false;
    }
    const size_t capacity = Py_MAX(b->len + more, b->capacity + b->capacity / 2 + 64);
    const bool is_borrowed = b->bytes == b->borrowed;
    char *grown = realloc(is_borrowed ? NULL : b->bytes, capacity);
    if (!grown) {
        return false;
    }
    b->bytes = is_borrowed && b->len > 0 ? memcpy(grown, b->bytes, b->len) : grown;
    b->capacity = capacity;
    return true;
}

bool buffer_append_bits(buffer *b, size_t used, const uint8_t *from, size_t first, size_t count) {
    if (!buffer_reserve(b, count / 8 + 2)) {
        return false;
    }
    uint8_t *out = (uint8_t *)b->bytes + used / 8;
    unsigned carried = used % 8 ? *out : 0;
    for (size_t done = 0; done < count; done += 8) {
        const size_t taken = Py_MIN(count - done, 8);
        const size_t at = first + done;
        const unsigned bits =
            from ? (from[at / 8] | (unsigned)from[(at + taken - 1) / 8] << 8) >> at % 8 : UINT8_MAX;
        carried |= (bits & ((1U << taken) - 1)) << used % 8;
        *out++ = (uint8_t)carried;
        carried >>= 8;
    }
    *out = (uint8_t)carried;
    b->len = (used + count + 7) / 8;
    return true;
}
