/* The commands: what each does with a translation. */
#include "cli/command.h"

#include "base/c_words.h"
#include "base/diag.h"
#include "base/text.h"
#include "cli/build.h"
#include "cli/completions.h"
#include "cli/depfile.h"
#include "cli/explain.h"
#include "cli/formatting.h"
#include "cli/launch.h"
#include "cli/output.h"
#include "cli/path.h"
#include "cli/serve.h"
#include "cli/side_files.h"
#include "cli/test.h"
#include "cli/translation.h"
#include "cli/units.h"
#include "system/names.h"
#include "system/process.h"

#include <errno.h>
#include <string.h>

/* What a command holds for one input. */
typedef struct {
    const Options *options;
    Arena *arena;
    Translation translation;
    Outputs outputs;
    Buffer depfile;
    Buffer program;
    Buffer compile_flags, link_flags;
} Task;

/* NULL means that the trouble was reported. */
static Compiler *prepare_compiler(Task *task)
{
    Compiler *compiler = &task->translation.linkage.compiler;
    compiler->fixed_memory = task->translation.unit->fixed_memory;
    return compiler_locate(compiler) ? compiler : NULL;
}

/* Adds each place where a C compiler may look for a header that the program names. */
static void add_c_headers(const Task *task, const char *target, Words *inputs)
{
    Arena *arena = task->arena;
    Words folders = {0};
    words_add_all(&folders, arena, &task->translation.linkage.compiler.include_folders);
    words_add(&folders, arena, path_folder(arena, target));
    FOR_EACH (const char, header, task->translation.unit->c_headers) {
        if (c_is_standard_header(header))
            continue;
        FOR_EACH (const char, folder, folders)
            words_add(inputs, arena, path_join(arena, folder, header));
    }
}

/* A unit keeps its time if it is unchanged, so for Make only the dependency file tells when the
   script was last translated. */
static const char *rule_target(const Options *options, const char *output)
{
    const DepfileReader *reader = options->depfile_reader;
    bool is_for_make = !reader || reader == depfile_reader_named("make");
    return options->command == COMMAND_EMIT && options->settings.units && is_for_make
               ? options->depfile
               : output;
}

/* Adds the dependency file to the outputs, and sees that none of them replaces an input. */
static bool plan_outputs(Task *task, const char *target)
{
    const Options *options = task->options;
    Words inputs = translation_files(&task->translation);
    if (options->depfile) {
        if (!depfile_write(&task->depfile, options->depfile_reader, rule_target(options, target),
                           &inputs))
            return false;
        outputs_add(&task->outputs, task->arena, options->depfile, &task->depfile, false);
    }
    if (words_contain(&options->inputs, "-"))
        words_add(&inputs, task->arena, SYSTEM_STANDARD_INPUT);
    words_add_all(&inputs, task->arena, &options->passed);
    add_c_headers(task, target, &inputs);
    return outputs_avoid(&task->outputs, task->arena, &inputs);
}

/* One to a line, as a compiler reads them from an @FILE. */
static void add_flags_file(Task *task, const char *path, const Words *flags, Buffer *text)
{
    if (!path)
        return;
    FOR_EACH (const char, flag, *flags) {
        const char *quote = strpbrk(flag, " \t\n\"'\\") ? "\"" : "";
        buffer_put(text, quote);
        for (const char *at = flag; *at; at++)
            buffer_format(text, "%s%c", strchr("\"\\", *at) ? "\\" : "", *at);
        buffer_format(text, "%s\n", quote);
    }
    outputs_add(&task->outputs, task->arena, path, text, false);
}

/* Writes the C, or a dump or a header's externs in its place. */
static bool emit(Task *task)
{
    const Options *options = task->options;
    const char *target = options->output ? options->output : "-";
    outputs_add(&task->outputs, task->arena, target, &task->translation.text, false);
    if (options->header && options->goal == GOAL_C)
        outputs_add(&task->outputs, task->arena, options->header, &task->translation.header, false);
    if (options->runtime && options->goal == GOAL_C)
        outputs_add(&task->outputs, task->arena, options->runtime, &task->translation.unit->runtime,
                    false);
    const Compiler *compiler = &task->translation.linkage.compiler;
    Words flags = linkage_compile_flags(&task->translation.linkage, target);
    add_flags_file(task, options->compile_flags, &flags, &task->compile_flags);
    add_flags_file(task, options->link_flags, &compiler->libraries, &task->link_flags);
    if (options->settings.units && options->goal == GOAL_C) {
        units_add_outputs(&task->outputs, task->arena, task->translation.unit, target);
        outputs_spare_unchanged(&task->outputs);
    }
    return plan_outputs(task, target) && outputs_write(&task->outputs, task->arena);
}

static const char *program_name(const Task *task, const Compiler *compiler)
{
    const char *given = task->options->output;
    const char *extension = compiler_extension(compiler);
    if (given) {
        /* Windows runs nothing without it, so its compilers add it even to a given name. */
        bool lacks_exe = strcmp(extension, ".exe") == 0 && !*path_extension(given) &&
                         strcmp(given, "-") != 0 && !text_starts_with(given, "/dev/") &&
                         !text_equals_in_any_case(given, SYSTEM_NULL_DEVICE);
        return lacks_exe ? arena_format(task->arena, "%s.exe", given) : given;
    }
    const Source *source = task->translation.source;
    if (!source->is_file)
        return arena_format(task->arena, "a%s", *extension ? extension : ".out");
    return arena_format(task->arena, "%s%s", path_stem(task->arena, source->path), extension);
}

static bool kept_source_is_free(const Task *task, const Compiler *compiler, const char *place)
{
    Outputs kept = {0};
    outputs_add(&kept, task->arena, build_kept_source(compiler, place), NULL, false);
    return outputs_avoid(&kept, task->arena, &compiler->extras) &&
           outputs_avoid(&kept, task->arena, &compiler->flags);
}

static bool build(Task *task)
{
    const Compiler *compiler = prepare_compiler(task);
    if (!compiler)
        return false;
    const char *target = program_name(task, compiler);
    outputs_add(&task->outputs, task->arena, target, &task->program, true);
    if (!plan_outputs(task, target))
        return false;
    const char *place = output_is_stream(target) ? NULL : target;
    if (place && side_files_are_wanted(compiler) && !kept_source_is_free(task, compiler, place))
        return false;
    bool is_built =
        task->options->settings.units
            ? units_build(&task->translation, task->options->jobs, place, &task->program)
            : build_program(compiler, &task->translation.text, place, &task->program);
    return is_built && outputs_write(&task->outputs, task->arena);
}

/* Returns only on failure. */
static bool run(Task *task)
{
    Words arguments = {0};
    words_add(&arguments, task->arena, task->translation.source->path);
    words_add_all(&arguments, task->arena, &task->options->passed);
    bool only_waits = task->translation.unit->runs_packages && !task->options->is_full;
    launch_program(&task->translation, &arguments, task->options->is_quick || only_waits);
    return false;
}

static bool deliver(Task *task)
{
    const Options *options = task->options;
    if (options->goal == GOAL_CHECK)
        return true;
    if (options->goal != GOAL_C || options->command == COMMAND_EMIT ||
        options->command == COMMAND_BIND)
        return emit(task);
    return options->command == COMMAND_BUILD ? build(task) : run(task);
}

static Status process(const Options *options, Arena *arena, const char *input)
{
    Task task = {.options = options, .arena = arena};
    Status status = translation_run(&task.translation, options, arena, input);
    if (status == STATUS_OK && !deliver(&task))
        status = diag_failed(task.translation.unit) ? STATUS_BAD_SOURCE : STATUS_TROUBLE;
    buffer_release(&task.depfile);
    buffer_release(&task.program);
    buffer_release(&task.compile_flags);
    buffer_release(&task.link_flags);
    translation_release(&task.translation);
    return status;
}

static Status process_all(const Options *options, Arena *arena)
{
    Status worst = STATUS_OK;
    FOR_EACH (const char, input, options->inputs) {
        Status status = process(options, arena, input);
        if (status > worst)
            worst = status;
    }
    return worst;
}

static Status finish_printing(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return STATUS_OK;
    report_error("cannot write to standard output: %s", strerror(errno));
    return STATUS_TROUBLE;
}

static Status dispatch(const Options *options, Arena *arena)
{
    switch (options->command) {
    case COMMAND_NONE:
        forms_print_help(stderr);
        return STATUS_TROUBLE;
    case COMMAND_HELP:
        forms_print_help(stdout);
        return finish_printing();
    case COMMAND_VERSION:
        puts("tangor " PACKAGE_VERSION);
        return finish_printing();
    case COMMAND_TEST: {
        Status status = test_command(options, arena);
        return finish_printing() == STATUS_OK ? status : STATUS_TROUBLE;
    }
    case COMMAND_LSP:
        return serve_editor(options, arena);
    case COMMAND_FMT:
        return formatting_run(options);
    case COMMAND_COMPLETIONS:
        return completions_print(arena, options->inputs.items[0]) ? finish_printing()
                                                                  : STATUS_TROUBLE;
    case COMMAND_EXPLAIN:
        return explain_codes(&options->inputs, arena) ? finish_printing() : STATUS_TROUBLE;
    default:
        return process_all(options, arena);
    }
}

int command_main(int argc, char **argv)
{
    system_start(&argc, &argv);
    Arena arena = {0};
    Options options;
    Status status =
        options_parse(&options, &arena, argc, argv) ? dispatch(&options, &arena) : STATUS_TROUBLE;
    arena_release(&arena);
    return (int)status;
}
