#include "decode.h"

#include "output.h"

#include <strings.h>

static source *unpack(reader *self, codec compression, source *from) {
    unpack_source *unpacked = &((decoder *)self)->unpacked;
    return unpack_source_init(unpacked, compression, from) ? &unpacked->source : NULL;
}

/* In a text, a mismatch_check warns of UTF-16 and UTF-32. */
static void warn_if_marked_otherwise(const reader *r, const char *encoding) {
    const wide_format *wide = r->is_list ? marked_format_of(r->top) : NULL;
    const bool names_unicode = strncasecmp(encoding, "U", 1) == 0; /* UTF, UCS or UNICODE */
    const bool names_utf8 = names_unicode && strchr(encoding, '8');
    const bool names_wide = names_unicode && !names_utf8;
    if (wide ? !names_wide : source_starts_with(r->top, "\xEF\xBB\xBF", 3) && !names_utf8) {
        warn("%s starts with the byte-order mark of %s, but is read as %s", r->name,
             wide ? wide->name : "UTF-8", encoding);
    }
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
        warn_if_marked_otherwise(r, encoding);
        r->top = convert_source_init(&d->converted, encoding, r->top);
    }
    return r->top;
}

void end_decoding(decoder *d) {
    unpack_source_end(&d->unpacked);
    convert_source_end(&d->converted);
}
