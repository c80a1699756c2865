/* Included before every file, so that the compiler's own sources build against wasi-libc. */
#ifndef TANGOR_PLAYGROUND_WASI_H
#define TANGOR_PLAYGROUND_WASI_H

/* It is not defined anywhere. Only `disk_files` calls it, which the linker drops. */
char *realpath(const char *restrict path, char *restrict resolved);

#endif
