/* fbs draw */
#include <sys/ioctl.h>

#include "commands.h"
#include "draw/draw.h"
#include "encoding.h"
#include "file.h"
#include "scenario.h"

enum {
    LEAST_WIDTH = 40,
    MOST_WIDTH = 1000
};

static const option svg_option = {"--svg", "FILE", "write an SVG picture in place of the text",
                                  false};
static const option width_option = {"--width", "N", "wrap at about N columns (the terminal's)",
                                    false};

static char *comment_to_utf8(void *context, const void *bytes, size_t size)
{
    buffer text = {0};
    decoder_append(context, (span){bytes, (const char *)bytes + size}, &text);
    return text.bytes;
}

static unsigned terminal_width(void)
{
    struct winsize size;
    return ioctl(fileno(stdout), TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

static exit_status choose_width(const arguments *given, draw_options *options)
{
    const char *value = option_value(given, &width_option);
    const char *text = value;
    uint32_t columns = options->format == DRAW_TEXT ? terminal_width() : 0;
    problem why;
    if (value != NULL && (!take_count(&text, MOST_WIDTH, &columns, &why) || !is_at_end(text) ||
                          columns < LEAST_WIDTH)) {
        problem_set(&why, "the width is from %d to %d", LEAST_WIDTH, MOST_WIDTH);
        return bad_option(&width_option, value, &why);
    }
    options->columns = columns;
    return STATUS_OK;
}

static exit_status write_drawing(const arguments *given, const program_source *source,
                                 const draw_options *options)
{
    const char *path = options->format == DRAW_SVG ? option_value(given, &svg_option) : "-";
    FILE *stream = open_output(path, given->operands[0]);
    if (stream == NULL) {
        return STATUS_TROUBLE;
    }
    fbs_status drawn =
        draw_program(stream, buffer_string(&source->bytes), source->bytes.size, options);
    if (drawn != FBS_OK) {
        complain("cannot draw %s: %s", source->name,
                 drawn == FBS_ERR_NO_SPACE ? "out of memory" : fbs_strerror(drawn));
    }
    return worse(close_output(stream, path), drawn == FBS_OK ? STATUS_OK : STATUS_TROUBLE);
}

static exit_status simulate_and_draw(const arguments *given, draw_options options)
{
    simulator *sim = simulator_new(NULL);
    loaded_program loaded = {0};
    scenario plan = {0};
    bool is_marked = scenario_is_given(given);
    exit_status status = load_file(&loaded, &sim->plc, given->operands[0],
                                   (fbs_load_options){.monitored = is_marked});
    if (status == STATUS_OK) {
        status = scenario_parse(&plan, given, sim);
    }
    if (status == STATUS_OK) {
        /* A PLC that has stopped is still drawn: that is when a picture helps most. */
        status = is_marked ? scenario_play(&plan, sim, &loaded, NULL, NULL) : STATUS_OK;
        options.power = is_marked ? &loaded.program : NULL;
        status = worse(status, write_drawing(given, &loaded.source, &options));
    }
    scenario_free(&plan);
    loaded_program_free(&loaded);
    simulator_free(sim);
    return status;
}

static exit_status draw(const arguments *given)
{
    comment_decoder decoder = {0};
    draw_options options = {
        .format = option_value(given, &svg_option) != NULL ? DRAW_SVG : DRAW_TEXT,
        .to_utf8 = comment_to_utf8,
        .context = &decoder,
    };
    exit_status status = worse(choose_width(given, &options), decoder_open(&decoder, given));
    if (status == STATUS_OK) {
        status = simulate_and_draw(given, options);
    }
    decoder_close(&decoder);
    return status;
}

const subcommand draw_command = {
    .name = "draw",
    .operand = "PROGRAM",
    .summary = "show it as a ladder diagram",
    .details = "Draws PROGRAM as a ladder diagram. With any of the options from --for on, it\n"
               "first simulates as 'fbs run' does, and marks what conducts in the last scan.\n",
    .options = (const option *const[]){&svg_option, &width_option, &encoding_option,
                                       SCENARIO_OPTIONS, NULL},
    .run = draw,
};
