/* One row of the instruction table: all that the library knows about an instruction. */
#ifndef FBSI_ROW_H
#define FBSI_ROW_H

#include <fbs/instruction.h>

#include "fun/flags.h"
#include "machine/resolve.h"

/* The sets of areas that the manual's operand tables keep coming back to. */
enum {
    FBSI_K = FBS_ACCEPTS_K,
    FBSI_INDEX = FBS_ACCEPTS_INDEX,
    FBSI_COIL = FBS_ACCEPTS_Y | FBS_ACCEPTS_M | FBS_ACCEPTS_S,
    FBSI_DATA_TO_3999 = FBS_ACCEPTS_HR | FBS_ACCEPTS_ROR | FBS_ACCEPTS_DR,
    FBSI_DATA = FBSI_DATA_TO_3999 | FBS_ACCEPTS_SD, /* HR ROR DR */
    FBSI_DST = FBSI_DATA | FBS_ACCEPTS_WY | FBS_ACCEPTS_WM | FBS_ACCEPTS_WS | FBS_ACCEPTS_TMR |
               FBS_ACCEPTS_CTR | FBS_ACCEPTS_OR | FBS_ACCEPTS_SR,
    FBSI_SRC = FBSI_DST | FBS_ACCEPTS_WX | FBS_ACCEPTS_IR
};

/* fbsi_spec.traits */
enum {
    FBSI_WRITTEN = 0x01,
    /* A register is held to the constants' range too; see fbsi_reject(). */
    FBSI_BOUNDED = 0x02,
    /* The kernel claims the elements that it touches itself. Its fbsi_run.value is 0. */
    FBSI_LAZY = 0x04,
    /* A block too long for its area loads, and is refused when it runs. FBSI_LAZY implies it. */
    FBSI_LATE = 0x08,
    /* A table, which may cross from one part of R0~R4167 into the next. */
    FBSI_CROSSES = 0x10,
    /* The instruction's last input clears it before anything is read, whether or not it runs. */
    FBSI_CLEARED = 0x20,
    /* A bit from which a whole W register would fit, as in "X0~X240". */
    FBSI_FITS_WORD = 0x40,
    /* With FBSI_WRITTEN: an input may make it a source, so it is checked as one until claimed. */
    FBSI_EITHER_WAY = 0x80
};

/* fbsi_spec.range: which constants are allowed. */
enum {
    FBSI_RANGE_ANY,         /* any bit pattern of the width, signed or unsigned */
    FBSI_RANGE_LISTED,      /* min~max; for an operand that takes no constant, the bit's number */
    FBSI_RANGE_PER_WIDTH,   /* min~max, and twice as many values in the D form */
    FBSI_RANGE_NONNEGATIVE, /* 0 up to the greatest signed value of the width */
    FBSI_RANGE_SECONDS      /* what three words of hours, minutes and seconds can hold */
};

/* fbsi_spec.extent: how many elements an operand covers, given n, the value of operand `count`. */
enum {
    FBSI_EXTENT_FIXED,   /* `count` itself, where 0 means 1 */
    FBSI_EXTENT_N,       /* n */
    FBSI_EXTENT_TWICE,   /* 2n */
    FBSI_EXTENT_HALF,    /* n / 2, rounded up */
    FBSI_EXTENT_QUARTER, /* n / 4, rounded up */
    FBSI_EXTENT_PAIRS,   /* (n + 1) / 2, rounded up */
    FBSI_EXTENT_DECODED, /* the words that hold 2^n bits */
    FBSI_EXTENT_FILE,    /* any of the file registers from there on */
    FBSI_EXTENT_LCNV     /* FUN 33's table: 4 or 3 words, for each of n values in an odd mode */
};

/* One operand. An operand that gives a length must be FBSI_BOUNDED, unless its block is lazy. */
typedef struct fbsi_spec {
    char name[4];
    uint32_t accepts; /* bits of fbs_accepts */
    uint8_t type;     /* an fbs_type */
    uint8_t traits;
    uint8_t extent;
    uint8_t count;
    uint8_t range;
    uint8_t min;
    uint16_t max;
} fbsi_spec;

#define FBSI_BETWEEN(least, most) .range = FBSI_RANGE_LISTED, .min = (least), .max = (most)

/* The commonest operands: one value as wide as the form, which may be indexed. */
#define FBSI_SOURCE(label)                                                                         \
    .name = {label}, .accepts = FBSI_SRC | FBSI_K | FBSI_INDEX, .type = FBS_TYPE_BY_FORM
#define FBSI_DESTINATION(label)                                                                    \
    .name = {label}, .accepts = FBSI_DST | FBSI_INDEX, .type = FBS_TYPE_BY_FORM,                   \
    .traits = FBSI_WRITTEN

/* fbsi_row.traits */
enum {
    FBSI_D = 0x0001, /* may be written with D */
    FBSI_P = 0x0002, /* may be written with P */
    FBSI_DP = FBSI_D | FBSI_P,
    FBSI_UNSIGNED_INPUT = 0x0004, /* input 1 is U/S */
    /* The kernel runs whenever the scan reaches it, whatever input 0 is; a P changes nothing. */
    FBSI_EVERY_SCAN = 0x0008,
    /* It acts on the edge of input 0 by nature, so M1918 treats it as a P form. */
    FBSI_PULSED = 0x0010,
    FBSI_LAST_INPUT_RUNS = 0x0020, /* the last input is a level that runs the kernel too */
    FBSI_CONTACT = 0x0040,
    FBSI_FLOW = 0x0080, /* no kernel: the runtime acts on it */
    /* With a 32-bit counter as its first operand it is in the D form, however it is written. */
    FBSI_WIDENS = 0x0100,
    FBSI_QUIET_BOUNDS = 0x0200,     /* a bad length leaves ERR off */
    FBSI_OVERRUN_IS_ERROR = 0x0400, /* a block past the end of its area sets ERR too */
    FBSI_REFUSAL_IS_ERROR = 0x0800, /* any refused operand sets ERR too */
    FBSI_NOT_ON_FB = 0x1000,        /* the older series lacks it */
    FBSI_ONCE = 0x2000,             /* at most one in a program */
    /* It may write special relays and registers, or the I/O images, besides its operands. */
    FBSI_SYSTEM = 0x4000
};

typedef struct fbsi_run fbsi_run;

typedef struct fbsi_row {
    fbsi_flags (*kernel)(fbsi_run *run);
    const fbsi_spec *operands;
    /* The name, the inputs and the outputs: "(+)|EN U/S|D=0 CY BR", with NUL for each bar. */
    const char *names;
    uint16_t code;
    uint16_t traits;
    uint16_t state_size; /* 0: an fbsi_memory and no more */
    unsigned operand_count : 4;
    unsigned input_count : 4;
    uint8_t outputs[FBS_MAX_OUTPUTS]; /* each an fbs_flag */
    uint8_t needs;                    /* bits of fbs_capability */
} fbsi_row;

/* An array of its own, unlike a bare literal, is dropped with a row that is not linked. */
#define FBSI_NAMES(name, inputs, outputs) .names = ((const char[]){name "\0" inputs "\0" outputs})
#define FBSI_OPERANDS(specs) .operands = (specs), .operand_count = FBSI_COUNT_OF(specs)

#define FBSI_ROW(name) extern const fbsi_row fbsi_row_##name;
#include "fun/rows.def"
#undef FBSI_ROW

/* The table, in the order of rows.def. fbsi_row_number() is -1 for a code that it lacks. */
extern const fbsi_row *const fbsi_rows[];
int fbsi_row_number(unsigned code);
const fbsi_row *fbsi_find_row(unsigned code);

bool fbsi_has_output(const fbsi_row *row, fbs_flag flag);
unsigned fbsi_output_count(const fbsi_row *row);
size_t fbsi_state_size(const fbsi_row *row);

static inline bool fbsi_runs_as_dword(const fbsi_row *row, bool dword, const fbs_operand *operands)
{
    return dword || ((row->traits & FBSI_WIDENS) != 0 &&
                     fbsi_is_wide_counter(operands[0].area, operands[0].number));
}

/* Whether an instruction is written in a form that its row has. */
static inline bool fbsi_has_form(const fbsi_row *row, const fbs_instruction *instruction)
{
    /* RST and SET take bits too, but not in the D form. */
    bool wide_bit = (row->traits & FBSI_WIDENS) != 0 && fbsi_is_bit(instruction->operands[0].area);
    return (!instruction->dword || ((row->traits & FBSI_D) != 0 && !wide_bit)) &&
           (!instruction->pulse || (row->traits & FBSI_P) != 0);
}

/* The length of a text operand; one more than FBS_MAX_TEXT if it is too long. */
static inline int32_t fbsi_text_length(const char *text)
{
    int32_t length = 0;
    while (length <= FBS_MAX_TEXT && text[length] != '\0') {
        length++;
    }
    return length;
}

/* How an operand is used, as bits of fbs_location.opaque. */
unsigned fbsi_spec_use(const fbsi_spec *spec, unsigned area, bool dword);

/* Whether fbsi_vet() checks all that an operand covers, which leaves nothing for run time. */
static inline bool fbsi_vetting_suffices(const fbsi_spec *spec, fbs_operand operand)
{
    return spec->extent == FBSI_EXTENT_FIXED && (spec->traits & (FBSI_LAZY | FBSI_LATE)) == 0 &&
           !fbsi_is_indexed(operand);
}

/* How many elements fbsi_vet() wants room for. */
static inline uint32_t fbsi_vetted_count(const fbsi_spec *spec, fbs_operand operand)
{
    if ((spec->traits & FBSI_FITS_WORD) != 0) {
        return 16;
    }
    return fbsi_vetting_suffices(spec, operand) && spec->count != 0 ? spec->count : 1;
}

bool fbsi_in_range(const fbsi_spec *spec, int32_t value, bool dword);
void fbsi_spec_range(const fbsi_spec *spec, bool dword, int32_t *min, int32_t *max);

/* How many elements an operand covers when the operands have these values. */
uint32_t fbsi_spec_extent(const fbsi_spec *spec, const int32_t *values);

/* All that can be told about an operand without looking at memory. */
fbs_status fbsi_vet(const fbs_config *config, const fbsi_spec *spec, fbs_operand operand,
                    bool dword);

#endif
