/* Arm's MPS2 board with the AN386 image, a Cortex-M4 at 25 MHz. */
#include "board.h"

#include <string.h>

/* The linker script gives these their addresses. */
extern volatile uint32_t button_register, led_register, reset_register;
extern volatile struct {
    uint32_t control, reload, value;
} systick;
/* The board has RAM where a microcontroller has flash. It keeps its contents over a reset. */
extern uint8_t flash_sectors[2][BOARD_SECTOR_SIZE];

static volatile uint32_t ticks;
static unsigned pressed;

void board_start_ticks(void)
{
    enum {
        CYCLES_PER_MS = 25000,
        RUN_FROM_CPU_CLOCK_AND_INTERRUPT = 7
    };
    systick.reload = CYCLES_PER_MS - 1;
    systick.value = 0;
    systick.control = RUN_FROM_CPU_CLOCK_AND_INTERRUPT;
}

void board_on_systick(void)
{
    ticks++;
}

uint32_t board_ms(void)
{
    return ticks;
}

void board_await_tick(void)
{
    for (uint32_t then = ticks; ticks == then;) {
        __asm__ volatile("wfi");
    }
}

unsigned board_buttons(void)
{
    return button_register | pressed;
}

void board_press(unsigned buttons)
{
    pressed = buttons;
}

unsigned board_leds(void)
{
    return led_register;
}

void board_set_leds(unsigned leds)
{
    led_register = leds;
}

const uint8_t *board_sector(unsigned sector)
{
    return flash_sectors[sector];
}

void board_erase(unsigned sector)
{
    memset(flash_sectors[sector], 0xFF, BOARD_SECTOR_SIZE);
}

void board_program(unsigned sector, size_t offset, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        flash_sectors[sector][offset + i] &= bytes[i]; /* as flash, it can only clear bits */
    }
}

void board_reset(void)
{
    enum {
        KEY_AND_SYSTEM_RESET = 0x05FA0004
    };
    __asm__ volatile("dsb" ::: "memory");
    reset_register = KEY_AND_SYSTEM_RESET;
    for (;;) {
    }
}

static void call_debugger(uint32_t operation, uintptr_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

enum {
    SYS_WRITE0 = 0x04,
    SYS_EXIT = 0x18,
    RUN_TIME_ERROR = 0x20023,
    APPLICATION_EXIT = 0x20026
};

void board_print(const char *text)
{
    call_debugger(SYS_WRITE0, (uintptr_t)text);
}

void board_exit(bool success)
{
    for (;;) {
        call_debugger(SYS_EXIT, success ? APPLICATION_EXIT : RUN_TIME_ERROR);
    }
}
