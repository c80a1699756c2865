/* One input, taken through the compiler on a stack that is deep enough. */
#include "cli/translation.h"

#include "base/diag.h"
#include "cli/cache.h"
#include "cli/fingerprint.h"
#include "cli/path.h"

#include <pthread.h>
#include <string.h>

#define SMALLEST_STACK_BYTES ((size_t)8 << 20)

typedef struct {
    Translation *translation;
    const Language *language;
    Goal goal;
    bool succeeded;
} Job;

static void *job_run(void *argument)
{
    Job *job = argument;
    Translation *translation = job->translation;
    job->succeeded = translate(translation->unit, job->language, translation->source, job->goal,
                               &translation->text, &translation->header);
    return NULL;
}

static bool job_run_on_thread(Job *job, size_t stack_bytes)
{
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    bool started = pthread_attr_setstacksize(&attributes, stack_bytes) == 0 &&
                   pthread_create(&thread, &attributes, job_run, job) == 0;
    pthread_attr_destroy(&attributes);
    if (started)
        pthread_join(thread, NULL);
    return started;
}

/* A limit on address space may refuse the full size, and one on threads any size. */
static void job_run_on_deepest_stack(Job *job)
{
    for (size_t bytes = TRANSLATE_STACK_BYTES; bytes >= SMALLEST_STACK_BYTES; bytes /= 2)
        if (job_run_on_thread(job, bytes))
            return;
    job_run(job);
}

static const Source *load(Unit *unit, const Options *options, const char *input)
{
    const char *problem = NULL;
    bool is_code = options->command == COMMAND_EVAL;
    const Source *source = is_code ? source_add(unit, "<eval>", input, strlen(input), &problem)
                                   : source_load(unit, input, &problem);
    if (!source)
        report_error("cannot read '%s': %s", is_code ? "<eval>" : input, problem);
    return source;
}

/* Standard input, snippets, commands and scripts without an extension are Tangor. */
static const Language *choose_language(const Options *options, const Source *source)
{
    if (options->language)
        return options->language;
    FOR_EACH (const char, name, source->names)
        if (*path_extension(name) && language_of_path(name))
            return language_of_path(name);
    if (!*path_extension(source->path) || word_starts_with(source->text, "#!"))
        return language_named("tangor");
    report_error("cannot tell the language of '%s' from its extension", source->path);
    report_hint("name it, as in '--lang tangor'");
    return NULL;
}

static bool settings_suit(const Settings *settings, const Language *language, const Source *source)
{
    if (settings->frames && !language_has_frames(language))
        report_error("--frames applies only to Kalmar, whose scripts run frame by frame");
    else if (settings->screen && !language_has_screen(language))
        report_error("--screen is for sharkC64 programs, and '%s' is not one", source->path);
    else
        return true;
    return false;
}

/* Even a short script takes milliseconds to translate, since the library is read with it. */
static const char *entry_for(const Translation *translation, const Options *options)
{
    Arena *arena = &translation->unit->arena;
    Digest fingerprint;
    if (options->command != COMMAND_RUN || options->goal != GOAL_C ||
        !fingerprint_translation(&options->own, translation->source, &fingerprint))
        return NULL;
    return cache_entry(arena, &fingerprint);
}

/* Whether the one file decides the C, and the C is all that a build needs. */
static bool stands_alone(const Translation *translation)
{
    const Unit *unit = translation->unit;
    FOR_EACH (const Source, source, unit->sources)
        if (source != translation->source && !source->is_library)
            return false;
    return unit->fixed_memory.count == 0;
}

Status translation_run(Translation *translation, const Options *options, const char *input)
{
    *translation = (Translation){.unit = unit_new(&options->settings)};
    translation->source = load(translation->unit, options, input);
    if (!translation->source)
        return STATUS_TROUBLE;
    Job job = {translation, choose_language(options, translation->source), options->goal, false};
    if (!job.language || !settings_suit(&options->settings, job.language, translation->source))
        return STATUS_TROUBLE;
    if (!options->settings.int_bits)
        translation->unit->settings.int_bits = language_int_bits(job.language);
    const char *entry = entry_for(translation, options);
    if (entry && cache_read(entry, &translation->text))
        return STATUS_OK;
    job_run_on_deepest_stack(&job);
    translation->entry = stands_alone(translation) ? entry : NULL;
    if (job.succeeded)
        return STATUS_OK;
    diag_print(translation->unit, stderr, report_in_colour());
    return STATUS_BAD_SOURCE;
}

void translation_release(Translation *translation)
{
    buffer_release(&translation->text);
    buffer_release(&translation->header);
    unit_delete(translation->unit);
}

Words translation_files(const Translation *translation)
{
    Unit *unit = translation->unit;
    Words files = {0};
    FOR_EACH (const Source, source, unit->sources)
        if (source->is_file && !source->is_library)
            words_add(&files, &unit->arena, source->path);
    return files;
}
