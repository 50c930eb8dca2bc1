/* The default loader, on any bytes: as they are, and with their magic number, length and checksum
 * mended. What loads must agree with its own needles, and survive being saved again. */
#include "saved/mend.h"
#include "support/saved_bytes.h"

enum { MOST_TERMS = 256 };

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

static void use(const uint8_t *saved, size_t len, const hay_loaded *loaded) {
    hay_term terms[MOST_TERMS];
    require(loaded->count <= MOST_TERMS && loaded->first_part_len < len);
    for (size_t i = 0; i < loaded->count; i++) {
        terms[i] = hay_saved_term(saved, i);
    }
    const hay_save_spec spec = {
        .terms = terms, .count = loaded->count, .options = loaded->options, .note = loaded->note};
    saved_bytes again = {0};
    hay_loaded copy;
    require(hay_save(&spec, NULL, append_saved, &again) == HAY_OK &&
            hay_load(again.bytes, again.len, HAY_TRUSTED, NULL, &copy) == HAY_OK);
    require(hay_searcher_count(copy.searcher, saved, len) ==
            hay_searcher_count(loaded->searcher, saved, len));
    hay_searcher_free(copy.searcher);
    free(again.bytes);
}

static void try_load(const uint8_t *saved, size_t len) {
    hay_loaded loaded;
    const hay_status status = hay_load(saved, len, HAY_UNTRUSTED, NULL, &loaded);
    require(status == HAY_OK ? !loaded.in_place : status >= HAY_ERR_NOT_SAVED && !loaded.searcher);
    if (status == HAY_OK) {
        use(saved, len, &loaded);
    }
    hay_searcher_free(loaded.searcher);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_load(data, size);
    const size_t len =
        (size_t)hay_whole_stripes(hay_max(size, HAY_HEADER_BYTES)) + HAY_CHECKSUM_BYTES;
    uint8_t *mended = memcpy(allocate(len, 1), data, size);
    memcpy(mended, HAY_SAVED_MAGIC, HAY_AT_VERSION);
    mend(mended, len);
    try_load(mended, len);
    free(mended);
    return 0;
}
