/* From reset to main(). */
#include <string.h>

#include "board.h"

/* From the linker script. */
extern char stack_top[], data_start[], data_end[], data_image[], bss_start[], bss_end[];

int main(void);
void on_reset(void);

void on_reset(void)
{
    memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    board_exit(main() == 0);
}

static void on_fault(void)
{
    board_set_leds(0);
    board_print("processor fault\n");
    board_exit(false);
}

/* Exception n has handlers[n - 1]. */
__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {on_reset, on_fault, on_fault, [14] = board_on_systick}};
