# `make run-cortex-m` or `make run-riscv`. It needs clang, lld and QEMU's system emulators.
TANGOR = tangor
CC = clang
CFLAGS = -Os -Wall -Wextra -ffreestanding -ffunction-sections -fdata-sections
LDFLAGS = -nostdlib -fuse-ld=lld -Wl,--gc-sections
QEMU_FLAGS = -display none -monitor none -serial stdio

cortex-m_FLAGS = --target=thumbv7m-none-eabi -meabi gnu
riscv_FLAGS = --target=riscv32-unknown-elf -march=rv32imac -mno-relax

all: cortex-m.elf riscv.elf

beacon.c: beacon.tg
	$(TANGOR) emit --freestanding --int-bits=32 $< -o $@

%.elf: %.c %.ld beacon.c start.c board.h sections.ld
	$(CC) $($*_FLAGS) $(CFLAGS) $(LDFLAGS) -T $*.ld -o $@ $(filter %.c,$^)

run-cortex-m: cortex-m.elf
	qemu-system-arm -M mps2-an385 -semihosting $(QEMU_FLAGS) -kernel $<

run-riscv: riscv.elf
	qemu-system-riscv32 -M virt -bios none $(QEMU_FLAGS) -kernel $<

clean:
	rm -f beacon.c *.elf

.PHONY: all run-cortex-m run-riscv clean
