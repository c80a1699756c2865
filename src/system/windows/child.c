/* Runs another program to its end. It and all that it starts are in a job, which can be ended as a
   whole. */
#include "system/windows/win32.h"

#include "system/child.h"
#include "system/files.h"
#include "system/interrupt.h"

#include <errno.h>
#include <io.h>

enum { WATCH_MILLISECONDS = 50, GRACE_MILLISECONDS = 1000 };

static void set_job_flags(HANDLE job, DWORD flags)
{
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = flags};
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
}

HANDLE win32_open_job(void)
{
    HANDLE job = CreateJobObjectW(NULL, NULL);
    set_job_flags(job, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_BREAKAWAY_OK |
                           JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION);
    return job;
}

void win32_leave_job(HANDLE job)
{
    set_job_flags(job, JOB_OBJECT_LIMIT_BREAKAWAY_OK);
    CloseHandle(job);
}

/* Their files cannot be removed until they have gone. */
static void end_job(HANDLE job)
{
    TerminateJobObject(job, STATUS_CONTROL_C_EXIT);
    JOBOBJECT_BASIC_ACCOUNTING_INFORMATION counts;
    for (int waited = 0; waited < GRACE_MILLISECONDS; waited += WATCH_MILLISECONDS) {
        if (!QueryInformationJobObject(job, JobObjectBasicAccountingInformation, &counts,
                                       sizeof counts, NULL) ||
            counts.ActiveProcesses == 0)
            return;
        Sleep(WATCH_MILLISECONDS);
    }
}

static HANDLE inheritable(HANDLE handle)
{
    HANDLE self = GetCurrentProcess(), copy = NULL;
    if (handle != INVALID_HANDLE_VALUE)
        DuplicateHandle(self, handle, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
    return copy;
}

HANDLE win32_start(HANDLE job, const char *path, char **arguments, const HANDLE streams[3])
{
    Arena arena = {0};
    STARTUPINFOW startup = {.cb = sizeof startup,
                            .dwFlags = STARTF_USESTDHANDLES,
                            .hStdInput = inheritable(streams[SYSTEM_INPUT]),
                            .hStdOutput = inheritable(streams[SYSTEM_OUTPUT]),
                            .hStdError = inheritable(streams[SYSTEM_ERRORS])};
    /* Under an editor we have no console, and one would open for the child. */
    DWORD flags = CREATE_SUSPENDED | (GetConsoleCP() ? 0 : CREATE_NO_WINDOW);
    PROCESS_INFORMATION child;
    bool is_started =
        win32_check(CreateProcessW(win32_path(path).text, win32_command_line(&arena, arguments),
                                   NULL, NULL, TRUE, flags, NULL, NULL, &startup, &child));
    CloseHandle(startup.hStdInput);
    CloseHandle(startup.hStdOutput);
    CloseHandle(startup.hStdError);
    arena_release(&arena);
    if (!is_started)
        return NULL;
    AssignProcessToJobObject(job, child.hProcess);
    ResumeThread(child.hThread);
    CloseHandle(child.hThread);
    return child.hProcess;
}

/* NULL means that errno says why. */
static HANDLE start(HANDLE job, const char *path, char **arguments, ChildFiles files)
{
    int input = system_open(files.input, OPEN_READ);
    int errors = files.errors ? system_open(files.errors, OPEN_REPLACE) : _dup(SYSTEM_ERRORS);
    int output = files.output ? system_open(files.output, OPEN_REPLACE) : _dup(errors);
    HANDLE process = NULL;
    if (input >= 0 && output >= 0 && errors >= 0) {
        HANDLE streams[] = {(HANDLE)_get_osfhandle(input), (HANDLE)_get_osfhandle(output),
                            (HANDLE)_get_osfhandle(errors)};
        process = win32_start(job, path, arguments, streams);
    }
    int cause = errno, opened[] = {input, output, errors};
    for (size_t i = 0; i < COUNT_OF(opened); i++)
        if (opened[i] >= 0)
            system_close(opened[i]);
    errno = cause;
    return process;
}

static int reap(HANDLE process)
{
    DWORD status = 1;
    WaitForSingleObject(process, GRACE_MILLISECONDS);
    GetExitCodeProcess(process, &status);
    CloseHandle(process);
    return (int)status;
}

int child_run(const char *path, char **arguments, ChildFiles files, int *status)
{
    ULONGLONG started = GetTickCount64();
    HANDLE job = win32_open_job(), process = start(job, path, arguments, files);
    int error = process ? 0 : errno;
    while (!error && WaitForSingleObject(process, WATCH_MILLISECONDS) == WAIT_TIMEOUT) {
        unsigned seconds = (unsigned)((GetTickCount64() - started) / 1000);
        error = interrupt_is_pending() ? EINTR : child_limit_passed(&files, seconds);
    }
    if (error)
        end_job(job);
    if (process)
        *status = reap(process);
    win32_leave_job(job);
    return error;
}

typedef struct {
    DWORD count;
    HANDLE processes[MAXIMUM_WAIT_OBJECTS];
    ChildJob *jobs[MAXIMUM_WAIT_OBJECTS];
} Running;

/* Waits a little for one of them to end, and gives its status; or 0. */
static int wait_for_job(Running *running)
{
    DWORD at =
        WaitForMultipleObjects(running->count, running->processes, FALSE, WATCH_MILLISECONDS);
    if (at >= running->count)
        return 0;
    int status = reap(running->processes[at]);
    running->jobs[at]->has_succeeded = status == 0;
    running->count--;
    running->processes[at] = running->processes[running->count];
    running->jobs[at] = running->jobs[running->count];
    return status;
}

int child_run_all(const char *path, ChildJobs *jobs, unsigned at_once, int *status)
{
    HANDLE group = win32_open_job();
    Running running = {0};
    int error = 0;
    *status = 0;
    for (uint32_t next = 0; (next < jobs->count || running.count > 0) && !error && !*status;) {
        if (interrupt_is_pending()) {
            error = EINTR;
        } else if (next == jobs->count || running.count >= min(at_once, MAXIMUM_WAIT_OBJECTS)) {
            *status = wait_for_job(&running);
        } else {
            ChildJob *job = &jobs->items[next++];
            HANDLE process =
                start(group, path, job->arguments,
                      (ChildFiles){.input = SYSTEM_NULL_DEVICE, .errors = job->errors});
            error = process ? 0 : errno;
            running.jobs[running.count] = job;
            running.processes[running.count] = process;
            running.count += process != NULL;
        }
    }
    if (running.count > 0)
        end_job(group);
    while (running.count > 0)
        reap(running.processes[--running.count]);
    win32_leave_job(group);
    return error;
}

/* An exception that nothing handles becomes the status. */
const char *child_stop_cause(int status)
{
    switch ((DWORD)status) {
    case STATUS_ACCESS_VIOLATION:
        return "Access violation";
    case STATUS_STACK_OVERFLOW:
        return "Stack overflow";
    case STATUS_ILLEGAL_INSTRUCTION:
        return "Illegal instruction";
    case STATUS_DLL_NOT_FOUND:
        return "A DLL is missing";
    case STATUS_CONTROL_C_EXIT:
        return "Interrupt";
    default:
        return (DWORD)status >> 28 == 0xC ? "Unhandled exception" : NULL;
    }
}

int child_exit_status(int status)
{
    return status;
}
