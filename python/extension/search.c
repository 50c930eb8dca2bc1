/* The methods that search a whole text in one call.
 *
 * Python keeps a str with 1, 2 or 4 bytes for each character. One plain needle is sought in that
 * form, spelt in the same way, and a match that starts within a character is dropped. Any other
 * searcher needs the text as UTF-8, and gets a long one in pieces (long_str.h). */
#include "long_str.h"
#include "match.h"

typedef struct {
    const searcher *s;
    const hay_searcher *compiled;
    unsigned log2_width; /* of a character, if the text is searched as Python keeps it; else 0 */
    PyObject *long_str;  /* if the text is searched in pieces, and `text` is empty; else NULL */
    task task;
    text text;
} search;

/* What a method needs of the text. */
typedef enum { FORWARDS, ALL_OF_IT, ALL_AS_UTF8 } need;

/* The searcher for a str of `width` bytes a character, or NULL if it cannot be made. With two or
 * four it reports overlapping matches, so that one which is dropped hides no other. */
static const hay_searcher *for_width(searcher *s, size_t width) {
    hay_searcher *compiled = s->by_width[width / 2];
    if (compiled) {
        return compiled;
    }
    PyObject *needle = PyTuple_GET_ITEM(s->needles, 0);
    const Py_ssize_t length = PyUnicode_GET_LENGTH(needle);
    /* A needle with wider characters cannot occur, and so gets an empty set. */
    const bool fits = (size_t)PyUnicode_KIND(needle) <= width;
    void *spelt = PyMem_Calloc((size_t)length, width);
    for (Py_ssize_t i = 0; spelt && fits && i < length; i++) {
        PyUnicode_WRITE((int)width, spelt, i, PyUnicode_READ_CHAR(needle, i));
    }
    if (spelt) {
        hay_searcher_new_set(&(hay_needle){spelt, (size_t)length * width}, fits ? 1 : 0,
                             &(hay_options){.mode = width > 1 ? HAY_OVERLAPPING : s->options.mode},
                             &compiled);
    }
    PyMem_Free(spelt);
    if (!atomic_compare_exchange_strong(&s->by_width[width / 2], &(hay_searcher *){NULL},
                                        compiled)) {
        hay_searcher_free(compiled); /* another thread has been quicker */
    }
    return s->by_width[width / 2];
}

/* Afterwards the GIL may be released, until end_search. */
static inline bool begin_search(search *q, PyObject *self, PyObject *object, need needed) {
    searcher *s = (searcher *)self;
    const bool is_wide = needed != ALL_AS_UTF8 && s->is_one_plain_needle && s->kind == STR_KIND &&
                         PyUnicode_Check(object) && PyUnicode_IS_COMPACT(object) &&
                         !PyUnicode_IS_ASCII(object);
    const size_t width = is_wide ? PyUnicode_KIND(object) : 0;
    const hay_searcher *wide = is_wide ? for_width(s, width) : NULL;
    q->s = s;
    q->compiled = wide ? wide : s->compiled;
    q->log2_width = wide ? (unsigned)width / 2 : 0;
    q->long_str =
        !wide && needed == FORWARDS && s->kind != BYTES_KIND && is_long_str(object) ? object : NULL;
    if (q->long_str) {
        text_point_at(&q->text, "", 0, STR_KIND);
    } else if (wide) {
        text_point_at(&q->text, PyUnicode_DATA(object),
                      (size_t)PyUnicode_GET_LENGTH(object) * width, STR_KIND);
    } else if (!text_borrow(&q->text, object, s->kind)) {
        return false;
    }
    q->task = task_begin(q->long_str || q->text.len >= LONG_TEXT);
    return true;
}

static inline bool end_search(search *q) {
    const bool finished = task_end(&q->task);
    text_release(&q->text);
    return finished;
}

typedef struct {
    search *q;
    uint64_t next_start;
    hay_on_match on_match;
    void *context;
} wide_filter;

static inline bool is_aligned(const search *q, const hay_match *match) {
    return (match->start & ((1U << q->log2_width) - 1)) == 0;
}

static bool filter_wide(const hay_match *match, void *context) {
    wide_filter *f = context;
    if (!is_aligned(f->q, match) || match->start < f->next_start) {
        return true;
    }
    f->next_start = f->q->s->options.mode == HAY_OVERLAPPING ? 0 : match->end;
    return f->on_match(match, f->context);
}

static inline void for_each_match(search *q, bool wants_offsets, hay_on_match on_match,
                                  void *context) {
    if (q->long_str) {
        task_search_str(&q->task, q->compiled, q->long_str, wants_offsets, on_match, context);
        return;
    }
    wide_filter filter = {q, 0, on_match, context};
    task_search(&q->task, q->compiled, q->text.bytes, q->text.len,
                q->log2_width ? filter_wide : on_match, q->log2_width ? &filter : context);
}

/* Converts offsets to characters. The matches must be in the order of their ends. */
static inline void to_chars(search *q, const match_list *list) {
    if (q->text.is_encoded) {
        convert_offsets(list, &(char_counter){0}, q->text.bytes, 0);
    }
    for (size_t i = 0; q->log2_width && i < match_count(list); i++) {
        match_at(list, i)->start >>= q->log2_width;
        match_at(list, i)->end >>= q->log2_width;
    }
}

/* A match whose end is 0 is none. */
static inline PyObject *end_with_match(search *q, hay_match match) {
    to_chars(q, &(match_list){&q->task, {(char *)&match, .len = match.end ? sizeof match : 0}});
    return !end_search(q) ? NULL : match.end ? new_match(q->s, match) : Py_NewRef(Py_None);
}

static bool keep_first(const hay_match *match, void *first) {
    *(hay_match *)first = *match;
    return false;
}

static inline hay_match find_first(search *q) {
    hay_match match = {0};
    if (!q->long_str && q->text.len <= PIECE_BYTES) {
        if (!hay_searcher_find(q->compiled, q->text.bytes, q->text.len, &match)) {
            return (hay_match){0};
        }
        if (is_aligned(q, &match)) {
            return match;
        }
    }
    match.end = 0;
    for_each_match(q, true, keep_first, &match);
    return match;
}

PyObject *searcher_find(PyObject *self, PyObject *argument) {
    search q;
    return begin_search(&q, self, argument, FORWARDS) ? end_with_match(&q, find_first(&q)) : NULL;
}

PyObject *searcher_contains(PyObject *self, PyObject *argument) {
    search q;
    if (!begin_search(&q, self, argument, FORWARDS)) {
        return NULL;
    }
    const bool found = find_first(&q).end > 0;
    return end_search(&q) ? PyBool_FromLong(found) : NULL;
}

/* Goes back through a long text in windows, so that signals are handled between them. They overlap
 * by more than any match is long. The library takes a window's ends for word boundaries, so a match
 * within a character of one may be false. At the window's start, the next window decides. At its
 * end, which is rare, one call for the whole text does. */
static hay_match find_last(search *q) {
    enum { MARGIN = 4 }; /* the longest character */
    const size_t len = q->text.len;
    const size_t overlap = q->s->longest_match + (size_t)2 * MARGIN;
    hay_match match = {0};
    for (size_t end = len;
         len > PIECE_BYTES && q->s->longest_match < SIZE_MAX && task_check(&q->task);) {
        const size_t begin = end - Py_MIN(end, PIECE_BYTES + 2 * overlap);
        const bool found =
            hay_searcher_rfind(q->compiled, q->text.bytes + begin, end - begin, &match);
        if (found && end < len && begin + match.end + MARGIN > end) {
            break;
        }
        if (begin == 0 || (found && match.start >= MARGIN)) {
            return found ? (hay_match){begin + match.start, begin + match.end, match.needle}
                         : (hay_match){0};
        }
        end = begin + overlap;
    }
    return q->task.status == TASK_RUNNING &&
                   hay_searcher_rfind(q->compiled, q->text.bytes, len, &match)
               ? match
               : (hay_match){0};
}

/* This waits for the first rfind, as it takes longer than a trusted load does. */
static void measure_saved_needles(searcher *s) {
    size_t longest_match = least_longest_match(s);
    for (size_t i = 0; i < s->needle_count; i++) {
        const hay_term term = hay_saved_term(s->saved.buf, i);
        longest_match = longest_match_with(longest_match, &term);
    }
    s->longest_match = longest_match;
}

PyObject *searcher_rfind(PyObject *self, PyObject *argument) {
    if (((searcher *)self)->longest_match == 0) {
        measure_saved_needles((searcher *)self);
    }
    /* If the last match starts within a wide character, search again in UTF-8. */
    search q;
    for (need needed = ALL_OF_IT; begin_search(&q, self, argument, needed); needed = ALL_AS_UTF8) {
        const hay_match match = find_last(&q);
        if (is_aligned(&q, &match)) {
            return end_with_match(&q, match);
        }
        if (!end_search(&q)) {
            break;
        }
    }
    return NULL;
}

typedef struct {
    task *task;
    uint64_t count;
} tally;

static bool count_match(const hay_match *Py_UNUSED(match), void *context) {
    tally *t = context;
    t->count++;
    return task_tick(t->task);
}

/* The library counts faster than a callback can, and with one plain needle it takes well under a
 * second for this much of any text. */
enum { MOST_COUNTED_AT_ONCE = 128 * 1024 * 1024 };

PyObject *searcher_count(PyObject *self, PyObject *argument) {
    search q;
    if (!begin_search(&q, self, argument, FORWARDS)) {
        return NULL;
    }
    tally t = {&q.task, .count = 0};
    if (!q.log2_width && !q.long_str &&
        q.text.len <= (q.s->is_one_plain_needle ? MOST_COUNTED_AT_ONCE : LONG_TEXT)) {
        t.count = hay_searcher_count(q.compiled, q.text.bytes, q.text.len);
    } else {
        for_each_match(&q, false, count_match, &t);
    }
    return end_search(&q) ? PyLong_FromUnsignedLongLong(t.count) : NULL;
}

PyObject *searcher_find_all(PyObject *self, PyObject *argument) {
    search q;
    if (!begin_search(&q, self, argument, FORWARDS)) {
        return NULL;
    }
    hay_match room[STACK_MATCHES];
    match_list list = {&q.task, buffer_in(room, sizeof room)};
    for_each_match(&q, true, gather, &list);
    to_chars(&q, &list);
    PyObject *objects = end_search(&q) ? new_match_list(q.s, &list) : NULL;
    buffer_free(&list.all);
    return objects;
}

/* A bit for each needle would cost a short text more than its search does. So the first matches
 * are listed whole, and the bitmap is made only to keep a long list short. */
typedef struct {
    match_list list;
    uint8_t *seen;
    size_t needle_count;
} needle_set;

static bool gather_needle(const hay_match *match, void *context) {
    needle_set *n = context;
    if (match_count(&n->list) > n->needle_count / 1024) {
        n->seen = n->seen ? n->seen : calloc(n->needle_count / 8 + 1, 1);
        if (!n->seen) {
            return task_has_memory(n->list.task, false);
        }
        if (n->seen[match->needle / 8] >> match->needle % 8 & 1) {
            return task_tick(n->list.task);
        }
        n->seen[match->needle / 8] |= (uint8_t)(1U << match->needle % 8);
    }
    return gather(match, &n->list);
}

static int by_needle(const void *a, const void *b) {
    const size_t first = ((const hay_match *)a)->needle;
    const size_t second = ((const hay_match *)b)->needle;
    return (first > second) - (first < second);
}

PyObject *searcher_which(PyObject *self, PyObject *argument) {
    search q;
    if (!begin_search(&q, self, argument, FORWARDS)) {
        return NULL;
    }
    hay_match room[STACK_MATCHES];
    needle_set n = {{&q.task, buffer_in(room, sizeof room)}, NULL, q.s->needle_count};
    for_each_match(&q, false, gather_needle, &n);
    qsort(n.list.all.bytes, match_count(&n.list), sizeof(hay_match), by_needle);
    PyObject *indices = end_search(&q) ? PyList_New(0) : NULL;
    for (size_t i = 0; indices && i < match_count(&n.list); i++) {
        if (i == 0 || by_needle(match_at(&n.list, i - 1), match_at(&n.list, i)) != 0) {
            PyObject *index = PyLong_FromSize_t(match_at(&n.list, i)->needle);
            if (!index || PyList_Append(indices, index) != 0) {
                Py_CLEAR(indices);
            }
            Py_XDECREF(index);
        }
    }
    free(n.seen);
    buffer_free(&n.list.all);
    return indices;
}
