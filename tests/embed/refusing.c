/* Runs any script's top level as a library, behaving as the program would. Given two numbers, it
   then refuses each allocation in turn: alone, and with all that follow.

   The script is run again for each, so the work grows with the square of their count. The first
   number is how many allocations may be repeated like that. The later ones are refused in copies
   of the process: all if there are no more than the second number, and else a few. That number is 0
   for a script that opens files, which the copies would share. */
#include "script.h"

#include "ledger.h"

#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* After a refusal, each `drop` still runs, and may print or be refused in its turn. */
#ifndef HAS_RESOURCES
#define HAS_RESOURCES 0
#endif
/* It looks at the world outside, and so need not do the same each time. */
#ifndef VARIES
#define VARIES 0
#endif

enum { MOST_DESCRIPTORS = 32, MOST_RESOURCES = 4096, SAMPLED_COPIES = 20 };

typedef struct {
    char *bytes;
    size_t length;
} Text;

static script_state state;
static Ledger ledger;
static Text output;
static size_t repeated;
static tg_status usual;
static unsigned long tried, next_copy = ULONG_MAX, stride;

/* A script may have each of its resources counted, by declaring these two. */
static bool is_alive[MOST_RESOURCES];
static int32_t births, deaths;
int32_t born(void);
void died(int32_t id);

int32_t born(void)
{
    REQUIRE(births + 1 < MOST_RESOURCES);
    is_alive[++births] = true;
    return births;
}

void died(int32_t id)
{
    REQUIRE(id > 0 && id <= births && is_alive[id]);
    is_alive[id] = false;
    deaths++;
}

static void record(void *user, const char *bytes, size_t count)
{
    (void)user;
    output.bytes = (char *)realloc(output.bytes, output.length + count + 1);
    REQUIRE(output.bytes != NULL);
    memcpy(output.bytes + output.length, bytes, count);
    output.length += count;
    fwrite(bytes, 1, count, stdout);
}

static void compare(void *user, const char *bytes, size_t count)
{
    (void)user;
    if (VARIES ||
        (HAS_RESOURCES && ledger.first_refused && ledger.requests >= ledger.first_refused))
        return;
    REQUIRE(count <= output.length - repeated);
    REQUIRE(memcmp(output.bytes + repeated, bytes, count) == 0);
    repeated += count;
}

static int open_descriptors(void)
{
    int count = 0;
    for (int descriptor = 0; VARIES && descriptor < MOST_DESCRIPTORS; descriptor++)
        count += fcntl(descriptor, F_GETFD) >= 0;
    return count;
}

/* Each run has the whole input, and an empty folder. */
static void prepare_world(void)
{
    static char folder[32];
    if (!VARIES)
        return;
    rewind(stdin);
    REQUIRE(!*folder || chdir("..") == 0);
    sprintf(folder, "run-%lu", tried);
    REQUIRE(mkdir(folder, S_IRWXU) == 0 && chdir(folder) == 0);
}

static void finish(int descriptors)
{
    script_deinit(&state);
    REQUIRE(ledger.blocks == 0);
    REQUIRE(births == deaths);
    REQUIRE(open_descriptors() == descriptors);
    REQUIRE(!VARIES || waitpid(-1, NULL, WNOHANG) < 0);
    births = deaths = 0;
}

static void note_refusal(unsigned long first, unsigned long last)
{
    ledger.first_refused = first;
    ledger.last_refused = last;
    printf("\nrefusing %lu%s\n", first, last > first ? " and the rest" : "");
    fflush(stdout);
}

/* Tells whether this is the copy. */
static bool refuse_in_copy(unsigned long first, unsigned long last)
{
    int status;
    pid_t copy = fork();
    if (copy == 0) {
        next_copy = ULONG_MAX;
        note_refusal(first, last);
        return true;
    }
    REQUIRE(copy > 0 && waitpid(copy, &status, 0) == copy && status == 0);
    tried++;
    return false;
}

static void *resize(void *user, void *block, size_t old_size, size_t new_size)
{
    unsigned long nth = ledger.requests + 1;
    if (new_size > 0 && nth == next_copy && !refuse_in_copy(nth, nth) &&
        !refuse_in_copy(nth, ULONG_MAX))
        next_copy += stride;
    return ledger_resize(user, block, old_size, new_size);
}

/* A work list can do without the memory that it asks for, so a run may outlast a refusal. */
static void run_again(unsigned long first, unsigned long last)
{
    tg_host host = ledger_open(&ledger);
    host.resize = resize;
    host.write = compare;
    repeated = 0;
    tried += first > 0;
    note_refusal(first, last);
    prepare_world();
    int descriptors = open_descriptors();
    tg_status status = script_init(&state, &host);
    if (status == TG_NO_MEMORY)
        REQUIRE(strstr(script_error(&state), ": out of memory") != NULL);
    else if (!HAS_RESOURCES)
        REQUIRE(status == usual && (VARIES || repeated == output.length));
    finish(descriptors);
    REQUIRE(VARIES || ledger.requests >= first);
}

static void refuse_each(unsigned long effort, unsigned long copies)
{
    unsigned long count = ledger.requests, nth = 1;
    for (unsigned long spent = 0; nth <= count && spent < effort; spent += nth++) {
        run_again(nth, nth);
        run_again(nth, ULONG_MAX);
    }
    if (nth <= count && copies > 0) {
        pid_t original = getpid();
        next_copy = nth;
        stride = count <= copies ? 1 : count / SAMPLED_COPIES + 1;
        run_again(0, 0);
        if (getpid() != original)
            _exit(0);
    }
    for (; nth <= count && copies == 0; nth *= 4) {
        run_again(nth, nth);
        run_again(nth, ULONG_MAX);
    }
    printf("\nrefused %lu of %lu\n", tried / 2, count);
}

static int report_as_program(tg_status status)
{
    const char *error = script_error(&state), *message = strstr(error, ": ");
    REQUIRE((status == TG_OK) == (message == NULL));
    if (message)
        fprintf(stderr, "%.*s: runtime error%s\n", (int)(message - error), error, message);
    return message ? 70 : 0;
}

int main(int count, char **arguments)
{
    tg_host host = ledger_open(&ledger);
    host.write = record;
    int descriptors = open_descriptors();
    usual = script_init(&state, &host);
    int exit_status = report_as_program(usual);
    finish(descriptors);
    if (count == 3)
        refuse_each(strtoul(arguments[1], NULL, 10), strtoul(arguments[2], NULL, 10));
    free(output.bytes);
    return count == 3 ? 0 : exit_status;
}
