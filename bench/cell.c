/* Prepares an engine for a cell's queries, and runs them. */
#include "cell.h"

#include "support/memory.h"

double cell_bytes(const cell *c) {
    size_t sum = 0;
    for (const query *q = c->queries; q < c->queries + c->query_count; q++) {
        for (size_t i = 0; i < slice_count(q); i++) {
            sum += first_slice(q)[i].len;
        }
    }
    return (double)sum;
}

double cell_calls(const cell *c) {
    return (double)c->query_count * (double)slice_count(c->queries);
}

runner runner_prepare(const engine *e, const cell *c) {
    const size_t distinct = c->needle_period ? c->needle_period : c->query_count;
    runner r = {.engine = e,
                .adapter = e->adapter,
                .queries = allocate(c->query_count, sizeof(query)),
                .query_count = c->query_count,
                .compiled = allocate(distinct, sizeof(prepared))};
    bool able =
        (e->takes_rules || !has_rules(c->queries)) && (e->takes_loose || !is_loose(c->queries)) &&
        (e->takes_terms || !c->queries->terms) && (e->replaces || c->queries->op != OP_REPLACE);
    for (size_t i = 0; able && i < c->query_count; i++) {
        r.queries[i] = c->queries[i];
        able = !e->rewrite || e->rewrite(&r.queries[i]);
    }
    for (size_t i = 0; able && i < distinct; i++) {
        able = e->adapter->prepare(e, &r.queries[i], &r.compiled[i]);
        r.compiled_count += able;
    }
    if (!able) {
        runner_release(&r);
    }
    return r;
}

static void add_answer(answer *sum, answer one) {
    sum->matches += one.matches;
    sum->checksum += one.checksum;
}

/* Each slice gets a searcher of its own, which is made and freed within the pass. */
static answer compile_and_run(const runner *r, const query *whole) {
    answer sum = {0};
    query one = *whole;
    one.slices = NULL;
    for (size_t i = 0; i < slice_count(whole); i++) {
        one.text = first_slice(whole)[i];
        prepared made = {0};
        if (r->adapter->prepare(r->engine, &one, &made)) {
            add_answer(&sum, r->adapter->run(made.compiled, &one));
        }
        if (made.compiled) {
            r->adapter->release(made.compiled);
        }
    }
    return sum;
}

answer runner_pass(const runner *r) {
    answer sum = {0};
    for (size_t i = 0, turn = 0; i < r->query_count; i++) {
        const query *q = &r->queries[i];
        add_answer(&sum, q->compiles_anew ? compile_and_run(r, q)
                                          : r->adapter->run(r->compiled[turn].compiled, q));
        turn = turn + 1 < r->compiled_count ? turn + 1 : 0;
    }
    return sum;
}

void runner_release(runner *r) {
    for (size_t i = 0; i < r->compiled_count && r->adapter->release; i++) {
        r->adapter->release(r->compiled[i].compiled);
    }
    free(r->compiled);
    free(r->queries);
    *r = (runner){0};
}
