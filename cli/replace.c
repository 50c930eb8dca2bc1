/* --replace and --replace-with. The text goes through a stream, because with loose matching a term
 * may be found across a line end, and so across two blocks. */
#include "search.h"

/* Prints or drops the text up to an offset. */
static void pass_to(search *s, uint64_t offset, bool prints) {
    if (s->printed_to < s->offset && s->printed_to < offset) {
        const uint64_t end = offset < s->offset ? offset : s->offset;
        const uint8_t *first = s->held.bytes + s->held.len - (size_t)(s->offset - s->printed_to);
        put_bytes(first, prints ? (size_t)(end - s->printed_to) : 0);
        s->printed_to = end;
    }
    if (s->printed_to < offset) {
        put_bytes(s->block->text + (s->printed_to - s->offset),
                  prints ? (size_t)(offset - s->printed_to) : 0);
        s->printed_to = offset;
    }
}

static bool replace(const hay_match *match, void *context) {
    search *s = context;
    const hay_needle with = s->set->replacements[match->needle];
    pass_to(s, match->start, true);
    put_bytes(with.bytes, with.len);
    pass_to(s, match->end, false);
    s->selected++;
    return true;
}

typedef struct {
    search *search;
    line line;
} replaced_line;

/* For -x only a match that fills the line counts. If there is one, it is the leftmost-longest. */
static bool replace_in_line(const hay_match *in_line, void *context) {
    const replaced_line *r = context;
    search *s = r->search;
    const hay_match match = {r->line.begin + in_line->start, r->line.begin + in_line->end,
                             in_line->needle};
    return (!s->options->whole_lines ||
            fills_line(s->options, s->set, s->block->text, r->line, match)) &&
           replace(&(hay_match){s->offset + match.start, s->offset + match.end, match.needle}, s);
}

void replace_matches(search *s) {
    const block *b = s->block;
    const size_t len = b->len - b->end_is_added;
    if (s->options->whole_lines || s->set->has_places) {
        for (replaced_line r = {s, .line.begin = 0}; r.line.begin < len;
             r.line.begin = r.line.end + 1) {
            r.line = line_at(s->options, b->text, b->len, r.line.begin);
            hay_searcher_each(s->set->searcher, b->text + r.line.begin, r.line.end - r.line.begin,
                              replace_in_line, &r);
        }
        pass_to(s, s->offset + len, true);
        return;
    }
    hay_stream_feed(s->stream, b->text, len, replace, s);
    pass_to(s, hay_stream_settled(s->stream), true);
    const size_t old = s->printed_to < s->offset ? (size_t)(s->offset - s->printed_to) : 0;
    const size_t fresh = (size_t)(s->offset + len - s->printed_to) - old;
    hold_text(&s->held, s->held.len - old, b->text + len - fresh, fresh);
}

void finish_replacing(search *s) {
    hay_stream_finish(s->stream, replace, s);
    pass_to(s, s->offset, true);
}
