/* Puts off Ctrl-C and its kin. The console gives them to our children too, and calls the handler on
   a thread of its own. */
#include "system/windows/win32.h"

#include "system/interrupt.h"

#include <stdatomic.h>

/* How long the main thread gets to clear up when the window closes, which cannot be put off. */
enum { GRACE_MILLISECONDS = 4000 };

static unsigned depth;
static atomic_bool pending;

static BOOL WINAPI note(DWORD event)
{
    pending = true;
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(GRACE_MILLISECONDS);
    return TRUE;
}

void interrupt_hold(void)
{
    if (depth++ == 0)
        SetConsoleCtrlHandler(note, TRUE);
}

void interrupt_release(void)
{
    if (--depth)
        return;
    if (pending) {
        win32_restore_console();
        ExitProcess(STATUS_CONTROL_C_EXIT);
    }
    SetConsoleCtrlHandler(note, FALSE);
}

bool interrupt_is_pending(void)
{
    return pending;
}
