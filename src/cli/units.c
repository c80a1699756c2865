/* A program in several C files. Each object is kept in the cache under the text that made it. */
#include "cli/units.h"

#include "cli/build.h"
#include "cli/cache.h"
#include "cli/file.h"
#include "cli/fingerprint.h"
#include "cli/flags.h"
#include "cli/path.h"
#include "cli/side_files.h"
#include "emit/halves.h"
#include "system/child.h"
#include "system/files.h"
#include "system/interrupt.h"
#include "system/process.h"

#include <string.h>

#define SCRATCH_HEADER "program_shared.h"

static const char *with_ending(Arena *arena, const char *path, const char *ending)
{
    return arena_format(arena, "%.*s%s", (int)(path_extension(path) - path), path, ending);
}

bool units_settle(Options *options, Arena *arena)
{
    const Target *target = options->settings.target;
    if (target && target->int_bits == 16) {
        report_error("a program for --target %s cannot be split into units", target->name);
        return false;
    }
    if (options->goal != GOAL_C)
        return true;
    if (options->command == COMMAND_BUILD) {
        options->settings.runtime = SCRATCH_HEADER;
        return true;
    }
    if (!options->output || output_is_stream(options->output)) {
        report_error("--units needs -o with a file, after which the others are named");
        return false;
    }
    if (!options->runtime)
        options->runtime = with_ending(arena, options->output, "_shared.h");
    return true;
}

static Buffer view_of(const char *text)
{
    return (Buffer){(char *)text, strlen(text), 0};
}

void units_add_outputs(Outputs *outputs, Arena *arena, const Unit *unit, const char *path)
{
    FOR_EACH (const char, text, unit->units) {
        Buffer *contents = ARENA_NEW(arena, Buffer);
        *contents = view_of(text);
        const char *ending = arena_format(arena, "_%u%s", text_at + 1, path_extension(path));
        outputs_add(outputs, arena, with_ending(arena, path, ending), contents, false);
    }
}

typedef struct {
    const Linkage *linkage;
    const char *header; /* that the files share, or NULL */
    Words texts;
    Arena *arena;
    Compiler compiler; /* as it makes an object */
    Words objects;
    ChildJobs jobs;
    Words made, entries; /* by job: its object, and where the cache would keep that, or NULL */
} Batch;

static Compiler object_compiler(const Compiler *whole, const char *folder)
{
    Compiler compiler = *whole;
    compiler.flags = compiler.extras = (Words){0};
    flags_select(&compiler.flags, whole->arena, &whole->flags, FLAG_READS | FLAG_OTHER);
    flags_select(&compiler.extras, whole->arena, &whole->extras, FLAG_READS | FLAG_OTHER);
    compiler.scratch = folder;
    compiler.makes_object = true;
    return compiler;
}

/* Only the units that include a C header of the script's depend on it. */
static const char *entry_for(const Batch *batch, const char *text)
{
    static const char inclusion[] = "#include \"" SCRATCH_HEADER "\"\n";
    const char *line = strstr(text, inclusion);
    Buffer whole = {0};
    if (line)
        buffer_format(&whole, "%.*s%s", (int)(line - text), text, batch->header);
    buffer_put(&whole, line ? line + strlen(inclusion) : text);
    Linkage alone = {.compiler = batch->compiler}, linked = *batch->linkage;
    alone.compiler.scratch = NULL;
    linked.compiler = alone.compiler;
    Digest fingerprint;
    bool is_known = fingerprint_build(&alone, &whole, &fingerprint) ||
                    fingerprint_build(&linked, &whole, &fingerprint);
    buffer_release(&whole);
    return is_known ? cache_entry(batch->arena, &fingerprint) : NULL;
}

/* Takes the unit's object from the cache, or else adds a job that makes it. */
static bool prepare(Batch *batch, unsigned number, const char *text)
{
    Arena *arena = batch->arena;
    const Compiler *compiler = &batch->compiler;
    const char *stem = arena_format(arena, "%s/program_%u", compiler->scratch, number);
    const char *object = arena_format(arena, "%s.o", stem), *entry = entry_for(batch, text);
    words_add(&batch->objects, arena, object);
    Buffer contents = {0};
    if (entry && cache_read(entry, &contents)) {
        bool is_written = build_write_input(object, &contents);
        buffer_release(&contents);
        return is_written;
    }
    const char *source = arena_format(arena, "%s%s", stem, compiler_source_extension(compiler));
    const char *errors = compiler->is_tentative ? arena_format(arena, "%s.errors", stem) : NULL;
    Words arguments = compiler_arguments(compiler, source, object);
    LIST_PUSH(arena, batch->jobs,
              ((ChildJob){.arguments = words_vector(&arguments, arena), .errors = errors}));
    words_add(&batch->made, arena, object);
    words_add(&batch->entries, arena, entry);
    contents = view_of(text);
    return build_write_input(source, &contents);
}

/* What was finished before a failure is kept too. */
static void keep_objects(const Batch *batch)
{
    FOR_EACH (const char, entry, batch->entries) {
        Buffer contents = {0};
        if (entry && batch->jobs.items[entry_at].has_succeeded &&
            file_read_path(batch->made.items[entry_at], &contents))
            cache_store(batch->arena, entry, &contents);
        buffer_release(&contents);
    }
}

static bool make_objects(Batch *batch, unsigned at_once)
{
    const Compiler *compiler = &batch->compiler;
    Buffer header = view_of(batch->header ? batch->header : "");
    if (!build_write_input(path_join(batch->arena, compiler->scratch, SCRATCH_HEADER), &header))
        return false;
    FOR_EACH (const char, text, batch->texts)
        if (!prepare(batch, text_at, text))
            return false;
    int status = 0, error = child_run_all(compiler->program, &batch->jobs, at_once, &status);
    if (interrupt_is_pending())
        return false;
    keep_objects(batch);
    return compiler->is_tentative ? !error && status == 0 : build_judge(compiler, error, status);
}

/* The objects stand before the user's own files and libraries. */
static bool link_objects(const Batch *batch, const char *place, Buffer *program)
{
    Compiler linker = batch->linkage->compiler;
    Words extras = batch->objects;
    words_add_all(&extras, batch->arena, &linker.extras);
    linker.extras = extras;
    return build_program(&linker, NULL, place, program);
}

static bool can_build_apart(const Compiler *compiler)
{
    const char *name = LIST_LAST(compiler->command);
    if (compiler_litters(compiler))
        report_error("'%s' cannot build a program in units", name);
    else if (side_files_are_wanted(compiler) || !compiler_links_objects(compiler))
        report_error("a build in units takes no -c, -S, -E or -x, nor flags that make side files");
    else
        return true;
    report_hint("leave out -j and --units, or compile what 'tangor emit --units' writes");
    return false;
}

static bool build_batch(Batch *batch, unsigned jobs, const char *place, Buffer *program)
{
    const Compiler *compiler = &batch->linkage->compiler;
    const char *folder = build_open_scratch(compiler);
    if (!folder)
        return false;
    batch->compiler = object_compiler(compiler, folder);
    bool is_built = make_objects(batch, jobs ? jobs : system_processors()) &&
                    link_objects(batch, place, program);
    build_close_scratch(folder);
    return is_built;
}

bool units_build(const Translation *translation, unsigned jobs, const char *place, Buffer *program)
{
    const Linkage *linkage = &translation->linkage;
    Batch batch = {.linkage = linkage,
                   .header = translation->unit->runtime.bytes,
                   .arena = linkage->compiler.arena};
    if (!can_build_apart(&linkage->compiler))
        return false;
    words_add(&batch.texts, batch.arena, translation->text.bytes);
    FOR_EACH (const char, text, translation->unit->units)
        words_add(&batch.texts, batch.arena, text);
    return build_batch(&batch, jobs, place, program);
}

/* A launcher or a wrapper may not bear being run three times, as one that asks a question. */
static bool is_called_directly(const Compiler *compiler)
{
    const char *name = compiler->command.items[0];
    return compiler->command.count == 1 &&
           (compiler->is_default || strcmp(name, "gcc") == 0 || strcmp(name, "clang") == 0);
}

bool units_build_halves(const Translation *translation, const Compiler *compiler, Buffer *program)
{
    Linkage linkage = translation->linkage;
    Batch batch = {.linkage = &linkage, .arena = compiler->arena};
    Halves halves;
    if (linkage.shapes_c || translation->unit->settings.line_directives ||
        !compiler_is_plain(compiler) || !is_called_directly(compiler) ||
        !halves_cut(batch.arena, translation->text.bytes, !compiler->is_unoptimised, &halves))
        return false;
    linkage.compiler = *compiler;
    linkage.compiler.is_tentative = true;
    words_add(&batch.texts, batch.arena, halves.script);
    words_add(&batch.texts, batch.arena, halves.library);
    return build_batch(&batch, 0, NULL, program);
}
