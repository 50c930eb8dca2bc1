#include "formats.h"

/* A format's first bytes. In the one at `varying`, if that is not negative, the low four bits may
 * be anything. */
static const struct {
    const char *start;
    int varying;
    packed_format format;
} signatures[] = {
    {"\x1F\x8B\x08", -1, {GZIP, "it is compressed: unpack it with zcat"}},
    {"\x28\xB5\x2F\xFD", -1, {ZSTD, "it is compressed: unpack it with zstdcat"}},
    {"\x50\x2A\x4D\x18", 0, {ZSTD, "it is compressed: unpack it with zstdcat"}}, /* skippable */
    {"\xFD\x37zXZ", -1, {XZ, "it is compressed: unpack it with xzcat"}},
    {"BZh01AY&SY", 3, {BZIP2, "it is compressed: unpack it with bzcat"}},
    {"BZh0\x17rE8P\x90", 3, {BZIP2, "it is compressed: unpack it with bzcat"}}, /* empty */
    {"\x04\x22\x4D\x18", -1, {NO_CODEC, "it is compressed: unpack it with lz4cat"}},
    {"\x02\x21\x4C\x18", -1, {NO_CODEC, "it is compressed: unpack it with lz4cat"}},
    {"\x1F\x9D", -1, {NO_CODEC, "it is compressed: unpack it with zcat"}},
    {"LZIP\1", -1, {NO_CODEC, "it is compressed: unpack it with lzip -dc"}},
    {"\x89LZO", -1, {NO_CODEC, "it is compressed: unpack it with lzop -dc"}},
    {"PK\3\4",
     -1,
     {NO_CODEC, "it is a zip archive, as a workbook is too: unpack it, or save it as text"}},
    {"7z\xBC\xAF\x27\x1C", -1, {NO_CODEC, "it is a 7z archive: unpack it"}},
    {"Rar!\x1A\x07", -1, {NO_CODEC, "it is a RAR archive: unpack it"}},
    {"PAR1\x15", -1, {NO_CODEC, "it is a Parquet file: export its text"}},
    {"%PDF-", -1, {NO_CODEC, "it is a PDF: get its text with pdftotext"}},
};

const packed_format *packed_format_of(source *s) {
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++) {
        char start[16];
        const size_t len = strlen(signatures[i].start);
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
