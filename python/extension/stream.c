/* The type Stream: the search of a text that arrives in chunks, or its replacing. */
#include "replace.h"

typedef struct {
    PyObject base;
    searcher *searcher;
    replacer *replacer; /* or NULL */
    hay_stream *search;
    text_kind kind;
    enum { READY, RUNNING, BROKEN } state;
    /* The text from `origin` on, which has not settled. It is needed to replace, and to count
     * characters. */
    buffer kept;
    uint64_t origin;
    char_counter counter;
} stream;

PyObject *new_stream(searcher *s, replacer *r) {
    stream *self = (stream *)PyType_GenericAlloc(s->module->types[STREAM_TYPE], 0);
    if (!self) {
        return NULL;
    }
    self->searcher = (searcher *)Py_NewRef(s);
    self->replacer = (replacer *)Py_XNewRef(r);
    self->kind = r ? r->kind : s->kind;
    if (hay_stream_new(s->compiled, &self->search) != HAY_OK || !buffer_reserve(&self->kept, 1)) {
        Py_DECREF(&self->base);
        return PyErr_NoMemory();
    }
    return &self->base;
}

/* Feeds the chunk, or with NULL ends the text. Returns the offset up to which the text has
 * settled. In a str that is at the start of a character. */
static uint64_t advance(stream *s, task *work, const text *chunk, hay_on_match on_match,
                        void *context) {
    if (!chunk) {
        hay_stream_finish(s->search, on_match, context);
    } else if (!task_feed(work, s->search, chunk->bytes, chunk->len, on_match, context)) {
        return s->origin;
    }
    size_t settled = chunk && s->kept.len > 0 ? (size_t)(hay_stream_settled(s->search) - s->origin)
                                              : s->kept.len;
    while (s->kind == STR_KIND && settled > 0 && settled < s->kept.len &&
           is_continuation(s->kept.bytes[settled])) {
        settled--;
    }
    return s->origin + settled;
}

static void drop_before(stream *s, uint64_t offset) {
    const size_t dropped = (size_t)(offset - s->origin);
    s->kept.len -= dropped;
    memmove(s->kept.bytes, s->kept.bytes + dropped, dropped ? s->kept.len : 0);
    s->origin = offset;
}

static PyObject *list_matches(stream *s, task *work, const text *chunk) {
    hay_match room[STACK_MATCHES];
    match_list list = {work, buffer_in(room, sizeof room)};
    const uint64_t settled = advance(s, work, chunk, gather, &list);
    if (s->kind == STR_KIND) {
        convert_offsets(&list, &s->counter, s->kept.bytes, s->origin);
        if (settled > s->counter.at) {
            count_up_to(&s->counter, s->kept.bytes, s->origin, settled);
        }
        drop_before(s, settled);
    }
    PyObject *result = task_end(work) ? new_match_list(s->searcher, &list) : NULL;
    buffer_free(&list.all);
    return result;
}

static PyObject *replace_settled(stream *s, task *work, const text *chunk) {
    char out_room[STACK_BYTES];
    buffer out = buffer_in(out_room, sizeof out_room);
    splicer splice = {work, s->replacer->table.buf, {NULL, 0}, s->kept.bytes, s->origin, s->origin,
                      &out};
    const uint64_t settled = advance(s, work, chunk, splice_match, &splice);
    if (settled > splice.copied && work->status == TASK_RUNNING) {
        splice_to(&splice, settled);
    }
    if (s->kind == STR_KIND) {
        count_up_to(&s->counter, s->kept.bytes, s->origin, splice.copied);
    }
    drop_before(s, splice.copied);
    PyObject *result = task_end(work) ? new_text(out.bytes, out.len, s->kind) : NULL;
    buffer_free(&out);
    return result;
}

static bool check_ready(const stream *s) {
    if (s->state != READY) {
        PyErr_SetString(PyExc_ValueError,
                        s->state == RUNNING ? "the stream is already running in another thread"
                                            : "the stream was interrupted, and has lost its place");
    }
    return s->state == READY;
}

static PyObject *run(stream *s, const text *chunk) {
    if (!check_ready(s)) {
        return NULL;
    }
    if (chunk && (s->replacer || chunk->kind == STR_KIND) &&
        !buffer_append(&s->kept, chunk->bytes, chunk->len)) {
        return PyErr_NoMemory();
    }
    s->kind = chunk ? chunk->kind : s->kind;
    s->state = RUNNING;
    task work = task_begin(chunk && chunk->len >= LONG_TEXT);
    PyObject *result = (s->replacer ? replace_settled : list_matches)(s, &work, chunk);
    s->state = result ? READY : BROKEN;
    if (!chunk) {
        s->origin = s->kept.len = 0;
        s->counter = (char_counter){0};
        s->kind = s->replacer ? s->replacer->kind : s->searcher->kind;
    }
    return result;
}

static PyObject *feed(PyObject *self, PyObject *argument) {
    PyObject *result = NULL;
    text chunk;
    Py_BEGIN_CRITICAL_SECTION(self);
    if (text_borrow(&chunk, argument, ((stream *)self)->kind)) {
        result = run((stream *)self, &chunk);
        text_release(&chunk);
    }
    Py_END_CRITICAL_SECTION();
    return result;
}

static PyObject *finish(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    PyObject *result = NULL;
    Py_BEGIN_CRITICAL_SECTION(self);
    result = run((stream *)self, NULL);
    Py_END_CRITICAL_SECTION();
    return result;
}

/* An overlapping match may have taken the counter beyond what has settled. */
static uint64_t settled_offset(const stream *s) {
    return s->kind == STR_KIND
               ? s->counter.chars - count_chars(s->kept.bytes, (size_t)(s->counter.at - s->origin))
               : hay_stream_settled(s->search);
}

static PyObject *get_settled(PyObject *self, void *Py_UNUSED(closure)) {
    const stream *s = (stream *)self;
    PyObject *result = NULL;
    Py_BEGIN_CRITICAL_SECTION(self);
    result = check_ready(s) ? PyLong_FromUnsignedLongLong(settled_offset(s)) : NULL;
    Py_END_CRITICAL_SECTION();
    return result;
}

static void deallocate(PyObject *self) {
    stream *s = (stream *)self;
    hay_stream_free(s->search);
    buffer_free(&s->kept);
    Py_XDECREF(s->replacer);
    Py_XDECREF(s->searcher);
    free_object(self);
}

static PyGetSetDef attributes[] = {
    {"settled", get_settled, NULL, "No match that is still to come starts before this offset.",
     NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyMethodDef methods[] = {
    {"feed", feed, METH_O,
     "feed($self, chunk, /)\n--\n\n"
     "Take the next chunk, and return what no later chunk can change.\n\n"
     "A Searcher's stream gives a list of Match, with offsets from the text's\n"
     "start. A Replacer's gives the next part of the result."},
    {"finish", finish, METH_NOARGS,
     "finish($self, /)\n--\n\n"
     "End the text, and return the rest. The stream is then ready for another."},
    {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, "For type annotations."},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "The search of a text that arrives in chunks. It belongs to one thread at a time."},
    {Py_tp_dealloc, deallocate},
    {Py_tp_getset, attributes},
    {Py_tp_methods, methods},
    {0, NULL},
};

PyType_Spec stream_spec = {
    "hayrake.Stream", sizeof(stream), 0,
    Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
