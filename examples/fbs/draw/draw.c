/* Only one network is laid out at a time: first to measure the page, and again to draw it. */
#include "draw.h"

#include "layout.h"

enum {
    DEFAULT_COLUMNS = 110,
    LEAST_COLUMNS = 40,
    MOST_COLUMNS = 1000,
    NARROWEST_RUNG = 32
};

typedef enum pass {
    PASS_MEASURE,
    PASS_TEXT,
    PASS_SVG
} pass;

typedef struct drawing {
    ladder program;
    picture pic;
    layout_page page;
    FILE *out;
    int right_rail; /* the furthest that a pass has met */
    long height;
} drawing;

static size_t network_size(const ladder *program, size_t first)
{
    size_t end = first + 1;
    while (end < program->count && !program->ops[end].starts_network) {
        end++;
    }
    return end - first;
}

static bool run_pass(drawing *self, pass kind)
{
    unsigned number = 0;
    self->height = 0;
    self->right_rail = self->page.right_rail;
    for (size_t first = 0, count; first < self->program.count; first += count) {
        const op *ops = &self->program.ops[first];
        count = network_size(&self->program, first);
        number += ops->role != ROLE_DIVIDER;
        if (!layout_network(&self->pic, &self->program, ops, count, number, self->page) ||
            (kind == PASS_TEXT && !picture_print(&self->pic, self->out))) {
            return false;
        }
        if (kind == PASS_SVG) {
            svg_picture(self->out, &self->pic, self->height);
        }
        self->height += self->pic.height;
        self->right_rail = larger(self->right_rail, self->pic.right_rail);
    }
    return true;
}

static layout_page first_page(const ladder *program, unsigned columns)
{
    size_t networks = 0;
    for (size_t i = 0; i < program->count; i++) {
        networks += program->ops[i].starts_network;
    }
    int left_rail = snprintf(NULL, 0, "%zu", networks) + 1;
    int width = columns == 0             ? DEFAULT_COLUMNS
                : columns > MOST_COLUMNS ? MOST_COLUMNS
                                         : larger((int)columns, LEAST_COLUMNS);
    return (layout_page){left_rail, left_rail + NARROWEST_RUNG, width - 1};
}

static bool draw(drawing *self, const draw_options *options)
{
    self->pic.is_live = options->power != NULL;
    self->page = first_page(&self->program, options->columns);
    if (!run_pass(self, PASS_MEASURE)) {
        return false;
    }
    self->page.right_rail = self->right_rail;
    if (options->format == DRAW_TEXT) {
        return run_pass(self, PASS_TEXT);
    }
    if (!run_pass(self, PASS_MEASURE)) {
        return false;
    }
    svg_begin(self->out, self->right_rail + 1, self->height);
    bool is_whole = run_pass(self, PASS_SVG);
    svg_end(self->out);
    return is_whole;
}

fbs_status draw_program(FILE *out, const void *source, size_t size, const draw_options *options)
{
    drawing self = {.out = out};
    fbs_status status = ladder_read(&self.program, source, size, options);
    if (status == FBS_OK && !draw(&self, options)) {
        status = FBS_ERR_NO_SPACE;
    }
    picture_free(&self.pic);
    ladder_free(&self.program);
    return status;
}
