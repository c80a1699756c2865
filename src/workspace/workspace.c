#include "workspace/workspace.h"

#include "system/process.h"
#include "workspace/overlay.h"

#include <assert.h>
#include <stdlib.h>

#define SMALLEST_STACK_BYTES ((size_t)8 << 20)

struct Workspace {
    Settings settings;
    Overlay overlay;
    Unit *unit;
    const Source *main; /* opened, and not yet translated; or NULL */
};

static Unit *start_unit(Workspace *workspace)
{
    unit_delete(workspace->unit);
    workspace->unit = unit_new(&workspace->settings);
    workspace->unit->files = &workspace->overlay.provider;
    return workspace->unit;
}

Workspace *workspace_new(const Settings *settings, const FileProvider *files)
{
    Workspace *workspace = memory_resize(NULL, sizeof *workspace);
    *workspace = (Workspace){.settings = *settings, .overlay = overlay_on(files)};
    start_unit(workspace);
    return workspace;
}

void workspace_delete(Workspace *workspace)
{
    if (!workspace)
        return;
    unit_delete(workspace->unit);
    overlay_release(&workspace->overlay);
    free(workspace);
}

void workspace_set_buffer(Workspace *workspace, const char *path, const char *bytes, size_t length)
{
    overlay_set(&workspace->overlay, path, bytes, length);
}

void workspace_remove_buffer(Workspace *workspace, const char *path)
{
    overlay_remove(&workspace->overlay, path);
}

const Source *workspace_open(Workspace *workspace, const char *path, const char **problem)
{
    return workspace->main = source_load(start_unit(workspace), path, problem);
}

const Source *workspace_open_text(Workspace *workspace, const char *name, const char *bytes,
                                  size_t length, const char **problem)
{
    return workspace->main = source_add(start_unit(workspace), name, bytes, length, problem);
}

Unit *workspace_unit(const Workspace *workspace)
{
    return workspace->unit;
}

typedef struct {
    Workspace *workspace;
    const Language *language;
    Goal goal;
    Buffer *out;
    Buffer *header;
    Analysis *analysis; /* wanted in place of a translation; or NULL */
    bool succeeded;
} Job;

static void *job_run(void *argument)
{
    Job *job = argument;
    Unit *unit = job->workspace->unit;
    const Source *main = job->workspace->main;
    if (job->analysis)
        *job->analysis = analyse(unit, job->language, main);
    else
        job->succeeded = translate(unit, job->language, main, job->goal, job->out, job->header);
    return NULL;
}

/* A limit on address space may refuse the full size, and one on threads any size. */
void workspace_run_deep(void *(*work)(void *), void *argument)
{
    for (size_t bytes = TRANSLATE_STACK_BYTES; bytes >= SMALLEST_STACK_BYTES; bytes /= 2)
        if (system_run_on_stack(work, argument, bytes))
            return;
    work(argument);
}

static bool job_do(Job job)
{
    Workspace *workspace = job.workspace;
    assert(workspace->main);
    if (!workspace->settings.int_bits)
        workspace->unit->settings.int_bits = language_int_bits(job.language);
    workspace_run_deep(job_run, &job);
    workspace->main = NULL;
    return job.succeeded;
}

bool workspace_translate(Workspace *workspace, const Language *language, Goal goal, Buffer *out,
                         Buffer *header)
{
    return job_do((Job){
        .workspace = workspace, .language = language, .goal = goal, .out = out, .header = header});
}

Analysis workspace_analyse(Workspace *workspace, const Language *language)
{
    Analysis analysis;
    job_do((Job){.workspace = workspace, .language = language, .analysis = &analysis});
    return analysis;
}
