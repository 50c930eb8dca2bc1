/* Builds hashes, addresses, URLs and the like from random digits and the fetched lists. */
#include "workloads/generators.h"

#include "support/memory.h"
#include "support/words.h"
#include "workloads/word_lists.h"

/* Appends what fits. */
static void append_bytes(char out[GENERATED_BYTES], hay_needle more) {
    const size_t used = strlen(out);
    const size_t len = more.len < GENERATED_BYTES - used ? more.len : GENERATED_BYTES - used - 1;
    memcpy(out + used, more.bytes, len);
    out[used + len] = 0;
}

static void append(char out[GENERATED_BYTES], const char *text) {
    append_bytes(out, (hay_needle){text, strlen(text)});
}

static void append_from(char out[GENERATED_BYTES], list_kind kind, rng *random) {
    const needle_list list = word_list(kind);
    append_bytes(out, list.needles[rng_below(random, list.count)]);
}

/* In the pattern, W stands for a word, S for a public suffix and N for a number below 256. */
static void expand(char out[GENERATED_BYTES], const char *pattern, rng *random) {
    for (; *pattern; pattern++) {
        if (*pattern == 'W' || *pattern == 'S') {
            append_from(out, *pattern == 'W' ? WORDS : SUFFIXES, random);
        } else if (*pattern == 'N') {
            char number[4];
            snprintf(number, sizeof number, "%u", (uint8_t)rng_next(random));
            append(out, number);
        } else {
            append_bytes(out, (hay_needle){pattern, 1});
        }
    }
}

static void generate(char out[GENERATED_BYTES], const char *pattern, rng *random) {
    *out = 0;
    expand(out, pattern, random);
}

static void spell(char out[GENERATED_BYTES], size_t len, const char *alphabet, rng *random) {
    fill_random((uint8_t *)out, len, alphabet, random);
    out[len] = 0;
}

void random_hash(char out[GENERATED_BYTES], rng *random) {
    spell(out, 64, "0123456789abcdef", random);
}

void random_short_hash(char out[GENERATED_BYTES], rng *random) {
    spell(out, 32, "0123456789abcdef", random);
}

void random_rule(char out[GENERATED_BYTES], rng *random) {
    generate(out, "+", random);
    for (size_t columns = rng_between(random, 1, 4); columns > 0; columns--) {
        spell(out + strlen(out), rng_between(random, 3, 60), "-", random);
        append(out, "+");
    }
}

void random_ipv4(char out[GENERATED_BYTES], rng *random) {
    generate(out, "N.N.N.N", random);
}

static const char *domain_pattern(rng *random) {
    static const char *const patterns[] = {"WW.com", "W-W.com", "W.W.net", "WN.org", "W.S", "WW.S"};
    return patterns[rng_below(random, COUNT_OF(patterns))];
}

void random_domain(char out[GENERATED_BYTES], rng *random) {
    generate(out, domain_pattern(random), random);
}

void random_url(char out[GENERATED_BYTES], rng *random) {
    static const char *const starts[] = {"https://", "https://www.", "http://"};
    static const char *const paths[] = {"/W", "/W/W.html", "/W.php?id=N", "/W/N/W"};
    generate(out, starts[rng_below(random, COUNT_OF(starts))], random);
    expand(out, domain_pattern(random), random);
    expand(out, paths[rng_below(random, COUNT_OF(paths))], random);
}

void random_phrase(char out[GENERATED_BYTES], rng *random) {
    static const char *const patterns[] = {"W W", "W of W", "the W W", "W and W", "a W in W"};
    generate(out, patterns[rng_below(random, COUNT_OF(patterns))], random);
}

void random_code(char out[GENERATED_BYTES], rng *random) {
    spell(out, rng_between(random, 2, 4), "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789#$%_", random);
}

void random_letters(char out[GENERATED_BYTES], rng *random) {
    spell(out, rng_between(random, 2, 4), "abcdefghijklmnopqrstuvwxyz", random);
}

void random_consonants(char out[GENERATED_BYTES], rng *random) {
    spell(out, rng_between(random, 2, 4), "bfgjkqvwxz", random);
}

void random_marked_word(char out[GENERATED_BYTES], rng *random) {
    generate(out, "W", random);
    const size_t at = rng_below(random, strlen(out));
    fill_random((uint8_t *)out + at, 1, "@%_", random);
}

void random_api_url(char out[GENERATED_BYTES], rng *random) {
    generate(out, "https://api.example.com/v2/organisations/W/N", random);
}

void random_record_url(char out[GENERATED_BYTES], rng *random) {
    snprintf(out, GENERATED_BYTES, RECORD_URL_START "%zu" RECORD_URL_END, rng_below(random, 20000));
}

void random_path(char out[GENERATED_BYTES], rng *random) {
    generate(out, "/srv/deploy/releases/current/vendor/lib/python3.11/packages/W/W.py", random);
}

void random_class_name(char out[GENERATED_BYTES], rng *random) {
    generate(out, "org.example.platform.internal.AbstractWFactoryBean", random);
}

void random_full_name(char out[GENERATED_BYTES], rng *random) {
    *out = 0;
    append_from(out, NAMES, random);
    append(out, " ");
    append_from(out, NAMES, random);
}

void random_indented_line(char out[GENERATED_BYTES], rng *random) {
    generate(out, "                W = W(N);", random);
}

void random_mail_address(char out[GENERATED_BYTES], rng *random) {
    generate(out, "W.W@mail.sales.example.org>", random);
}

void random_user_name(char out[GENERATED_BYTES], rng *random) {
    const needle_list words = word_list(WORDS);
    const hay_needle word = words.needles[rng_below(random, words.count)];
    snprintf(out, GENERATED_BYTES, "%.*s%zu", (int)word.len, (const char *)word.bytes,
             rng_below(random, 100));
}
