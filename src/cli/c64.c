/* The layout of a Commodore 64 program, for cc65's linker. */
#include "cli/c64.h"

#include "cli/report.h"

enum { ZERO_PAGE_BYTES = 26, STACK_BYTES = 0x400, SMALLEST_PROGRAM = 0x800 };

/* BASIC's part of the zero page, which cc65 saves and puts back. */
static const AddressRange zero_page = {0x02, 0x90};
/* From the end of BASIC's line and the jump, to the chips. cc65 switches BASIC's ROM out. */
static const AddressRange ram = {0x0810, 0xD000};
/* The program's first and last instructions run with that ROM in, so it cannot start here. */
static const AddressRange no_start = {0x9F00, 0xC000};

const char c64_entry[] = ".import __STARTUP_RUN__\n"
                         ".segment \"ENTRY\"\n"
                         "jmp __STARTUP_RUN__\n";

/* The segments are those of cc65's library. The file starts at $0801, so zeros fill the gap. */
static const char layout[] =
    "SYMBOLS { __LOADADDR__: type = import; __EXEHDR__: type = import; }\n"
    "MEMORY {\n"
    "    ZP: file = \"\", define = yes, start = $%04X, size = %d;\n"
    "    LOADADDR: file = %%O, start = $07FF, size = 2;\n"
    "    HEADER: file = %%O, start = $0801, size = $%04X - $0801, fill = yes;\n"
    "    MAIN: file = %%O, define = yes, start = $%04X, size = $%04X;\n"
    "    BSS: file = \"\", start = __ONCE_RUN__, size = $%04X - __ONCE_RUN__;\n"
    "}\n"
    "SEGMENTS {\n"
    "    ZEROPAGE: load = ZP, type = zp;\n"
    "    LOADADDR: load = LOADADDR, type = ro;\n"
    "    EXEHDR: load = HEADER, type = ro;\n"
    "    ENTRY: load = HEADER, type = ro;\n"
    "    STARTUP: load = MAIN, type = ro, define = yes;\n"
    "    LOWCODE: load = MAIN, type = ro, optional = yes;\n"
    "    CODE: load = MAIN, type = ro;\n"
    "    RODATA: load = MAIN, type = ro;\n"
    "    DATA: load = MAIN, type = rw;\n"
    "    INIT: load = MAIN, type = rw;\n"
    "    ONCE: load = MAIN, type = ro, define = yes;\n"
    "    BSS: load = BSS, type = bss, define = yes;\n"
    "}\n"
    "FEATURES {\n"
    "    CONDES: type = constructor, segment = ONCE,\n"
    "        label = __CONSTRUCTOR_TABLE__, count = __CONSTRUCTOR_COUNT__;\n"
    "    CONDES: type = destructor, segment = RODATA,\n"
    "        label = __DESTRUCTOR_TABLE__, count = __DESTRUCTOR_COUNT__;\n"
    "    CONDES: type = interruptor, segment = RODATA, import = __CALLIRQ__,\n"
    "        label = __INTERRUPTOR_TABLE__, count = __INTERRUPTOR_COUNT__;\n"
    "}\n"
    "SYMBOLS { __STACKSIZE__: type = weak, value = %d; }\n";

/* The free part of `area` that begins at `start`. It is empty if that address is not free. */
static AddressRange gap_from(uint32_t start, AddressRange area, const AddressRanges *claimed)
{
    AddressRange gap = {start, start >= area.start && start < area.end ? area.end : start};
    for (uint32_t i = 0; i < claimed->count; i++) {
        AddressRange claim = claimed->items[i];
        if (claim.end > gap.start && claim.start < gap.end)
            gap.end = claim.start > gap.start ? claim.start : gap.start;
    }
    return gap;
}

static uint32_t size_of(AddressRange range)
{
    return range.end - range.start;
}

static AddressRange widest_gap(AddressRange area, const AddressRanges *claimed)
{
    AddressRange widest = gap_from(area.start, area, claimed);
    for (uint32_t i = 0; i < claimed->count; i++) {
        uint32_t start = claimed->items[i].end;
        if (start >= no_start.start && start < no_start.end)
            start = no_start.end;
        AddressRange gap = gap_from(start, area, claimed);
        if (size_of(gap) > size_of(widest))
            widest = gap;
    }
    return widest;
}

static bool has_room(AddressRange gap, AddressRange area, unsigned needed)
{
    if (size_of(gap) < needed)
        report_error("the program's fixed addresses leave no %u bytes in a row between $%04X and "
                     "$%04X, which cc65 needs",
                     needed, area.start, area.end - 1);
    return size_of(gap) >= needed;
}

bool c64_write_layout(Buffer *out, const AddressRanges *claimed)
{
    AddressRange registers = widest_gap(zero_page, claimed), code = widest_gap(ram, claimed);
    if (!has_room(registers, zero_page, ZERO_PAGE_BYTES) || !has_room(code, ram, SMALLEST_PROGRAM))
        return false;
    buffer_format(out, layout, registers.start, ZERO_PAGE_BYTES, code.start, code.start,
                  size_of(code), code.end - STACK_BYTES, STACK_BYTES);
    return true;
}
