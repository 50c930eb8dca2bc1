#include "convert.h"

#include <errno.h>
#include <strings.h>

bool is_no_encoding(const char *name) {
    return name && strcasecmp(name, "none") == 0;
}

static bool is_open(iconv_t converter) {
    return (intptr_t)converter != -1;
}

bool is_known_encoding(const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    return is_open(converter) ? iconv_close(converter) == 0 && *name : is_no_encoding(name);
}

static size_t fill(source *self, uint8_t *out, size_t capacity) {
    convert_source *c = (convert_source *)self;
    char *to = (char *)out;
    size_t room = capacity;
    while (room >= MIN_READ_BYTES) {
        char *from = c->input + c->next;
        size_t left = c->len - c->next;
        const int error = iconv(c->converter, &from, &left, &to, &room) == (size_t)-1 ? errno : 0;
        const bool is_spent = source_is_spent(c->from);
        c->next = c->len - left;
        if (c->is_at_start && room < capacity) {
            const size_t mark = starts_with_utf8_mark(out, capacity - room) ? 3 : 0;
            to -= mark;
            room += mark;
            memmove(out, out + mark, capacity - room);
            c->is_at_start = false;
        }
        if (error == E2BIG || room < MIN_READ_BYTES) {
            break;
        }
        if (error == EILSEQ || (error && is_spent)) {
            const size_t len = utf8_encode(0xFFFD, (uint8_t *)to);
            to += len;
            room -= len;
            c->next += left < c->unit ? left : c->unit;
            self->doubt = "has bytes that are invalid in the encoding that was named";
        } else if (is_spent) {
            iconv(c->converter, NULL, NULL, &to, &room); /* it may have held a letter back */
            break;
        } else if (room < capacity && !self->never_waits) {
            break;
        } else {
            memmove(c->input, from, left);
            c->next = 0;
            c->len =
                left + source_read(c->from, (uint8_t *)c->input + left, sizeof c->input - left);
        }
    }
    self->fault = c->from->fault;
    self->doubt = self->doubt ? self->doubt : c->from->doubt;
    return capacity - room;
}

source *convert_source_init(convert_source *c, const char *encoding, source *from) {
    if (strcasecmp(encoding, "UTF-8") == 0 || strcasecmp(encoding, "UTF8") == 0) {
        return from;
    }
    c->converter = iconv_open("UTF-8", encoding);
    c->source = is_open(c->converter) ? (source){fill, .never_waits = from->never_waits}
                                      : failed_source(strerror(errno));
    c->from = is_open(c->converter) ? from : NULL;
    c->unit = strcasestr(encoding, "UTF") && strstr(encoding, "16")   ? 2
              : strcasestr(encoding, "UTF") && strstr(encoding, "32") ? 4
                                                                      : 1;
    c->is_at_start = true;
    c->next = c->len = 0;
    return &c->source;
}

void convert_source_end(convert_source *c) {
    if (c->from) {
        iconv_close(c->converter);
        c->from = NULL;
    }
}
