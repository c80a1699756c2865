#include "cli/probe.h"

#include "base/text.h"
#include "base/unicode.h"
#include "cli/cc65_macros.h"
#include "cli/file.h"
#include "cli/path.h"
#include "system/child.h"
#include "system/files.h"
#include "system/interrupt.h"

#include <errno.h>
#include <string.h>

enum { LONGEST_COMPLAINT = 300 };

/* A header may expand without end, or include a pipe that nothing writes to. */
static const ChildLimits limits = {.seconds = 8, .bytes = SOURCE_LIMIT_BYTES};

typedef struct {
    Arena *arena;
    const char *folder; /* NULL if it could not be made */
    const char *source, *output;
    HeaderProblem problem; /* the latest */
} Probe;

static Probe probe_open(Arena *arena)
{
    interrupt_hold();
    Probe probe = {.arena = arena, .folder = file_make_scratch(arena)};
    if (!probe.folder) {
        probe.problem.why = arena_format(arena, "cannot make a temporary folder in '%s': %s",
                                         file_scratch_home(), strerror(errno));
        return probe;
    }
    probe.source = path_join(arena, probe.folder, "probe.c");
    probe.output = path_join(arena, probe.folder, "output");
    return probe;
}

static HeaderProblem probe_close(const Probe *probe)
{
    if (probe->folder)
        system_remove_tree(probe->folder);
    interrupt_release();
    return probe->problem;
}

/* The first line that speaks of an error, or else the first; with nothing that a terminal obeys. */
static const char *complaint_in(Arena *arena, const char *text)
{
    const char *line = strstr(text, "rror: ");
    for (line = line ? line : text; line > text && line[-1] != '\n';)
        line--;
    Buffer clean = {0};
    while (*line && *line != '\n' && clean.length < LONGEST_COMPLAINT) {
        Character character = unicode_decode(line, strlen(line));
        if (character.code != UNICODE_INVALID && unicode_is_printable(character.code))
            buffer_add(&clean, line, character.length);
        line += character.length;
    }
    return buffer_finish(&clean, arena);
}

static bool run(Probe *probe, const Words *command)
{
    Arena *arena = probe->arena;
    const char *name = command->items[0], *program = path_of_program(arena, name);
    ChildFiles files = {SYSTEM_NULL_DEVICE, probe->output,
                        path_join(arena, probe->folder, "errors"), limits};
    int status = 0;
    int error = program ? child_run(program, words_vector(command, arena), files, &status) : 0;
    probe->problem = (HeaderProblem){0};
    if (!program) {
        probe->problem.why = arena_format(arena, "cannot find the program '%s'", name);
    } else if (error == ETIMEDOUT) {
        probe->problem.why =
            arena_format(arena, "'%s' took more than %u seconds", name, limits.seconds);
    } else if (error == EFBIG) {
        probe->problem.why =
            arena_format(arena, "'%s' wrote more than %zu MB", name, limits.bytes >> 20);
    } else if (error) {
        probe->problem.why = arena_format(arena, "cannot start '%s': %s", name, strerror(error));
    } else if (child_stop_cause(status)) {
        probe->problem.why =
            arena_format(arena, "'%s' was stopped: %s", name, child_stop_cause(status));
    } else if (child_exit_status(status) != 0) {
        Buffer errors = {0};
        file_read_printed(files.errors, &errors);
        const char *why = complaint_in(arena, errors.length ? errors.bytes : "");
        probe->problem =
            (HeaderProblem){*why ? why : arena_format(arena, "'%s' failed", name), true};
        buffer_release(&errors);
    }
    return !probe->problem.why;
}

HeaderProblem probe_command(Arena *arena, const Words *command, Buffer *out)
{
    Probe probe = probe_open(arena);
    if (probe.folder && run(&probe, command))
        file_read_printed(probe.output, out);
    return probe_close(&probe);
}

static bool write_source(Probe *probe, const char *text)
{
    Buffer contents = {(char *)text, strlen(text), 0};
    if (!probe->folder || file_write_path(probe->source, OPEN_REPLACE, &contents))
        return probe->folder != NULL;
    probe->problem = (HeaderProblem){
        .why = arena_format(probe->arena, "cannot write '%s': %s", probe->source, strerror(errno))};
    return false;
}

/* Runs the compiler on the text, to stop after a stage. cc65 writes only to a file. */
static bool compile(Probe *probe, const Compiler *compiler, const char *text, Words stage)
{
    if (!write_source(probe, text))
        return false;
    Words command = compiler_reading_arguments(compiler);
    words_add_all(&command, probe->arena, &stage);
    if (compiler_is_cc65(compiler)) {
        words_add(&command, probe->arena, "-o");
        words_add(&command, probe->arena, probe->output);
    }
    words_add(&command, probe->arena, probe->source);
    if (run(probe, &command))
        return true;
    probe->problem.is_missing &= text_starts_with(probe->problem.why, probe->source);
    return false;
}

static bool preprocess(Probe *probe, const Compiler *compiler, const char *text, Buffer *out)
{
    Words stage = {0};
    words_split(&stage, probe->arena, compiler_is_cc65(compiler) ? "-E" : "-E -dD");
    if (compiler->is_cxx)
        words_add(&stage, probe->arena, "-xc");
    return compile(probe, compiler, text, stage) && file_read_printed(probe->output, out);
}

/* It lists the files that it read only if it also compiles them. Macros with parameters are asked
   about only if it accepts every use that we make up. */
static void add_cc65_macros(Probe probe, const Compiler *compiler, const char *text, Buffer *out)
{
    const char *list = path_join(probe.arena, probe.folder, "files");
    const char *stage[] = {"-S", "--create-full-dep", list};
    compile(&probe, compiler, text, (Words){stage, COUNT_OF(stage), 0});
    Cc65Macros macros = cc65_find_macros(probe.arena, list);
    Buffer answers = {0};
    if (!preprocess(&probe, compiler, cc65_questions(&macros, text, true), &answers))
        preprocess(&probe, compiler, cc65_questions(&macros, text, false), &answers);
    cc65_write_definitions(&macros, answers.length ? answers.bytes : "", out);
    buffer_release(&answers);
}

HeaderProblem probe_preprocess(const Compiler *compiler, const char *text, Buffer *out)
{
    Probe probe = probe_open(compiler->arena);
    if (preprocess(&probe, compiler, text, out) && compiler_is_cc65(compiler))
        add_cc65_macros(probe, compiler, text, out);
    return probe_close(&probe);
}

bool probe_links(const Compiler *compiler)
{
    Probe probe = probe_open(compiler->arena);
    if (write_source(&probe, "int main(void) { return 0; }\n")) {
        Words command = compiler_arguments(compiler, probe.source,
                                           path_join(probe.arena, probe.folder, "probe.out"));
        run(&probe, &command);
    }
    return !probe_close(&probe).why;
}
