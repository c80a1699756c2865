# `make run-cortex-m` or `make run-riscv`. It needs GCC for the board, and QEMU's system emulator.
TANGOR = tangor
CFLAGS = -Os -Wall -Wextra -ffreestanding -ffunction-sections -fdata-sections
LDFLAGS = -nostdlib -Wl,--gc-sections
LDLIBS = -lgcc
QEMU_FLAGS = -display none -monitor none -serial stdio

cortex-m_CC = arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb
# By the later specifications the board's `csr` instructions need an -march that has no libgcc.
riscv_CC = riscv64-unknown-elf-gcc -misa-spec=2.2 -march=rv32imac -mabi=ilp32

all: cortex-m.elf riscv.elf

beacon.c: beacon.tg
	$(TANGOR) emit --freestanding --int-bits=32 $< -o $@

%.elf: %.c %.ld beacon.c start.c board.h sections.ld
	$($*_CC) $(CFLAGS) $(LDFLAGS) -T $*.ld -o $@ $(filter %.c,$^) $(LDLIBS)

run-cortex-m: cortex-m.elf
	qemu-system-arm -M mps2-an385 -semihosting $(QEMU_FLAGS) -kernel $<

run-riscv: riscv.elf
	qemu-system-riscv32 -M virt -bios none $(QEMU_FLAGS) -kernel $<

clean:
	rm -f beacon.c *.elf

.PHONY: all run-cortex-m run-riscv clean
