/* hay_save, which writes the first part itself. */
#include "save/tables.h"

static hay_term term_at(const hay_save_spec *spec, size_t i) {
    return spec->terms ? spec->terms[i]
                       : (hay_term){spec->needles[i].bytes, .len = spec->needles[i].len};
}

static size_t stored_len(hay_term term) {
    return term.mask ? 2 * term.len : term.len;
}

static bool needs_second_version(const hay_save_spec *spec) {
    const hay_options *options = &spec->options;
    bool needs = hay_options_are_loose(options) || options->mode == HAY_MERGED ||
                 hay_options_get_term_flags(options);
    for (size_t i = 0; !needs && spec->terms && i < spec->count; i++) {
        needs = spec->terms[i].flags & HAY_TERM_ALLOW;
    }
    return needs;
}

static void write_header(const hay_save_spec *spec, uint64_t tables_len, hay_output_buffer *out) {
    const hay_options *options = &spec->options;
    uint64_t bytes_len = 0;
    for (size_t i = 0; i < spec->count; i++) {
        bytes_len += stored_len(term_at(spec, i));
    }
    const bool is_second = needs_second_version(spec);
    const uint64_t loose_len =
        HAY_LOOSE_HEADER_BYTES +
        (uint64_t)hay_options_get_loose(options).translate_count * HAY_TRANSLATION_BYTES;
    const uint64_t first_part_len = hay_whole_stripes(
        HAY_HEADER_BYTES + bytes_len + spec->note.len + (is_second ? loose_len : 0) +
        (uint64_t)spec->count * (HAY_END_BYTES + (spec->terms ? HAY_CONDITION_BYTES : 0U)));
    uint8_t header[HAY_HEADER_BYTES] = HAY_SAVED_MAGIC;
    hay_store_little(header + HAY_AT_VERSION, is_second ? HAY_SECOND_VERSION : HAY_FIRST_VERSION,
                     4);
    hay_store_little(header + HAY_AT_HAS_CONDITIONS, spec->terms != NULL, 4);
    hay_store_little(header + HAY_AT_TOTAL_LEN, first_part_len + tables_len + HAY_CHECKSUM_BYTES,
                     8);
    hay_store_little(header + HAY_AT_COUNT, spec->count, 8);
    hay_store_little(header + HAY_AT_BYTES_LEN, bytes_len, 8);
    hay_store_little(header + HAY_AT_NOTE_LEN, spec->note.len, 8);
    const uint8_t choices[] = {(uint8_t)options->mode, (uint8_t)options->letter_case,
                               (uint8_t)options->boundary, (uint8_t)options->algorithm,
                               (uint8_t)options->isa};
    memcpy(header + HAY_AT_OPTIONS, choices, sizeof choices);
    for (unsigned code = 0; code < 0x80; code++) {
        header[HAY_AT_WORD_CHARS + code / 8] |=
            (uint8_t)((unsigned)hay_options_change_class(options, code) << code % 8);
    }
    hay_output_bytes(out, header, sizeof header);
}

static void write_needles(const hay_save_spec *spec, hay_output_buffer *out) {
    for (size_t i = 0, end = 0; i < spec->count; i++) {
        end += stored_len(term_at(spec, i));
        hay_output_number(out, end, HAY_END_BYTES);
    }
    for (size_t i = 0; spec->terms && i < spec->count; i++) {
        hay_output_number(out, spec->terms[i].flags, 4);
        hay_output_number(out, spec->terms[i].mask != NULL, 4);
        hay_output_number(out, spec->terms[i].min_start, 8);
        hay_output_number(out, spec->terms[i].max_end, 8);
    }
    for (size_t i = 0; i < spec->count; i++) {
        const hay_term term = term_at(spec, i);
        hay_output_bytes(out, term.bytes, term.len);
        hay_output_bytes(out, term.mask, term.mask ? term.len : 0);
    }
}

/* The translation is the searcher's, which is sorted. So its order makes no difference to the file.
 */
static void write_more_options(const hay_options *options, const hay_translation *sorted,
                               hay_output_buffer *out) {
    const hay_loose loose = hay_options_get_loose(options);
    const uint8_t flags[HAY_LOOSE_FLAGS_BYTES] = {loose.normalize, loose.ignore_accents,
                                                  loose.ignore_spacing,
                                                  (uint8_t)hay_options_get_term_flags(options)};
    hay_output_bytes(out, flags, sizeof flags);
    hay_output_number(out, loose.translate_count, 4);
    for (size_t i = 0; i < loose.translate_count; i++) {
        hay_output_number(out, sorted[i].from, 4);
        hay_output_number(out, sorted[i].to, 4);
    }
}

static hay_status write_all(const hay_save_spec *spec, hay_searcher *searcher,
                            hay_output_buffer *out, hay_arena *scratch) {
    const bool has_tables = searcher->pipeline.engine.kind != HAY_ENGINE_REFERENCE;
    const hay_table_layout *layout =
        has_tables ? hay_tables_lay_out(searcher, spec->options.isa, scratch) : NULL;
    if (has_tables && !layout) {
        return HAY_ERR_MEMORY;
    }
    write_header(spec, layout ? hay_tables_len(layout) : 0, out);
    write_needles(spec, out);
    hay_output_bytes(out, spec->note.bytes, spec->note.len);
    if (needs_second_version(spec)) {
        write_more_options(&spec->options, searcher->matching.equivalence.translation, out);
    }
    hay_output_end_stripe(out);
    if (layout) {
        hay_tables_write(layout, out);
    }
    hay_output_flush(out);
    hay_store_little(out->buffer, hay_checksum_value(out->sum), HAY_CHECKSUM_BYTES);
    return !out->failed && out->write(out->buffer, HAY_CHECKSUM_BYTES, out->context)
               ? HAY_OK
               : HAY_ERR_WRITE;
}

/* A table that has grown may have gaps. An allocator made of these two zeroes them, so that nothing
 * else of the heap is saved. */
static void *allocate_zeroed(void *allocator, size_t size) {
    return hay_allocate_zeroed(allocator, size);
}

static void release(void *allocator, void *block, size_t size) {
    hay_release(allocator, block, size);
}

hay_status hay_save(const hay_save_spec *spec, const hay_allocator *allocator, hay_writer write,
                    void *context) {
    if (!spec || !write || !hay_allocator_is_valid(allocator) || (spec->needles && spec->terms) ||
        (!spec->note.bytes && spec->note.len > 0) || spec->reserved[0] || spec->reserved[1]) {
        return HAY_ERR_ARGUMENT;
    }
    hay_arena scratch = hay_arena_new(allocator);
    const hay_allocator zeroing = {allocate_zeroed, release, &scratch.allocator};
    hay_searcher *searcher = NULL;
    hay_status status =
        spec->terms
            ? hay_searcher_new_terms(spec->terms, spec->count, &spec->options, &zeroing, &searcher)
            : hay_searcher_new_set_with(spec->needles, spec->count, &spec->options, &zeroing,
                                        &searcher);
    hay_output_buffer *out = status == HAY_OK ? hay_arena_alloc(&scratch, 1, sizeof *out) : NULL;
    if (out) {
        out->write = write;
        out->context = context;
        status = write_all(spec, searcher, out, &scratch);
    } else if (status == HAY_OK) {
        status = HAY_ERR_MEMORY;
    }
    hay_searcher_free(searcher);
    hay_arena_free(scratch);
    return status;
}
