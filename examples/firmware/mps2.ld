/* Arm's MPS2 board with the AN386 image, held to the sizes of an ordinary microcontroller. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 192K
    SLOTS (r)  : ORIGIN = 0x00030000, LENGTH = 64K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 48K
}

ENTRY(on_reset)

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH

    /* At the bottom of RAM, so that it cannot overflow into the machine. There is no heap. */
    .stack (NOLOAD) : { . += 8K; stack_top = .; } > RAM
    .data : ALIGN(8) { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
    .bss (NOLOAD) : ALIGN(8) { bss_start = .; *(.bss*) *(COMMON) bss_end = .; } > RAM
}

data_image = LOADADDR(.data);
flash_sectors = ORIGIN(SLOTS);

button_register = 0x40028008;
led_register = 0x4002F004;
systick = 0xE000E010;
reset_register = 0xE000ED0C;
