/* The type Replacer: a searcher, and a replacement for each of its needles. */
#include "needles.h"
#include "replace.h"

static PyObject *new_table(PyObject *replacements) {
    const Py_ssize_t count = PyTuple_GET_SIZE(replacements);
    size_t end = 8 * ((size_t)count + 1);
    size_t total = end;
    hay_needle with = {0};
    for (Py_ssize_t i = 0; i < count; i++) {
        if (!bytes_of(PyTuple_GET_ITEM(replacements, i), "replacement", i, &with)) {
            return NULL;
        }
        total = with.len < (size_t)PY_SSIZE_T_MAX - total ? total + with.len : PY_SSIZE_T_MAX;
    }
    PyObject *table = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)total);
    for (Py_ssize_t i = 0; table && i <= count; i++) {
        uint8_t *bytes = (uint8_t *)PyBytes_AS_STRING(table);
        for (size_t byte = 0; byte < 8; byte++) {
            bytes[8 * (size_t)i + byte] = (uint8_t)((uint64_t)end >> 8 * byte);
        }
        if (i < count && bytes_of(PyTuple_GET_ITEM(replacements, i), "replacement", i, &with)) {
            memcpy(bytes + end, with.bytes, with.len);
            end += with.len;
        }
    }
    return table;
}

static PyObject *new_needle_table(searcher *s) {
    PyObject *needles = needles_of(s);
    PyObject *strings = needles ? PyTuple_New(PyTuple_GET_SIZE(needles)) : NULL;
    for (Py_ssize_t i = 0; strings && i < PyTuple_GET_SIZE(needles); i++) {
        PyObject *item = PyTuple_GET_ITEM(needles, i);
        PyObject *string = PyUnicode_Check(item) || PyBytes_Check(item)
                               ? Py_NewRef(item)
                               : PyObject_GetAttrString(item, "needle");
        PyTuple_SET_ITEM(strings, i, string);
        if (!string) {
            Py_CLEAR(strings);
        }
    }
    PyObject *table = strings ? new_table(strings) : NULL;
    Py_XDECREF(strings);
    return table;
}

const char *needle_table_of(searcher *s) {
    PyObject *table = made_once(s, &s->needle_table, new_needle_table);
    return table ? PyBytes_AS_STRING(table) : NULL;
}

/* The table may come from a damaged file. */
static bool is_valid_table(const Py_buffer *table, size_t count) {
    bool valid = (size_t)table->len / 8 > count && table_offset(table->buf, 0) == 8 * (count + 1) &&
                 table_offset(table->buf, count) == (size_t)table->len;
    for (size_t i = 0; valid && i < count; i++) {
        valid = table_offset(table->buf, i) <= table_offset(table->buf, i + 1);
    }
    return valid;
}

/* A table from a file does not say whether it holds str. It suits both kinds if it is UTF-8. */
static text_kind kind_of_table(const char *table, size_t count) {
    size_t i = 0;
    while (i < count && is_utf8(table_entry(table, i))) {
        i++;
    }
    return i == count ? EITHER_KIND : BYTES_KIND;
}

static PyObject *new_replacer(PyObject *type, searcher *s, PyObject *table, text_kind kind) {
    replacer *r = can_replace(s) ? (replacer *)PyType_GenericAlloc((PyTypeObject *)type, 0) : NULL;
    if (!r) {
        return NULL;
    }
    r->searcher = (searcher *)Py_NewRef(s);
    if (PyObject_GetBuffer(table, &r->table, PyBUF_SIMPLE) != 0) {
        Py_CLEAR(r);
    } else if (!is_valid_table(&r->table, s->needle_count)) {
        Py_CLEAR(r);
        PyErr_SetString(PyExc_ValueError, "the table of replacements is damaged");
    } else {
        r->kind = kind == EITHER_KIND ? kind_of_table(r->table.buf, s->needle_count) : kind;
    }
    return (PyObject *)r;
}

static bool parse_parts(PyObject *type, PyObject *args, searcher **s, PyObject **other) {
    const module_state *module = PyType_GetModuleState((PyTypeObject *)type);
    return PyArg_ParseTuple(args, "O!O", module->types[SEARCHER_TYPE], s, other);
}

static PyObject *from_table(PyObject *type, PyObject *args) {
    searcher *s = NULL;
    PyObject *table = NULL;
    return parse_parts(type, args, &s, &table) ? new_replacer(type, s, table, s->kind) : NULL;
}

static PyObject *from_parts(PyObject *type, PyObject *args) {
    searcher *s = NULL;
    PyObject *given = NULL;
    if (!parse_parts(type, args, &s, &given)) {
        return NULL;
    }
    text_kind kind = s->kind;
    PyObject *kept = keep_replacements(given, &kind);
    PyObject *table = kept && has_one_for_each(s, PyTuple_GET_SIZE(kept)) ? new_table(kept) : NULL;
    PyObject *result = table ? new_replacer(type, s, table, kind) : NULL;
    Py_XDECREF(table);
    Py_XDECREF(kept);
    return result;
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
    if (!text_borrow(&t, argument, r->kind)) {
        return NULL;
    }
    PyObject *result =
        replace_by_table(r->searcher, argument, &t, r->table.buf, (hay_needle){NULL, 0});
    text_release(&t);
    return result;
}

static PyObject *replace_rows(PyObject *self, PyObject *args, PyObject *keywords) {
    return call_on_rows(self, "replace_rows", args, keywords);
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
    const replacer *r = (replacer *)self;
    PyObject *all = PyTuple_New((Py_ssize_t)r->searcher->needle_count);
    for (size_t i = 0; all && i < r->searcher->needle_count; i++) {
        const hay_needle with = table_entry(r->table.buf, i);
        PyObject *one = new_strict_text(with.bytes, with.len, r->kind);
        PyTuple_SET_ITEM(all, (Py_ssize_t)i, one);
        if (!one) {
            Py_CLEAR(all);
        }
    }
    return all;
}

static PyObject *get_table(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_NewRef(((replacer *)self)->table.obj);
}

static PyObject *represent(PyObject *self) {
    return PyUnicode_FromFormat("<hayrake.Replacer with %R>", ((replacer *)self)->searcher);
}

static void deallocate(PyObject *self) {
    replacer *r = (replacer *)self;
    PyBuffer_Release(&r->table);
    Py_XDECREF(r->searcher);
    free_object(self);
}

static PyGetSetDef attributes[] = {
    {"searcher", get_searcher, NULL, "The Searcher for the table's keys.", NULL},
    {"replacements", get_replacements, NULL, "The table's values, as a new tuple.", NULL},
    {"_table", get_table, NULL, "The same, in the form that is saved.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyMethodDef methods[] = {
    {"replace", replace, METH_O,
     "replace($self, text, /)\n--\n\n"
     "Return the text with each match replaced, as str or bytes."},
    {"replace_rows", AS_METHOD(replace_rows), METH_VARARGS | METH_KEYWORDS,
     "replace_rows($self, column, /)\n--\n\n"
     "Return the column with each row replaced, as Searcher.contains_rows does."},
    {"stream", open_stream, METH_NOARGS,
     "stream($self, /)\n--\n\n"
     "Return a Stream, whose feed(chunk) and finish() each return the next part\n"
     "of the result."},
    {"_from_parts", from_parts, METH_VARARGS | METH_CLASS,
     "_from_parts($type, searcher, replacements, /)\n--\n\n"
     "Return a Replacer with a searcher that is already compiled."},
    {"_from_table", from_table, METH_VARARGS | METH_CLASS,
     "_from_table($type, searcher, table, /)\n--\n\n"
     "The same, with the replacements in the form that is saved."},
    {"save", save_to, METH_O,
     "save($self, path, /)\n--\n\n"
     "Write it to a file for hayrake.load. An old file is replaced atomically."},
    {"__reduce__", reduce, METH_NOARGS, "Pickle the table and the options."},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Replacer(table, *, mode='leftmost-longest', ignore_case=False, whole_words=False, "
                "word_chars='', non_word_chars='', normalize=False, ignore_accents=False, "
                "ignore_spacing=False, translate=None, at_start=False, at_end=False)\n--\n\n"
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
