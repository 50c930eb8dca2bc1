/* Sets up the module hayrake._native. */
#include "extension.h"

static PyObject *new_type(PyObject *module, type_index index) {
    static PyType_Spec *const specs[TYPE_COUNT] = {
        [SEARCHER_TYPE] = &searcher_spec, [REPLACER_TYPE] = &replacer_spec,
        [ITERATOR_TYPE] = &iterator_spec, [STREAM_TYPE] = &stream_spec,
        [COLUMN_TYPE] = &column_spec,     [MAPPING_TYPE] = &mapping_spec};
    return index == MATCH_TYPE  ? import_from("hayrake._match", "Match")
           : index == TERM_TYPE ? import_from("hayrake._term", "Term")
                                : PyType_FromModuleAndSpec(module, specs[index], NULL);
}

static int set_up(PyObject *module) {
    module_state *state = PyModule_GetState(module);
    for (type_index i = 0; i < TYPE_COUNT; i++) {
        state->types[i] = (PyTypeObject *)new_type(module, i);
        if (!state->types[i] || (i >= SEARCHER_TYPE && i != ITERATOR_TYPE &&
                                 PyModule_AddType(module, state->types[i]) != 0)) {
            return -1;
        }
    }
    return PyModule_AddStringConstant(module, "version", hay_version());
}

static int traverse(PyObject *module, visitproc visit, void *arg) {
    const module_state *state = PyModule_GetState(module);
    for (type_index i = 0; i < TYPE_COUNT; i++) {
        Py_VISIT(state->types[i]);
    }
    return 0;
}

static int clear(PyObject *module) {
    module_state *state = PyModule_GetState(module);
    for (type_index i = 0; i < TYPE_COUNT; i++) {
        Py_CLEAR(state->types[i]);
    }
    return 0;
}

static void free_state(void *module) {
    clear(module);
}

static PyMethodDef functions[] = {
    {"export_bitmap", export_bitmap, METH_VARARGS,
     "export_bitmap(bitmap, rows, requested_schema=None, /)\n--\n\n"
     "Return the capsules of a boolean Arrow array."},
    {"search_rows", search_rows, METH_VARARGS,
     "search_rows(searcher, operation, column, replacement=None, /)\n--\n\n"
     "Return a Column with the answer for a list, or an Arrow array or stream."},
    {"write_saved", write_saved, METH_VARARGS,
     "write_saved(searcher, note, write, /)\n--\n\n"
     "Compile the searcher again, and give its saved form to write, in parts."},
    {"read_saved", read_saved, METH_VARARGS,
     "read_saved(contents, trusted, describe, /)\n--\n\n"
     "Return the Searcher that was saved."},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {
    {Py_mod_exec, set_up},
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "hayrake._native",
    .m_doc = "The part of hayrake that is written in C.",
    .m_size = sizeof(module_state),
    .m_methods = functions,
    .m_slots = slots,
    .m_traverse = traverse,
    .m_clear = clear,
    .m_free = free_state,
};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    return PyModuleDef_Init(&definition);
}
