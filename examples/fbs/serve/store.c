#define _XOPEN_SOURCE 700 /* for realpath() */

#include "store.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../file.h"
#include "system.h"

enum {
    PERMISSIONS = 0777,
    NEW_FILE_MODE = 0666
};

static bool cannot_restore(const store *file, const char *cause, problem *why)
{
    return FAIL(why, "cannot restore %.160s: %s; it has been left as it is", file->name, cause);
}

/* It also runs in the saver's thread, where strerror() is not safe. */
static bool cannot_save(const store *file, problem *why)
{
    char cause[96] = "unknown error";
    (void)strerror_r(errno, cause, sizeof cause);
    return FAIL(why, "cannot save %.160s: %s", file->name, cause);
}

/* A link stays a link, and two names for one file share a lock. */
static bool find_paths(store *file, problem *why)
{
    struct stat status;
    if (lstat(file->name, &status) != 0) {
        if (errno != ENOENT) {
            return cannot_save(file, why);
        }
        buffer_print(&file->path, "%s", file->name);
    } else {
        /* A link to nowhere may mean a disk that is not mounted, so it is no first start. */
        char *resolved = realpath(file->name, NULL);
        if (resolved == NULL) {
            return cannot_restore(file, strerror(errno), why);
        }
        buffer_print(&file->path, "%s", resolved);
        free(resolved);
        if (stat(file->path.bytes, &status) != 0 || !S_ISREG(status.st_mode)) {
            return cannot_restore(file, "not a regular file", why);
        }
    }
    buffer scratch = {0};
    buffer_print(&scratch, "%s", file->path.bytes);
    buffer_print(&file->directory, "%s", dirname(scratch.bytes));
    buffer_print(&file->temporary, "%s.saving", file->path.bytes);
    buffer_free(&scratch);
    return true;
}

/* Each save makes a new file, so the lock is on another. It ends with the process. */
static bool take_lock(store *file, problem *why)
{
    buffer path = {0};
    buffer_print(&path, "%s.lock", file->path.bytes);
    file->lock_fd = open(path.bytes, O_RDWR | O_CREAT | O_NOFOLLOW, NEW_FILE_MODE);
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    file->is_locked = file->lock_fd >= 0 && fcntl(file->lock_fd, F_SETLK, &whole) == 0;
    if (!file->is_locked && file->lock_fd >= 0 && (errno == EAGAIN || errno == EACCES)) {
        problem_set(why, "%.160s is in use by another fbs serve", file->name);
    } else if (!file->is_locked) {
        (void)cannot_save(file, why);
    }
    if (!file->is_locked) {
        close_descriptor(&file->lock_fd);
    }
    buffer_free(&path);
    return file->is_locked;
}

static bool unpack_file(const store *file, fbs_machine *plc, problem *why)
{
    buffer image = {0};
    problem cause;
    bool ok = read_file(file->path.bytes, &image, &cause) &&
              (image.size > 0 || FAIL(&cause, "the file is empty"));
    if (ok) {
        fbs_status status = fbs_retain_unpack(plc, image.bytes, image.size);
        ok = status == FBS_OK || FAIL(&cause, "%s", fbs_strerror(status));
    }
    buffer_free(&image);
    return ok || cannot_restore(file, cause.text, why);
}

static bool restore(store *file, fbs_machine *plc, problem *why)
{
    struct stat status;
    if (stat(file->path.bytes, &status) != 0) {
        return errno == ENOENT || cannot_restore(file, strerror(errno), why);
    }
    file->existed = true;
    file->mode = status.st_mode & PERMISSIONS;
    /* A rename would replace even a file that has been made read-only. */
    return unpack_file(file, plc, why) &&
           (access(file->path.bytes, W_OK) == 0 || cannot_save(file, why));
}

bool store_open(store *file, const char *name, fbs_machine *plc, problem *why)
{
    file->name = name;
    return find_paths(file, why) && take_lock(file, why) && restore(file, plc, why);
}

static bool write_all(int fd, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        ssize_t count = write(fd, bytes, size);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        bytes += count > 0 ? count : 0;
        size -= count > 0 ? (size_t)count : 0;
    }
    return true;
}

/* It always has the same name, so that kills leave one at most. */
static bool write_temporary(const store *file, const uint8_t *image, size_t size)
{
    (void)unlink(file->temporary.bytes);
    int fd = open(file->temporary.bytes, O_WRONLY | O_CREAT | O_EXCL,
                  file->existed ? file->mode : NEW_FILE_MODE);
    if (fd >= 0 && file->existed) {
        (void)fchmod(fd, file->mode); /* whatever the umask; not every file system can */
    }
    if (fd < 0 || !write_all(fd, image, size) || fsync(fd) != 0) {
        close_descriptor(&fd);
        return false;
    }
    return close(fd) == 0;
}

static bool sync_directory(const store *file)
{
    int fd = open(file->directory.bytes, O_RDONLY | O_DIRECTORY);
    bool ok = fd >= 0 && (fsync(fd) == 0 || errno == EINVAL); /* EINVAL: there is no such thing */
    close_descriptor(&fd);
    return ok;
}

bool store_write(const store *file, const uint8_t *image, size_t size, problem *why)
{
    if (write_temporary(file, image, size) &&
        rename(file->temporary.bytes, file->path.bytes) == 0 && sync_directory(file)) {
        return true;
    }
    (void)cannot_save(file, why);
    (void)unlink(file->temporary.bytes);
    return false;
}

void store_close(store *file)
{
    if (file->is_locked) {
        close_descriptor(&file->lock_fd);
    }
    buffer_free(&file->path);
    buffer_free(&file->temporary);
    buffer_free(&file->directory);
}
