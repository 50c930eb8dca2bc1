/* What find_iter returns: a stream that is fed the text a piece at a time, as matches are asked
 * for. */
#include "match.h"

/* The length of a piece doubles while pieces have few matches, and halves otherwise. So few matches
 * are found before they are asked for. A text that fits the first piece needs no stream. */
enum { FIRST_PIECE = 512, FEW_MATCHES = 256 };

typedef struct {
    PyObject base;
    PyObject *searcher;
    PyObject *source; /* of the text; NULL once the iterator has ended */
    hay_stream *stream;
    size_t fed, piece;
    char_counter counter;
    bool running; /* without the GIL */
    match_list found;
    size_t next; /* the index in `found` */
    text text;
} iterator;

PyObject *searcher_find_iter(PyObject *self, PyObject *argument) {
    const searcher *s = (searcher *)self;
    iterator *it = PyObject_GC_New(iterator, s->module->types[ITERATOR_TYPE]);
    if (!it) {
        return NULL;
    }
    it->searcher = Py_NewRef(self);
    it->source = Py_NewRef(argument);
    it->stream = NULL;
    it->fed = it->next = 0;
    it->piece = FIRST_PIECE;
    it->counter = (char_counter){0};
    it->running = false;
    it->found = (match_list){0};
    if (!text_borrow(&it->text, argument, s->kind)) {
        Py_DECREF(&it->base);
        return NULL;
    }
    if (it->text.len > FIRST_PIECE && hay_stream_new(s->compiled, &it->stream) != HAY_OK) {
        Py_DECREF(&it->base);
        return PyErr_NoMemory();
    }
    PyObject_GC_Track(it);
    return &it->base;
}

/* Releasing a buffer can run Python code, which must find the iterator already ended. */
static int end_iterator(PyObject *self) {
    iterator *it = (iterator *)self;
    PyObject *source = it->source;
    it->source = NULL;
    it->next = 0;
    buffer_free(&it->found.all);
    hay_stream_free(it->stream);
    it->stream = NULL;
    if (source) {
        text_release(&it->text);
        Py_DECREF(source);
    }
    return 0;
}

static void search_piece(iterator *it) {
    const size_t len = Py_MIN(it->piece, it->text.len - it->fed);
    const char *piece = it->text.bytes + it->fed;
    it->fed += len;
    if (!it->stream) {
        hay_searcher_each(((searcher *)it->searcher)->compiled, piece, len, gather, &it->found);
    } else if (hay_stream_feed(it->stream, piece, len, gather, &it->found) &&
               it->fed == it->text.len) {
        hay_stream_finish(it->stream, gather, &it->found);
    }
    it->piece = match_count(&it->found) < FEW_MATCHES ? Py_MIN(2 * it->piece, (size_t)PIECE_BYTES)
                                                      : Py_MAX(it->piece / 2, 1);
}

static bool refill(iterator *it) {
    it->running = true;
    task t = task_for(&it->text);
    it->found.task = &t;
    it->found.all.len = it->next = 0;
    do {
        search_piece(it);
    } while (match_count(&it->found) == 0 && it->fed < it->text.len && task_check(&t));
    if (it->text.is_encoded) {
        convert_offsets(&it->found, &it->counter, it->text.bytes, 0);
    }
    const bool finished = task_end(&t);
    it->found.task = NULL;
    it->running = false;
    return finished;
}

/* As a generator does, it ends once it has raised an exception. */
static PyObject *next_match(PyObject *self) {
    iterator *it = (iterator *)self;
    if (it->running) {
        PyErr_SetString(PyExc_ValueError, "the iterator is already running in another thread");
        return NULL;
    }
    const bool failed =
        it->source && it->next == match_count(&it->found) && it->fed < it->text.len && !refill(it);
    if (failed || it->next == match_count(&it->found)) {
        end_iterator(self);
        return NULL;
    }
    return new_match((searcher *)it->searcher, *match_at(&it->found, it->next++));
}

static PyObject *next(PyObject *self) {
    PyObject *match = NULL;
    Py_BEGIN_CRITICAL_SECTION(self);
    match = next_match(self);
    Py_END_CRITICAL_SECTION();
    return match;
}

static int traverse(PyObject *self, visitproc visit, void *arg) {
    const iterator *it = (iterator *)self;
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(it->source);
    /* Before Python 3.13, the collector cannot clear a memoryview that has lent its buffer. */
    if (it->source && it->text.view.obj &&
        (Py_Version >= 0x030D0000 || !PyMemoryView_Check(it->text.view.obj))) {
        Py_VISIT(it->text.view.obj);
    }
    return 0;
}

static void deallocate(PyObject *self) {
    PyObject_GC_UnTrack(self);
    end_iterator(self);
    Py_DECREF(((iterator *)self)->searcher);
    free_object(self);
}

static PyType_Slot slots[] = {
    {Py_tp_doc, "The matches of Searcher.find_iter."},
    {Py_tp_iter, PyObject_SelfIter},
    {Py_tp_iternext, next},
    {Py_tp_traverse, traverse},
    {Py_tp_clear, end_iterator},
    {Py_tp_dealloc, deallocate},
    {0, NULL},
};

PyType_Spec iterator_spec = {"hayrake.MatchIterator", sizeof(iterator), 0,
                             Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE |
                                 Py_TPFLAGS_DISALLOW_INSTANTIATION,
                             slots};
