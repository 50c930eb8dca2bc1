#include "input.h"

#include "output.h"

#include <errno.h>
#include <unistd.h>

/* A block stays in the cache while it is searched. It is as long as GNU grep's, so that both find a
 * NUL in a file's first block before they print anything. Twice the length gains only 3% in the
 * cell words/1/plain of `bench/compare command`. */
enum { READ_BYTES = 96 * 1024 };

/* The kernel copies fastest to the start of a cache line. That is a tenth of the same cell. */
enum { READ_ALIGNMENT = 64 };

enum { LEAST_MARGIN = 512, MOST_KEPT_BYTES = 16 * READ_BYTES };

/* Makes room for a read after `kept` bytes, which are at the block's text if `keeps`. Sets the text
 * to where those belong. False if memory runs out. */
static bool make_room(block *b, size_t kept, bool keeps) {
    const size_t needed = READ_ALIGNMENT + kept + READ_BYTES + 1;
    if (b->buffer_size < needed || (!keeps && b->buffer_size > needed + MOST_KEPT_BYTES)) {
        const size_t size = keeps ? needed + needed / 2 : needed + LEAST_MARGIN;
        uint8_t *resized = size >= needed ? realloc(b->buffer, size) : NULL;
        if (!resized) {
            b->fault = "a line is too long for the memory";
            return false;
        }
        b->buffer = resized;
        b->buffer_size = size;
    }
    /* A long line stays where it is, or it would be moved for each read. */
    b->padding = keeps ? b->padding : -((uintptr_t)b->buffer + kept) % READ_ALIGNMENT;
    b->text = b->buffer + b->padding;
    return true;
}

bool looks_for_nul(const options *o) {
    return o->line_end != '\0' &&
           (o->binary_files == BINARY_SKIPPED ||
            (o->binary_files == BINARY_REPORTED && !shows_any_bytes(o->show)));
}

/* The length of the whole lines at the start of some bytes. */
static size_t whole_lines_in(const options *o, const uint8_t *bytes, size_t len) {
    const size_t end = hay_rfind(bytes, len, &o->line_end, 1) + 1; /* 0 if there is none */
    return looks_for_nul(o) ? end + hay_rfind(bytes + end, len - end, "", 1) + 1 : end;
}

/* The block's text has `len` bytes, of which the first `whole` are whole lines. */
static void end_block(const input *in, block *b, size_t whole, size_t len) {
    b->end_is_added = b->is_last && whole < len;
    b->len = b->end_is_added ? len + 1 : whole;
    if (b->end_is_added) {
        b->text[len] = (uint8_t)in->options->line_end;
    }
    b->has_nul = looks_for_nul(in->options) && hay_find(b->text, b->len, "", 1) != HAY_NOT_FOUND;
}

static void read_in_sequence(input *in, block *b) {
    size_t len = in->rest_len;
    size_t whole = 0;
    b->is_last = !make_room(b, len, false);
    if (!b->is_last && len > 0) {
        memcpy(b->text, in->rest, len);
    }
    while (whole == 0 && !b->is_last) {
        const size_t added = source_read(in->source, b->text + len, READ_BYTES);
        whole = whole_lines_in(in->options, b->text + len, added);
        whole += whole > 0 ? len : 0;
        len += added;
        b->is_last = added == 0 || (whole == 0 && !make_room(b, len, true));
    }
    len = b->fault ? 0 : len;
    b->fault = b->fault || !b->is_last ? b->fault : in->source->fault;
    b->doubt = in->source->doubt;
    in->rest_len = b->is_last ? 0 : len - whole;
    if (in->rest_len > 0) {
        in->rest = with_room(in->rest, &in->rest_capacity, in->rest_len, 1);
        memcpy(in->rest, b->text + whole, in->rest_len);
    }
    end_block(in, b, whole, len);
}

/* Reads a block's part of the file, with a margin before it. Returns the length of both. A short
 * read that ends where the file did spares the call that would confirm that. */
static size_t read_at(const input *in, block *b, off_t offset, size_t margin) {
    const off_t from = offset - (off_t)margin;
    size_t len = 0;
    for (bool goes_on = make_room(b, margin, false); goes_on;) {
        const ssize_t added =
            pread(in->descriptor, b->text + len, margin + READ_BYTES - len, from + (off_t)len);
        len += added > 0 ? (size_t)added : 0;
        b->fault = added < 0 && errno != EINTR ? strerror(errno) : NULL;
        goes_on =
            added != 0 && !b->fault && len < margin + READ_BYTES && from + (off_t)len != in->size;
    }
    b->is_last = len < margin + READ_BYTES;
    return len;
}

static void read_by_position(const input *in, uint64_t index, block *b) {
    const uint64_t before = index * READ_BYTES;
    size_t wanted = b->margin > LEAST_MARGIN ? b->margin : LEAST_MARGIN;
    for (;; wanted += wanted < READ_BYTES ? 3 * wanted : wanted) {
        const size_t margin = wanted < before ? wanted : (size_t)before;
        const size_t len = read_at(in, b, in->start + (off_t)before, margin);
        const size_t whole =
            len > margin ? whole_lines_in(in->options, b->text + margin, len - margin) : 0;
        if (len < margin ||
            (whole == 0 && !b->is_last)) { /* the file has shrunk, or no line ends here */
            end_block(in, b, 0, 0);
            return;
        }
        const size_t begin = whole_lines_in(in->options, b->text, margin);
        if (begin > 0 || margin == before) {
            b->margin = margin - begin < READ_BYTES ? 2 * (margin - begin) : 0;
            b->text += begin;
            end_block(in, b, whole > 0 ? margin - begin + whole : 0, len - begin);
            return;
        }
    }
}

/* Points the block into the mapping. False for a block that is better read: one that is the first
 * or the last, has a line longer than itself, or has a NUL, which the search changes. */
static bool point_at(const input *in, uint64_t index, block *b) {
    const uint64_t offset = (uint64_t)in->start + index * READ_BYTES;
    if (index == 0 || offset + READ_BYTES >= in->mapping.len) {
        return false;
    }
    use_mapping(&in->mapping);
    uint8_t *part = in->mapping.bytes + offset;
    const size_t begin = whole_lines_in(in->options, part - READ_BYTES, READ_BYTES);
    const size_t whole = begin > 0 ? whole_lines_in(in->options, part, READ_BYTES) : 0;
    b->text = part - READ_BYTES + begin;
    b->is_last = false;
    end_block(in, b, whole > 0 ? READ_BYTES - begin + whole : 0, 0);
    return whole > 0 && !b->has_nul;
}

void read_block(input *in, uint64_t index, block *b) {
    b->fault = b->doubt = NULL;
    if (in->source) {
        read_in_sequence(in, b);
    } else if (!point_at(in, index, b)) {
        read_by_position(in, index, b);
    }
}

/* Files that the kernel makes up, such as those in /proc, have no size. */
void start_input(input *in, int descriptor, const struct stat *facts, const char *name,
                 block *first) {
    const char *encoding = in->options->encoding;
    in->descriptor = descriptor;
    in->size = S_ISREG(facts->st_mode) ? facts->st_size : 0;
    in->start = descriptor == STDIN_FILENO ? lseek(descriptor, 0, SEEK_CUR) : 0;
    in->source = NULL;
    in->is_decoded = false;
    in->rest_len = 0;
    in->decoder.reader.advice = NULL;
    in->decoder.reader.needs_mark = in->options->line_end == '\0';
    if (in->size > 0 && in->start >= 0 && (!encoding || is_no_encoding(encoding))) {
        first->fault = first->doubt = NULL;
        const size_t len = read_at(in, first, in->start, 0);
        if (!first->fault && (encoding || is_plain_start(first->text, len))) {
            end_block(in, first, whole_lines_in(in->options, first->text, len), len);
            in->mapping = map_file(descriptor, in->size);
            use_mapping(&in->mapping);
            return;
        }
    }
    in->source = start_decoding(&in->decoder, descriptor, name, encoding, false);
    in->is_decoded = in->source != &in->decoder.reader.file.source;
    read_block(in, 0, first);
}

bool end_input(input *in) {
    end_decoding(&in->decoder);
    free(in->rest);
    in->rest = NULL;
    in->rest_capacity = 0;
    return unmap_file(&in->mapping, in->descriptor);
}

void free_block(block *b) {
    free(b->buffer);
    free(b->selected);
}
