#include "threads.h"

#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

/* One thread lists the folders and one prints at a time, so more would mostly wait. */
enum { MOST_BY_DEFAULT = 16 };

/* A search needs up to 128 KiB, which is all that musl gives a thread. */
enum { STACK_BYTES = 1024 * 1024 };

static atomic_long spare;

static size_t processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (size_t)CPU_COUNT(&allowed);
    }
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

void allow_threads(size_t wanted) {
    const size_t most = wanted ? MOST_THREADS : MOST_BY_DEFAULT;
    wanted = wanted ? wanted : processors();
    spare = (long)(wanted < most ? wanted : most) - 1;
}

bool has_spare_thread(void) {
    return spare > 0;
}

bool start_spare_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
    long seen = spare;
    if (seen <= 0 || !atomic_compare_exchange_strong(&spare, &seen, seen - 1)) {
        return false;
    }
    /* If the system refuses a thread, it is not asked again for that one. */
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const bool started = pthread_create(thread, &attributes, run, argument) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void thread_rests(void) {
    spare++;
}

void thread_resumes(void) {
    spare--;
}
