/* Generators of the things that people keep lists of. Each writes one at random, as a string. */
#ifndef BENCH_GENERATORS_H
#define BENCH_GENERATORS_H

#include "support/random.h"

enum { GENERATED_BYTES = 256 };

#define RECORD_URL_START "https://example.com/api/v1/users/"
#define RECORD_URL_END ".json"

typedef void generator(char out[GENERATED_BYTES], rng *random);

generator random_hash;          /* 64 hex digits */
generator random_short_hash;    /* 32 hex digits */
generator random_rule;          /* +------+---+, as between the rows of a table */
generator random_ipv4;          /* 203.0.113.7 */
generator random_domain;        /* two words under a public suffix */
generator random_url;           /* a domain and a path */
generator random_phrase;        /* two to four words */
generator random_code;          /* 2 to 4 capitals, digits and signs: rare in prose */
generator random_letters;       /* 2 to 4 lower-case letters: some are common */
generator random_consonants;    /* 2 to 4 of the rarer small letters: rare in prose */
generator random_marked_word;   /* a word with one rare byte anywhere in it */
generator random_api_url;       /* these share their first 41 bytes */
generator random_record_url;    /* 20,000 that differ only in a number near the end */
generator random_path;          /* these share their first 60 bytes */
generator random_indented_line; /* these start with 16 spaces */
generator random_mail_address;  /* these share their last 24 bytes */
generator random_class_name;    /* these share their first 38 bytes, and their last 11 */
generator random_user_name;     /* a word and a number */
generator random_full_name;     /* two capitalised names */

#endif
