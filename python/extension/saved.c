/* Saves and loads a searcher's bytes. hayrake._saved handles the files and the note. */
#include "compile.h"

typedef struct {
    task task;
    PyObject *write;
} file_writer;

/* A hay_writer. It takes the GIL for the call to Python. */
static bool write_to_file(const void *bytes, size_t len, void *context) {
    file_writer *w = context;
    task_end(&w->task);
    PyObject *result = PyObject_CallFunction(w->write, "y#", bytes, (Py_ssize_t)len);
    const bool written = result && PyErr_CheckSignals() == 0;
    Py_XDECREF(result);
    w->task = task_begin(true);
    return written;
}

PyObject *write_saved(PyObject *module, PyObject *args) {
    const module_state *state = PyModule_GetState(module);
    searcher *s = NULL;
    const char *note = NULL;
    Py_ssize_t note_len = 0;
    file_writer w;
    hay_save_spec spec;
    if (!PyArg_ParseTuple(args, "O!y#O", state->types[SEARCHER_TYPE], &s, &note, &note_len,
                          &w.write) ||
        !needles_of(s)) {
        return NULL;
    }
    void *list = make_spec(s, &spec);
    if (!list) {
        return NULL;
    }
    spec.note = (hay_needle){note, (size_t)note_len};
    w.task = task_begin(true);
    const hay_status status = hay_save(&spec, NULL, write_to_file, &w);
    task_end(&w.task);
    PyMem_Free(list);
    return status != HAY_ERR_WRITE && check_compiled(s, status, &spec) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *saved_needle(const searcher *s, size_t index) {
    const hay_term term = hay_saved_term(s->saved.buf, index);
    PyObject *needle = new_strict_text(term.bytes, term.len, s->kind);
    int is_term = term.flags || term.mask || term.min_start || term.max_end;
    if (needle && !is_term && PySet_GET_SIZE(s->bare_terms) > 0) {
        PyObject *number = PyLong_FromSize_t(index);
        is_term = number ? PySet_Contains(s->bare_terms, number) : -1;
        Py_XDECREF(number);
    }
    if (is_term < 0) {
        Py_CLEAR(needle);
    }
    return needle && is_term
               ? PyObject_CallMethod(
                     (PyObject *)s->module->types[TERM_TYPE], "_from_fields", "NIKKy#", needle,
                     (unsigned)term.flags, (unsigned long long)term.min_start,
                     (unsigned long long)term.max_end, term.mask, (Py_ssize_t)term.len)
               : needle;
}

static PyObject *saved_needles(searcher *s) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < s->needle_count; i++) {
        PyObject *needle = saved_needle(s, i);
        if (!needle || PyList_Append(list, needle) != 0) {
            Py_CLEAR(list);
        }
        Py_XDECREF(needle);
    }
    PyObject *tuple = list ? PyList_AsTuple(list) : NULL;
    Py_XDECREF(list);
    return tuple;
}

PyObject *needles_of(searcher *s) {
    return made_once(s, &s->needles, saved_needles);
}

/* Can the saved needles be sought in a str? Then no match splits a character, and no condition
 * counts bytes. */
static bool suits_str(const searcher *s) {
    bool suits = s->options.algorithm != HAY_RABIN_KARP_UNVERIFIED;
    for (size_t i = 0; suits && i < s->needle_count; i++) {
        const hay_term term = hay_saved_term(s->saved.buf, i);
        suits = !term.mask && !term.min_start && !term.max_end &&
                is_utf8((hay_needle){term.bytes, term.len});
    }
    return suits;
}

/* Holds the saved bytes, from which the needles are made later. A searcher that was compiled again
 * needs none of the tables, and so copies just the first part. */
static bool keep_saved(searcher *s, PyObject *data, const char *bytes, const hay_loaded *loaded) {
    PyObject *kept = loaded->in_place
                         ? Py_NewRef(data)
                         : PyBytes_FromStringAndSize(bytes, (Py_ssize_t)loaded->first_part_len);
    const bool done = kept && PyObject_GetBuffer(kept, &s->saved, PyBUF_SIMPLE) == 0;
    Py_XDECREF(kept);
    return done;
}

/* `describe` reads the note, and gives what only Python knows of the searcher. */
static bool set_attributes(searcher *s, const hay_loaded *loaded, size_t note_at,
                           PyObject *describe) {
    s->options = loaded->options;
    s->needle_count = loaded->count;
    s->in_place = loaded->in_place;
    PyObject *facts = PyObject_CallFunction(describe, "Onn", s->saved.obj, (Py_ssize_t)note_at,
                                            (Py_ssize_t)loaded->note.len);
    int is_str = 0;
    int is_foreign = 0;
    PyObject *word_chars = NULL;
    PyObject *non_word_chars = NULL;
    PyObject *bare_terms = NULL;
    const bool parsed =
        facts && PyArg_ParseTuple(facts, "ppUUO!", &is_str, &is_foreign, &word_chars,
                                  &non_word_chars, &PyFrozenSet_Type, &bare_terms);
    s->word_chars = Py_XNewRef(word_chars);
    s->non_word_chars = Py_XNewRef(non_word_chars);
    s->bare_terms = Py_XNewRef(bare_terms);
    s->kind = s->needle_count == 0 || (is_foreign && suits_str(s)) ? EITHER_KIND
              : is_str                                             ? STR_KIND
                                                                   : BYTES_KIND;
    s->is_foreign = is_foreign;
    Py_XDECREF(facts);
    return parsed;
}

PyObject *read_saved(PyObject *module, PyObject *args) {
    const module_state *state = PyModule_GetState(module);
    Py_buffer data;
    int trusted = 0;
    PyObject *describe = NULL;
    if (!PyArg_ParseTuple(args, "y*pO", &data, &trusted, &describe)) {
        return NULL;
    }
    hay_loaded loaded;
    const task t = task_begin(true);
    const hay_status status =
        hay_load(data.buf, (size_t)data.len, trusted ? HAY_TRUSTED : HAY_UNTRUSTED, NULL, &loaded);
    task_end(&t);
    searcher *s = NULL;
    if (status != HAY_OK) {
        PyErr_SetString(status == HAY_ERR_MEMORY ? PyExc_MemoryError : PyExc_ValueError,
                        hay_status_message(status));
    } else if (!(s = (searcher *)PyType_GenericAlloc(state->types[SEARCHER_TYPE], 0))) {
        hay_searcher_free(loaded.searcher);
    } else {
        s->module = state;
        s->compiled = loaded.searcher;
        if (!keep_saved(s, data.obj, data.buf, &loaded) ||
            !set_attributes(s, &loaded,
                            (size_t)((const char *)loaded.note.bytes - (const char *)data.buf),
                            describe)) {
            Py_CLEAR(s);
        }
    }
    PyBuffer_Release(&data);
    return (PyObject *)s;
}
