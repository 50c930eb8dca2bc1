/* Undoes gzip for a reader, with zlib. */
#ifndef CLI_GUNZIP_H
#define CLI_GUNZIP_H

#include "reader/source.h"

/* Every call resets and returns the same source. NULL if memory runs out. */
source *gunzip(source *from);

#endif
