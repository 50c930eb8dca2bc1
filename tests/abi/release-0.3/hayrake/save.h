/* Saves a searcher, so that other processes can use it at once, and share its memory.
 *
 * A saved searcher has two parts. The first holds the needles, their conditions and the options, in
 * a form that every later release opens on every CPU. The second holds the compiled tables, and is
 * only a cache: it serves the build of the library and the ISA that made it. docs/format.md has the
 * layout. The library does no I/O: it writes through a callback, and loads from memory. */
#ifndef HAYRAKE_SAVE_H
#define HAYRAKE_SAVE_H

#include <hayrake.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What to save. Start from all zeros, and set either `needles` or `terms`. */
typedef struct hay_save_spec {
    const hay_needle *needles;
    const hay_term *terms;
    size_t count;
    hay_options options;
    hay_needle note;      /* any bytes of the caller's own, such as labels; may be empty */
    uint64_t reserved[2]; /* must be zero */
} hay_save_spec;

/* Takes the next bytes of the output. False means that it could not. */
typedef bool (*hay_writer)(const void *bytes, size_t len, void *context);

/* Compiles a searcher as hay_searcher_new_set_with or hay_searcher_new_terms would, with their
 * costs and errors, writes it out, and frees it. A masked needle is saved as one term. Nothing is
 * written unless it has compiled. If `write` fails, it is not called again, and the result is
 * HAY_ERR_WRITE. `allocator` may be NULL. */
HAY_API hay_status hay_save(const hay_save_spec *spec, const hay_allocator *allocator,
                            hay_writer write, void *context);

typedef enum hay_trust {
    /* Safe on any bytes. It checks the first part, and compiles from it. The searcher does not need
     * the bytes afterwards. */
    HAY_UNTRUSTED,
    /* Uses the tables where they lie, read-only, if they suit this build and this CPU; and else
     * compiles. The bytes must be aligned to HAY_SAVED_ALIGNMENT, and must stay unchanged until the
     * searcher is freed.
     *
     * Use it only on a file that you trust as you would a shared library. Its checksum finds
     * damage, not malice: whoever can write the file can make a search read or write anywhere. */
    HAY_TRUSTED
} hay_trust;

#define HAY_SAVED_ALIGNMENT 8

typedef struct hay_loaded {
    hay_searcher *searcher; /* for hay_searcher_free */
    bool in_place; /* false if it was compiled again; never true for the reference algorithms */
    size_t count;  /* of its needles */
    hay_options options;   /* as saved, but with HAY_ISA_BEST for an ISA that this CPU lacks */
    hay_needle note;       /* within the saved bytes */
    size_t first_part_len; /* of those bytes. The note and hay_saved_term need no more of them. */
    uint64_t reserved[2];
} hay_loaded;

/* Loads the `len` bytes that hay_save wrote. It reads them all once, for the checksum. A searcher
 * that is used in place allocates some kilobytes, whatever its size. On failure *out is all zeros.
 *
 * Bytes that are not a whole saved searcher give HAY_ERR_NOT_SAVED, HAY_ERR_TOO_NEW,
 * HAY_ERR_TRUNCATED or HAY_ERR_DAMAGED. No size that they claim is believed beyond `len`. */
HAY_API hay_status hay_load(const void *saved, size_t len, hay_trust trust,
                            const hay_allocator *allocator, hay_loaded *out);

/* One of the needles, with its conditions, from bytes that hay_load has accepted. It points into
 * them. `index` must be below their count. O(1). */
HAY_API hay_term hay_saved_term(const void *saved, size_t index);

#ifdef __cplusplus
}
#endif

#endif
