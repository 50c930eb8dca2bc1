/* Prints the lines round the selected ones, for -A, -B and -C, and a separator between the groups.
 */
#include "search.h"

static void print(search *s, placed_line l, bool is_selected) {
    if (s->options->group_separator && (s->printed_to == 0 || s->printed_to != l.offset)) {
        print_group_separator(s->printed_to == 0);
    }
    print_line(s, l, is_selected);
    s->printed_to = l.offset + l.len + 1;
    s->printed_number = l.number;
}

/* Where the block's text starts that has not been printed. */
static size_t first_unprinted(const search *s) {
    return s->printed_to > s->offset ? (size_t)(s->printed_to - s->offset) : 0;
}

/* Prints the lines that are due after the last selected one, up to an offset in the block. */
static void print_due(search *s, size_t end) {
    for (size_t at = 0; s->lines_due > 0 && (at = first_unprinted(s)) < end; s->lines_due--) {
        const line l = line_at(s->options, s->block->text, s->block->len, at);
        print(s,
              (placed_line){s->block->text + at, l.end - at, s->printed_number + 1, s->offset + at},
              false);
    }
}

/* Some whole lines, which are the last of a text. */
typedef struct {
    const uint8_t *bytes;
    size_t len;
    uint64_t count;
} tail;

static tail last_lines(const options *o, const uint8_t *text, size_t len, uint64_t most) {
    tail t = {text, len, 0};
    size_t begin = len;
    for (; begin > 0 && t.count < most; t.count++) {
        begin = hay_rfind(text, begin - 1, &o->line_end, 1) + 1; /* 0 if there is none */
    }
    return begin > 0 ? (tail){text + begin, len - begin, t.count} : t;
}

/* `number` and `offset` are those of the line after them. */
static void print_tail(search *s, tail t, uint64_t number, uint64_t offset) {
    for (size_t at = 0; t.count > 0 && at < t.len; t.count--) {
        const line l = line_at(s->options, t.bytes, t.len, at);
        print(s, (placed_line){t.bytes + at, l.end - at, number - t.count, offset - (t.len - at)},
              false);
        at = l.end + 1;
    }
}

void print_with_context(search *s, line l) {
    const options *o = s->options;
    const uint8_t *text = s->block->text;
    const placed_line placed = {text + l.begin, l.end - l.begin, s->lines_before + l.index + 1,
                                s->offset + l.begin};
    print_due(s, l.begin);
    if (o->before > 0) {
        const size_t first = first_unprinted(s) < l.begin ? first_unprinted(s) : l.begin;
        const tail near = last_lines(o, text + first, l.begin - first, o->before);
        const tail held = last_lines(o, s->held.bytes, s->held.len, o->before - near.count);
        print_tail(s, held, placed.number - near.count, s->offset);
        print_tail(s, near, placed.number, placed.offset);
        s->held.len = s->held_lines = 0;
    }
    print(s, placed, true);
    s->lines_due = o->after;
}

/* Lines are dropped only once there are twice as many as needed, so each is moved about once. */
void end_context_block(search *s) {
    const options *o = s->options;
    print_due(s, s->block->len);
    if (o->before == 0 || s->is_done) {
        return;
    }
    const size_t first = first_unprinted(s);
    const tail fresh = last_lines(o, s->block->text + first, s->block->len - first, o->before);
    size_t dropped = 0;
    s->held_lines += fresh.count;
    if (fresh.count == o->before || s->held_lines / 2 > o->before) {
        dropped =
            s->held.len - last_lines(o, s->held.bytes, s->held.len, o->before - fresh.count).len;
        s->held_lines = o->before;
    }
    hold_text(&s->held, dropped, fresh.bytes, fresh.len);
}
