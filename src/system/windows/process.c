/* This process on Windows. */
#include "system/windows/win32.h"

#include "system/files.h"
#include "system/interrupt.h"
#include "system/memory.h"
#include "system/process.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <stdlib.h>

/* The C library's own reading of the command line. No header declares it. */
int __wgetmainargs(int *argc, wchar_t ***argv, wchar_t ***variables, int expands, int *new_mode);

/* What is read at the start stays for as long as the process. */
static Arena lasting;
static char **variables;
static const char *scratch_home;
static UINT code_page;

static char **narrow_all(wchar_t **words)
{
    size_t count = 0;
    while (words[count])
        count++;
    char **narrow = ARENA_ARRAY(&lasting, char *, count + 1);
    for (size_t i = 0; i < count; i++)
        narrow[i] = win32_narrow(&lasting, words[i]);
    return narrow;
}

void win32_restore_console(void)
{
    if (code_page)
        SetConsoleOutputCP(code_page);
}

static BOOL WINAPI before_ending(DWORD event)
{
    (void)event;
    win32_restore_console();
    return FALSE;
}

static void prepare_streams(void)
{
    for (int file = SYSTEM_INPUT; file <= SYSTEM_ERRORS; file++) {
        _setmode(file, _O_BINARY);
        SetHandleInformation((HANDLE)_get_osfhandle(file), HANDLE_FLAG_INHERIT, 0);
    }
    setvbuf(stderr, NULL, _IONBF, 0);
    if (!system_is_terminal(SYSTEM_OUTPUT) && !system_is_terminal(SYSTEM_ERRORS))
        return;
    code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    SetConsoleCtrlHandler(before_ending, TRUE);
    atexit(win32_restore_console);
}

void system_start(int *argc, char ***argv)
{
    wchar_t **wide_arguments, **wide_variables;
    if (__wgetmainargs(argc, &wide_arguments, &wide_variables, 0, &(int){0}) < 0)
        abort();
    *argv = narrow_all(wide_arguments);
    variables = narrow_all(wide_variables);
    WidePath folder = {L".\\"};
    GetTempPathW(LONGEST_PATH, folder.text);
    const char *name = system_use_slashes(win32_narrow(&lasting, folder.text));
    scratch_home = arena_text(&lasting, name, strlen(name) - 1);
    prepare_streams();
}

const char *system_variable(const char *name)
{
    size_t length = strlen(name);
    for (char **variable = variables; *variable; variable++)
        if (_strnicmp(*variable, name, length) == 0 && (*variable)[length] == '=')
            return *variable + length + 1;
    return NULL;
}

char **system_variables(void)
{
    return variables;
}

void system_pass_variable(const char *name, const char *value)
{
    SetEnvironmentVariableW(win32_wide(&lasting, name), value ? win32_wide(&lasting, value) : NULL);
}

const char *system_own_path(Arena *arena)
{
    WidePath path;
    return GetModuleFileNameW(NULL, path.text, LONGEST_PATH) ? win32_narrow(arena, path.text) : "";
}

const char *system_cache_home(Arena *arena)
{
    const char *home = system_variable("LOCALAPPDATA");
    if (!home || !system_is_absolute(home))
        return NULL;
    return system_use_slashes(arena_text(arena, home, strlen(home)));
}

const char *system_scratch_home(void)
{
    return scratch_home;
}

unsigned system_processors(void)
{
    SYSTEM_INFO info;
    GetSystemInfo(&info);
    return info.dwNumberOfProcessors;
}

bool system_has_colours(void)
{
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/* Large pages need a privilege here. */
void system_prefer_huge_pages(void *start, size_t length)
{
    (void)start, (void)length;
}

SystemTask *system_prepare_pages(void *start, size_t length)
{
    (void)start, (void)length;
    return NULL;
}

void system_await(SystemTask *task)
{
    (void)task;
}

typedef struct {
    void *(*work)(void *);
    void *argument;
} Call;

static unsigned __stdcall make_call(void *argument)
{
    const Call *call = argument;
    call->work(call->argument);
    return 0;
}

bool system_run_on_stack(void *(*work)(void *), void *argument, size_t bytes)
{
    Call call = {work, argument};
    HANDLE thread = (HANDLE)_beginthreadex(NULL, (unsigned)bytes, make_call, &call,
                                           STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (!thread)
        return false;
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
    return true;
}

/* A program's file says how much stack it gets. */
void system_raise_stack_limit(size_t bytes)
{
    (void)bytes;
}

static int private_copy(int file)
{
    int copy = _dup(file);
    if (copy >= 0)
        SetHandleInformation((HANDLE)_get_osfhandle(copy), HANDLE_FLAG_INHERIT, 0);
    return copy;
}

bool system_take_streams(int *input, int *output)
{
    *input = private_copy(SYSTEM_INPUT);
    *output = private_copy(SYSTEM_OUTPUT);
    int empty = system_open(SYSTEM_NULL_DEVICE, OPEN_READ);
    bool is_taken = *input >= 0 && *output >= 0 && empty >= 0 && _dup2(empty, SYSTEM_INPUT) == 0 &&
                    _dup2(SYSTEM_ERRORS, SYSTEM_OUTPUT) == 0;
    if (empty >= 0)
        system_close(empty);
    return is_taken;
}

/* No process can become another here, so this one waits. The program gets Ctrl-C from the console,
   and it alone decides whether that is the end. */
static bool stand_in_for(const char *path, char **arguments, DWORD *status)
{
    HANDLE streams[] = {GetStdHandle(STD_INPUT_HANDLE), GetStdHandle(STD_OUTPUT_HANDLE),
                        GetStdHandle(STD_ERROR_HANDLE)};
    HANDLE job = win32_open_job(), process = win32_start(job, path, arguments, streams);
    if (process) {
        WaitForSingleObject(process, INFINITE);
        GetExitCodeProcess(process, status);
        CloseHandle(process);
    }
    win32_leave_job(job);
    return process != NULL;
}

void system_become(const char *path, char **arguments)
{
    DWORD status = 1;
    interrupt_hold();
    if (stand_in_for(path, arguments, &status))
        exit((int)status);
    interrupt_release();
}

void system_become_once(const char *path, char **arguments)
{
    DWORD status = 1;
    bool has_run = !interrupt_is_pending() && stand_in_for(path, arguments, &status);
    int cause = errno;
    system_remove_file(path);
    if (has_run)
        exit((int)status);
    interrupt_release();
    errno = cause;
}

int system_hold_program(const char *path)
{
    (void)path;
    return -1;
}

void system_become_held(int file, char **arguments)
{
    (void)file, (void)arguments;
    errno = EBADF;
}
