#include "formats.h"

#define START(bytes) bytes, sizeof(bytes) - 1

/* A format's first bytes. In the one at `varying`, if that is not negative, the low four bits may
 * be anything. */
static const struct {
    const char *start;
    size_t len;
    int varying;
    packed_format format;
} signatures[] = {
    {START("\x1F\x8B\x08"), -1, {GZIP, "it is compressed: unpack it with zcat"}},
    {START("\x28\xB5\x2F\xFD"), -1, {ZSTD, "it is compressed: unpack it with zstdcat"}},
    {START("\x50\x2A\x4D\x18"),
     0,
     {ZSTD, "it is compressed: unpack it with zstdcat"}}, /* skippable */
    {START("\xFD\x37zXZ"), -1, {XZ, "it is compressed: unpack it with xzcat"}},
    {START("BZh01AY&SY"), 3, {BZIP2, "it is compressed: unpack it with bzcat"}},
    {START("BZh0\x17rE8P\x90"), 3, {BZIP2, "it is compressed: unpack it with bzcat"}}, /* empty */
    {START("\x04\x22\x4D\x18"), -1, {NO_CODEC, "it is compressed: unpack it with lz4cat"}},
    {START("\x02\x21\x4C\x18"), -1, {NO_CODEC, "it is compressed: unpack it with lz4cat"}},
    {START("\x1F\x9D"), -1, {NO_CODEC, "it is compressed: unpack it with zcat"}},
    {START("]\0\0"), -1, {NO_CODEC, "it is compressed: unpack it with lzcat"}},
    {START("\xFF\6\0\0sNaPpY"), -1, {NO_CODEC, "it is compressed: unpack it with snzip -dc"}},
    {START("LZIP\1"), -1, {NO_CODEC, "it is compressed: unpack it with lzip -dc"}},
    {START("\x89LZO"), -1, {NO_CODEC, "it is compressed: unpack it with lzop -dc"}},
    {START("PK\3\4"),
     -1,
     {NO_CODEC, "it is a zip archive, as a workbook is too: unpack it, or save it as text"}},
    {START("7z\xBC\xAF\x27\x1C"), -1, {NO_CODEC, "it is a 7z archive: unpack it"}},
    {START("Rar!\x1A\x07"), -1, {NO_CODEC, "it is a RAR archive: unpack it"}},
    {START("PAR1\x15"), -1, {NO_CODEC, "it is a Parquet file: export its text"}},
    {START("%PDF-"), -1, {NO_CODEC, "it is a PDF: get its text with pdftotext"}},
};

const packed_format *packed_format_of(source *s) {
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++) {
        char start[16];
        const size_t len = signatures[i].len;
        const int varying = signatures[i].varying;
        memcpy(start, signatures[i].start, len);
        if (varying >= 0 && source_starts_with(s, start, (size_t)varying) &&
            source_peek(s, (size_t)varying + 1)) {
            start[varying] = (char)(start[varying] | (s->head[varying] & 0x0F));
        }
        if (source_starts_with(s, start, len)) {
            return &signatures[i].format;
        }
    }
    return NULL;
}

const packed_format *packed_format_in(const uint8_t *bytes, size_t len) {
    source s;
    source_of_head(&s, bytes, len);
    return packed_format_of(&s);
}

const wide_format *marked_format_of(source *s) {
    for (const wide_format *f = wide_formats; f < wide_formats + WIDE_FORMATS; f++) {
        if (source_starts_with(s, f->mark, f->width)) {
            return f;
        }
    }
    return NULL;
}
