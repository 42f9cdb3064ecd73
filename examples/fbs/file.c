#include "file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "unicode.h"

bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path)
{
    return is_standard_stream(path) ? "<stdin>" : path;
}

static bool read_stream(FILE *stream, buffer *contents, problem *why)
{
    char block[16384];
    size_t size = sizeof block;
    while (size == sizeof block) {
        size = fread(block, 1, sizeof block, stream);
        if (ferror(stream)) {
            return FAIL(why, "%s", strerror(errno));
        }
        if (size > MAX_FILE_SIZE - contents->size) {
            return FAIL(why, "larger than the limit of 16 MiB");
        }
        buffer_append(contents, block, size);
    }
    return true;
}

bool read_file(const char *path, buffer *contents, problem *why)
{
    if (is_standard_stream(path)) {
        return read_stream(stdin, contents, why);
    }
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        return FAIL(why, "%s", strerror(errno));
    }
    bool ok = read_stream(stream, contents, why);
    (void)fclose(stream);
    return ok;
}

bool is_same_file(const char *path, const char *input)
{
    struct stat a;
    struct stat b;
    return stat(path, &a) == 0 && S_ISREG(a.st_mode) &&
           (is_standard_stream(input) ? fstat(fileno(stdin), &b) : stat(input, &b)) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

FILE *create_file(const char *path)
{
    FILE *stream = is_standard_stream(path) ? stdout : fopen(path, "wb");
    if (stream == NULL) {
        complain("cannot write %s: %s", path, strerror(errno));
    }
    return stream;
}

FILE *open_output(const char *path, const char *input)
{
    if (!is_standard_stream(path) && is_same_file(path, input)) {
        complain("cannot write %s: it is the input", path);
        return NULL;
    }
    return create_file(path);
}

exit_status close_output(FILE *stream, const char *path)
{
    if (stream == stdout) {
        return STATUS_OK; /* main() checks it */
    }
    bool failed = ferror(stream) != 0;
    if (fclose(stream) != 0 || failed) {
        complain("cannot write %s: %s", path, strerror(errno));
        return STATUS_TROUBLE;
    }
    return STATUS_OK;
}
