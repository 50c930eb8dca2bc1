#include "codecs.h"

#include <limits.h>
#include <stdlib.h>

/* Two of the libraries count in unsigned int. */
static inline unsigned room_between(const uint8_t *begin, const uint8_t *end) {
    return (unsigned)(end - begin < INT_MAX ? end - begin : INT_MAX);
}

#ifdef WITH_GZIP
#include <zlib.h>

static void *start_gzip(void) {
    enum { GZIP_ONLY = 16 }; /* added to the window bits, it makes zlib expect a gzip header */
    z_stream *z = calloc(1, sizeof *z);
    if (z && inflateInit2(z, GZIP_ONLY + MAX_WBITS) != Z_OK) {
        free(z);
        return NULL;
    }
    return z;
}

static step_result step_gzip(void *state, transfer *t) {
    z_stream *z = state;
    z->next_in = t->in;
    z->avail_in = room_between(t->in, t->in_end);
    z->next_out = t->out;
    z->avail_out = room_between(t->out, t->out_end);
    const int status = inflate(z, Z_NO_FLUSH);
    t->in = z->next_in;
    t->out = z->next_out;
    return status == Z_OK || status == Z_BUF_ERROR ? STEP_GOES_ON
           : status == Z_STREAM_END                ? STEP_ENDS_MEMBER
           : status == Z_MEM_ERROR                 ? STEP_LACKS_MEMORY
                                                   : STEP_FINDS_DAMAGE;
}

static void end_gzip(void *state) {
    inflateEnd(state);
    free(state);
}
#endif

#ifdef WITH_ZSTD
#include <zstd.h>
#include <zstd_errors.h>

static void *start_zstd(void) {
    ZSTD_DCtx *z = ZSTD_createDCtx();
    if (z) { /* for what zstd --long has written */
        ZSTD_DCtx_setParameter(z, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
    return z;
}

static step_result step_zstd(void *state, transfer *t) {
    ZSTD_inBuffer in = {t->in, room_between(t->in, t->in_end), 0};
    ZSTD_outBuffer out = {t->out, room_between(t->out, t->out_end), 0};
    const size_t status = ZSTD_decompressStream(state, &out, &in);
    t->in += in.pos;
    t->out += out.pos;
    return status == 0                                                 ? STEP_ENDS_MEMBER
           : !ZSTD_isError(status)                                     ? STEP_GOES_ON
           : ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation ? STEP_LACKS_MEMORY
                                                                       : STEP_FINDS_DAMAGE;
}

static void end_zstd(void *state) {
    ZSTD_freeDCtx(state);
}
#endif

#ifdef WITH_XZ
#include <lzma.h>

static void *start_xz(void) {
    lzma_stream *z = calloc(1, sizeof *z);
    if (z && lzma_stream_decoder(z, UINT64_MAX, 0) != LZMA_OK) {
        free(z);
        return NULL;
    }
    return z;
}

static step_result step_xz(void *state, transfer *t) {
    lzma_stream *z = state;
    z->next_in = t->in;
    z->avail_in = room_between(t->in, t->in_end);
    z->next_out = t->out;
    z->avail_out = room_between(t->out, t->out_end);
    const lzma_ret status = lzma_code(z, LZMA_RUN);
    t->in += z->next_in - t->in;
    t->out = z->next_out;
    return status == LZMA_OK || status == LZMA_BUF_ERROR ? STEP_GOES_ON
           : status == LZMA_STREAM_END                   ? STEP_ENDS_MEMBER
           : status == LZMA_MEM_ERROR                    ? STEP_LACKS_MEMORY
                                                         : STEP_FINDS_DAMAGE;
}

static void end_xz(void *state) {
    lzma_end(state);
    free(state);
}
#endif

#ifdef WITH_BZIP2
#include <bzlib.h>

static void *start_bzip2(void) {
    bz_stream *z = calloc(1, sizeof *z);
    if (z && BZ2_bzDecompressInit(z, 0, 0) != BZ_OK) {
        free(z);
        return NULL;
    }
    return z;
}

static step_result step_bzip2(void *state, transfer *t) {
    bz_stream *z = state;
    z->next_in = (char *)t->in;
    z->avail_in = room_between(t->in, t->in_end);
    z->next_out = (char *)t->out;
    z->avail_out = room_between(t->out, t->out_end);
    const int status = BZ2_bzDecompress(z);
    t->in = (uint8_t *)z->next_in;
    t->out = (uint8_t *)z->next_out;
    return status == BZ_OK           ? STEP_GOES_ON
           : status == BZ_STREAM_END ? STEP_ENDS_MEMBER
           : status == BZ_MEM_ERROR  ? STEP_LACKS_MEMORY
                                     : STEP_FINDS_DAMAGE;
}

static void end_bzip2(void *state) {
    BZ2_bzDecompressEnd(state);
    free(state);
}
#endif

static const decompressor decompressors[NO_CODEC + 1] = {
#ifdef WITH_GZIP
    [GZIP] = {"its gzip data is truncated", "its gzip data is damaged", start_gzip, step_gzip,
              end_gzip},
#endif
#ifdef WITH_ZSTD
    [ZSTD] = {"its zstd data is truncated", "its zstd data is damaged", start_zstd, step_zstd,
              end_zstd},
#endif
#ifdef WITH_XZ
    [XZ] = {"its xz data is truncated", "its xz data is damaged", start_xz, step_xz, end_xz},
#endif
#ifdef WITH_BZIP2
    [BZIP2] = {"its bzip2 data is truncated", "its bzip2 data is damaged", start_bzip2, step_bzip2,
               end_bzip2},
#endif
    [NO_CODEC] = {0}};

const decompressor *decompressor_for(codec compression) {
    return decompressors[compression].step ? &decompressors[compression] : NULL;
}
