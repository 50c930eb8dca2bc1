/* --replace. The text goes through a stream, because with loose matching a term may be found across
 * a line end, and so across two blocks. */
#include "output.h"
#include "search.h"

/* The text that is not printed yet. It starts with what is held back from earlier blocks. */
typedef struct {
    search *search;
    hay_stream *stream;
    uint8_t *held;
    size_t held_len, capacity;
    uint64_t
        printed; /* the offset in the file of the first byte that is neither printed nor replaced */
} replacer;

static replacer the_replacer;

/* Prints or drops the text up to an offset. What is held ends where the block starts. */
static void pass_to(replacer *r, uint64_t offset, bool prints) {
    const search *s = r->search;
    if (r->printed < s->offset) {
        const uint64_t end = offset < s->offset ? offset : s->offset;
        const uint8_t *first = r->held + r->held_len - (size_t)(s->offset - r->printed);
        put_bytes(first, prints ? (size_t)(end - r->printed) : 0);
        r->printed = end;
    }
    if (r->printed < offset) {
        put_bytes(s->text + (r->printed - s->offset), prints ? (size_t)(offset - r->printed) : 0);
        r->printed = offset;
    }
}

static bool replace(const hay_match *match, void *context) {
    replacer *r = context;
    const hay_needle with = r->search->set->replacements[match->needle];
    pass_to(r, match->start, true);
    put_bytes(with.bytes, with.len);
    pass_to(r, match->end, false);
    r->search->selected++;
    return true;
}

/* Holds back the rest of the block's first `len` bytes. */
static void hold_back(replacer *r, size_t len) {
    const search *s = r->search;
    const size_t old = r->printed < s->offset ? (size_t)(s->offset - r->printed) : 0;
    const size_t fresh = (size_t)(s->offset + len - r->printed) - old;
    if (old + fresh >= r->capacity) {
        r->capacity = 2 * (old + fresh) + 1;
        r->held = or_fail(realloc(r->held, r->capacity));
    }
    if (old < r->held_len) {
        memmove(r->held, r->held + r->held_len - old, old);
    }
    memcpy(r->held + old, s->text + len - fresh, fresh);
    r->held_len = old + fresh;
}

typedef struct {
    replacer *replacer;
    uint64_t offset; /* in the file */
    size_t len;
} replaced_line;

/* For -x only a match that fills the line counts. If there is one, it is the leftmost-longest. */
static bool replace_in_line(const hay_match *match, void *context) {
    const replaced_line *l = context;
    return (!l->replacer->search->options->whole_lines || match->end - match->start == l->len) &&
           replace(&(hay_match){l->offset + match->start, l->offset + match->end, match->needle},
                   l->replacer);
}

static void replace_lines(replacer *r, size_t len) {
    const search *s = r->search;
    for (size_t begin = 0, line_len = 0; begin < len; begin += line_len + 1) {
        line_len = hay_find(s->text + begin, s->len - begin, "\n", 1);
        hay_searcher_each(s->set->searcher, s->text + begin, line_len, replace_in_line,
                          &(replaced_line){r, s->offset + begin, line_len});
    }
    pass_to(r, s->offset + len, true);
}

void replace_matches(search *s) {
    replacer *r = &the_replacer;
    const size_t len = s->len - s->end_is_added;
    r->search = s;
    if (s->options->whole_lines || s->set->has_places) {
        replace_lines(r, len);
        return;
    }
    if (!r->stream && hay_stream_new(s->set->searcher, &r->stream) != HAY_OK) {
        fail("out of memory");
    }
    hay_stream_feed(r->stream, s->text, len, replace, r);
    const uint64_t settled = hay_stream_settled(r->stream);
    pass_to(r, settled > r->printed ? settled : r->printed, true);
    hold_back(r, len);
}

void finish_replacing(search *s) {
    replacer *r = &the_replacer;
    r->search = s;
    if (r->stream) {
        hay_stream_finish(r->stream, replace, r);
        pass_to(r, s->offset, true);
    }
    r->printed = r->held_len = 0;
}
