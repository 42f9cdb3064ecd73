/* Reading and writing the user's files. The path "-" is standard input or output. */
#ifndef COMMAND_FILE_H
#define COMMAND_FILE_H

#include "buffer.h"
#include "exit_status.h"

enum {
    MAX_FILE_SIZE = 16 * 1024 * 1024
};

bool is_standard_stream(const char *path);

/* What messages call the input at `path`. */
const char *input_name(const char *path);

/* Appends the whole file to an empty buffer. `why` does not repeat the path. */
bool read_file(const char *path, buffer *contents, problem *why);

/* Whether writing to `path` would destroy the file at `input`. */
bool is_same_file(const char *path, const char *input);

/* Complains and returns NULL on failure. */
FILE *create_file(const char *path);

/* As create_file(), but it refuses to write over the file at `input`. */
FILE *open_output(const char *path, const char *input);

/* Closes what those two gave, and complains if any write has failed. */
exit_status close_output(FILE *stream, const char *path);

#endif
