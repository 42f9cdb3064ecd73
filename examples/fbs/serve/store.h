/* The file that holds retentive memory. These calls wait for the disk. */
#ifndef SERVE_STORE_H
#define SERVE_STORE_H

#include <sys/types.h>

#include <fbs/fbs.h>

#include "../buffer.h"

/* Start from all zeros. Call store_close() whether or not it opens. */
typedef struct store {
    const char *name; /* as the user gave it */
    buffer path;      /* with links followed */
    buffer temporary;
    buffer directory;
    bool is_locked;
    int lock_fd;
    bool existed;
    mode_t mode; /* of the file, if it existed */
} store;

/* Claims the file against other servers, and restores `plc` from it if it exists. */
bool store_open(store *file, const char *name, fbs_machine *plc, problem *why);

/* Replaces the file. Whenever this is cut short, the file is the old one or the new one, whole. */
bool store_write(const store *file, const uint8_t *image, size_t size, problem *why);

void store_close(store *file);

#endif
