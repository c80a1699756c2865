/* Child processes and their pipes, for the module `process`. A handle is a descriptor or a HANDLE,
   and -1 is none. Nothing waits on one pipe alone, so a child is never left stuck on another. */

/* piece: tg_os_pipe */
#ifdef _WIN32
struct _SECURITY_ATTRIBUTES;
TG_IMPORT int __stdcall CreatePipe(void **, void **, struct _SECURITY_ATTRIBUTES *, unsigned long);
TG_IMPORT int __stdcall SetHandleInformation(void *, unsigned long, unsigned long);
TG_IMPORT int __stdcall SetNamedPipeHandleState(void *, unsigned long *, unsigned long *,
                                                unsigned long *);
#endif

/* Our end never blocks. We write to it if `is_input`, and else read. */
TG_MAYBE_UNUSED static tg_cause tg_os_pipe(bool is_input, int64_t *ours, int64_t *theirs)
{
#ifdef _WIN32
    void *ends[2];
    unsigned long no_wait = 1;
    if (!CreatePipe(&ends[0], &ends[1], NULL, 1 << 20))
        return tg_os_last_cause();
    SetHandleInformation(ends[!is_input], 1, 1);
    if (is_input)
        SetNamedPipeHandleState(ends[1], &no_wait, NULL, NULL);
    *ours = (intptr_t)ends[is_input];
    *theirs = (intptr_t)ends[!is_input];
    return 0;
#else
    int ends[2];
    tg_cause cause;
    if (pipe(ends) != 0)
        return errno;
    /* They must keep clear of the standard streams, even of one that is closed. */
    *ours = fcntl(ends[is_input], F_DUPFD_CLOEXEC, 3);
    *theirs = fcntl(ends[!is_input], F_DUPFD_CLOEXEC, 3);
    cause = tg_os_outcome(*ours < 0 || *theirs < 0 ? -1 : fcntl((int)*ours, F_SETFL, O_NONBLOCK));
    close(ends[0]);
    close(ends[1]);
    return cause;
#endif
}

/* piece: tg_os_drain */
#ifdef _WIN32
struct _OVERLAPPED;
TG_IMPORT int __stdcall PeekNamedPipe(void *, void *, unsigned long, unsigned long *,
                                      unsigned long *, unsigned long *);
TG_IMPORT int __stdcall ReadFile(void *, void *, unsigned long, unsigned long *,
                                 struct _OVERLAPPED *);
#endif

/* Adds what is at hand to the room that `s` has. False at the pipe's end. */
TG_HOST static bool tg_os_drain(int64_t end, tg_string *s)
{
    const size_t room = (size_t)(s->cap - s->len);
    const unsigned most = room < 1 << 20 ? (unsigned)room : 1 << 20;
#ifdef _WIN32
    void *handle = (void *)(intptr_t)end;
    unsigned long count = 0;
    bool is_open = PeekNamedPipe(handle, NULL, 0, NULL, &count, NULL) &&
                   (count == 0 || ReadFile(handle, tg_string_end(s), most, &count, NULL));
#else
    ssize_t count = read((int)end, tg_string_end(s), most);
    bool is_open = count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));
#endif
    if (is_open && count > 0)
        s->len = (tg_int)(s->len + (tg_int)count);
    return is_open;
}

/* piece: tg_os_feed */
#ifdef _WIN32
struct _OVERLAPPED;
TG_IMPORT int __stdcall WriteFile(void *, const void *, unsigned long, unsigned long *,
                                  struct _OVERLAPPED *);
#endif

/* How many bytes the pipe took. The caller keeps its other end open, so there is no SIGPIPE. */
TG_HOST static tg_int tg_os_feed(int64_t end, const char *bytes, tg_int len)
{
    const unsigned most = (size_t)len < 1 << 16 ? (unsigned)len : 1 << 16;
#ifdef _WIN32
    unsigned long count = 0;
    return WriteFile((void *)(intptr_t)end, bytes, most, &count, NULL) ? (tg_int)count : 0;
#else
    ssize_t count = write((int)end, bytes, most);
    return count > 0 ? (tg_int)count : 0;
#endif
}

/* piece: tg_os_await */
#ifdef _WIN32
TG_IMPORT void __stdcall Sleep(unsigned long);
#else
#include <poll.h>
#endif

/* Waits until a pipe may be ready, for some milliseconds at most. Windows cannot wait on pipes. */
TG_HOST static void tg_os_await(int64_t input, int64_t output, int64_t errors, int32_t most)
{
#ifdef _WIN32
    (void)input;
    (void)output;
    (void)errors;
    Sleep((unsigned long)most);
#else
    struct pollfd ends[3] = {{0, POLLOUT, 0}, {0, POLLIN, 0}, {0, POLLIN, 0}};
    ends[0].fd = (int)input;
    ends[1].fd = (int)output;
    ends[2].fd = (int)errors;
    poll(ends, 3, most);
#endif
}

/* piece: tg_os_environment */
#ifdef _WIN32
#define tg_os_environment() (_wgetenv(L"PATH"), _wenviron) /* The first look-up fills it. */
#else
#ifdef __cplusplus
extern "C" char **environ;
#else
extern char **environ;
#endif
#define tg_os_environment() environ
#endif

/* piece: tg_os_variable */
/* Adds "NAME=value", or nothing if `i` is the number of variables. */
static FLAG tg_os_variable(CX_PARAMETER tg_string *s, tg_int i, tg_cause *cause, const char *at)
{
    tg_os_char **all = tg_os_environment();
    *cause = all && all[i] ? 0 : ENOENT;
    if (*cause == 0)
        TAIL_CALL tg_os_decode(CX s, all[i], at);
    END_IN_SUCCESS
}

/* piece: tg_os_in_child */
#ifndef _WIN32
/* What a new process does before it becomes another program; or NULL. */
static void (*tg_os_in_child)(void);
#endif

/* piece: tg_os_spawn */
/* The texts are the system's. Each word of `command` and of `variables` ends in a NUL, but on
   Windows the command is one line. With no variables, no folder or no handle, the child has ours.
 */
#ifdef _WIN32
struct _SECURITY_ATTRIBUTES;
struct _STARTUPINFOW;
struct _PROCESS_INFORMATION;
TG_IMPORT int __stdcall CreateProcessW(const wchar_t *, wchar_t *, struct _SECURITY_ATTRIBUTES *,
                                       struct _SECURITY_ATTRIBUTES *, int, unsigned long, void *,
                                       const wchar_t *, struct _STARTUPINFOW *,
                                       struct _PROCESS_INFORMATION *);
TG_IMPORT void *__stdcall GetStdHandle(unsigned long);

static tg_cause tg_os_spawn(tg_string *command, tg_string *variables, const char *folder,
                            tg_int folder_len, int64_t input, int64_t output, int64_t errors,
                            int64_t *child)
{
    enum { GIVES_STREAMS = 0x100, WIDE_VARIABLES = 0x400 };
    struct {
        unsigned long size;
        void *names[3];
        unsigned long window[7], flags;
        unsigned short reserved[2];
        void *unused, *streams[3];
    } start;
    struct {
        void *process, *thread;
        unsigned long numbers[2];
    } started;
    memset(&start, 0, sizeof start);
    start.size = sizeof start;
    start.flags = GIVES_STREAMS;
    start.streams[0] = input != -1 ? (void *)(intptr_t)input : GetStdHandle(0ul - 10);
    start.streams[1] = output != -1 ? (void *)(intptr_t)output : GetStdHandle(0ul - 11);
    start.streams[2] = errors != -1 ? (void *)(intptr_t)errors : GetStdHandle(0ul - 12);
    fflush(NULL);
    if (!CreateProcessW(NULL, (wchar_t *)(uintptr_t)command->data, NULL, NULL, 1, WIDE_VARIABLES,
                        variables->len > 0 ? (char *)variables->data : NULL,
                        folder_len > 0 ? tg_os_text(folder, folder_len) : NULL,
                        (struct _STARTUPINFOW *)(void *)&start,
                        (struct _PROCESS_INFORMATION *)(void *)&started))
        return tg_os_last_cause();
    tg_os_close_handle(started.thread);
    *child = (intptr_t)started.process;
    return 0;
}
#else
#include <sys/wait.h>

/* For the caller to free. NULL means that memory is short. */
static char **tg_os_words(const tg_string *text)
{
    size_t count = 0;
    tg_int i;
    char **words;
    for (i = 0; i < text->len; i++)
        count += text->data[i] == '\0';
    words = (char **)calloc(count + 1, sizeof *words);
    for (i = 0, count = 0; words && i < text->len; i++)
        if (i == 0 || text->data[i - 1] == '\0')
            words[count++] = (char *)text->data + i;
    return words;
}

/* Returns only if it fails. */
static void tg_os_become(char **command, char **variables, const char *folder, const int *streams)
{
    int i;
    if (tg_os_in_child)
        tg_os_in_child();
    for (i = 0; i < 3; i++)
        if (streams[i] >= 0 && dup2(streams[i], i) < 0)
            return;
    if (*variables)
        tg_os_environment() = variables;
    if (*command && (!folder || chdir(folder) == 0))
        execvp(*command, command);
}

static tg_cause tg_os_spawn(tg_string *command, tg_string *variables, const char *folder,
                            tg_int folder_len, int64_t input, int64_t output, int64_t errors,
                            int64_t *child)
{
    char **words = tg_os_words(command), **settings = tg_os_words(variables);
    /* The child says here why it could not start. Starting closes the pipe. */
    int64_t report = -1, complaint = -1;
    tg_cause cause = words && settings ? tg_os_pipe(false, &report, &complaint) : ENOMEM;
    pid_t pid = -1;
    fflush(NULL);
    if (cause == 0)
        cause = tg_os_outcome(pid = fork());
    if (pid == 0) {
        int streams[3];
        streams[0] = (int)input;
        streams[1] = (int)output;
        streams[2] = (int)errors;
        tg_os_become(words, settings, folder_len > 0 ? folder : NULL, streams);
        cause = errno;
        _exit(write((int)complaint, &cause, sizeof cause) < 0 ? 126 : 127);
    }
    tg_os_close_handle(complaint);
    if (pid > 0) {
        fcntl((int)report, F_SETFL, 0);
        while (read((int)report, &cause, sizeof cause) < 0 && errno == EINTR)
            continue;
        *child = pid;
    }
    tg_os_close_handle(report);
    free(words);
    free(settings);
    return cause;
}
#endif

/* piece: tg_os_reap */
#ifdef _WIN32
TG_IMPORT unsigned long __stdcall WaitForSingleObject(void *, unsigned long);
TG_IMPORT int __stdcall GetExitCodeProcess(void *, unsigned long *);
#else
#include <sys/wait.h>
#endif

/* Whether the child has ended, which also ends its handle. A signal counts 128 more than its
   number, and a status that the system has thrown away is -1. */
TG_HOST static bool tg_os_reap(int64_t child, bool waits, int32_t *status)
{
#ifdef _WIN32
    unsigned long code = 0ul - 1;
    if (WaitForSingleObject((void *)(intptr_t)child, waits ? 0ul - 1 : 0) != 0)
        return false;
    GetExitCodeProcess((void *)(intptr_t)child, &code);
    tg_os_close_handle(child);
    *status = (int32_t)code;
    return true;
#else
    int how = 0;
    pid_t ended;
    do
        ended = waitpid((pid_t)child, &how, waits ? 0 : WNOHANG);
    while (ended < 0 && errno == EINTR);
    *status = ended <= 0 ? -1 : WIFEXITED(how) ? WEXITSTATUS(how) : 128 + WTERMSIG(how);
    return ended != 0;
#endif
}

/* piece: tg_os_kill */
#ifdef _WIN32
TG_IMPORT int __stdcall TerminateProcess(void *, unsigned);
#define tg_os_kill(child) ((void)TerminateProcess((void *)(intptr_t)(child), 1))
#else
#include <signal.h>
#define tg_os_kill(child) TG_HOST((void)kill((pid_t)(child), SIGKILL))
#endif
