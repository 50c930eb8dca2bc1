/* Keeps count of how many more threads may run, so that those for files and those for the blocks of
 * a file together keep to -j. */
#ifndef CLI_THREADS_H
#define CLI_THREADS_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

enum { MOST_THREADS = 256 };

/* `wanted` counts the main thread. With 0 it follows the number of processors. */
void allow_threads(size_t wanted);

bool has_spare_thread(void);

/* Starts a thread if one more may run. False if not, or if the system refuses. */
bool start_spare_thread(pthread_t *thread, void *(*run)(void *), void *argument);

/* A thread says so when it ends or starts a long wait, and when such a wait is over. */
void thread_rests(void);
void thread_resumes(void);

#endif
