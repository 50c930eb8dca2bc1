/* Prints rows of named fields, quoted as each format needs. New fields go last. */
#include "report/csv_json.h"

#include "meter.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *text; /* valid UTF-8 with no control bytes; NULL for a number */
    double number;    /* NaN for none */
} field;

static bool started; /* has a row been printed? */

static void print_text(format f, const char *text) {
    putchar('"');
    if (f == FORMAT_CSV && *text && strchr("=+-@", *text) && strcmp(text, "-") != 0) {
        putchar('\''); /* or a spreadsheet would take it for a formula */
    }
    for (; *text; text++) {
        if (*text == '"' || (f == FORMAT_JSON && *text == '\\')) {
            putchar(f == FORMAT_JSON ? '\\' : '"');
        }
        putchar(*text);
    }
    putchar('"');
}

static void print_value(format f, field value) {
    if (value.text) {
        print_text(f, value.text);
    } else if (isfinite(value.number)) {
        printf(value.number == floor(value.number) ? "%.0f" : "%.5g", value.number);
    } else if (f == FORMAT_JSON) {
        fputs("null", stdout);
    }
}

static void print_fields(format f, const field *fields, size_t count) {
    for (size_t i = 0; f == FORMAT_CSV && !started && i < count; i++) {
        printf("%s%c", fields[i].name, i + 1 < count ? ',' : '\n');
    }
    if (f == FORMAT_JSON) {
        fputs(started ? ",\n{" : "[\n{", stdout);
    }
    for (size_t i = 0; i < count; i++) {
        fputs(i ? "," : "", stdout);
        if (f == FORMAT_JSON) {
            printf("\"%s\":", fields[i].name);
        }
        print_value(f, fields[i]);
    }
    putchar(f == FORMAT_JSON ? '}' : '\n');
    started = true;
}

/* NaN unless every query has one needle, all of one length. */
static double needle_bytes(const cell *c) {
    const size_t len = c->queries->needles->len;
    for (const query *q = c->queries; q < c->queries + c->query_count; q++) {
        if (q->needle_count != 1 || q->needles->len != len) {
            return NAN;
        }
    }
    return (double)len;
}

void rows_print(format f, const row *r) {
    static const char *const outcomes[OUTCOMES] = {"faster", "slower", "tie", "busy"};
    const result *res = r->result;
    const query *q = r->cell->queries;
    const bool searches = strcmp(res->engine.name, "read") != 0;
    const field fields[] = {
        {"engine", res->engine.name, NAN},
        {"isa", res->engine.obeys_isa ? isa_name(res->engine.isa) : NULL, NAN},
        {"kernel", res->kernel, NAN},
        {"matches", NULL, searches ? (double)res->answer.matches : NAN},
        {"gb_per_s", NULL, r->gb_per_s},
        {"ns_per_call", NULL, res->ns / cell_calls(r->cell)},
        {"spread", NULL, res->spread},
        {"ratio", NULL, r->ratio},
        {"ratio_to", r->baseline, NAN},
        {"share_of_read", NULL, r->share_of_read},
        {"build_ns", NULL, round(res->build.ns)},
        {"memory_bytes", NULL, res->memory ? (double)res->memory : NAN},
        {"suite", r->suite, NAN},
        {"cell", r->cell->name, NAN},
        {"file", r->cell->text_name, NAN},
        {"text_bytes", NULL, round(cell_bytes(r->cell) / cell_calls(r->cell))},
        {"needle", r->cell->needle_name, NAN},
        {"needle_bytes", NULL, needle_bytes(r->cell)},
        {"needles", NULL, (double)q->needle_count},
        {"cpu", cpu_name(), NAN},
        {"compiler", BENCH_COMPILER, NAN},
        {"group", r->cell->group, NAN},
        {"total_needle_bytes", NULL, (double)total_needle_bytes(q)},
        {"build_peak_bytes", NULL, res->build.peak_bytes ? (double)res->build.peak_bytes : NAN},
        {"build_cached", NULL, res->build.cached},
        {"checked", NULL, res->checked},
        {"outcome", r->baseline ? outcomes[r->outcome] : NULL, NAN},
        {"no_fit_peer", NULL, r->no_fit_peer},
    };
    print_fields(f, fields, COUNT_OF(fields));
}

void rows_finish(format f) {
    if (f == FORMAT_JSON) {
        puts(started ? "\n]" : "[]");
    }
}
