/* Searcher.replace, and the splicing that Replacer shares with it. */
#include "replace.h"

#include "needles.h"

/* In a longer sequence of replacements, only those that are used have their type checked. To check
 * them all would cost more than the search. */
enum { MOST_CHECKED_AHEAD = 16 };

bool splice_match(const hay_match *match, void *context) {
    splicer *s = context;
    const hay_needle with = s->table ? table_entry(s->table, match->needle) : s->only;
    if (!splice_to(s, match->start) ||
        !task_has_memory(s->task, buffer_append(s->out, with.bytes, with.len))) {
        return false;
    }
    s->copied = match->end;
    return task_tick(s->task);
}

bool can_replace(const searcher *s) {
    if (s->options.mode == HAY_OVERLAPPING) {
        PyErr_SetString(PyExc_ValueError, "overlapping matches cannot be replaced");
    }
    return s->options.mode != HAY_OVERLAPPING;
}

/* Copies the rest of the text and returns the result. It ends the splicer's task, and frees its
 * buffer. */
static PyObject *finish(splicer *splice, PyObject *object, const text *t) {
    const bool is_same =
        splice->copied == 0 && (PyUnicode_CheckExact(object) || PyBytes_CheckExact(object));
    if (!is_same && splice->task->status == TASK_RUNNING) {
        splice_to(splice, t->len);
    }
    PyObject *result = !task_end(splice->task) ? NULL
                       : is_same               ? Py_NewRef(object)
                                 : new_text(splice->out->bytes, splice->out->len, t->kind);
    buffer_free(splice->out);
    return result;
}

PyObject *replace_by_table(const searcher *s, PyObject *object, const text *t, const char *table,
                           hay_needle only) {
    char out_room[STACK_BYTES];
    buffer out = buffer_in(out_room, sizeof out_room);
    task work = task_for(t);
    splicer splice = {&work, table, only, t->bytes, .out = &out};
    task_search(&work, s->compiled, t->bytes, t->len, splice_match, &splice);
    return finish(&splice, object, t);
}

typedef enum { FROM_SEQUENCE, FROM_MAPPING, FROM_FUNCTION } source_kind;

/* A mapping may have a term itself for a key, or else its needle. */
static PyObject *look_up(const searcher *s, PyObject *mapping, size_t index, text_kind kind) {
    PyObject *key = PyTuple_GET_ITEM(s->needles, (Py_ssize_t)index);
    const int has_key = PyObject_TypeCheck(key, s->module->types[TERM_TYPE])
                            ? PySequence_Contains(mapping, key)
                            : 1;
    key = has_key < 0 ? NULL : has_key ? Py_NewRef(key) : PyObject_GetAttrString(key, "needle");
    if (key && kind == STR_KIND && PyBytes_Check(key)) { /* the searcher takes either kind */
        Py_SETREF(key, PyUnicode_FromEncodedObject(key, "utf-8", NULL));
    }
    PyObject *value = key ? PyObject_GetItem(mapping, key) : NULL;
    Py_XDECREF(key);
    return value;
}

static PyObject *replacement_for(const searcher *s, PyObject *source, source_kind kind,
                                 hay_match match, text_kind of_text) {
    if (kind != FROM_FUNCTION) {
        return kind == FROM_MAPPING ? look_up(s, source, match.needle, of_text)
                                    : PySequence_GetItem(source, (Py_ssize_t)match.needle);
    }
    PyObject *argument = new_match(s, match);
    PyObject *value = argument ? PyObject_CallOneArg(source, argument) : NULL;
    Py_XDECREF(argument);
    return value;
}

/* Takes the reference to `value`, which may be NULL. With no splicer, it only checks its kind. */
static bool splice_value(splicer *splice, const hay_match *match, PyObject *value, text_kind kind) {
    text with;
    const bool borrowed =
        value && text_borrow_any(&with, value, kind, "replacement", (Py_ssize_t)match->needle);
    if (borrowed) {
        if (splice) {
            splice->only = (hay_needle){with.bytes, with.len};
            splice_match(match, splice);
        }
        text_release(&with);
    }
    Py_XDECREF(value);
    return borrowed;
}

/* Finds all the matches first, as the replacements need the GIL. */
static PyObject *replace_from(const searcher *s, PyObject *object, const text *t, PyObject *source,
                              source_kind kind) {
    hay_match room[STACK_MATCHES];
    task work = task_for(t);
    match_list list = {&work, buffer_in(room, sizeof room)};
    task_search(&work, s->compiled, t->bytes, t->len, gather, &list);
    PyObject *result = NULL;
    if (task_end(&work)) {
        char out_room[STACK_BYTES];
        buffer out = buffer_in(out_room, sizeof out_room);
        splicer splice = {&work, .bytes = t->bytes, .out = &out};
        char_counter counter = {0};
        work = task_begin(false);
        for (size_t i = 0; i < match_count(&list) && work.status == TASK_RUNNING; i++) {
            const hay_match *match = match_at(&list, i);
            const hay_match shown = t->is_encoded && kind == FROM_FUNCTION
                                        ? in_chars(&counter, t->bytes, 0, *match)
                                        : *match;
            if (!splice_value(&splice, match, replacement_for(s, source, kind, shown, t->kind),
                              t->kind)) {
                work.status = TASK_INTERRUPTED;
            }
        }
        result = finish(&splice, object, t);
    }
    buffer_free(&list.all);
    return result;
}

bool has_one_for_each(const searcher *s, Py_ssize_t count) {
    if (count >= 0 && (size_t)count != s->needle_count) {
        PyErr_Format(PyExc_ValueError, "there are %zd replacements for %zu needles", count,
                     s->needle_count);
    }
    return (size_t)count == s->needle_count;
}

static bool check_sequence(const searcher *s, PyObject *sequence, text_kind kind) {
    const Py_ssize_t count = PySequence_Size(sequence);
    bool valid = has_one_for_each(s, count);
    for (Py_ssize_t i = 0; valid && count <= MOST_CHECKED_AHEAD && i < count; i++) {
        valid = splice_value(NULL, &(hay_match){.needle = (size_t)i},
                             PySequence_GetItem(sequence, i), kind);
    }
    return valid;
}

static PyObject *replace(searcher *s, PyObject *object, const text *t, PyObject *given) {
    if (is_one_string(given)) {
        text with;
        if (!text_borrow_any(&with, given, t->kind, "replacement", 0)) {
            return NULL;
        }
        PyObject *result = replace_by_table(s, object, t, NULL, (hay_needle){with.bytes, with.len});
        text_release(&with);
        return result;
    }
    if (PyType_HasFeature(Py_TYPE(given), Py_TPFLAGS_MAPPING)) {
        return needles_of(s) ? replace_from(s, object, t, given, FROM_MAPPING) : NULL;
    }
    if (!PySequence_Check(given) && PyCallable_Check(given)) {
        return replace_from(s, object, t, given, FROM_FUNCTION);
    }
    PyObject *rows = rows_of(given);
    if (rows && !PySequence_Check(rows)) { /* a set has no order */
        wrong_type("replacements", NO_INDEX, "one string, a sequence, a mapping or a function",
                   given);
        Py_CLEAR(rows);
    }
    /* Another sequence may not be indexed by position. */
    PyObject *sequence =
        rows ? PySequence_Fast(rows, "the replacements cannot be iterated over") : NULL;
    Py_XDECREF(rows);
    PyObject *result = sequence && check_sequence(s, sequence, t->kind)
                           ? replace_from(s, object, t, sequence, FROM_SEQUENCE)
                           : NULL;
    Py_XDECREF(sequence);
    return result;
}

PyObject *searcher_replace(PyObject *self, PyObject *const *args, Py_ssize_t count) {
    searcher *s = (searcher *)self;
    if (count != 2) {
        return PyErr_Format(PyExc_TypeError,
                            "replace() takes a text and replacements, but got %zd arguments",
                            count);
    }
    text t;
    if (!can_replace(s) || !text_borrow(&t, args[0], s->kind)) {
        return NULL;
    }
    PyObject *result = replace(s, args[0], &t, args[1]);
    text_release(&t);
    return result;
}
