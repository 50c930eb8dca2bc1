/* Opens a file or standard input for read, which unlike fread hands over what a pipe has so far. */
#ifndef EXAMPLES_INPUT_H
#define EXAMPLES_INPUT_H

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* "-" is standard input. Returns the descriptor, or -1 with errno set. */
static inline int open_input(const char *name) {
    const int input = strcmp(name, "-") == 0 ? STDIN_FILENO : open(name, O_RDONLY);
#ifdef _WIN32
    if (input >= 0) {
        _setmode(input, O_BINARY); /* text mode drops CRs, which would shift the offsets */
    }
#endif
    return input;
}

/* What to call the input in a sentence. */
static inline const char *input_name(const char *name) {
    return strcmp(name, "-") == 0 ? "standard input" : name;
}

#endif
