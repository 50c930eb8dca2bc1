/* A consumer may move a child out of an array or a schema, so each holds its own memory. */
#include "export.h"

const char schema_name[] = "arrow_schema";
const char array_name[] = "arrow_array";

enum { MOST_CHILDREN = NEEDLES - ITEMS + 1, MOST_BUFFERS = 4 };

typedef struct {
    char format[4];
    struct ArrowSchema children[MOST_CHILDREN], *pointers[MOST_CHILDREN];
} schema_parts;

typedef struct {
    column_data *data;
    const void *buffers[MOST_BUFFERS];
    void *converted; /* the items in the representation that was requested, or NULL */
    int64_t data_len;
    struct ArrowArray children[MOST_CHILDREN], *pointers[MOST_CHILDREN];
} array_parts;

static void release_schema(struct ArrowSchema *schema) {
    schema_parts *parts = schema->private_data;
    for (int64_t i = 0; i < schema->n_children; i++) {
        if (parts->children[i].release) {
            parts->children[i].release(&parts->children[i]);
        }
    }
    free(parts);
    schema->release = NULL;
}

static void release_array(struct ArrowArray *array) {
    array_parts *parts = array->private_data;
    for (int64_t i = 0; i < array->n_children; i++) {
        if (parts->children[i].release) {
            parts->children[i].release(&parts->children[i]);
        }
    }
    column_data_release(parts->data);
    free(parts->converted);
    free(parts);
    array->release = NULL;
}

/* The column, or one of its children, while it is exported. The functions that take one return
 * false if memory runs out, or with an exception. */
typedef struct {
    column_data *data;
    const struct ArrowSchema *requested; /* or NULL */
    struct ArrowSchema *schema;
    struct ArrowArray *array;
} node;

static array_parts *parts_of(node n) {
    return n.array->private_data;
}

static const char *requested_format(node n) {
    return n.requested && n.requested->format && !n.requested->dictionary ? n.requested->format
                                                                          : "";
}

static void set_format(node n, const char *format) {
    schema_parts *parts = n.schema->private_data;
    PyOS_snprintf(parts->format, sizeof parts->format, "%s", format);
}

/* Starts it with no nulls, no children and no format. */
static bool start(node n, const char *name, size_t length, int64_t children) {
    if (n.requested && n.requested->n_children != children) {
        PyErr_Format(PyExc_ValueError,
                     "the requested schema has %lld fields where the data has %lld",
                     (long long)n.requested->n_children, (long long)children);
        return false;
    }
    schema_parts *schema = calloc(1, sizeof *schema);
    array_parts *array = schema ? calloc(1, sizeof *array) : NULL;
    if (!array) {
        free(schema);
        return false;
    }
    atomic_fetch_add(&n.data->references, 1);
    array->data = n.data;
    *n.schema = (struct ArrowSchema){schema->format,
                                     name,
                                     .flags = ARROW_FLAG_NULLABLE,
                                     .children = schema->pointers,
                                     .release = release_schema,
                                     .private_data = schema};
    *n.array = (struct ArrowArray){(int64_t)length,           .n_buffers = 2,
                                   .buffers = array->buffers, .children = array->pointers,
                                   .release = release_array,  .private_data = array};
    return true;
}

static node add_child(node n) {
    schema_parts *schema = n.schema->private_data;
    const int64_t i = n.schema->n_children++;
    n.array->n_children++;
    return (node){n.data, n.requested ? n.requested->children[i] : NULL,
                  schema->pointers[i] = &schema->children[i],
                  parts_of(n)->pointers[i] = &parts_of(n)->children[i]};
}

/* Sets the items to a buffer of integers, with `size` bytes for each. They must fit. */
static bool set_integers(node n, size_t which, size_t size) {
    const int64_t *all = integers_of(n.data, which);
    const size_t count = integer_count(n.data, which);
    array_parts *parts = parts_of(n);
    if (size < sizeof *all && !(parts->converted = calloc(count + 1, size))) {
        return false;
    }
    for (size_t i = 0; parts->converted && i < count; i++) {
        memcpy((char *)parts->converted + i * size,
               (const char *)&all[i] + (PY_BIG_ENDIAN ? sizeof *all - size : 0), size);
    }
    parts->buffers[1] = parts->converted ? parts->converted : all;
    return true;
}

static bool export_integers(node n, const char *name, size_t which) {
    static const char letters[] = "cCsSiIlL"; /* signed and unsigned, of 1, 2, 4 and 8 bytes */
    const size_t count = integer_count(n.data, which);
    if (!start(n, name, count, 0)) {
        return false;
    }
    const char *format = requested_format(n);
    const char *letter = strlen(format) == 1 ? strchr(letters, *format) : NULL;
    const size_t size = letter ? (size_t)1 << (letter - letters) / 2 : sizeof(int64_t);
    uint64_t any = 0;
    for (size_t i = 0; size < sizeof(int64_t) && i < count; i++) {
        any |= (uint64_t)integers_of(n.data, which)[i];
    }
    const bool fits = letter && any >> (8 * size - 1) <= (size_t)(letter - letters) % 2;
    set_format(n, fits ? format : "l");
    return set_integers(n, which, fits ? size : sizeof(int64_t));
}

static bool set_views(node n, size_t which) {
    typedef struct {
        int32_t len;
        union {
            char whole[12];
            struct {
                char prefix[4];
                int32_t buffer, offset;
            } far;
        };
    } view;
    const int64_t *offsets = integers_of(n.data, which);
    array_parts *parts = parts_of(n);
    view *views = parts->converted = calloc((size_t)n.array->length + 1, sizeof *views);
    for (int64_t i = 0; views && i < n.array->length; i++) {
        const size_t len = (size_t)(offsets[i + 1] - offsets[i]);
        const bool is_far = len > sizeof views->whole;
        views[i].len = (int32_t)len;
        views[i].far.offset = is_far ? (int32_t)offsets[i] : 0;
        memcpy(views[i].whole, n.data->buffers[DATA].bytes + offsets[i],
               is_far ? sizeof views->far.prefix : len);
    }
    parts->data_len = (int64_t)n.data->buffers[DATA].len;
    parts->buffers[1] = views;
    parts->buffers[n.array->n_buffers++] = &parts->data_len;
    return views != NULL;
}

/* Strings are binaries too, but not the other way round. */
static bool export_strings(node n, const char *name, size_t which) {
    if (!start(n, name, integer_count(n.data, which) - 1, 0)) {
        return false;
    }
    const char *format = requested_format(n);
    const bool are_views = *format == 'v';
    const char *letter = format + are_views;
    const bool is_small = n.data->buffers[DATA].len <= INT32_MAX;
    const bool can_serve = strlen(letter) == 1 &&
                           strchr(n.data->is_binary ? "zZ" : "zZuU", *letter) &&
                           (Py_ISLOWER(*letter) ? is_small : !are_views);
    set_format(n, can_serve ? format : n.data->is_binary ? "Z" : "U");
    parts_of(n)->buffers[n.array->n_buffers++] = n.data->buffers[DATA].bytes;
    return can_serve && are_views
               ? set_views(n, which)
               : set_integers(n, which, can_serve && Py_ISLOWER(*letter) ? 4 : 8);
}

/* A struct of the buffers from `first` on. */
static bool export_matches(node n, const char *name, size_t first) {
    static const char *const names[] = {
        [ITEMS] = "row", [STARTS] = "start", [ENDS] = "end", [NEEDLES] = "needle"};
    bool done = start(n, name, integer_count(n.data, NEEDLES), (int64_t)(NEEDLES + 1 - first));
    if (done) {
        set_format(n, "+s");
        n.array->n_buffers = 1;
    }
    for (size_t which = first; done && which <= NEEDLES; which++) {
        done = export_integers(add_child(n), names[which], which);
    }
    return done;
}

static bool export_lists(node n) {
    if (!start(n, "", n.data->rows, 1)) {
        return false;
    }
    const bool is_narrow = strcmp(requested_format(n), "+l") == 0 &&
                           integers_of(n.data, ITEMS)[n.data->rows] <= INT32_MAX;
    set_format(n, is_narrow ? "+l" : "+L");
    return set_integers(n, ITEMS, is_narrow ? 4 : 8) &&
           (n.data->kind == OF_NEEDLE_LISTS ? export_strings(add_child(n), "item", DATA_OFFSETS)
                                            : export_matches(add_child(n), "item", STARTS));
}

static bool export_bools(node n) {
    if (!start(n, "", n.data->rows, 0)) {
        return false;
    }
    set_format(n, "b");
    parts_of(n)->buffers[1] = n.data->buffers[ITEMS].bytes;
    return true;
}

static void add_nulls(node n) {
    const uint8_t *bits = (const uint8_t *)n.data->buffers[VALIDITY].bytes;
    const size_t rows = n.data->rows;
    for (size_t row = 0; row < rows; row += 8) {
        for (size_t i = row; bits[row / 8] != UINT8_MAX && i < Py_MIN(row + 8, rows); i++) {
            n.array->null_count += !bit_at(bits, i);
        }
    }
    parts_of(n)->buffers[0] = n.array->null_count ? bits : NULL;
}

static bool export_column(node n) {
    const column_kind kind = n.data->kind;
    const bool done = kind == OF_BOOLS      ? export_bools(n)
                      : kind == OF_INTEGERS ? export_integers(n, "", ITEMS)
                      : kind == OF_STRINGS  ? export_strings(n, "", ITEMS)
                      : kind == OF_MATCHES  ? export_matches(n, "", ITEMS)
                                            : export_lists(n);
    if (done && kind == OF_MATCHES) {
        n.schema->flags = 0; /* it is a table */
    } else if (done) {
        add_nulls(n);
    }
    return done;
}

static void destroy_schema(PyObject *capsule) {
    struct ArrowSchema *schema = PyCapsule_GetPointer(capsule, schema_name);
    if (schema->release) {
        schema->release(schema);
    }
    free(schema);
}

static void destroy_array(PyObject *capsule) {
    struct ArrowArray *array = PyCapsule_GetPointer(capsule, array_name);
    if (array->release) {
        array->release(array);
    }
    free(array);
}

/* A capsule that owns a zeroed struct. */
static PyObject *new_capsule(size_t size, const char *name, PyCapsule_Destructor destroy) {
    void *contents = calloc(1, size);
    PyObject *capsule = contents ? PyCapsule_New(contents, name, destroy) : PyErr_NoMemory();
    if (!capsule) {
        free(contents);
    }
    return capsule;
}

PyObject *export_capsules(column_data *data, PyObject *requested) {
    const struct ArrowSchema *wanted = PyCapsule_IsValid(requested, schema_name)
                                           ? PyCapsule_GetPointer(requested, schema_name)
                                           : NULL;
    if (wanted ? !wanted->release : !Py_IsNone(requested)) {
        wrong_type("requested_schema", NO_INDEX, "None or a live schema's capsule", requested);
        return NULL;
    }
    PyObject *schema = new_capsule(sizeof(struct ArrowSchema), schema_name, destroy_schema);
    PyObject *array =
        schema ? new_capsule(sizeof(struct ArrowArray), array_name, destroy_array) : NULL;
    if (array && export_column((node){data, wanted, PyCapsule_GetPointer(schema, schema_name),
                                      PyCapsule_GetPointer(array, array_name)})) {
        return Py_BuildValue("NN", schema, array);
    }
    Py_XDECREF(schema);
    Py_XDECREF(array);
    return PyErr_Occurred() ? NULL : PyErr_NoMemory();
}

PyObject *export_bitmap(PyObject *Py_UNUSED(module), PyObject *args) {
    const char *bits = NULL;
    Py_ssize_t len = 0;
    Py_ssize_t rows = 0;
    PyObject *requested = Py_None;
    if (!PyArg_ParseTuple(args, "y#n|O", &bits, &len, &rows, &requested)) {
        return NULL;
    }
    if (rows < 0 || ((size_t)rows + 7) / 8 != (size_t)len) {
        return PyErr_Format(PyExc_ValueError, "%zd bytes are no bitmap of %zd rows", len, rows);
    }
    column_data *data = column_data_new(OF_BOOLS);
    if (!data) {
        return PyErr_NoMemory();
    }
    data->rows = (size_t)rows;
    PyObject *capsules =
        buffer_append_bits(&data->buffers[VALIDITY], 0, NULL, 0, data->rows) &&
                buffer_append_bits(&data->buffers[ITEMS], 0, (const uint8_t *)bits, 0, data->rows)
            ? export_capsules(data, requested)
            : PyErr_NoMemory();
    column_data_release(data);
    return capsules;
}
