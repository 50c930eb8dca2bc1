/* The type Replacer: a searcher, and a replacement for each of its needles. */
#include "needles.h"
#include "replace.h"

static bool add_table(replacer *r) {
    const size_t count = r->searcher->needle_count;
    if ((size_t)PyTuple_GET_SIZE(r->replacements) != count) {
        PyErr_Format(PyExc_ValueError, "there are %zd replacements for %zu needles",
                     PyTuple_GET_SIZE(r->replacements), count);
        return false;
    }
    size_t total = 0;
    hay_needle with;
    for (Py_ssize_t i = 0; i < (Py_ssize_t)count; i++) {
        if (!bytes_of(PyTuple_GET_ITEM(r->replacements, i), "replacement", i, &with)) {
            return false;
        }
        total = with.len < (size_t)PY_SSIZE_T_MAX - total ? total + with.len : PY_SSIZE_T_MAX;
    }
    /* In one block, they take fewer cache misses than their objects would. */
    if (!(r->table = PyMem_Malloc(count * sizeof *r->table + total))) {
        return PyErr_NoMemory();
    }
    char *next = (char *)(r->table + count);
    for (Py_ssize_t i = 0; i < (Py_ssize_t)count; i++, next += with.len) {
        bytes_of(PyTuple_GET_ITEM(r->replacements, i), "replacement", i, &with);
        r->table[i] = (hay_needle){memcpy(next, with.bytes, with.len), with.len};
    }
    return true;
}

static PyObject *from_parts(PyObject *type, PyObject *args) {
    const module_state *module = PyType_GetModuleState((PyTypeObject *)type);
    searcher *s = NULL;
    PyObject *given = NULL;
    if (!PyArg_ParseTuple(args, "O!O", module->types[SEARCHER_TYPE], &s, &given) ||
        !can_replace(s)) {
        return NULL;
    }
    replacer *r = (replacer *)PyType_GenericAlloc((PyTypeObject *)type, 0);
    if (!r) {
        return NULL;
    }
    r->searcher = (searcher *)Py_NewRef(s);
    r->replacements = keep_replacements(given, s->kind);
    if (!r->replacements || !add_table(r)) {
        Py_DECREF(&r->base);
        return NULL;
    }
    return &r->base;
}

static PyObject *replacer_new(PyTypeObject *Py_UNUSED(type), PyObject *args, PyObject *keywords) {
    PyObject *build = import_from("hayrake._replacer", "build");
    PyObject *result = build ? PyObject_Call(build, args, keywords) : NULL;
    Py_XDECREF(build);
    return result;
}

static PyObject *replace(PyObject *self, PyObject *argument) {
    const replacer *r = (replacer *)self;
    text t;
    if (!text_borrow(&t, argument, r->searcher->kind)) {
        return NULL;
    }
    PyObject *result = replace_by_table(r->searcher, argument, &t, r->table, 1);
    text_release(&t);
    return result;
}

static PyObject *replace_rows(PyObject *self, PyObject *column) {
    return call_on_rows(self, "replace", column);
}

static PyObject *open_stream(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    return new_stream(((replacer *)self)->searcher, (replacer *)self);
}

static PyObject *reduce(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    return call_python("hayrake._pickle", "reduce_replacer", PyTuple_Pack(1, self));
}

static PyObject *get_searcher(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_NewRef(((replacer *)self)->searcher);
}

static PyObject *get_replacements(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_NewRef(((replacer *)self)->replacements);
}

static PyObject *represent(PyObject *self) {
    return PyUnicode_FromFormat("<hayrake.Replacer with %R>", ((replacer *)self)->searcher);
}

static void deallocate(PyObject *self) {
    const replacer *r = (replacer *)self;
    PyMem_Free(r->table);
    Py_XDECREF(r->replacements);
    Py_XDECREF(r->searcher);
    free_object(self);
}

static PyGetSetDef attributes[] = {
    {"searcher", get_searcher, NULL, "The Searcher for the table's keys.", NULL},
    {"replacements", get_replacements, NULL, "The table's values, as a tuple.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyMethodDef methods[] = {
    {"replace", replace, METH_O,
     "replace($self, text, /)\n--\n\n"
     "Return the text with each match replaced, as str or bytes."},
    {"replace_rows", replace_rows, METH_O,
     "replace_rows($self, column, /)\n--\n\n"
     "Return the column with each row replaced, as Searcher.contains_rows does."},
    {"stream", open_stream, METH_NOARGS,
     "stream($self, /)\n--\n\n"
     "Return a Stream, whose feed(chunk) and finish() each return the next part\n"
     "of the result."},
    {"_from_parts", from_parts, METH_VARARGS | METH_CLASS,
     "_from_parts($type, searcher, replacements, /)\n--\n\n"
     "Return a Replacer with a searcher that is already compiled."},
    {"__reduce__", reduce, METH_NOARGS, "Pickle the table and the options."},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc,
     "Replacer(table, *, mode='leftmost-longest', ignore_case=False, whole_words=False, "
     "word_chars='', non_word_chars='')\n--\n\n"
     "A table of needles and their replacements, compiled for replacing.\n\n"
     "The table is a mapping, or an iterable of pairs. The options are Searcher's.\n"
     "A replacement is not searched again.\n\n"
     "A replacer is immutable. Threads can share it, and it can be pickled."},
    {Py_tp_new, replacer_new},
    {Py_tp_dealloc, deallocate},
    {Py_tp_repr, represent},
    {Py_tp_getset, attributes},
    {Py_tp_methods, methods},
    {0, NULL},
};

PyType_Spec replacer_spec = {"hayrake.Replacer", sizeof(replacer), 0,
                             Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots};
