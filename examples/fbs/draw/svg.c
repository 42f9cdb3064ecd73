/* A picture as SVG. All coordinates are integers, so the locale cannot change them. */
#include <string.h>

#include "picture.h"

/* In pixels. A cell holds one character of a 13-pixel monospace font. */
enum {
    CELL_WIDTH = 8,
    CELL_HEIGHT = 18,
    MARGIN = 12,
    HALF_SYMBOL = 8, /* from a wire to the top of a symbol on it */
    BASELINE = 4     /* from the middle of a row to the foot of its letters */
};

/* The page has its own ground, so it can be read whichever scheme a viewer takes. */
static const char style[] =
    "<style>\n"
    "text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1f2328;white-space:pre}\n"
    "path,rect{fill:none;stroke:#57606a;stroke-width:1.4;stroke-linecap:round}\n"
    ".page{fill:#fff;stroke:#d0d7de}.box{fill:#f6f8fa}.arrow{fill:#57606a}.rail{stroke-width:3}\n"
    ".on{stroke:#1a9f47;stroke-width:3}.lit{fill:#aceebb;stroke:none}\n"
    ".title{font-weight:bold}.pin{fill:#6e7781;font-size:11px}.name{fill:#0550ae;font-size:12px}\n"
    ".comment{fill:#6639ba;font-style:italic}\n"
    "@media(prefers-color-scheme:dark){\n"
    "text{fill:#e6edf3}path,rect{stroke:#9198a1}\n"
    ".page{fill:#0d1117;stroke:#30363d}.box{fill:#161b22}.arrow{fill:#9198a1}\n"
    ".on{stroke:#3fb950}.lit{fill:#17532a}.pin{fill:#9198a1}.name{fill:#79c0ff}\n"
    ".comment{fill:#d2a8ff}}\n"
    "</style>\n";

/* A shape in pixels. */
typedef struct frame {
    int x;
    int right;
    long y;
    long bottom;
} frame;

static int column_at(int x)
{
    return MARGIN + x * CELL_WIDTH + CELL_WIDTH / 2;
}

static long row_at(long y)
{
    return MARGIN + y * CELL_HEIGHT + CELL_HEIGHT / 2;
}

static const char *class_if_on(bool on)
{
    return on ? " class=\"on\"" : "";
}

static void put_escaped(FILE *out, const char *text)
{
    while (*text != '\0') {
        size_t plain = strcspn(text, "<>&");
        fwrite(text, 1, plain, out);
        text += plain;
        if (*text != '\0') {
            fputs(*text == '<' ? "&lt;" : *text == '>' ? "&gt;" : "&amp;", out);
            text++;
        }
    }
}

static void put_text(FILE *out, frame at, shape_kind kind, shape_align align, const char *text)
{
    static const char *const classes[] = {
        [SHAPE_OPERAND] = "",
        [SHAPE_TITLE] = " class=\"title\"",
        [SHAPE_PIN] = " class=\"pin\"",
        [SHAPE_NAME] = " class=\"name\"",
        [SHAPE_COMMENT] = " class=\"comment\"",
    };
    static const char *const anchors[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    int xs[] = {at.x - CELL_WIDTH / 2, (at.x + at.right) / 2, at.right + CELL_WIDTH / 2};
    fprintf(out, "<text x=\"%d\" y=\"%ld\"%s%s>", xs[align], at.y + BASELINE, classes[kind],
            anchors[align]);
    put_escaped(out, text);
    fputs("</text>\n", out);
}

static void put_rectangle(FILE *out, frame at, int radius, const char *class)
{
    fprintf(out, "<rect x=\"%d\" y=\"%ld\" width=\"%d\" height=\"%ld\" rx=\"%d\" class=\"%s\"/>\n",
            at.x, at.y, at.right - at.x, at.bottom - at.y, radius, class);
}

static void put_symbol(FILE *out, frame at, const shape *item, const char *text)
{
    frame body = {at.x, at.right, at.y - HALF_SYMBOL, at.y + HALF_SYMBOL};
    if (item->kind == SHAPE_BLOCK) {
        put_rectangle(out, body, 3, item->on ? "lit" : "box");
        put_rectangle(out, body, 3, item->on ? "on" : "frame");
    } else if (item->on) {
        put_rectangle(out, body, item->kind == SHAPE_COIL ? HALF_SYMBOL : 0, "lit");
    }
    if (item->kind == SHAPE_CONTACT) {
        fprintf(out, "<path d=\"M%d %ldV%ldM%d %ldV%ld\"%s/>\n", at.x, body.y, body.bottom,
                at.right, body.y, body.bottom, class_if_on(item->on));
    } else if (item->kind == SHAPE_COIL) {
        fprintf(out, "<path d=\"M%d %lda10 10 0 0 0 0 16M%d %lda10 10 0 0 1 0 16\"%s/>\n", at.x + 4,
                body.y, at.right - 4, body.y, class_if_on(item->on));
    }
    if (strcmp(text, "/") == 0) {
        fprintf(out, "<path d=\"M%d %ldl8-12\"/>\n", at.x + 4, at.y + 6);
    } else if (strcmp(text, " ") != 0) {
        put_text(out, at, SHAPE_OPERAND, ALIGN_CENTRE, text);
    }
}

static void put_shape(FILE *out, const picture *pic, const shape *item, long top)
{
    frame at = {column_at(item->x), column_at(item->right), row_at(top + item->y),
                row_at(top + item->bottom)};
    switch (item->kind) {
    case SHAPE_WIRE:
    case SHAPE_DROP:
        fprintf(out, "<path d=\"M%d %ldL%d %ld\"%s/>\n", at.x, at.y, at.right, at.bottom,
                class_if_on(item->on));
        break;
    case SHAPE_BOX:
        put_rectangle(out, at, 4, "box");
        break;
    case SHAPE_ARROW:
        fprintf(out, "<path d=\"M%d %ldl8 5-8 5z\" class=\"arrow%s\"/>\n", at.x - 4, at.y - 5,
                item->on ? " on" : "");
        break;
    case SHAPE_CONTACT:
    case SHAPE_COIL:
    case SHAPE_BLOCK:
        put_symbol(out, at, item, picture_text_of(pic, item));
        break;
    default:
        if (item->align == ALIGN_CENTRE) { /* on the middle cell, which an even text lacks */
            at.x = at.right = column_at((item->x + item->right) / 2);
        }
        put_text(out, at, item->kind, item->align, picture_text_of(pic, item));
    }
}

/* Later layers are painted over earlier ones. */
static int layer_of(const shape *item)
{
    if (item->kind == SHAPE_WIRE || item->kind == SHAPE_DROP) {
        return item->on ? 2 : 1;
    }
    return item->kind == SHAPE_BOX ? 0 : 3;
}

static void put_rail(FILE *out, int x, long top, int height, bool on)
{
    fprintf(out, "<path d=\"M%d %ldv%ld\" class=\"%s\"/>\n", column_at(x),
            MARGIN + top * CELL_HEIGHT, (long)height * CELL_HEIGHT, on ? "on" : "rail");
}

void svg_begin(FILE *out, int width, long height)
{
    frame page = {1, width * CELL_WIDTH + 2 * MARGIN - 1, 1,
                  (height * CELL_HEIGHT) + 2L * MARGIN - 1};
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%ld\" "
            "viewBox=\"0 0 %d %ld\">\n<title>Ladder diagram</title>\n%s",
            page.right + 1, page.bottom + 1, page.right + 1, page.bottom + 1, style);
    put_rectangle(out, page, 6, "page");
}

void svg_picture(FILE *out, const picture *pic, long top)
{
    for (int layer = 0; layer <= 3; layer++) {
        for (size_t i = 0; i < pic->count; i++) {
            if (layer_of(&pic->shapes[i]) == layer) {
                put_shape(out, pic, &pic->shapes[i], top);
            }
        }
    }
    put_rail(out, pic->left_rail, top, pic->height, pic->is_live);
    put_rail(out, pic->right_rail, top, pic->height, false);
}

void svg_end(FILE *out)
{
    fputs("</svg>\n", out);
}
