/* The layout that both boards share. Each board's own script names its memory. */
ENTRY(reset)
SECTIONS {
    .text : { KEEP(*(.boot)) *(.text*) *(.rodata*) *(.srodata*) } > FLASH
    .data : ALIGN(8) { data_start = .; *(.data*) *(.sdata*) data_end = .; } > RAM AT > FLASH
    .bss : { *(.bss*) *(.sbss*) bss_end = .; } > RAM
    /DISCARD/ : { *(.ARM.exidx*) *(.eh_frame) }
}
data_in_flash = LOADADDR(.data);
stack_top = ORIGIN(RAM) + LENGTH(RAM);
