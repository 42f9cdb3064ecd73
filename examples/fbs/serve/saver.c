#include "saver.h"

#include "journal.h"

/* This leaves the disk the other half of the second within which a change is saved. */
#define LOOK_INTERVAL (SECOND / 2)

static void take_image(saver *self)
{
    self->digest = fbs_retain_digest(self->plc);
    self->size = fbs_retain_size(self->plc);
    (void)fbs_retain_pack(self->plc, self->image, sizeof self->image);
}

static bool save(const saver *self, problem *why)
{
    return store_write(self->file, self->image, self->size, why);
}

static bool wait_for_image(saver *self)
{
    (void)pthread_mutex_lock(&self->lock);
    while (!self->is_saving && !self->is_over) {
        (void)pthread_cond_wait(&self->has_news, &self->lock);
    }
    bool goes_on = !self->is_over;
    (void)pthread_mutex_unlock(&self->lock);
    return goes_on;
}

static void *keep_saving(void *context)
{
    saver *self = context;
    while (wait_for_image(self)) {
        problem why;
        bool failed = !save(self, &why);
        if (failed && !self->has_failed) {
            report("%s; trying again", why.text);
        } else if (!failed && self->has_failed) {
            report("%s has been saved again", self->file->name);
        }
        (void)pthread_mutex_lock(&self->lock);
        self->has_failed = failed;
        self->is_saving = false;
        (void)pthread_mutex_unlock(&self->lock);
    }
    return NULL;
}

bool saver_start(saver *self, const store *file, const fbs_machine *plc, problem *why)
{
    self->file = file;
    self->plc = plc;
    (void)pthread_mutex_init(&self->lock, NULL);
    (void)pthread_cond_init(&self->has_news, NULL);
    take_image(self);
    if (!save(self, why) || !start_thread(&self->thread, keep_saving, self, why)) {
        self->file = NULL;
    }
    return self->file != NULL;
}

void saver_serve(saver *self)
{
    if (self->file == NULL || monotonic_now() < self->look_at) {
        return;
    }
    (void)pthread_mutex_lock(&self->lock);
    if (!self->is_saving) {
        self->look_at = monotonic_now() + LOOK_INTERVAL;
        if (self->has_failed || fbs_retain_digest(self->plc) != self->digest) {
            take_image(self);
            self->is_saving = true;
            (void)pthread_cond_signal(&self->has_news);
        }
    }
    (void)pthread_mutex_unlock(&self->lock);
}

bool saver_finish(saver *self, problem *why)
{
    if (self->file == NULL) {
        return true;
    }
    (void)pthread_mutex_lock(&self->lock);
    self->is_over = true;
    (void)pthread_cond_signal(&self->has_news);
    (void)pthread_mutex_unlock(&self->lock);
    (void)pthread_join(self->thread, NULL);
    (void)pthread_cond_destroy(&self->has_news);
    (void)pthread_mutex_destroy(&self->lock);
    take_image(self);
    return save(self, why);
}
