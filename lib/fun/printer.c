/* FUN 94: sends an ASCII file, one statement after another. */
#include <fbs/fun/comms.h>

#include "fun/run.h"
#include "link/frame.h"
#include "link/port.h"

enum {
    MD,
    S
};

enum {
    INPUT_EN = 0,
    INPUT_PAU = 1,
    INPUT_ABT = 2,
    PORT = 1,
    MAX_REPEATS = 999,
    MAX_COLUMNS = 132,
    WORK_A_SCAN = 8192 /* characters read and sent */
};

/* Besides bytes, what a statement's data can yield. */
enum {
    NEW_LINE = 0x100,
    NO_MORE,
    FAULT /* also what lies past the end of the area */
};

typedef enum phase {
    IDLE,
    QUEUED, /* behind FUN 150 or 151 */
    /* From here on the instruction holds the port. */
    NEXT_STATEMENT,
    IN_BREAKS,
    IN_TEXT,
    IN_HEX,
    IN_SPACES,
    AT_END
} phase;

typedef struct printer {
    fbsi_memory memory;
    uint8_t phase;
    bool failed; /* the latest file */
    bool done;
    uint16_t at;    /* places in the file, in characters */
    uint16_t data;  /* where the statement's data begins */
    uint16_t after; /* what follows its comma */
    uint16_t repeats;
    uint16_t size;
    uint16_t sent;
    uint8_t bytes[MAX_COLUMNS];
} printer;

_Static_assert(sizeof(printer) <= sizeof(fbs_printer_state), "room for a printer");

typedef struct job {
    fbsi_run *run;
    printer *self;
    uint32_t file_size;
    uint32_t work;
    bool connected;
} job;

static unsigned look(job *j)
{
    unsigned at = j->self->at;
    j->work++;
    return at < j->file_size ? (uint32_t)fbsi_get(j->run, S, at / 2) >> at % 2 * 8 & 0xFFU : FAULT;
}

/* The next character that is not blank, in capitals. It is not taken. */
static unsigned peek(job *j)
{
    unsigned c = look(j);
    for (; c == ' ' || c == '\r' || c == '\n'; c = look(j)) {
        j->self->at++;
    }
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

static bool take(job *j, unsigned wanted)
{
    bool found = peek(j) == wanted;
    j->self->at = (uint16_t)(j->self->at + found);
    return found;
}

/* -1 if the next character is none of `base`'s digits. */
static int take_digit(job *j, unsigned base)
{
    uint8_t c = (uint8_t)peek(j);
    uint32_t digit;
    if (!fbsi_read_digits(&c, 1, base, &digit)) {
        return -1;
    }
    j->self->at++;
    return (int)digit;
}

/* -1 if there is no digit. A value too great for any use stops growing. */
static int32_t take_decimal(job *j)
{
    int32_t value = take_digit(j, 10);
    for (int digit = take_digit(j, 10); digit >= 0; digit = take_digit(j, 10)) {
        value = value < FBS_F_COUNT ? 10 * value + digit : value;
    }
    return value;
}

static unsigned next_datum(job *j)
{
    printer *self = j->self;
    if (self->phase == IN_TEXT) {
        unsigned c = look(j);
        self->at++;
        if (c == '\'' && look(j) != '\'') {
            return NO_MORE;
        }
        self->at = (uint16_t)(self->at + (c == '\''));
        return c;
    }
    if (self->phase == IN_HEX && peek(j) != ',') {
        int high = take_digit(j, 16);
        int low = take_digit(j, 16);
        return low < 0 ? FAULT : (unsigned)(16 * high + low);
    }
    if (self->phase == IN_BREAKS && take(j, '/')) {
        return NEW_LINE;
    }
    return self->phase == IN_BREAKS && take(j, '\\') ? '\f' : NO_MORE;
}

static bool take_register(job *j, fbs_location *at)
{
    uint8_t letters[4];
    size_t count = 0;
    for (unsigned c = peek(j); c >= 'A' && c <= 'Z' && count < sizeof letters; c = peek(j)) {
        letters[count++] = (uint8_t)c;
        j->self->at++;
    }
    if (fbsi_read_letters(letters, count, at) == 0) {
        return false;
    }
    if (at->area == FBS_AREA_T || at->area == FBS_AREA_C) {
        at->area += FBS_AREA_RT - FBS_AREA_T;
    }
    at->number = take_decimal(j);
    if (fbsi_is_wide_counter(at->area, at->number)) {
        at->opaque = FBSI_AS_DWORD;
    }
    return !fbsi_is_bit(at->area) && fbsi_claim_run(j->run->plc, *at, 0, 1) == FBS_OK;
}

/* Fills the columns from the right, so that a long value loses its front. */
static void format(printer *self, int32_t value, bool is_signed, unsigned base, unsigned decimals)
{
    bool negative = is_signed && value < 0;
    uint32_t rest = negative ? 0U - (uint32_t)value : (uint32_t)value;
    unsigned least = decimals > 0 ? decimals + 2 : 1;
    for (unsigned place = 0; place < self->size; place++) {
        unsigned c = ' ';
        if (place == decimals && place > 0) {
            c = '.';
        } else if (place < least || rest > 0) {
            c = fbsi_digit_character(rest % base);
            rest /= base;
        } else if (negative) {
            c = '-';
            negative = false;
        }
        self->bytes[self->size - 1 - place] = (uint8_t)c;
    }
}

/* What follows the opening quote of "8.2R0D". */
static bool print_variable(job *j)
{
    fbs_location at = {0};
    int32_t columns = take_decimal(j);
    int32_t decimals = take(j, '.') ? take_decimal(j) : 0;
    if (columns < 1 || columns > MAX_COLUMNS || decimals < 0 || !take_register(j, &at)) {
        return false;
    }
    unsigned base = 10;
    if (take(j, 'H')) {
        base = 16;
    } else if (take(j, 'B')) {
        base = 2;
    } else {
        (void)take(j, 'D');
    }
    if (!take(j, '"') || !take(j, ',')) {
        return false;
    }
    at.opaque |= base == 10 ? 0 : FBSI_AS_UNSIGNED;
    j->self->size = (uint16_t)columns;
    format(j->self, fbsi_load(j->run->plc, at, 0), base == 10, base, (unsigned)decimals);
    return true;
}

/* Reads a statement through before any of it is sent. Returns whether it is well formed. */
static bool open_statement(job *j)
{
    printer *self = j->self;
    uint16_t first = self->at;
    if (take(j, '"')) {
        return print_variable(j);
    }
    if (take(j, 'E') && take(j, 'N') && take(j, 'D')) {
        self->phase = AT_END;
        return true;
    }
    self->at = first;
    int32_t repeats = take_decimal(j);
    bool counted = take(j, 'X');
    if (!counted) {
        self->at = first;
        repeats = 1;
    }
    unsigned c = peek(j);
    self->phase = take(j, '\'') ? IN_TEXT : IN_HEX;
    if (c == ',' && counted) {
        self->phase = IN_SPACES;
    } else if ((c == '/' || c == '\\') && !counted) {
        self->phase = IN_BREAKS;
    }
    self->data = self->at;
    unsigned datum = c == ',' && !counted ? FAULT : 0;
    while (datum < NO_MORE) {
        datum = next_datum(j);
    }
    bool valid = datum == NO_MORE && repeats >= 1 && repeats <= MAX_REPEATS && take(j, ',');
    self->repeats = (uint16_t)(j->connected ? repeats : 1);
    self->after = self->at;
    self->at = self->data;
    return valid;
}

static bool has_time(const job *j)
{
    return j->work < WORK_A_SCAN || !j->connected;
}

/* Puts more of the statement's data in the buffer. False if the file has changed for the worse. */
static bool print_data(job *j)
{
    printer *self = j->self;
    while (self->phase != NEXT_STATEMENT && self->size + 2 <= MAX_COLUMNS && has_time(j)) {
        unsigned datum = next_datum(j);
        if (datum == FAULT) {
            return false;
        }
        if (datum == NEW_LINE) {
            self->bytes[self->size++] = '\r';
            datum = '\n';
        }
        if (datum != NO_MORE || self->phase == IN_SPACES) {
            self->bytes[self->size++] = (uint8_t)(datum != NO_MORE ? datum : ' ');
        }
        if (datum == NO_MORE) {
            self->at = --self->repeats > 0 ? self->data : self->after;
            self->phase = self->repeats > 0 ? self->phase : NEXT_STATEMENT;
        }
    }
    return true;
}

/* Sends as much as the host takes. Returns the flag that the file now deserves. */
static fbsi_flags print(fbsi_run *run)
{
    fbs_machine *plc = run->plc;
    printer *self = run->state;
    job j = {run, self, 2 * fbsi_room(run, S), 0, FBSI_CALLBACK(plc, serial, send) != NULL};
    fbs_line line = fbsi_port_line(plc, PORT, FBS_PROTOCOL_FATEK);
    if (!fbsi_set_line(plc, PORT, &line)) {
        run->status = FBS_ERR_HOST;
        return FBSI_ERROR;
    }
    while (fbsi_send(plc, PORT, self->bytes, self->size, &self->sent)) {
        if (self->sent < self->size || !has_time(&j)) {
            return FBSI_ACTIVE;
        }
        j.work += self->size;
        self->size = 0;
        self->sent = 0;
        if (self->phase == AT_END) {
            return fbsi_is_sending(plc, PORT) ? FBSI_ACTIVE : FBSI_DONE;
        }
        if (!(self->phase == NEXT_STATEMENT ? open_statement(&j) : print_data(&j))) {
            return FBSI_ERROR;
        }
    }
    run->status = FBS_ERR_HOST;
    return FBSI_ERROR;
}

static void stop(fbs_machine *plc, printer *self)
{
    if (self->phase > QUEUED) {
        fbsi_release_port(plc, PORT);
    }
    self->phase = IDLE;
}

static void start(fbsi_run *run, printer *self)
{
    if (self->phase == IDLE && run->rose && fbsi_port_of(run->plc, PORT)->holder != FBSI_PRINTER) {
        self->failed = run->value[MD] != 0;
        self->phase = self->failed ? IDLE : QUEUED;
    }
    if (self->phase == QUEUED && fbsi_take_port(run->plc, PORT, FBSI_PRINTER)) {
        self->phase = NEXT_STATEMENT;
        self->at = 0;
        self->size = 0;
        self->sent = 0;
    }
}

static fbsi_flags send_file(fbsi_run *run)
{
    printer *self = run->state;
    if (fbsi_input(run, INPUT_EN)) {
        self->done = false; /* at the next start; or after one scan, if EN is held */
    }
    if (fbsi_input(run, INPUT_ABT)) {
        stop(run->plc, self);
    } else {
        start(run, self);
    }
    if (self->phase <= QUEUED || fbsi_input(run, INPUT_PAU)) {
        return fbsi_when(self->failed, FBSI_ERROR) | fbsi_when(self->done, FBSI_DONE);
    }
    fbsi_flags flags = print(run);
    if (flags != FBSI_ACTIVE) {
        self->failed = flags == FBSI_ERROR;
        self->done = !self->failed;
        stop(run->plc, self);
    }
    return flags;
}

static const fbsi_spec ascwr_operands[] = {
    {.name = "MD", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {.name = "S", .accepts = FBSI_SRC, .traits = FBSI_LAZY},
    {.name = "Pt", .accepts = FBSI_DST, .traits = FBSI_WRITTEN, .count = 8},
};

const fbsi_row fbsi_row_94 = {
    .code = 94,
    FBSI_NAMES("ASCWR", "EN PAU ABT", "ACT ERR DN"),
    FBSI_OPERANDS(ascwr_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_ACTIVE, FBS_FLAG_ERROR, FBS_FLAG_DONE},
    .traits = FBSI_P | FBSI_EVERY_SCAN | FBSI_PULSED | FBSI_SYSTEM,
    .state_size = sizeof(printer),
    .needs = FBS_NEEDS_SERIAL | FBS_NEEDS_CLOCK,
    .kernel = send_file,
};

fbs_result fbs_fun94_ascwr(fbs_machine *plc, fbs_printer_state *state, bool en, bool pau, bool abt,
                           fbs_operand md, fbs_operand s, fbs_operand pt)
{
    return fbsi_invoke(plc, &fbsi_row_94, fbsi_inputs(en, pau, abt, false), state,
                       FBSI_LIST(md, s, pt));
}
