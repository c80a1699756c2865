/* --screen: a Commodore 64's text screen and keyboard in a POSIX terminal, at the machine's pace.
   It uses only what a strict C99 build declares. */

/* piece: tg_screen tg_screen_signal TG_ROWS TG_COLUMNS TG_CELLS TG_CYCLES_PER_MS */
#if !defined(TG_C64_IMAGE) || defined(_WIN32) || defined(__wasm__)
#error "this program needs a POSIX terminal and its own memory: emit it without --screen"
#endif
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <termios.h>
#include <unistd.h>

#define TG_ROWS 25
#define TG_COLUMNS 40
#define TG_CELLS (TG_ROWS * TG_COLUMNS)
#define TG_CYCLES_PER_MS 985

static struct {
    bool is_open;
    bool is_live;  /* standard output is a terminal */
    bool has_keys; /* standard input is one, and `modes` are to be put back */
    struct termios modes;
    struct winsize size;
    int top;                              /* the first row in view, where not all fit */
    uint32_t cells[TG_CELLS];             /* as last drawn */
    unsigned border;                      /* likewise */
    bool is_stale;                        /* the terminal does not show `cells` */
    uint32_t paused_at, drawn_at, key_at; /* in cycles */
    double due;                           /* the time of day at which `paused_at` should come */
    char typed[64];
    size_t typed_count;
} tg_screen;

static volatile sig_atomic_t tg_screen_signal;

/* piece: tg_screen_cell tg_screen_put_cell tg_screen_put_colours */
/* The nearest characters that terminals' fonts have, for the screen codes from 64 to 127. */
static const uint16_t tg_screen_graphics[64] = {
    0x2500, 0x2660, 0x2502, 0x2500, 0x2500, 0x2594, 0x2500, 0x2502, 0x2502, 0x256E, 0x2570,
    0x256F, 0x2514, 0x2572, 0x2571, 0x250C, 0x2510, 0x25CF, 0x2581, 0x2665, 0x258F, 0x256D,
    0x2573, 0x25CB, 0x2663, 0x2595, 0x2666, 0x253C, 0x2592, 0x2502, 0x03C0, 0x25E5, 0x0020,
    0x258C, 0x2584, 0x2594, 0x2581, 0x258F, 0x2592, 0x2595, 0x2592, 0x25E4, 0x2595, 0x251C,
    0x2597, 0x2514, 0x2510, 0x2582, 0x250C, 0x2534, 0x252C, 0x2524, 0x258E, 0x258D, 0x2590,
    0x2594, 0x2580, 0x2583, 0x2518, 0x2596, 0x259D, 0x2518, 0x2598, 0x259A};

/* The 16 colours, among a terminal's 256. */
static const uint8_t tg_screen_palette[16] = {16,  231, 124, 116, 133, 71,  19,  227,
                                              130, 94,  210, 239, 244, 157, 105, 249};

static uint32_t tg_screen_character(unsigned code)
{
    static const uint16_t signs[] = {'[', 0x00A3, ']', 0x2191, 0x2190};
    bool has_lower_case = (tg_c64_memory[0xD018] & 2) != 0;
    if (code >= 1 && code <= 26)
        return code + (has_lower_case ? 96 : 64);
    if (code < 32)
        return code == 0 ? '@' : signs[code - 27];
    if (code < 64 || (has_lower_case && code >= 65 && code <= 90))
        return code;
    return tg_screen_graphics[code - 64];
}

/* Packs a character above its ink and its paper. The video chip says where the screen is. */
static uint32_t tg_screen_cell(int at)
{
    int start = (3 - (tg_c64_memory[0xDD00] & 3)) * 0x4000 + (tg_c64_memory[0xD018] >> 4) * 0x400;
    unsigned code = tg_c64_memory[start + at];
    unsigned ink = tg_c64_memory[0xD800 + at] & 15u, paper = tg_c64_memory[0xD021] & 15u;
    uint32_t character = tg_screen_character(code & 127);
    if (code < 128)
        return character << 8 | ink << 4 | paper;
    return character == ' ' ? 0x2588u << 8 | ink << 4 | ink : character << 8 | paper << 4 | ink;
}

/* Changes the terminal's colours to a cell's, unless they are so `*now`. */
static void tg_screen_put_colours(uint32_t cell, unsigned *now)
{
    if (*now != (cell & 0xFF))
        printf("\033[38;5;%d;48;5;%dm", tg_screen_palette[cell >> 4 & 15],
               tg_screen_palette[cell & 15]);
    *now = cell & 0xFF;
}

static void tg_screen_put_cell(uint32_t cell)
{
    int code = (int)(cell >> 8);
    if (code >= 0x800)
        printf("%c%c", 0xE0 | code >> 12, 0x80 | (code >> 6 & 0x3F));
    else if (code >= 0x80)
        putchar(0xC0 | code >> 6);
    putchar(code < 0x80 ? code : 0x80 | (code & 0x3F));
}

/* piece: tg_screen_draw */
/* In a terminal that is too low, the view moves to a change outside it, if that hides no other. */
static void tg_screen_follow(int rows)
{
    int at, first = TG_ROWS, last = -1, top = tg_screen.top;
    for (at = 0; at < TG_CELLS; at++) {
        if (tg_screen_cell(at) != tg_screen.cells[at]) {
            last = at / TG_COLUMNS;
            first = last < first ? last : first;
        }
    }
    if (last >= 0 && last - first < rows)
        top = first < top ? first : last >= top + rows ? last - rows + 1 : top;
    top = top + rows > TG_ROWS ? TG_ROWS - rows : top;
    tg_screen.is_stale = tg_screen.is_stale || top != tg_screen.top;
    tg_screen.top = top;
}

static void tg_screen_measure(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row == 0 || size.ws_col == 0) {
        size.ws_row = TG_ROWS;
        size.ws_col = TG_COLUMNS;
    }
    if (size.ws_row != tg_screen.size.ws_row || size.ws_col != tg_screen.size.ws_col) {
        printf("\033[m\033[2J");
        tg_screen.is_stale = true;
    }
    tg_screen.size = size;
}

static void tg_screen_draw_border(unsigned *colours)
{
    int row;
    tg_screen.border = tg_c64_memory[0xD020] & 15u;
    tg_screen_put_colours(tg_screen.border, colours);
    for (row = 1; row <= TG_ROWS + 2; row++) {
        if (row == 1 || row == TG_ROWS + 2)
            printf("\033[%d;1H%*s", row, TG_COLUMNS + 4, "");
        else
            printf("\033[%d;1H  \033[%dC  ", row, TG_COLUMNS);
    }
}

/* Sends the cells that have changed. The border shows where there is room for it. */
static void tg_screen_draw(void)
{
    unsigned colours = 0x100;
    int at, rows, margin, cursor = -1;
    tg_screen_measure();
    rows = tg_screen.size.ws_row < TG_ROWS ? tg_screen.size.ws_row : TG_ROWS;
    margin = tg_screen.size.ws_row >= TG_ROWS + 2 && tg_screen.size.ws_col >= TG_COLUMNS + 4;
    tg_screen_follow(rows);
    if (margin && (tg_screen.is_stale || tg_screen.border != (tg_c64_memory[0xD020] & 15u)))
        tg_screen_draw_border(&colours);
    for (at = 0; at < TG_CELLS; at++) {
        uint32_t cell = tg_screen_cell(at);
        int row = at / TG_COLUMNS - tg_screen.top, column = at % TG_COLUMNS;
        bool is_shown = !tg_screen.is_stale && cell == tg_screen.cells[at];
        tg_screen.cells[at] = cell;
        if (is_shown || row < 0 || row >= rows || column >= tg_screen.size.ws_col)
            continue;
        if (at != cursor || column == 0)
            printf("\033[%d;%dH", row + margin + 1, column + 2 * margin + 1);
        tg_screen_put_colours(cell, &colours);
        tg_screen_put_cell(cell);
        cursor = at + 1;
    }
    tg_screen.is_stale = false;
    fflush(stdout);
}

/* piece: tg_screen_take_terminal tg_screen_leave_terminal */
static void tg_screen_take_terminal(void)
{
    tg_screen.has_keys = tcgetattr(STDIN_FILENO, &tg_screen.modes) == 0;
    if (tg_screen.has_keys) {
        struct termios modes = tg_screen.modes;
        modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        modes.c_cc[VMIN] = 1;
        modes.c_cc[VTIME] = 0;
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    }
    if (tg_screen.is_live)
        printf("\033[?1049h\033[?25l");
    tg_screen.size.ws_row = 0;
}

/* Keys that the program never took are dropped, and do not reach the shell. */
static void tg_screen_leave_terminal(void)
{
    if (tg_screen.is_live)
        printf("\033[m\033[?25h\033[?1049l");
    fflush(stdout);
    if (tg_screen.has_keys)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &tg_screen.modes);
}

/* piece: tg_screen_catch tg_screen_note_signal */
static void tg_screen_note_signal(int number)
{
    tg_screen_signal = number;
    signal(number, tg_screen_note_signal);
}

/* Gives the signals that would end or stop the program to `handler`, unless they are ignored. */
static void tg_screen_catch(void (*handler)(int))
{
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    size_t i;
    for (i = 0; i < sizeof numbers / sizeof numbers[0]; i++)
        if (signal(numbers[i], handler) == SIG_IGN)
            signal(numbers[i], SIG_IGN);
}

/* piece: tg_screen_open */
/* Leaves the screen as it is after the machine is switched on and cleared. */
static void tg_screen_open(void)
{
    memset(tg_c64_memory + 0x0400, ' ', TG_CELLS);
    memset(tg_c64_memory + 0xD800, 14, TG_CELLS);
    tg_c64_memory[0xD011] = 0x1B;
    tg_c64_memory[0xD016] = 0xC8;
    tg_c64_memory[0xD018] = 0x15;
    tg_c64_memory[0xD020] = 14;
    tg_c64_memory[0xD021] = 6;
    tg_c64_memory[0xDC00] = 0x7F;
    tg_c64_memory[0xDD00] = 0x97;
    tg_screen.is_open = true;
    tg_screen.is_live = isatty(STDOUT_FILENO) != 0;
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    tg_screen_catch(tg_screen_note_signal);
    tg_screen_take_terminal();
}

/* piece: tg_screen_close */
/* Prints the last picture as ordinary lines, so that it stays. */
static void tg_screen_close(void)
{
    unsigned colours = 0x100;
    int at;
    if (!tg_screen.is_open)
        return;
    tg_screen.is_open = false;
    tg_screen_leave_terminal();
    for (at = 0; at < TG_CELLS; at++) {
        if (tg_screen.is_live)
            tg_screen_put_colours(tg_screen_cell(at), &colours);
        tg_screen_put_cell(tg_screen_cell(at));
        if (at % TG_COLUMNS == TG_COLUMNS - 1) {
            printf("%s\n", tg_screen.is_live ? "\033[m" : "");
            colours = 0x100;
        }
    }
    fflush(stdout);
    tg_screen_catch(SIG_DFL);
}

/* piece: tg_screen_read_keys */
/* Takes the next key from what was typed. An arrow or F1 to F4 comes as an escape sequence, and
   is given as its last letter with the top bit set. */
static unsigned tg_screen_next_typed(void)
{
    const char *typed = tg_screen.typed;
    unsigned key = (unsigned char)typed[0];
    size_t length = 1;
    if (key == 033 && tg_screen.typed_count > 2 && (typed[1] == '[' || typed[1] == 'O')) {
        for (length = 3; length < tg_screen.typed_count && typed[length - 1] < '@';)
            length++;
        key = (unsigned char)typed[length - 1] | 0x80u;
    } else if (key >= 0x80) {
        key = 0x80;
    }
    tg_screen.typed_count -= length;
    memmove(tg_screen.typed, typed + length, tg_screen.typed_count);
    return key;
}

/* Holds a key down, and adds it to the system's buffer. The arrows and the space bar also work the
   joystick. */
static void tg_screen_press(unsigned key)
{
    /* By code, the keys alone and then with Shift. A ~ stands where the terminal has none. */
    static const char keys[] = "\177\n\303\323\320\321\322\302"
                               "3wa4zse~5rd6cftx7yg8bhuv9ij0mkon+pl-.:@,\\*;\310~=^/1_~2 ~q\033"
                               "~~\304~~~~\301"
                               "#WA$ZSE~%RD&CFTX'YG(BHUV)IJ~MKON~PL~>[~<~~]~~~~?!~~\"~~Q";
    static const uint8_t controls[] = {20, 13, 29, 136, 133, 134, 135, 17};
    static const char switches[] = "\301\302\304\303 ";
    const char *found = key != 0 && key != '~' ? strchr(keys, (int)key) : NULL;
    const char *closed = strchr(switches, (int)key);
    unsigned code, shift, petscii = key;
    if (!found)
        return;
    code = (unsigned)(found - keys) % 64;
    shift = (unsigned)(found - keys) / 64;
    if (code < 8)
        petscii = controls[code] + 128 * shift;
    else if ((key | 32) >= 'a' && (key | 32) <= 'z')
        petscii = (key & ~32u) + 128 * shift;
    else if (code == 51 || code == 63)
        petscii = code == 51 ? 19 : 3;
    tg_c64.key = (uint8_t)(code + 1);
    tg_c64.joystick = (uint8_t)(closed ? 1 << (closed - switches) : 0);
    tg_c64_memory[0x028D] = (uint8_t)shift;
    if (tg_c64_memory[0xC6] < 10)
        tg_c64_memory[0x0277 + tg_c64_memory[0xC6]++] = (uint8_t)petscii;
}

/* A terminal tells of no release. So a key goes down and comes up again, each for long enough that
   the program sees it, and sooner while more are waiting. */
static void tg_screen_read_keys(void)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    size_t room = sizeof tg_screen.typed - tg_screen.typed_count;
    uint32_t lasted = (tg_c64.cycles - tg_screen.key_at) / TG_CYCLES_PER_MS;
    uint32_t needed = !tg_c64.key ? 5 : tg_screen.typed_count > 0 ? 15 : 80;
    if (room > 0 && poll(&input, 1, 0) > 0) {
        ssize_t count = read(STDIN_FILENO, tg_screen.typed + tg_screen.typed_count, room);
        tg_screen.typed_count += count > 0 ? (size_t)count : 0;
    }
    if (lasted < (tg_c64.saw_input ? needed : 250) || (!tg_c64.key && tg_screen.typed_count == 0))
        return;
    if (tg_c64.key)
        tg_c64.key = tg_c64.joystick = tg_c64_memory[0x028D] = 0;
    else
        tg_screen_press(tg_screen_next_typed());
    tg_c64.saw_input = false;
    tg_screen.key_at = tg_c64.cycles;
}

/* piece: tg_screen_spend */
/* Sleeps until the machine would have come this far. Time that was lost is not made up for. */
static void tg_screen_wait(uint32_t cycles)
{
    struct timeval time_of_day;
    double now;
    gettimeofday(&time_of_day, NULL);
    now = (double)time_of_day.tv_sec * 1000 + (double)time_of_day.tv_usec / 1000;
    tg_screen.due += (double)cycles / TG_CYCLES_PER_MS;
    if (tg_screen.due < now - 100 || tg_screen.due > now + 100)
        tg_screen.due = now;
    else if (tg_screen.due >= now + 1)
        poll(NULL, 0, (int)(tg_screen.due - now));
}

/* Puts the terminal back, and lets the signal take its course. Only a stop is returned from. */
static void tg_screen_obey(int number)
{
    tg_screen_signal = 0;
    if (number == SIGTSTP)
        tg_screen_leave_terminal();
    else
        tg_screen_close();
    signal(number, SIG_DFL);
    raise(number);
    signal(number, tg_screen_note_signal);
    tg_screen_take_terminal();
}

static void tg_screen_pause(void)
{
    if (tg_screen_signal)
        tg_screen_obey(tg_screen_signal);
    tg_screen_read_keys();
    if (tg_screen.is_live && tg_c64.cycles - tg_screen.drawn_at >= 20 * TG_CYCLES_PER_MS) {
        tg_screen_draw();
        tg_screen.drawn_at = tg_c64.cycles;
    }
    if (tg_screen.is_live)
        tg_screen_wait(tg_c64.cycles - tg_screen.paused_at);
    tg_screen.paused_at = tg_c64.cycles;
}

/* Each block of the program calls this with the time that it would take on the machine. */
static void tg_screen_spend(unsigned cycles)
{
    tg_c64_spend(cycles);
    if (tg_c64.cycles - tg_screen.paused_at >= 4 * TG_CYCLES_PER_MS)
        tg_screen_pause();
}
