/*
 * A motor starter. A product would power up and then call plc_scan() for ever; this one presses its
 * own buttons, watches its LEDs, and resets the processor half way to lose all that is in RAM.
 */
#include "board.h"
#include "plc.h"

/* It stays in flash. A WinProladder project would do as well. */
static const char source[] = "ORG X0     ; start\n"
                             "OR Y0\n"
                             "AND NOT X1 ; stop\n"
                             "OUT Y0     ; the motor\n"
                             "ORG Y0\n"
                             "T0\n"
                             "  PV: 20\n"
                             "ORG T0\n"
                             "OUT Y1     ; up to speed, after 0.2 s\n"
                             "ORG Y0\n"
                             "LD M0\n"
                             "C0\n"
                             "  PV: 3\n"
                             "ORG C0\n"
                             "OUT Y2     ; service is due, after 3 starts\n";

enum {
    START = 1,
    STOP = 2
};
enum {
    MOTOR = 1,
    AT_SPEED = 2,
    SERVICE = 4
};
enum {
    RUN_UP_MS = 200
};

static void check(bool holds, const char *what)
{
    board_print(holds ? "ok: " : "FAILED: ");
    board_print(what);
    board_print("\n");
    if (!holds) {
        board_exit(false);
    }
}

/* The LEDs after one scan with these buttons down. */
static unsigned scan_with(unsigned buttons)
{
    board_press(buttons);
    if (plc_scan() != FBS_OK) {
        check(false, "the PLC runs");
    }
    return board_leds();
}

static void start_and_stop(void)
{
    uint32_t began = board_ms();
    check(scan_with(START) == MOTOR, "the start button starts the motor");
    /* Each scan waits for a tick, so this many take long enough however slow the processor is. */
    for (int scans = 0; scans <= RUN_UP_MS && scan_with(0) == MOTOR; scans++) {
    }
    check(board_leds() == (MOTOR | AT_SPEED) && board_ms() - began >= RUN_UP_MS,
          "it runs on, and is up to speed after 0.2 s");
    check(scan_with(STOP) == 0, "the stop button stops it");
}

int main(void)
{
    fbs_status status = plc_power_up(source, sizeof source - 1);
    if (status == FBS_ERR_NO_IMAGE) {
        start_and_stop();
        check(scan_with(START) == MOTOR, "it starts a second time");
        check(plc_save() == FBS_OK, "retentive memory is saved");
        board_reset();
    }
    check(status == FBS_OK, "after a reset, it is restored");
    check(scan_with(0) == 0, "the motor does not start by itself");
    check(scan_with(START) == (MOTOR | SERVICE), "the counter knows that this is the third start");
    return 0;
}
