#include "wide.h"

/* A quarter of Chinese characters and half of kana are two bytes of ASCII, so a shorter run may be
 * chance. At the text's end, with no line end of UTF-16 after it, less is enough. */
enum { SURELY_NARROW = 48, NARROW_AT_END = 12 };

static const char narrow_doubt[] =
    "has lines of ASCII or UTF-8 among its UTF-16, in which nothing is found";

static void look_for_narrow(wide_source *w, const uint8_t *bytes, size_t len) {
    for (const uint8_t *at = bytes; at < bytes + len; at++) {
        const bool is_ascii_text = (*at >= ' ' && *at < 0x7F) || *at == '\n' || *at == '\r';
        w->narrow_run = is_control(*at) ? 0 : w->narrow_run + 1;
        w->ascii_run = is_ascii_text ? w->ascii_run + 1 : 0;
        w->since_line_feed = *at == '\n' ? 0 : w->since_line_feed + 1;
        if (w->ascii_run >= SURELY_NARROW && w->since_line_feed < w->ascii_run) {
            w->source.doubt = narrow_doubt;
        }
    }
    const bool ends_narrow_line = w->since_line_feed == 0 && w->narrow_run >= 3;
    const bool has_odd_byte = w->len % 2 == 1 && w->ascii_run >= 3;
    if (len == 0 && (ends_narrow_line || has_odd_byte || w->ascii_run >= NARROW_AT_END)) {
        w->source.doubt = narrow_doubt;
    }
}

/* Takes a character. False if its end is yet to come. */
static bool take_char(wide_source *w, uint32_t *code) {
    const size_t width = w->format->width;
    const size_t left = w->len - w->next;
    const uint32_t unit = left >= width ? read_unit(w->units + w->next, w->format) : UINT32_MAX;
    const bool starts_pair = width == 2 && (unit & ~0x3FFU) == HIGH_SURROGATE;
    if (left == 0 || (left < (starts_pair ? 4 : width) && !w->from->ended)) {
        return false;
    }
    const uint32_t low =
        starts_pair && left >= 4 ? read_unit(w->units + w->next + 2, w->format) : 0;
    const bool is_pair = (low & ~0x3FFU) == LOW_SURROGATE;
    *code = is_pair                 ? 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF))
            : is_scalar_value(unit) ? unit
                                    : 0xFFFD;
    const size_t taken = is_pair ? 4 : width;
    w->next += left < taken ? left : taken;
    return true;
}

static size_t fill(source *self, uint8_t *out, size_t capacity) {
    wide_source *w = (wide_source *)self;
    size_t len = 0;
    while (capacity - len >= 4) {
        uint32_t code = 0;
        if (take_char(w, &code)) {
            len += utf8_encode(code, out + len);
            continue;
        }
        if ((len > 0 && !self->never_waits) || source_is_spent(w->from)) {
            break;
        }
        w->len -= w->next;
        memmove(w->units, w->units + w->next, w->len);
        w->next = 0;
        const size_t added = source_read(w->from, w->units + w->len, sizeof w->units - w->len);
        look_for_narrow(w, w->units + w->len, added);
        w->len += added;
        if (added > 0 && source_is_spent(w->from)) {
            look_for_narrow(w, w->units, 0);
        }
    }
    self->fault = w->from->fault;
    self->doubt = self->doubt ? self->doubt : w->from->doubt;
    return len;
}

void wide_source_init(wide_source *wide, source *from, const wide_format *format) {
    wide->source = (source){fill, .never_waits = from->never_waits};
    wide->from = from;
    wide->format = format;
    wide->narrow_run = wide->ascii_run = wide->since_line_feed = wide->next = wide->len = 0;
}
