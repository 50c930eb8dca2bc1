#include "decode.h"

#include "output.h"

static source *unpack(reader *self, codec compression, source *from) {
    unpack_source *unpacked = &((decoder *)self)->unpacked;
    return unpack_source_init(unpacked, compression, from) ? &unpacked->source : NULL;
}

source *start_decoding(decoder *d, int descriptor, const char *name, const char *encoding,
                       bool is_list) {
    reader *r = &d->reader;
    r->name = name;
    r->print = print_warning;
    r->unpack = unpack;
    r->is_list = is_list;
    r->keeps_wide = encoding != NULL;
    r->allows_packed = true;
    r->advice = NULL;
    if (is_no_encoding(encoding)) {
        file_source_init(&r->file, descriptor);
        return r->top = &r->file.source;
    }
    reader_start(r, descriptor);
    if (encoding && !r->advice) {
        r->top = convert_source_init(&d->converted, encoding, r->top);
    }
    return r->top;
}

void end_decoding(decoder *d) {
    unpack_source_end(&d->unpacked);
    convert_source_end(&d->converted);
}
