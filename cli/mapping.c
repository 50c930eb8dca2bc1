#include "mapping.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/stat.h>

/* To map or release less costs more than it saves. It is a multiple of any page's size. */
enum { STEP_BYTES = 4 << 20 };

static _Thread_local struct {
    uint8_t *bytes;
    size_t len;
} in_use;

/* The signal for a page beyond the file's end. Any other stays fatal. */
static void replace_lost_pages(int signal_number, siginfo_t *facts, void *unused) {
    enum { LARGEST_PAGE = 64 * 1024 };
    const size_t offset = (size_t)((uintptr_t)facts->si_addr - (uintptr_t)in_use.bytes);
    const size_t first = offset - offset % LARGEST_PAGE;
    (void)unused;
    if (facts->si_code <= 0 || offset >= in_use.len ||
        mmap(in_use.bytes + first, in_use.len - first, PROT_READ,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == MAP_FAILED) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

static void handle_lost_pages(void) {
    sigaction(SIGBUS,
              &(struct sigaction){.sa_sigaction = replace_lost_pages, .sa_flags = SA_SIGINFO},
              NULL);
}

mapping map_file(int descriptor, off_t size) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (size < STEP_BYTES || (uintmax_t)size > SIZE_MAX / 8) {
        return (mapping){0};
    }
    pthread_once(&once, handle_lost_pages);
    void *bytes = mmap(NULL, (size_t)size, PROT_READ, MAP_SHARED, descriptor, 0);
    return bytes == MAP_FAILED ? (mapping){0} : (mapping){bytes, .len = (size_t)size};
}

void use_mapping(const mapping *m) {
    in_use.bytes = m->bytes;
    in_use.len = m->len;
}

void release_before(mapping *m, uint64_t offset) {
    const size_t end = offset < m->len ? (size_t)(offset - offset % STEP_BYTES) : 0;
    if (end > m->released) {
        madvise(m->bytes + m->released, end - m->released, MADV_DONTNEED);
        m->released = end;
    }
}

bool unmap_file(mapping *m, int descriptor) {
    struct stat facts;
    const bool is_whole =
        !m->bytes || (fstat(descriptor, &facts) == 0 && (uintmax_t)facts.st_size >= m->len);
    if (m->bytes) {
        munmap(m->bytes, m->len);
    }
    *m = (mapping){0};
    use_mapping(m);
    return is_whole;
}
