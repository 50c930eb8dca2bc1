/* hay_load, which reads the first part itself. It believes no field before it has checked it. */
#include "save/tables.h"
#include "unicode/word_chars.h"

/* Where the first part's arrays lie. */
typedef struct {
    size_t count;
    const uint8_t *ends;
    const uint8_t *conditions; /* or NULL */
    const uint8_t *bytes;
} needle_arrays;

static size_t record_len(const uint8_t *saved) {
    return HAY_END_BYTES + (saved[HAY_AT_HAS_CONDITIONS] ? HAY_CONDITION_BYTES : 0);
}

static needle_arrays arrays_of(const uint8_t *saved) {
    const size_t count = (size_t)qword_load(saved + HAY_AT_COUNT);
    const uint8_t *ends = saved + HAY_HEADER_BYTES;
    return (needle_arrays){count, ends,
                           saved[HAY_AT_HAS_CONDITIONS] ? ends + count * HAY_END_BYTES : NULL,
                           ends + count * record_len(saved)};
}

/* Where needle `index` starts, which is where the one before it ends. */
static size_t start_of(const needle_arrays *a, size_t index) {
    return index > 0 ? (size_t)qword_load_exactly(a->ends + (index - 1) * HAY_END_BYTES, 4) : 0;
}

static hay_term saved_term_at(const needle_arrays *a, size_t index) {
    hay_term term = {a->bytes + start_of(a, index),
                     .len = start_of(a, index + 1) - start_of(a, index)};
    if (a->conditions) {
        const uint8_t *fields = a->conditions + index * HAY_CONDITION_BYTES;
        term.flags = (uint32_t)qword_load_exactly(fields, 4);
        term.len /= fields[4] ? 2 : 1;
        term.mask = fields[4] ? (const uint8_t *)term.bytes + term.len : NULL;
        term.min_start = qword_load(fields + 8);
        term.max_end = qword_load(fields + 16);
    }
    return term;
}

hay_term hay_saved_term(const void *saved, size_t index) {
    const needle_arrays a = arrays_of(saved);
    return saved_term_at(&a, index);
}

/* Only the magic number and the version keep their places in later versions. */
static hay_status check_whole(const uint8_t *saved, size_t len) {
    if (len == 0 || memcmp(saved, HAY_SAVED_MAGIC, hay_min(len, HAY_AT_VERSION)) != 0) {
        return len == 0 ? HAY_ERR_TRUNCATED : HAY_ERR_NOT_SAVED;
    }
    if (len >= HAY_AT_HAS_CONDITIONS &&
        qword_load_exactly(saved + HAY_AT_VERSION, 4) > HAY_SAVED_VERSION) {
        return HAY_ERR_TOO_NEW;
    }
    if (len < HAY_HEADER_BYTES + HAY_CHECKSUM_BYTES || len < qword_load(saved + HAY_AT_TOTAL_LEN)) {
        return HAY_ERR_TRUNCATED;
    }
    const size_t summed = len - HAY_CHECKSUM_BYTES;
    return len == qword_load(saved + HAY_AT_TOTAL_LEN) && summed % HAY_STRIPE_BYTES == 0 &&
                   hay_checksum_value(hay_checksum_add((hay_checksum){{0}}, saved, summed)) ==
                       qword_load(saved + summed)
               ? HAY_OK
               : HAY_ERR_DAMAGED;
}

/* Reads the second version's flags, and counts its translation. False if those do not fit. */
static bool read_loose(const uint8_t *fields, size_t room, hay_loose *out) {
    if (room < HAY_LOOSE_HEADER_BYTES || qword_load_exactly(fields, 4) & ~UINT64_C(0xFF010101)) {
        return false;
    }
    *out = (hay_loose){fields[0], fields[1], fields[2],
                       .translate_count =
                           (size_t)qword_load_exactly(fields + HAY_LOOSE_FLAGS_BYTES, 4)};
    return out->translate_count <= (room - HAY_LOOSE_HEADER_BYTES) / HAY_TRANSLATION_BYTES;
}

/* False if the header's sizes do not fit in the `len` bytes before the checksum. */
static bool read_header(const uint8_t *saved, size_t len, hay_loaded *out, hay_loose *loose) {
    const uint64_t count = qword_load(saved + HAY_AT_COUNT);
    const uint64_t bytes_len = qword_load(saved + HAY_AT_BYTES_LEN);
    const uint64_t note_len = qword_load(saved + HAY_AT_NOTE_LEN);
    const uint8_t *choices = saved + HAY_AT_OPTIONS;
    if (count > HAY_MAX_NEEDLES || bytes_len > UINT32_MAX || note_len > len ||
        qword_load_exactly(saved + HAY_AT_VERSION, 4) == 0 ||
        qword_load_exactly(saved + HAY_AT_HAS_CONDITIONS, 4) > 1 || qword_load(choices) >> 40) {
        return false;
    }
    const uint64_t note_at = HAY_HEADER_BYTES + count * record_len(saved) + bytes_len;
    if (note_at + note_len > len) {
        return false;
    }
    out->count = (size_t)count;
    out->note = (hay_needle){saved + note_at, (size_t)note_len};
    out->options =
        (hay_options){(hay_mode)choices[0], (hay_case)choices[1], (hay_algorithm)choices[3],
                      hay_isa_supported((hay_isa)choices[4]) ? (hay_isa)choices[4] : HAY_ISA_BEST,
                      .boundary = (hay_boundary)choices[2]};
    for (unsigned code = 0; code < 0x80; code++) {
        if (saved[HAY_AT_WORD_CHARS + code / 8] >> code % 8 & 1) {
            hay_options_set_word_char(&out->options, (char)code, !hay_is_word_char(code));
        }
    }
    size_t end = (size_t)(note_at + note_len);
    if (qword_load_exactly(saved + HAY_AT_VERSION, 4) >= HAY_SECOND_VERSION) {
        if (!read_loose(saved + end, len - end, loose) ||
            hay_options_set_term_flags(&out->options, saved[end + HAY_LOOSE_FLAGS_BYTES - 1]) !=
                HAY_OK) {
            return false;
        }
        end += HAY_LOOSE_HEADER_BYTES + loose->translate_count * HAY_TRANSLATION_BYTES;
    }
    out->first_part_len = (size_t)hay_whole_stripes(end);
    return true;
}

static bool are_in_order(const needle_arrays *a, uint64_t bytes_len) {
    for (size_t i = 0; i < a->count; i++) {
        const uint64_t has_mask =
            a->conditions ? qword_load_exactly(a->conditions + i * HAY_CONDITION_BYTES + 4, 4) : 0;
        if (start_of(a, i + 1) < start_of(a, i) || has_mask > 1 ||
            (start_of(a, i + 1) - start_of(a, i)) % (has_mask + 1) != 0) {
            return false;
        }
    }
    return start_of(a, a->count) == bytes_len;
}

/* Gives the options a translation that lasts as long as the arena. False if memory runs out. */
static bool add_loose(hay_loaded *out, hay_loose loose, hay_arena *scratch) {
    hay_translation *all = hay_arena_alloc(scratch, loose.translate_count, sizeof *all);
    for (size_t i = 0; all && i < loose.translate_count; i++) {
        const uint64_t pair = qword_load((const uint8_t *)out->note.bytes + out->note.len +
                                         HAY_LOOSE_HEADER_BYTES + i * HAY_TRANSLATION_BYTES);
        all[i] = (hay_translation){(uint32_t)pair, (uint32_t)(pair >> 32)};
    }
    loose.translate = all;
    return all && hay_options_set_loose(&out->options, &loose) == HAY_OK;
}

static hay_status compile_saved(const uint8_t *saved, hay_loose loose,
                                const hay_allocator *allocator, hay_loaded *out) {
    const needle_arrays a = arrays_of(saved);
    if (!are_in_order(&a, qword_load(saved + HAY_AT_BYTES_LEN))) {
        return HAY_ERR_DAMAGED;
    }
    hay_arena scratch = hay_arena_new(allocator);
    void *list =
        hay_arena_alloc(&scratch, a.count, a.conditions ? sizeof(hay_term) : sizeof(hay_needle));
    if (!list || !add_loose(out, loose, &scratch)) {
        hay_arena_free(scratch);
        return HAY_ERR_MEMORY;
    }
    for (size_t i = 0; i < a.count; i++) {
        const hay_term term = saved_term_at(&a, i);
        if (a.conditions) {
            ((hay_term *)list)[i] = term;
        } else {
            ((hay_needle *)list)[i] = (hay_needle){term.bytes, term.len};
        }
    }
    const hay_status status =
        a.conditions
            ? hay_searcher_new_terms(list, a.count, &out->options, allocator, &out->searcher)
            : hay_searcher_new_set_with(list, a.count, &out->options, allocator, &out->searcher);
    hay_arena_free(scratch);
    /* hay_save writes nothing that does not compile. */
    return status == HAY_OK || status == HAY_ERR_MEMORY ? status : HAY_ERR_DAMAGED;
}

static hay_status load(const uint8_t *saved, size_t len, hay_trust trust,
                       const hay_allocator *allocator, hay_loaded *out) {
    hay_status status = check_whole(saved, len);
    hay_loose loose = {0};
    if (status != HAY_OK || !read_header(saved, len - HAY_CHECKSUM_BYTES, out, &loose)) {
        return status != HAY_OK ? status : HAY_ERR_DAMAGED;
    }
    const hay_options exact = out->options;
    const uint8_t *tables = saved + out->first_part_len;
    out->in_place =
        trust == HAY_TRUSTED &&
        hay_tables_suit(tables, len - HAY_CHECKSUM_BYTES - out->first_part_len, out->options.isa);
    if (out->in_place) {
        out->searcher = hay_tables_open(tables, out->options.isa, hay_arena_new(allocator));
        status = out->searcher ? HAY_OK : HAY_ERR_MEMORY;
    } else {
        status = compile_saved(saved, loose, allocator, out);
    }
    out->options = exact;
    if (status == HAY_OK && qword_load_exactly(saved + HAY_AT_VERSION, 4) >= HAY_SECOND_VERSION) {
        loose.translate = out->searcher->matching.equivalence.translation;
        hay_options_set_loose(&out->options, &loose);
    }
    return status;
}

hay_status hay_load(const void *saved, size_t len, hay_trust trust, const hay_allocator *allocator,
                    hay_loaded *out) {
    if (!out) {
        return HAY_ERR_ARGUMENT;
    }
    hay_loaded loaded = {0};
    *out = loaded;
    if ((!saved && len > 0) || (unsigned)trust > HAY_TRUSTED ||
        !hay_allocator_is_valid(allocator)) {
        return HAY_ERR_ARGUMENT;
    }
    if (trust == HAY_TRUSTED && len > 0 && (uintptr_t)saved % HAY_SAVED_ALIGNMENT != 0) {
        return HAY_ERR_ALIGNMENT;
    }
    const hay_status status = load(saved, len, trust, allocator, &loaded);
    if (status == HAY_OK) {
        *out = loaded;
    }
    return status;
}
