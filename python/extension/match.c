#include "match.h"

bool gather(const hay_match *match, void *list) {
    match_list *matches = list;
    return task_has_memory(matches->task, buffer_append(&matches->all, match, sizeof *match)) &&
           task_tick(matches->task);
}

void convert_offsets(const match_list *list, char_counter *counter, const char *bytes,
                     uint64_t origin) {
    for (size_t i = 0; i < match_count(list) && list->task->status == TASK_RUNNING; i++) {
        *match_at(list, i) = in_chars(counter, bytes, origin, *match_at(list, i));
        task_tick(list->task);
    }
}

/* As tuple.__new__(type, fields). The collector does not track a match: it holds only integers, and
 * there may be millions. */
static PyObject *construct_tuple(PyTypeObject *type, const long long fields[3]) {
    PyObject *args = Py_BuildValue("((LLL))", fields[0], fields[1], fields[2]);
    PyObject *tuple = args ? PyTuple_Type.tp_new(type, args, NULL) : NULL;
    Py_XDECREF(args);
    if (tuple) {
        PyObject_GC_UnTrack(tuple);
    }
    return tuple;
}

/* Filling it in place is quicker. But that relies on a tuple holding nothing but its items, which
 * is known only of the versions that this has been tried on. */
static PyObject *new_tuple_of_type(PyTypeObject *type, const long long fields[3]) {
    if (PY_VERSION_HEX >= 0x030E0000) {
        return construct_tuple(type, fields);
    }
    PyObject *tuple = (PyObject *)PyObject_GC_NewVar(PyTupleObject, type, 3);
    bool whole = true;
    for (Py_ssize_t i = 0; tuple && i < 3; i++) {
        PyObject *field = PyLong_FromLongLong(fields[i]);
        PyTuple_SET_ITEM(tuple, i, field);
        whole &= field != NULL;
    }
    if (!whole) {
        Py_CLEAR(tuple);
    }
    return tuple;
}

PyObject *new_match(const searcher *s, hay_match match) {
    const long long fields[] = {(long long)match.start, (long long)match.end,
                                (long long)match.needle};
    return new_tuple_of_type(s->module->types[MATCH_TYPE], fields);
}

/* The collector is paused, as it would run many times and find nothing. The list is untracked until
 * it is full, so that a signal handler cannot reach its empty slots through the gc module. */
PyObject *new_match_list(const searcher *s, const match_list *list) {
    const size_t count = match_count(list);
    PyObject *objects = PyList_New((Py_ssize_t)count);
    if (!objects || count == 0) {
        return objects;
    }
    PyObject_GC_UnTrack(objects);
    const int collecting = PyGC_Disable();
    for (size_t i = 0; objects && i < count; i++) {
        PyObject *match = new_match(s, *match_at(list, i));
        PyList_SET_ITEM(objects, (Py_ssize_t)i, match);
        if (!match || ((i + 1) % PIECE_MATCHES == 0 && PyErr_CheckSignals() != 0)) {
            Py_CLEAR(objects);
        }
    }
    if (collecting) {
        PyGC_Enable();
    }
    if (objects) {
        PyObject_GC_Track(objects);
    }
    return objects;
}
