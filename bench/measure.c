/* Each engine makes a first pass, which gives its answer and warms the caches. The engines are then
 * timed in turn, round after round, so that a change in the machine's speed affects them alike. */
#include "measure.h"

#include "meter.h"
#include "options.h"
#include "support/memory.h"

#include <math.h>

/* A repeat runs as many passes as fill this time, so that the clock's own cost vanishes. */
#define REPEAT_NS 1e6

/* With more repeats than this, each is short, and the time limit does not apply. */
enum { MANY_REPEATS = 100 };
#define SHORT_REPEAT_NS 5e3

/* The time limit stops no engine before it has had this many repeats. */
enum { LEAST_REPEATS = 3 };

/* An engine whose first pass is long, and this many times a peer's, is timed by that pass alone. */
enum { FAR_BEHIND = 3 };

/* With `skips_slow`, a trial on the text's last bytes estimates the time of a pass. It takes this
 * many more than the needle has. */
enum { TRIAL_BYTES = 16 * 1024 };
#define TOO_SLOW_NS 2e9

typedef struct {
    runner runner;
    size_t passes; /* in a repeat */
    double first_ns, total_ns;
    double samples[MAX_REPEATS];
    size_t sample_count;
} timing;

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_value);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* Also records what one build costs: the median of a few, with `repeats_builds`. */
static runner prepare_timed(result *r, const cell *c, method how) {
    enum { MOST_BUILDS = 7 };
    double samples[MOST_BUILDS];
    double total = 0;
    size_t count = 0;
    runner ready = {0};
    do {
        runner_release(&ready);
        const meter started = meter_start(how.watches_memory);
        ready = runner_prepare(&r->engine, c);
        r->build = meter_read(started);
        if (!ready.compiled) {
            return ready;
        }
        r->build.ns /= (double)ready.compiled_count;
        if (ready.compiled->cost.ns > 0) { /* the adapter has measured its own build */
            r->build = ready.compiled->cost;
        }
        samples[count++] = r->build.ns;
        total += r->build.ns;
    } while (how.repeats_builds && count < MOST_BUILDS && total < how.time_limit_ns);
    r->build.ns = median(samples, count);
    return ready;
}

static bool is_too_slow(const runner *r, const cell *c) {
    query trial = r->queries[0];
    const size_t len = TRIAL_BYTES + trial.needles->len;
    if (len >= trial.text.len) {
        return false;
    }
    trial.text = (bytes){trial.text.data + trial.text.len - len, len};
    double least = INFINITY;
    for (int i = 0; i < 2; i++) {
        const double start = now_ns();
        r->adapter->run(r->compiled[0].compiled, &trial);
        least = fmin(least, now_ns() - start);
    }
    return least * cell_bytes(c) / TRIAL_BYTES > TOO_SLOW_NS;
}

/* Prepares the engine, takes its answer from a first pass, and counts the passes in a repeat. */
static void warm_up(timing *t, result *r, const cell *c, method how, bool may_skip) {
    t->runner = prepare_timed(r, c, how);
    const prepared *first = t->runner.compiled;
    if (!first || (may_skip && is_too_slow(&t->runner, c))) {
        r->state = first ? RESULT_TOO_SLOW : RESULT_UNABLE;
        return;
    }
    r->state = RESULT_TIMED;
    r->kernel = first->kernel;
    r->memory = first->memory;
    r->checked = !r->engine.answer_differs;
    r->lists_overlaps = first->lists_overlaps;
    r->unfit = first->unfit;
    const double start = now_ns();
    r->answer = runner_pass(&t->runner);
    t->total_ns = t->first_ns = fmax(now_ns() - start, 1);

    const double repeat_ns = how.repeats > MANY_REPEATS ? SHORT_REPEAT_NS : REPEAT_NS;
    t->passes = 1;
    for (double warm = now_ns(); t->first_ns < REPEAT_NS && now_ns() - warm < repeat_ns;
         t->passes++) {
        runner_pass(&t->runner);
    }
}

/* Hayrake's answer to the cell, with every occurrence listed. */
static result list_overlaps(const cell *c, hay_isa isa) {
    query *queries = allocate(c->query_count, sizeof *queries);
    for (size_t i = 0; i < c->query_count; i++) {
        queries[i] = c->queries[i];
        queries[i].mode = HAY_OVERLAPPING;
        queries[i].op = queries[i].op == OP_FORWARD ? OP_EACH : queries[i].op;
    }
    cell overlapping = *c;
    overlapping.queries = queries;
    result r = {.engine = engine_named("auto", isa)};
    runner ready = runner_prepare(&r.engine, &overlapping);
    r.answer = runner_pass(&ready);
    r.engine.name = "auto with overlaps";
    runner_release(&ready);
    free(queries);
    return r;
}

static bool is_approximate(const timing *t) {
    return t->runner.compiled->approximate;
}

/* The first result that is meant to be exactly the cell's answer, or NULL. */
static const result *first_exact(const timing *timings, const result *results, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const result *r = &results[i];
        if (r->state == RESULT_TIMED && r->checked && !r->lists_overlaps &&
            !is_approximate(&timings[i])) {
            return r;
        }
    }
    return NULL;
}

/* Marks each wrong result, and each that cannot be checked. False if any is wrong. */
static bool check_answers(const cell *c, const timing *timings, result *results, size_t count) {
    const result *exact = first_exact(timings, results, count);
    result overlaps = {0};
    bool agreed = true;
    for (size_t i = 0; i < count; i++) {
        result *r = &results[i];
        if (r->state != RESULT_TIMED || !r->checked) {
            continue;
        }
        if (r->lists_overlaps && !overlaps.engine.name) {
            overlaps = list_overlaps(c, r->engine.isa);
        }
        const result *reference = r->lists_overlaps ? &overlaps : exact;
        if (reference && r->answer.matches == reference->answer.matches &&
            (c->queries->op == OP_COUNT || r->answer.checksum == reference->answer.checksum)) {
            continue;
        }
        if (!reference || is_approximate(&timings[i])) {
            r->checked = false;
        } else {
            r->state = RESULT_WRONG;
            r->expected = reference->answer;
            r->expected_by = reference->engine.name;
            agreed = false;
        }
    }
    return agreed;
}

/* The other engines have pushed this one's tables out of the caches. If they are large, an untimed
 * pass brings them back, unless a pass is so long that the loss does not show. */
static void repeat(timing *t) {
    enum { LARGE_TABLE_BYTES = 256 * 1024, LONG_PASS_NS = 100 * 1000 * 1000 };
    if (t->runner.compiled->memory > LARGE_TABLE_BYTES && t->first_ns < LONG_PASS_NS) {
        runner_pass(&t->runner);
    }
    const double start = now_ns();
    for (size_t i = 0; i < t->passes; i++) {
        runner_pass(&t->runner);
    }
    const double elapsed = now_ns() - start;
    t->total_ns += elapsed;
    t->samples[t->sample_count++] = elapsed / (double)t->passes;
}

static bool needs_repeat(const timing *t, const result *r, method how, double best_peer_ns) {
    const bool far_behind = r->engine.role != ROLE_HAYRAKE && t->first_ns > how.time_limit_ns / 4 &&
                            t->first_ns > FAR_BEHIND * best_peer_ns;
    const bool out_of_time = how.repeats <= MANY_REPEATS && t->total_ns > how.time_limit_ns &&
                             t->sample_count >= LEAST_REPEATS;
    return r->state == RESULT_TIMED && !far_behind && !out_of_time;
}

bool measure(const cell *c, method how, result *results, size_t count) {
    timing *timings = allocate(count, sizeof *timings);
    for (size_t i = 0; i < count; i++) {
        warm_up(&timings[i], &results[i], c, how, how.skips_slow && i > 0);
    }
    const bool agreed = check_answers(c, timings, results, count);
    double best_peer_ns = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (is_contender(&results[i], ROLE_PEER)) {
            best_peer_ns = fmin(best_peer_ns, timings[i].first_ns);
        }
    }

    const core_use before = core_use_now();
    for (size_t round = 0; round < how.repeats; round++) {
        for (size_t turn = 0; turn < count; turn++) {
            /* Every other round runs backwards, so that none always follows the same one. */
            const size_t i = ((round % 2 ? count - turn : turn) + round) % count;
            if (needs_repeat(&timings[i], &results[i], how, best_peer_ns)) {
                repeat(&timings[i]);
            }
        }
    }

    const double time_lost = time_lost_since(before);
    for (size_t i = 0; i < count; i++) {
        results[i].time_lost = time_lost;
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
