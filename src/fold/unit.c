#include "fold/unit.h"

typedef struct {
    const hay_equivalence *how;
    const uint8_t *text;
    size_t len;
    bool more;
} unit_source;

/* Passes over the characters from *at on that translate to nothing, and returns the next one,
 * translated. Its length is 0 at the end of the text. */
HAY_INLINE hay_char next_kept(const unit_source *s, size_t *at) {
    while (*at < s->len) {
        const hay_char c = hay_utf8_decode(s->text + *at, s->len - *at);
        const uint32_t code = hay_translate(s->how, c.code);
        if (code != HAY_TO_NOTHING) {
            return (hay_char){code, c.len};
        }
        *at += c.len;
    }
    return (hay_char){0, 0};
}

/* A unit before spaces and gaps are joined: its place in the text, and its folded form. */
typedef struct {
    size_t start, end;
    bool is_open;
    hay_code_string folded;
} cluster;

static void fold_codes(const hay_equivalence *how, hay_code_string *string) {
    uint32_t *codes = string->codes;
    const bool folds_case = how->letter_case == HAY_CASE_FOLD_UTF8;
    const uint32_t first = folds_case && codes[0] >= 0x80 ? hay_fold_char(codes[0]) : codes[0];
    /* Most clusters are one character that has no property, nor has its other case. */
    if (how->normalize && (string->count > 1 || hay_properties_of(codes[0]) ||
                           hay_properties_of(first) || first == hay_full_foldings->code)) {
        hay_normalize(string, how->letter_case, how->ignore_accents);
    } else {
        codes[0] = first;
    }
    if (how->ignore_spacing && string->count > 0 && hay_is_white_space(codes[0])) {
        codes[0] = ' ';
    }
}

/* Reads the first cluster from `at` on. If there is none, it is empty and lies at the text's end.
 */
static void read_cluster(cluster *out, const unit_source *s, size_t at) {
    hay_char c = next_kept(s, &at);
    out->start = at;
    out->end = at += c.len;
    out->is_open = c.len == 0 && s->more;
    out->folded.codes[0] = c.code;
    out->folded.count = c.len > 0;
    if (c.len == 0 || c.code >= HAY_ILL_FORMED) {
        return;
    }
    while (s->how->normalize && out->folded.count <= HAY_MOST_NONINITIALS) {
        c = next_kept(s, &at);
        out->is_open = c.len == 0 && s->more;
        if (!hay_is_noninitial(s->how, c.code)) {
            break;
        }
        out->folded.codes[out->folded.count++] = c.code;
        out->end = at += c.len;
    }
    fold_codes(s->how, &out->folded);
}

static bool is_space(const hay_equivalence *how, const cluster *c) {
    return how->ignore_spacing && c->folded.count == 1 && c->folded.codes[0] == ' ';
}

/* Lets a gap go on from its first cluster. It ends before an open one, which may yet get a mark. */
static void join_gap(hay_unit *unit, const unit_source *s, cluster *c) {
    for (; c->folded.count == 0 && c->start < s->len && !c->is_open; read_cluster(c, s, c->end)) {
    }
    unit->original_len = c->start;
    unit->is_open = c->start == 0;
}

/* Lets a space take in the spaces after it, and the gaps between them. */
static void join_spaces(hay_unit *unit, const unit_source *s, cluster *c) {
    const bool keeps_spaces = hay_translate(s->how, ' ') == ' ';
    while (is_space(s->how, c) || c->folded.count == 0) {
        unit->original_len = c->folded.count > 0 ? c->end : unit->original_len;
        unit->is_open = c->is_open;
        if (c->is_open || c->start == s->len) {
            break;
        }
        size_t next = c->end;
        while (keeps_spaces && s->len - next >= 2 && memcmp(s->text + next, "  ", 2) == 0) {
            unit->original_len = ++next;
        }
        read_cluster(c, s, next);
    }
}

void hay_fold_unit(hay_unit *unit, const hay_equivalence *how, const uint8_t *text, size_t len,
                   bool more) {
    const unit_source s = {how, text, len, more};
    cluster c;
    read_cluster(&c, &s, 0);
    unit->original_len = c.end;
    unit->is_open = c.is_open;
    unit->len = 0;
    if (c.start > 0 || c.folded.count == 0) {
        join_gap(unit, &s, &c);
        return;
    }
    for (size_t i = 0; i < c.folded.count; i++) {
        const uint32_t code = c.folded.codes[i];
        hay_store_little(unit->bytes + unit->len,
                         code < HAY_ILL_FORMED ? hay_utf8_encode(code) : 0xFF, HAY_LONGEST_CHAR);
        unit->len += code < HAY_ILL_FORMED ? hay_utf8_len(code) : 1;
    }
    if (is_space(how, &c)) {
        join_spaces(unit, &s, &c);
    }
}

bool hay_starts_unit(const hay_equivalence *how, const uint8_t *text, size_t len) {
    const hay_char first = hay_utf8_decode(text, len);
    if (first.code >= HAY_ILL_FORMED || hay_is_stable(how, first.code)) {
        return !hay_is_continuation(text[0]);
    }
    cluster c;
    read_cluster(&c, &(unit_source){how, text, first.len, false}, 0);
    return c.folded.count > 0 && !is_space(how, &c) &&
           !hay_is_noninitial(how, hay_translate(how, first.code));
}

size_t hay_last_cluster(const hay_equivalence *how, const uint8_t *text, size_t len) {
    const unit_source s = {how, text, len, false};
    size_t last = 0;
    cluster c;
    for (read_cluster(&c, &s, 0); c.start < len; read_cluster(&c, &s, c.end)) {
        last = c.start;
    }
    return last;
}

/* A text, and how much of its current unit has been read. */
typedef struct {
    hay_needle rest;
    size_t read;
    hay_unit unit;
} folded_reader;

/* The next byte of the folded text, or -1 at its end. */
static int read_folded(const hay_equivalence *how, folded_reader *r) {
    while (r->read == r->unit.len) {
        if (r->rest.len == 0) {
            return -1;
        }
        const uint8_t *bytes = r->rest.bytes;
        hay_fold_unit(&r->unit, how, bytes, r->rest.len, false);
        r->rest = (hay_needle){bytes + r->unit.original_len, r->rest.len - r->unit.original_len};
        r->read = 0;
    }
    return r->unit.bytes[r->read++];
}

bool hay_fold_alike_with_case(const hay_equivalence *how, hay_needle a, hay_needle b) {
    hay_equivalence with_case = *how;
    with_case.letter_case = HAY_CASE_EXACT;
    folded_reader first = {.rest = a};
    folded_reader second = {.rest = b};
    int byte = 0;
    bool same = true;
    while (same && byte >= 0) {
        byte = read_folded(&with_case, &first);
        same = byte == read_folded(&with_case, &second);
    }
    return same;
}
