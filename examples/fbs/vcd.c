#include "vcd.h"

#include <inttypes.h>

/* Identifiers are numbers in base 26, in letters: every reader takes those. */
static void write_identifier(FILE *stream, size_t number)
{
    do {
        (void)fputc('a' + (int)(number % 26), stream);
        number /= 26;
    } while (number > 0);
}

void vcd_write_header(FILE *stream, const watch_list *list)
{
    (void)fprintf(stream, "$version fbs %s $end\n$timescale 1ms $end\n$scope module plc $end\n",
                  fbs_version());
    for (size_t i = 0; i < list->count; i++) {
        const watch *item = &list->items[i];
        word name = element_name(item->target);
        if (item->shown_as == NOTATION_FLOAT) {
            (void)fputs("$var real 64 ", stream);
        } else {
            (void)fprintf(stream, "$var wire %u ", element_bits(item->target));
        }
        write_identifier(stream, i);
        (void)fprintf(stream, " %s $end\n", name.text);
    }
    (void)fputs("$upscope $end\n$enddefinitions $end\n", stream);
}

static void write_value(FILE *stream, const watch *item)
{
    unsigned bits = element_bits(item->target);
    if (item->shown_as == NOTATION_FLOAT) {
        (void)fprintf(stream, "r%.9g ", (double)float_from_bits(item->value));
        return;
    }
    (void)fputs(bits > 1 ? "b" : "", stream);
    for (unsigned bit = bits; bit-- > 0;) {
        (void)fputc(((uint32_t)item->value >> bit & 1U) != 0 ? '1' : '0', stream);
    }
    (void)fputs(bits > 1 ? " " : "", stream);
}

void vcd_write_time(FILE *stream, uint64_t time_ms)
{
    (void)fprintf(stream, "#%" PRIu64 "\n", time_ms);
}

void vcd_write_changes(FILE *stream, const watch_list *list, uint64_t time_ms)
{
    vcd_write_time(stream, time_ms);
    (void)fputs(time_ms == 0 ? "$dumpvars\n" : "", stream);
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].changed) {
            write_value(stream, &list->items[i]);
            write_identifier(stream, i);
            (void)fputc('\n', stream);
        }
    }
    (void)fputs(time_ms == 0 ? "$end\n" : "", stream);
}
