#include "cli/formatting.h"

#include "cli/output.h"
#include "cli/translation.h"
#include "cli/walk.h"
#include "format/format.h"

#include <string.h>

/* What the command holds for one file. */
typedef struct {
    const Options *options;
    const char *path; /* "-" is standard input */
    Unit *unit;
    const Source *source;
    bool is_formatted;
    Buffer bytes;  /* as they were read */
    Buffer text;   /* formatted */
    Buffer result; /* that text, saved as the bytes were */
} Job;

static Status worse(Status one, Status other)
{
    return one > other ? one : other;
}

static bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0;
}

static const Source *read_source(Job *job)
{
    Unit *unit = job->unit;
    const char *problem;
    Source *source = NULL;
    if (is_standard_input(job->path))
        problem = files_read_stream(&unit->arena, stdin, &job->bytes);
    else
        problem = unit->files->read(unit->files, &unit->arena, job->path, &job->bytes);
    if (!problem)
        source = source_add(unit, is_standard_input(job->path) ? "<stdin>" : job->path,
                            job->bytes.bytes, job->bytes.length, &problem);
    if (!source)
        report_error("cannot read '%s': %s", job->path, problem);
    else if (!is_standard_input(job->path))
        source_mark_file(unit, source);
    return source;
}

static bool is_tangor(const Job *job, const Source *source)
{
    const Language *language = translation_language(job->options, source);
    if (language && language != language_named("tangor"))
        report_error("'%s' is not in Tangor, the only language that 'fmt' formats", source->path);
    return language == language_named("tangor");
}

static bool is_unchanged(const Job *job)
{
    size_t length = job->bytes.length;
    return job->result.length == length &&
           (length == 0 || memcmp(job->result.bytes, job->bytes.bytes, length) == 0);
}

static bool write_out(const Job *job, const char *path, const Buffer *contents)
{
    Outputs outputs = {0};
    outputs_add(&outputs, &job->unit->arena, path, contents, false);
    return outputs_write(&outputs, &job->unit->arena);
}

static Status name_file(const Job *job)
{
    Buffer line = {0};
    buffer_format(&line, "%s\n", job->source->path);
    bool is_written = write_out(job, "-", &line);
    buffer_release(&line);
    return is_written ? STATUS_BAD_SOURCE : STATUS_TROUBLE;
}

static void *format_job(void *argument)
{
    Job *job = argument;
    job->is_formatted = format_source(job->unit, job->source, &job->text);
    return NULL;
}

static Status run_job(Job *job)
{
    bool is_stream = !is_standard_input(job->path) && output_is_stream(job->path);
    if (is_stream && !job->options->only_checks) {
        report_error("cannot format '%s' in place, since it is not a file", job->path);
        report_hint("'tangor fmt -' reads standard input and writes standard output");
        return STATUS_TROUBLE;
    }
    const Source *source = job->source = read_source(job);
    if (!source || !is_tangor(job, source))
        return STATUS_TROUBLE;
    workspace_run_deep(format_job, job);
    if (!job->is_formatted) {
        diagnostics_print(&job->options->diagnostics, job->unit);
        return STATUS_BAD_SOURCE;
    }
    if (!source_encode(source->saving, job->text.bytes, job->text.length, &job->result)) {
        report_error("cannot format '%s': it is not well-formed UTF-16", source->path);
        return STATUS_TROUBLE;
    }
    if (job->options->only_checks)
        return is_unchanged(job) ? STATUS_OK : name_file(job);
    if (is_unchanged(job) && source->is_file)
        return STATUS_OK;
    return write_out(job, job->path, &job->result) ? STATUS_OK : STATUS_TROUBLE;
}

static Status format_file(const Options *options, const char *path)
{
    Job job = {.options = options, .path = path, .unit = unit_new(&options->settings)};
    job.unit->files = &disk_files;
    Status status = run_job(&job);
    buffer_release(&job.bytes);
    buffer_release(&job.text);
    buffer_release(&job.result);
    unit_delete(job.unit);
    return status;
}

static Status format_folder(const Options *options, const char *folder)
{
    Arena arena = {0};
    Words scripts = {0};
    Status status = walk_scripts(&scripts, &arena, folder) ? STATUS_OK : STATUS_TROUBLE;
    FOR_EACH (const char, path, scripts)
        status = worse(status, format_file(options, path));
    arena_release(&arena);
    return status;
}

Status formatting_run(const Options *options)
{
    if (options->inputs.count == 0)
        return format_file(options, "-");
    Status status = STATUS_OK;
    FOR_EACH (const char, path, options->inputs) {
        bool is_folder = !is_standard_input(path) && walk_is_folder(path);
        status = worse(status, (is_folder ? format_folder : format_file)(options, path));
    }
    return status;
}
