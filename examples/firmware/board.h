/* The hardware. To port the example, write this, startup.c and the linker script anew. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    BOARD_BUTTONS = 2,
    BOARD_LEDS = 8,
    BOARD_SECTOR_SIZE = 32768
};

/* SysTick, once a millisecond. */
void board_start_ticks(void);
void board_on_systick(void);
uint32_t board_ms(void);
void board_await_tick(void);

/* One bit each. QEMU has no fingers, so board_press() holds buttons down for the self-test. */
unsigned board_buttons(void);
void board_press(unsigned buttons);
unsigned board_leds(void);
void board_set_leds(unsigned leds);

/* Two sectors of flash. */
const uint8_t *board_sector(unsigned sector);
void board_erase(unsigned sector);
void board_program(unsigned sector, size_t offset, const uint8_t *bytes, size_t size);

_Noreturn void board_reset(void);

/* Through semihosting: these need a debugger or QEMU. */
void board_print(const char *text);
_Noreturn void board_exit(bool success);

#endif
