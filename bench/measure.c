#include "measure.h"

#include "options.h"
#include "support/memory.h"

#include <math.h>
#include <time.h>

/* A repeat runs as many passes as fill this, so that the clock's own cost vanishes. */
#define REPEAT_NS 1e6
#define MANY_REPEATS_NS 5e3

/* An engine gets no more repeats once it has had this long, and the three that a median needs. If
 * one pass takes that long and some other engine is well ahead, that pass has to do. */
#define PATIENCE_NS 4e8

/* The trial that finds hopeless engines searches this much more text than a needle. */
enum { TRIAL_BYTES = 16 * 1024 };

typedef struct {
    runner runner;
    size_t passes; /* in a repeat */
    double first_ns, total_ns;
    double samples[MAX_REPEATS];
    size_t sample_count;
} timing;

double now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

double cell_bytes(const cell *c) {
    double sum = 0;
    for (const query *q = c->queries; q < c->queries + c->query_count; q++) {
        for (size_t i = 0; q->op == OP_FIRST && i < q->parts; i++) {
            sum += (double)q->slices[i].len;
        }
        sum += q->op == OP_FIRST ? 0 : (double)q->text.len;
    }
    return sum;
}

double cell_calls(const cell *c) {
    return (double)c->query_count * (c->queries->op == OP_FIRST ? (double)c->queries->parts : 1);
}

runner runner_prepare(const engine *e, const cell *c) {
    runner r = {e->adapter, allocate(c->query_count, sizeof *r.queries), 0};
    while (r.count < c->query_count &&
           e->adapter->prepare(e, &c->queries[r.count], &r.queries[r.count])) {
        r.count++;
    }
    if (r.count < c->query_count) {
        runner_release(&r);
    }
    return r;
}

uint64_t runner_pass(const runner *r, const cell *c) {
    uint64_t answer = 0;
    for (size_t i = 0; i < r->count; i++) {
        answer += r->adapter->run(r->queries[i].compiled, &c->queries[i]);
    }
    return answer;
}

void runner_release(runner *r) {
    for (size_t i = 0; i < r->count && r->adapter->release; i++) {
        r->adapter->release(r->queries[i].compiled);
    }
    free(r->queries);
    *r = (runner){0};
}

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_value);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static runner prepare_timed(result *r, const cell *c, bool repeatedly) {
    double samples[7];
    double total = 0;
    size_t count = 0;
    runner ready = {0};
    do {
        runner_release(&ready);
        const double start = now_ns();
        ready = runner_prepare(&r->engine, c);
        total += samples[count++] = now_ns() - start;
    } while (repeatedly && ready.queries && count < COUNT_OF(samples) && total < PATIENCE_NS);
    r->build_ns = median(samples, count) / (double)c->query_count;
    return ready;
}

static bool is_hopeless(const runner *r, const cell *c) {
    query trial = c->queries[0];
    const size_t len = TRIAL_BYTES + trial.needles->len;
    if (len >= trial.text.len) {
        return false;
    }
    trial.text = (bytes){trial.text.data + trial.text.len - len, len};
    double least = INFINITY;
    for (int i = 0; i < 2; i++) {
        const double start = now_ns();
        r->adapter->run(r->queries[0].compiled, &trial);
        least = fmin(least, now_ns() - start);
    }
    return least * cell_bytes(c) / TRIAL_BYTES > 5 * PATIENCE_NS;
}

/* Prepares an engine, and takes its answer from a first pass, which also warms the caches. */
static void warm_up(timing *t, result *r, const cell *c, method how, bool droppable) {
    t->runner = prepare_timed(r, c, how.times_builds);
    r->state = t->runner.queries ? RESULT_TIMED : RESULT_UNABLE;
    if (r->state == RESULT_TIMED && droppable && is_hopeless(&t->runner, c)) {
        r->state = RESULT_TOO_SLOW;
    }
    if (r->state != RESULT_TIMED) {
        return;
    }
    r->kernel = t->runner.queries[0].kernel;
    r->memory = t->runner.queries[0].memory;
    const double start = now_ns();
    r->answer = runner_pass(&t->runner, c);
    t->total_ns = t->first_ns = fmax(now_ns() - start, 1);

    const double repeat_ns = how.repeats > 100 ? MANY_REPEATS_NS : REPEAT_NS;
    t->passes = 1;
    for (double warm = now_ns(); t->first_ns < REPEAT_NS && now_ns() - warm < repeat_ns;
         t->passes++) {
        runner_pass(&t->runner, c);
    }
}

static bool agree(result *results, size_t count) {
    const result *first = NULL;
    bool agreed = true;
    for (result *r = results; r < results + count; r++) {
        if (r->state == RESULT_TIMED && r->engine.answer == ANSWER_CHECKED) {
            first = first ? first : r;
            r->state = r->answer == first->answer ? RESULT_TIMED : RESULT_WRONG;
            agreed = agreed && r->state == RESULT_TIMED;
        }
    }
    return agreed;
}

static void repeat(timing *t, const cell *c) {
    const double start = now_ns();
    for (size_t i = 0; i < t->passes; i++) {
        runner_pass(&t->runner, c);
    }
    const double elapsed = now_ns() - start;
    t->total_ns += elapsed;
    t->samples[t->sample_count++] = elapsed / (double)t->passes;
}

bool measure(const cell *c, method how, result *results, size_t count) {
    timing *timings = allocate(count, sizeof *timings);
    double best_other_ns = INFINITY;
    for (size_t i = 0; i < count; i++) {
        warm_up(&timings[i], &results[i], c, how, how.drops_the_slow && i > 0);
        if (i > 0 && results[i].state == RESULT_TIMED &&
            results[i].engine.answer == ANSWER_CHECKED) {
            best_other_ns = fmin(best_other_ns, timings[i].first_ns);
        }
    }
    const bool agreed = agree(results, count);

    for (size_t round = 0; round < how.repeats; round++) {
        for (size_t turn = 0; turn < count; turn++) {
            const size_t i = (turn + round) % count; /* so that none always follows the same one */
            timing *t = &timings[i];
            const bool outrun = t->first_ns > PATIENCE_NS / 2 && t->first_ns > 1.5 * best_other_ns;
            const bool had_enough = how.repeats <= 100 && t->total_ns > PATIENCE_NS && round >= 3;
            if (results[i].state == RESULT_TIMED && !outrun && !had_enough) {
                repeat(t, c);
            }
        }
    }

    for (size_t i = 0; i < count; i++) {
        timing *t = &timings[i];
        const size_t n = t->sample_count;
        results[i].ns = n ? median(t->samples, n) : t->first_ns;
        results[i].spread =
            n ? (t->samples[n - 1 - n / 4] - t->samples[n / 4]) / results[i].ns : NAN;
        runner_release(&t->runner);
    }
    free(timings);
    return agreed;
}
