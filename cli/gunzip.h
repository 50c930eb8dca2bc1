/* Undoes gzip for a reader, with zlib. */
#ifndef CLI_GUNZIP_H
#define CLI_GUNZIP_H

#include "reader/source.h"

/* There is one such source, which each call starts afresh. */
source *gunzip(source *from);

#endif
