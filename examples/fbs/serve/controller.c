#include "controller.h"

#include "journal.h"

enum {
    INPUT_CHANNELS = 3840,
    OUTPUT_CHANNELS = INPUT_CHANNELS + FBS_CHANNEL_COUNT,
    END_OF_FATEK_FRAME = 0x03
};

static controller *controller_of(void *context)
{
    return context;
}

static uint64_t uptime_ms(const controller *self)
{
    return (uint64_t)((monotonic_now() - self->started) / MILLISECOND);
}

static uint32_t now_ms(void *context)
{
    return (uint32_t)uptime_ms(context);
}

static fbs_status get_date(void *context, fbs_date *date)
{
    return wall_clock_read(&controller_of(context)->wall, date) ? FBS_OK : FBS_ERR_HOST;
}

static fbs_status set_date(void *context, const fbs_date *date)
{
    return wall_clock_set(&controller_of(context)->wall, date) ? FBS_OK : FBS_ERR_HOST;
}

static fbs_status configure(void *context, unsigned port, const fbs_line *line)
{
    line_configure(&controller_of(context)->ports[port], *line);
    return FBS_OK;
}

static fbs_status send_bytes(void *context, unsigned port, const uint8_t *bytes, size_t size,
                             size_t *taken)
{
    serial_port *line = &controller_of(context)->ports[port];
    *taken = line_is_backed_up(line) ? 0 : line_send(line, bytes, size, 0);
    return FBS_OK;
}

static bool is_sending(void *context, unsigned port)
{
    return line_is_sending(&controller_of(context)->ports[port]);
}

static fbs_status receive_bytes(void *context, unsigned port, uint8_t *bytes, size_t capacity,
                                size_t *count, bool *damaged)
{
    *count = line_take(&controller_of(context)->ports[port], bytes, capacity, damaged);
    return FBS_OK;
}

static bool clear_to_send(void *context, unsigned port)
{
    return line_is_clear(&controller_of(context)->ports[port]);
}

static bool is_written(void *context, unsigned block)
{
    return simulated_pack.is_written(controller_of(context)->sim, block);
}

static fbs_status read_pack(void *context, unsigned block, unsigned first, unsigned count,
                            int16_t *words)
{
    return simulated_pack.read(controller_of(context)->sim, block, first, count, words);
}

static fbs_status write_pack(void *context, unsigned block, unsigned first, unsigned count,
                             const int16_t *words, uint32_t *ticket)
{
    return simulated_pack.write(controller_of(context)->sim, block, first, count, words, ticket);
}

static void log_fault(void *context, const fbs_fault *fault)
{
    simulator *sim = controller_of(context)->sim;
    sim->host.on_fault(sim, fault);
}

void controller_init(controller *self)
{
    static const fbs_clock_ops time_ops = {
        .now_ms = now_ms, .get_date = get_date, .set_date = set_date};
    static const fbs_serial_ops serial = {
        .configure = configure,
        .send = send_bytes,
        .is_sending = is_sending,
        .receive = receive_bytes,
        .clear_to_send = clear_to_send,
    };
    static const fbs_pack_ops pack = {
        .is_written = is_written, .read = read_pack, .write = write_pack};
    /* With no callbacks, nothing refreshes the inputs, and the counters count what is in X. */
    static const fbs_io_ops io = {0};
    static const fbs_counter_ops counters = {0};

    self->sim = simulator_new(NULL);
    self->plc = &self->sim->plc;
    self->started = monotonic_now();
    self->host = (fbs_host){
        .context = self,
        .io = &io,
        .clock = &time_ops,
        .serial = &serial,
        .counters = &counters,
        .pulses = self->sim->host.pulses,
        .axes = self->sim->host.axes,
        .pack = &pack,
        .on_fault = log_fault,
    };
    self->plc->host = &self->host;
    for (unsigned port = 0; port <= LAST_PORT; port++) {
        line_init(&self->ports[port], port);
    }
}

void controller_free(controller *self)
{
    for (unsigned port = 0; port <= LAST_PORT; port++) {
        line_close(&self->ports[port]);
    }
    loaded_program_free(&self->loaded);
    simulator_free(self->sim);
}

static void show_faults(controller *self)
{
    const fault_log *log = &self->sim->faults;
    for (; self->faults_shown < log->count; self->faults_shown++) {
        const timed_fault *item = &log->items[self->faults_shown];
        buffer lines = {0};
        source_quote_fault(&self->loaded.source, &item->fault, item->time_ms,
                           item->fault.stopped ? "error" : "warning", &lines);
        report_fault(&lines);
        buffer_free(&lines);
    }
}

void controller_scan(controller *self)
{
    fbs_machine *plc = self->plc;
    bool was_running = fbs_run_status(plc) == FBS_OK;
    bool had_overflowed = self->sim->faults.overflowed;
    self->sim->now_ms = uptime_ms(self);
    if (fbs_scan(plc, &self->loaded.program) != FBS_OK && was_running) {
        /* There are no terminals to turn off: the images are all that a client can see. */
        memset(plc->y, 0, sizeof plc->y);
        memset(&plc->r[OUTPUT_CHANNELS], 0, FBS_CHANNEL_COUNT * sizeof *plc->r);
    }
    show_faults(self);
    if (self->sim->faults.overflowed && !had_overflowed) {
        report("instructions on further lines were refused too");
    }
}

bool controller_drives(const controller *self, unsigned port)
{
    fbs_status status = fbs_run_status(self->plc);
    return (self->loaded.program.ports >> port & 1U) != 0 &&
           (status == FBS_OK || status == FBS_ERR_EMERGENCY_STOP);
}

void controller_init_slave(const controller *self, fbs_slave *slave, fbs_protocol protocol,
                           unsigned port)
{
    fbs_slave_config config = {
        .protocol = protocol, .port = (uint8_t)port, .read_only = self->read_only};
    (void)fbs_slave_init(slave, &config);
}

/* A start clears the input images. They stand for the field here, which a start does not change. */
static fbs_status feed_stopped(controller *self, fbs_slave *slave, fbs_bytes *input,
                               fbs_bytes *reply)
{
    fbs_machine *plc = self->plc;
    terminals field;
    memcpy(field.points, plc->x, sizeof field.points);
    memcpy(field.channels, &plc->r[INPUT_CHANNELS], sizeof field.channels);
    fbs_status status = fbs_slave_feed(plc, slave, input, reply);
    if (fbs_run_status(plc) == FBS_OK) {
        memcpy(plc->x, field.points, sizeof field.points);
        memcpy(&plc->r[INPUT_CHANNELS], field.channels, sizeof field.channels);
        self->sim->faults = (fault_log){0};
        self->faults_shown = 0;
    }
    return status;
}

static fbs_status feed(controller *self, fbs_slave *slave, fbs_bytes *input, fbs_bytes *reply)
{
    fbs_status status = fbs_run_status(self->plc) == FBS_OK
                            ? fbs_slave_feed(self->plc, slave, input, reply)
                            : feed_stopped(self, slave, input, reply);
    self->replies += reply->size > 0;
    return status;
}

/* Broadcasts have no reply to end a call, and may be costly, so FATEK frames go in one by one. */
fbs_status controller_answer(controller *self, fbs_slave *slave, fbs_bytes *input, fbs_bytes *reply)
{
    if (input == NULL) {
        return feed(self, slave, NULL, reply);
    }
    const uint8_t *end = memchr(input->data, END_OF_FATEK_FRAME, input->size);
    fbs_bytes piece = {input->data, end != NULL ? (size_t)(end - input->data) + 1 : input->size};
    fbs_status status = feed(self, slave, &piece, reply);
    input->size -= (size_t)(piece.data - input->data);
    input->data = piece.data;
    return status;
}
