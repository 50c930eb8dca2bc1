/* The type Searcher: its attributes, and the table of its methods. */
#include "loose.h"
#include "replace.h"

static PyObject *get_needles(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_XNewRef(needles_of((searcher *)self));
}

static PyObject *get_mode(PyObject *self, void *Py_UNUSED(closure)) {
    return PyUnicode_FromString(mode_names[((searcher *)self)->options.mode]);
}

static PyObject *get_ignore_case(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(((searcher *)self)->options.letter_case != HAY_CASE_EXACT);
}

static PyObject *get_whole_words(PyObject *self, void *Py_UNUSED(closure)) {
    const searcher *s = (searcher *)self;
    const hay_boundary boundary = s->options.boundary;
    return boundary == HAY_UNSPLIT_WORDS ? PyUnicode_FromString("unsplit")
           : boundary == HAY_WHOLE_WORDS_ASCII && has_unicode_rules(s)
               ? PyUnicode_FromString("ascii")
               : PyBool_FromLong(boundary != HAY_ANYWHERE);
}

static PyObject *get_word_chars(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_NewRef(((searcher *)self)->word_chars);
}

static PyObject *get_non_word_chars(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_NewRef(((searcher *)self)->non_word_chars);
}

static PyObject *get_normalize(PyObject *self, void *Py_UNUSED(closure)) {
    const hay_loose loose = hay_options_get_loose(&((searcher *)self)->options);
    return PyBool_FromLong(loose.normalize || loose.ignore_accents);
}

static PyObject *get_ignore_accents(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(hay_options_get_loose(&((searcher *)self)->options).ignore_accents);
}

static PyObject *get_ignore_spacing(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(hay_options_get_loose(&((searcher *)self)->options).ignore_spacing);
}

static PyObject *get_translate(PyObject *self, void *Py_UNUSED(closure)) {
    return translation_of((searcher *)self);
}

static PyObject *get_at_start(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(hay_options_get_term_flags(&((searcher *)self)->options) &
                           HAY_TERM_AT_START);
}

static PyObject *get_at_end(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(hay_options_get_term_flags(&((searcher *)self)->options) &
                           HAY_TERM_AT_END);
}

static PyObject *get_takes_str(PyObject *self, void *Py_UNUSED(closure)) {
    const text_kind kind = ((searcher *)self)->kind;
    return kind == EITHER_KIND ? Py_NewRef(Py_None) : PyBool_FromLong(kind == STR_KIND);
}

static PyObject *get_in_place(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(((searcher *)self)->in_place);
}

static PyObject *get_is_foreign(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(((searcher *)self)->is_foreign);
}

static PyObject *contains_rows(PyObject *self, PyObject *args, PyObject *keywords) {
    return call_on_rows(self, "contains_rows", args, keywords);
}

static PyObject *count_rows(PyObject *self, PyObject *args, PyObject *keywords) {
    return call_on_rows(self, "count_rows", args, keywords);
}

static PyObject *find_all_rows(PyObject *self, PyObject *args, PyObject *keywords) {
    return call_on_rows(self, "find_all_rows", args, keywords);
}

static PyObject *extract_rows(PyObject *self, PyObject *args, PyObject *keywords) {
    return call_on_rows(self, "extract_rows", args, keywords);
}

static PyObject *replace_rows(PyObject *self, PyObject *args, PyObject *keywords) {
    return call_on_rows(self, "replace_rows_with", args, keywords);
}

static PyObject *open_stream(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    return new_stream((searcher *)self, NULL);
}

static PyObject *reduce(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    return call_python("hayrake._pickle", "reduce_searcher", PyTuple_Pack(1, self));
}

static PyObject *size_of(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    return PyLong_FromSize_t(sizeof(searcher) + hay_searcher_memory(((searcher *)self)->compiled));
}

static PyObject *represent(PyObject *self) {
    const searcher *s = (searcher *)self;
    const size_t count = s->needle_count;
    return PyUnicode_FromFormat(
        "<hayrake.Searcher of %zu needle%s, %s%s%s%s>", count, count == 1 ? "" : "s",
        mode_names[s->options.mode], s->options.letter_case ? ", ignore_case" : "",
        s->options.boundary ? ", whole_words" : "", is_loose(s) ? ", loose" : "");
}

static void deallocate(PyObject *self) {
    const searcher *s = (searcher *)self;
    hay_searcher_free(s->compiled);
    for (size_t i = 0; i < Py_ARRAY_LENGTH(s->by_width); i++) {
        hay_searcher_free(s->by_width[i]);
    }
    PyBuffer_Release(&((searcher *)self)->saved);
    PyMem_Free(s->translation);
    Py_XDECREF(s->bare_terms);
    Py_XDECREF(s->needles);
    Py_XDECREF(s->needle_table);
    Py_XDECREF(s->word_chars);
    Py_XDECREF(s->non_word_chars);
    free_object(self);
}

static PyGetSetDef attributes[] = {
    {"needles", get_needles, NULL, "The needles, as a tuple. Match.needle is an index in it.",
     NULL},
    {"mode", get_mode, NULL, "Which occurrences are matches.", NULL},
    {"ignore_case", get_ignore_case, NULL, "Whether letter case is ignored.", NULL},
    {"whole_words", get_whole_words, NULL, "The rule for words: False, True, 'unsplit' or 'ascii'.",
     NULL},
    {"word_chars", get_word_chars, NULL, "The ASCII characters that were added to words.", NULL},
    {"non_word_chars", get_non_word_chars, NULL, "Those that were taken from words.", NULL},
    {"normalize", get_normalize, NULL, "Whether Unicode's normal forms are equal.", NULL},
    {"ignore_accents", get_ignore_accents, NULL, "Whether accents are ignored.", NULL},
    {"ignore_spacing", get_ignore_spacing, NULL, "Whether all runs of white space are equal.",
     NULL},
    {"translate", get_translate, NULL, "A new dict from characters to others, or to None.", NULL},
    {"at_start", get_at_start, NULL, "Whether every needle must start the text.", NULL},
    {"at_end", get_at_end, NULL, "Whether every needle must end the text.", NULL},
    {"_takes_str", get_takes_str, NULL, "True for str, False for bytes, or None for either.", NULL},
    {"in_place", get_in_place, NULL, "Whether it uses a saved file's tables where they lie.", NULL},
    {"_is_foreign", get_is_foreign, NULL, "Whether it was saved by a program in C.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyMethodDef methods[] = {
    {"find", searcher_find, METH_O,
     "find($self, text, /)\n--\n\n"
     "Return the first Match, or None."},
    {"rfind", searcher_rfind, METH_O,
     "rfind($self, text, /)\n--\n\n"
     "Return the occurrence that starts last, as a Match, or None."},
    {"find_all", searcher_find_all, METH_O,
     "find_all($self, text, /)\n--\n\n"
     "Return a list of every Match, in the mode's order."},
    {"find_iter", searcher_find_iter, METH_O,
     "find_iter($self, text, /)\n--\n\n"
     "Return an iterator over the matches of find_all, which searches as it goes.\n\n"
     "A buffer cannot be resized or closed until the iterator has ended or is gone."},
    {"count", searcher_count, METH_O,
     "count($self, text, /)\n--\n\n"
     "Return the number of matches."},
    {"contains", searcher_contains, METH_O,
     "contains($self, text, /)\n--\n\n"
     "Return whether there is a match."},
    {"which", searcher_which, METH_O,
     "which($self, text, /)\n--\n\n"
     "Return a sorted list of the indices of the needles that have a match."},
    {"replace", AS_METHOD(searcher_replace), METH_FASTCALL,
     "replace($self, text, replacements, /)\n--\n\n"
     "Return the text with each match replaced, as str or bytes.\n\n"
     "Give one replacement for all the needles, a sequence with one for each, a\n"
     "mapping from the needles, or a function that is called with each Match.\n"
     "A replacement is not searched again. The mode must not be 'overlapping'."},
    {"stream", open_stream, METH_NOARGS,
     "stream($self, /)\n--\n\n"
     "Return a Stream, whose feed(chunk) and finish() each return a list of Match."},
    {"contains_rows", AS_METHOD(contains_rows), METH_VARARGS | METH_KEYWORDS,
     "contains_rows($self, column, /)\n--\n\n"
     "Return whether each row has a match, in the column's own kind.\n\n"
     "A column is a list, a pyarrow array, a Polars or pandas series, or any\n"
     "object that lends an Arrow array or stream. A null row gives a null.\n"
     "A Polars expression gives an elementwise expression."},
    {"count_rows", AS_METHOD(count_rows), METH_VARARGS | METH_KEYWORDS,
     "count_rows($self, column, /)\n--\n\n"
     "Return each row's number of matches, as contains_rows does."},
    {"find_all_rows", AS_METHOD(find_all_rows), METH_VARARGS | METH_KEYWORDS,
     "find_all_rows($self, column, /, *, return_dtype=None)\n--\n\n"
     "Return a table of every match's row, start, end and needle.\n\n"
     "For a Polars expression, or with the return_dtype that map_batches passes,\n"
     "return a list of start, end and needle for each row instead."},
    {"extract_rows", AS_METHOD(extract_rows), METH_VARARGS | METH_KEYWORDS,
     "extract_rows($self, column, /)\n--\n\n"
     "Return for each row the list of the needles that matched, in order."},
    {"replace_rows", AS_METHOD(replace_rows), METH_VARARGS | METH_KEYWORDS,
     "replace_rows($self, column, replacements, /)\n--\n\n"
     "Return the column with each row replaced, as contains_rows does.\n\n"
     "The replacements are as for replace, but cannot be a function."},
    {"contains_arrow", searcher_contains_arrow, METH_O,
     "contains_arrow($self, array, /)\n--\n\n"
     "Return a Mask of the rows that have a match. A null row gives False.\n\n"
     "The array is any object that lends an Arrow array or stream of strings or\n"
     "binaries. A data frame's filter wants the answer of contains_rows instead."},
    {"save", save_to, METH_O,
     "save($self, path, /)\n--\n\n"
     "Write it to a file for hayrake.load. An old file is replaced atomically."},
    {"__reduce__", reduce, METH_NOARGS, "Pickle the needles and the options."},
    {"__sizeof__", size_of, METH_NOARGS, "Return the bytes held, not counting the needles' tuple."},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc,
     "Searcher(needles, *, mode='leftmost-first', ignore_case=False, whole_words=False, "
     "word_chars='', non_word_chars='', normalize=False, ignore_accents=False, "
     "ignore_spacing=False, translate=None, at_start=False, at_end=False)\n--\n\n"
     "One needle or an iterable of them, compiled for searching. Any may be a Term.\n\n"
     "Needles and texts are either all str, with Unicode's rules and offsets in\n"
     "characters, or all bytes-like, with ASCII's rules and offsets in bytes.\n\n"
     "'leftmost-first' and 'leftmost-longest' give matches that do not overlap. Of\n"
     "the needles at one start, the earliest in the list wins, or the longest.\n"
     "'overlapping' gives every occurrence, in the order of their ends.\n"
     "'merged' joins the occurrences that overlap into one match, for redaction.\n\n"
     "whole_words may also be 'unsplit', for text in scripts without spaces, or\n"
     "'ascii'. The next two options change the class of ASCII characters.\n\n"
     "The four after those are for loose matching, with the text's own offsets. translate\n"
     "maps characters to others or to None. With any of them, bytes are read as\n"
     "UTF-8, and follow Unicode's rules too.\n\n"
     "With at_start or at_end, every needle must start or end the text.\n\n"
     "A searcher is immutable. Threads can share it, and it can be pickled."},
    {Py_tp_new, searcher_new},
    {Py_tp_dealloc, deallocate},
    {Py_tp_repr, represent},
    {Py_tp_getset, attributes},
    {Py_tp_methods, methods},
    {0, NULL},
};

PyType_Spec searcher_spec = {"hayrake.Searcher", sizeof(searcher), 0,
                             Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots};
