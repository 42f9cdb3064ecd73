/* fbs list */
#include "commands.h"
#include "encoding.h"
#include "loader.h"
#include "simulator.h"

static bool write_plain(void *context, const char *text, size_t size)
{
    (void)context;
    return fwrite(text, 1, size, stdout) == size;
}

static bool write_encoded(void *context, const char *text, size_t size)
{
    buffer decoded = {0};
    buffer shown = {0};
    decoder_append(context, (span){text, text + size}, &decoded);
    for (span rest = span_of_buffer(&decoded); rest.at < rest.end;) {
        /* A code page can hide controls that the library could not see. */
        uint32_t character = take_character(&rest);
        append_character(&shown, character == '\t' || !is_unsafe(character) ? character : '?');
    }
    buffer_flush(&shown, stdout);
    buffer_free(&shown);
    buffer_free(&decoded);
    return !ferror(stdout);
}

static exit_status load_and_list(const char *path, comment_decoder *decoder)
{
    simulator *sim = simulator_new(NULL);
    loaded_program loaded = {0};
    exit_status status = load_file(&loaded, &sim->plc, path, (fbs_load_options){0});
    if (status == STATUS_OK) {
        const buffer *bytes = &loaded.source.bytes;
        fbs_writer writer = {
            .write = write_plain, .write_encoded = write_encoded, .context = decoder};
        if (fbs_list(buffer_string(bytes), bytes->size, &writer, NULL) != FBS_OK) {
            status = STATUS_TROUBLE; /* it has loaded, so only a write can have failed */
        }
    }
    loaded_program_free(&loaded);
    simulator_free(sim);
    return status;
}

static exit_status list(const arguments *given)
{
    comment_decoder decoder = {0};
    exit_status status = decoder_open(&decoder, given);
    if (status == STATUS_OK) {
        status = load_and_list(given->operands[0], &decoder);
    }
    decoder_close(&decoder);
    return status;
}

const subcommand list_command = {
    .name = "list",
    .operand = "PROGRAM",
    .summary = "print it as canonical mnemonic code",
    .details = "Prints PROGRAM as mnemonic code in UTF-8, with its settings, data and comments.\n"
               "The text loads again to the same program.\n",
    .options = (const option *const[]){&encoding_option, NULL},
    .run = list,
};
