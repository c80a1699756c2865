/* The files that a command writes. Each is drafted beside its place, and renamed only when all
   have been written. Devices and pipes cannot be replaced, so they are written as streams. */
#include "cli/output.h"

#include "base/text.h"
#include "cli/file.h"
#include "cli/path.h"
#include "cli/report.h"
#include "system/files.h"
#include "system/interrupt.h"

#include <errno.h>
#include <string.h>

struct Output {
    const char *path;
    const Buffer *contents;
    bool is_program;
    bool is_stream;
    bool is_spared;     /* if it already has those contents */
    const char *target; /* the path, with links followed */
    const char *draft;  /* NULL unless one is on disk */
};

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

/* An open descriptor is a stream even when a regular file is behind it. */
bool output_is_stream(const char *path)
{
    FileFacts facts;
    return is_standard_output(path) || strcmp(path, "/dev/stderr") == 0 ||
           text_starts_with(path, "/dev/fd/") || text_starts_with(path, "/proc/self/fd/") ||
           (system_facts(path, &facts) && facts.kind != FILE_IS_REGULAR);
}

void outputs_add(Outputs *outputs, Arena *arena, const char *path, const Buffer *contents,
                 bool is_program)
{
    Output *output = ARENA_NEW(arena, Output);
    *output = (Output){.path = path,
                       .contents = contents,
                       .is_program = is_program,
                       .is_stream = output_is_stream(path)};
    LIST_PUSH(arena, *outputs, output);
}

void outputs_spare_unchanged(const Outputs *outputs)
{
    FOR_EACH (Output, output, *outputs)
        output->is_spared = true;
}

static bool is_unchanged(const Output *output)
{
    Buffer old = {0};
    bool is_same = file_read_path(output->path, &old) && old.length == output->contents->length &&
                   (old.length == 0 || memcmp(old.bytes, output->contents->bytes, old.length) == 0);
    buffer_release(&old);
    return is_same;
}

static bool output_is(const Output *output, Arena *arena, const char *path)
{
    return !output->is_stream && path_same_file(arena, output->path, path);
}

bool outputs_avoid(const Outputs *outputs, Arena *arena, const Words *inputs)
{
    FOR_EACH (const Output, output, *outputs) {
        FOR_EACH (const char, input, *inputs) {
            if (output_is(output, arena, input)) {
                report_error("writing '%s' would destroy the input '%s'", output->path, input);
                return false;
            }
        }
        FOR_EACH (const Output, other, *outputs) {
            if (other != output && output_is(output, arena, other->path)) {
                report_error("two outputs would be written to '%s'", output->path);
                return false;
            }
        }
    }
    return true;
}

/* A text file keeps the permissions that it had. */
static unsigned mode_of(const Output *output)
{
    FileFacts facts;
    if (!output->is_program && system_facts(output->target, &facts))
        return facts.mode;
    return system_default_mode(output->is_program ? 0777 : 0666);
}

static bool write_draft(Output *output, Arena *arena)
{
    if (output->is_stream || (output->is_spared && is_unchanged(output)))
        return true;
    output->target = path_follow(arena, output->path);
    if (!output->target) {
        errno = ELOOP;
        return false;
    }
    if (!system_may_write(output->target) && errno == EACCES)
        return false;
    output->draft = file_draft(arena, output->target, output->contents, mode_of(output));
    return output->draft != NULL;
}

static bool write_stream(const Output *output)
{
    if (!output->is_stream)
        return true;
    if (is_standard_output(output->path))
        return file_write(SYSTEM_OUTPUT, output->contents);
    return file_write_path(output->path, OPEN_APPEND, output->contents);
}

static bool publish(Output *output)
{
    if (output->draft && !system_rename(output->draft, output->target))
        return false;
    output->draft = NULL;
    return true;
}

/* Returns the output that failed, if one does. */
static const Output *write_all(const Outputs *outputs, Arena *arena)
{
    FOR_EACH (Output, output, *outputs)
        if (!write_draft(output, arena))
            return output;
    FOR_EACH (Output, output, *outputs)
        if (!write_stream(output) || interrupt_is_pending())
            return output;
    FOR_EACH (Output, output, *outputs)
        if (!publish(output))
            return output;
    return NULL;
}

bool outputs_write(const Outputs *outputs, Arena *arena)
{
    interrupt_hold();
    const Output *failed = write_all(outputs, arena);
    if (failed && !interrupt_is_pending()) {
        const char *cause = strerror(errno);
        if (is_standard_output(failed->path))
            report_error("cannot write to standard output: %s", cause);
        else
            report_error("cannot write '%s': %s", failed->path, cause);
    }
    FOR_EACH (Output, output, *outputs)
        if (output->draft)
            system_remove_file(output->draft);
    interrupt_release();
    return !failed;
}
