/* Hayrake on Apache Arrow's string arrays, through Arrow's C data interface. It needs no Arrow
 * library. What hayrake.h says of every function holds here too. */
#ifndef HAYRAKE_ARROW_H
#define HAYRAKE_ARROW_H

#include "../hayrake.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The interface's structs, under the guards that every project's copy of them has. So this header
 * may come before or after Arrow's, nanoarrow's or DuckDB's. The last two skip their stream struct
 * too once the first flag is defined, which is why that is here. */
#ifndef ARROW_FLAG_DICTIONARY_ORDERED
#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE

#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4

struct ArrowSchema {
    const char *format;
    const char *name;
    const char *metadata;
    int64_t flags;
    int64_t n_children;
    struct ArrowSchema **children;
    struct ArrowSchema *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
};

struct ArrowArray {
    int64_t length;
    int64_t null_count;
    int64_t offset;
    int64_t n_buffers;
    int64_t n_children;
    const void **buffers;
    struct ArrowArray **children;
    struct ArrowArray *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
};

#endif
#ifndef ARROW_C_STREAM_INTERFACE
#define ARROW_C_STREAM_INTERFACE

struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *, struct ArrowSchema *out);
    int (*get_next)(struct ArrowArrayStream *, struct ArrowArray *out);
    const char *(*get_last_error)(struct ArrowArrayStream *);
    void (*release)(struct ArrowArrayStream *);
    void *private_data;
};

#endif
#endif

/* Sets bit i % 8 of bitmap[i / 8] if row i of the array, as sliced, contains a needle. It clears
 * the bits of the other rows and of the null ones. The bitmap has (length + 7) / 8 bytes, and the
 * spare bits of the last are cleared too. With no rows, `bitmap` may be NULL. It only borrows the
 * schema and the array.
 *
 * The formats are strings and binaries with offsets (u, U, z, Z) or views (vu, vz), and
 * dictionaries of those with any integer index. Any other gives HAY_ERR_UNSUPPORTED. Buffers may
 * lie at any alignment. Strings are searched as bytes, and are not checked to be UTF-8.
 *
 * These give HAY_ERR_ARGUMENT: a released schema or array; a negative length or offset; a wrong
 * number of buffers, or a NULL one that is needed; a dictionary on only one side; offsets that are
 * negative or decrease; and in a row that is not null, a view outside its buffer or an index
 * outside its dictionary. After an error, the bitmap's bytes may hold anything.
 *
 * The interface does not carry most buffers' sizes. So it cannot be checked that the validity,
 * offsets, views and indices have `offset + length` entries, that the last offset lies within the
 * data, or that the sizes given for a view array's buffers are true. In a large dictionary, perhaps
 * only the values in use are checked.
 *
 * It costs O(rows) and one pass over the rows' bytes. A dictionary of up to HAY_ARROW_STACK_VALUES
 * values costs O(rows) and one pass over its values. A larger one takes O(rows) again for each such
 * part of it, or else has each row's value searched, whichever is likely to be faster. */
HAY_API hay_status hay_arrow_contains(const hay_searcher *searcher,
                                      const struct ArrowSchema *schema,
                                      const struct ArrowArray *array, uint8_t *bitmap);

#define HAY_ARROW_STACK_VALUES 8192

/* The same, with `scratch_len` bytes that it may overwrite. With a bit for each value, a dictionary
 * of any size is taken in one part. Less is no error. */
HAY_API hay_status hay_arrow_contains_scratch(const hay_searcher *searcher,
                                              const struct ArrowSchema *schema,
                                              const struct ArrowArray *array, uint8_t *bitmap,
                                              void *scratch, size_t scratch_len);

typedef struct hay_row {
    size_t index;      /* in the array, as sliced */
    const void *bytes; /* NULL if the row is null, and only then */
    size_t len;
} hay_row;

/* Each returns whether to go on. A match's offsets count from its row's start. */
typedef bool (*hay_on_row_match)(const hay_row *row, const hay_match *match, void *context);
typedef bool (*hay_on_row)(const hay_row *row, void *context);

/* Goes through the rows in order. It gives `on_match` each match that hay_searcher_each would find
 * in the row alone. Then it gives the row itself to `on_row`, unless that is NULL, even if the row
 * is null or has no match. A row of a dictionary is null if its index or its value is.
 *
 * The formats and the errors are those of hay_arrow_contains, and a NULL `on_match` is one more.
 * The rows before a bad one may have been reported. To be stopped by a callback is no error. It
 * costs O(rows) and at most two passes over the rows' bytes, where a dictionary's value counts for
 * each row that has it. */
HAY_API hay_status hay_arrow_each(const hay_searcher *searcher, const struct ArrowSchema *schema,
                                  const struct ArrowArray *array, hay_on_row_match on_match,
                                  hay_on_row on_row, void *context);

#ifdef __cplusplus
}
#endif

#endif
