/* Keeps the store up to date from a thread of its own, so that no scan waits for the disk. */
#ifndef SERVE_SAVER_H
#define SERVE_SAVER_H

#include "store.h"
#include "system.h"

/* Start from all zeros. Until saver_start(), the other calls do nothing. */
typedef struct saver {
    const store *file;
    const fbs_machine *plc;
    pthread_t thread;
    microseconds look_at;
    uint64_t digest; /* of `image` */

    pthread_mutex_t lock; /* guards the three flags */
    pthread_cond_t has_news;
    bool is_saving; /* while it is set, `image` is the thread's */
    bool has_failed;
    bool is_over;

    size_t size;
    uint8_t image[FBS_RETAIN_MAX_SIZE];
} saver;

/* Saves once, to prove that it can, and starts the thread. */
bool saver_start(saver *self, const store *file, const fbs_machine *plc, problem *why);

/* Call it often, between scans. It hands over a new image if one is due. */
void saver_serve(saver *self);

/* Ends the thread and saves for the last time. */
bool saver_finish(saver *self, problem *why);

#endif
