/* Runs the C compiler. */
#include "cli/build.h"

#include "cli/c64.h"
#include "cli/file.h"
#include "cli/path.h"
#include "cli/report.h"
#include "cli/side_files.h"
#include "cli/unlinked.h"
#include "system/child.h"
#include "system/files.h"
#include "system/interrupt.h"
#include "system/process.h"

#include <errno.h>
#include <string.h>

/* True means that an error of the script's has been reported in their place. */
static bool pass_on_messages(const Compiler *compiler, bool has_failed)
{
    Buffer text = {0};
    bool has_text = file_read_printed(compiler->messages, &text) && text.length > 0;
    bool is_explained = has_text && has_failed && compiler->linkage &&
                        unlinked_report(compiler->linkage, text.bytes);
    if (has_text && !is_explained)
        file_write(SYSTEM_ERRORS, &text);
    buffer_release(&text);
    return is_explained;
}

bool build_judge(const Compiler *compiler, int error, int status)
{
    const char *name = LIST_LAST(compiler->command);
    if (error)
        report_error("cannot start the C compiler '%s': %s", name, strerror(error));
    else if (child_stop_cause(status))
        report_error("the C compiler '%s' was stopped: %s", name, child_stop_cause(status));
    else if (child_exit_status(status) != 0)
        report_error("the C compiler '%s' failed with status %d", name, child_exit_status(status));
    else
        return true;
    return false;
}

/* Standard input and output belong to the program, so the compiler gets neither. */
static bool run_compiler(const Compiler *compiler, const char *source, const char *output)
{
    Words arguments = compiler_arguments(compiler, source, output);
    ChildFiles files = {.input = compiler->reads_input ? source : SYSTEM_NULL_DEVICE,
                        .errors = compiler->messages};
    int status = 0;
    int error =
        child_run(compiler->program, words_vector(&arguments, compiler->arena), files, &status);
    bool has_failed = error || status != 0;
    if (interrupt_is_pending() || (has_failed && compiler->is_tentative))
        return false;
    if (compiler->messages && pass_on_messages(compiler, has_failed))
        return false;
    return build_judge(compiler, error, status);
}

static void report_unwritable(const char *path)
{
    if (!interrupt_is_pending())
        report_error("cannot write '%s': %s", path, strerror(errno));
}

bool build_write_input(const char *path, const Buffer *text)
{
    bool is_written = file_write_path(path, OPEN_NEW, text);
    if (!is_written)
        report_unwritable(path);
    return is_written;
}

/* Gives the compiler what keeps the code away from the program's fixed addresses. */
static bool add_c64_layout(Compiler *compiler, const char *folder)
{
    Arena *arena = compiler->arena;
    const char *layout_path = path_join(arena, folder, "layout.cfg");
    const char *entry_path = path_join(arena, folder, "entry.s");
    Buffer layout = {0}, entry = {0};
    buffer_put(&entry, c64_entry);
    bool is_written = c64_write_layout(&layout, &compiler->fixed_memory) &&
                      build_write_input(layout_path, &layout) &&
                      build_write_input(entry_path, &entry);
    buffer_release(&layout);
    buffer_release(&entry);
    words_add(&compiler->extras, arena, "-C");
    words_add(&compiler->extras, arena, layout_path);
    words_add(&compiler->extras, arena, entry_path);
    return is_written;
}

static bool compile(const Compiler *compiler, const char *source, const char *output,
                    Buffer *program)
{
    if (!run_compiler(compiler, source, output))
        return false;
    int descriptor = system_open(output, OPEN_READ);
    bool is_read = descriptor >= 0 && file_read(descriptor, program);
    if (!is_read && !compiler->is_tentative)
        report_error("the C compiler '%s' made no program: %s", LIST_LAST(compiler->command),
                     strerror(errno));
    if (descriptor >= 0)
        system_close(descriptor);
    if (is_read && compiler->held)
        *compiler->held = system_hold_program(output);
    return is_read;
}

static bool build_in_scratch(const Compiler *compiler, const Buffer *text, const char *place,
                             Buffer *program)
{
    Arena *arena = compiler->arena;
    const char *stem = path_join(arena, compiler->scratch, "program");
    const char *source = arena_format(arena, "%s%s", stem, compiler_source_extension(compiler));
    const char *output = arena_format(arena, "%s%s", stem, compiler_extension(compiler));
    if ((text && !build_write_input(source, text)) ||
        !compile(compiler, text ? source : NULL, output, program))
        return false;
    return !place || compiler_litters(compiler) || side_files_rescue(arena, source, output, place);
}

/* Lends the compiler the name `place`. What had that name gets it back, whatever happens. */
static bool compile_under_name(const Compiler *compiler, const char *source, const char *place,
                               Buffer *program)
{
    const char *aside = file_draft(compiler->arena, place, &(Buffer){0}, 0600);
    bool was_there = aside && system_rename(place, aside);
    bool is_built = false;
    if (was_there || (aside && errno == ENOENT)) {
        is_built = compile(compiler, source, place, program);
        system_remove_file(place);
    } else {
        report_unwritable(place);
    }
    if (was_there)
        system_rename(aside, place);
    else if (aside)
        system_remove_file(aside);
    return is_built;
}

/* It has a folder to itself, because a compiler looks for headers beside the C first. */
const char *build_kept_source(const Compiler *compiler, const char *place)
{
    return arena_format(compiler->arena, "%s.tangor/%s%s", place, path_stem(compiler->arena, place),
                        compiler_source_extension(compiler));
}

/* Side files and the program hold each other's paths and that of the C, so all are made where they
   will stay. A lock on the C makes builds for one place take turns. */
static bool build_in_place(const Compiler *compiler, const Buffer *text, const char *place,
                           Buffer *program)
{
    if (place[0] == '-' || place[0] == '@')
        place = path_join(compiler->arena, ".", place);
    const char *source = build_kept_source(compiler, place);
    const char *extension = compiler_extension(compiler);
    /* sdcc gives its output the usual extension, whatever name it is told. */
    if (strcmp(extension, ".ihx") == 0 && strcmp(path_extension(place), extension) != 0)
        place = arena_format(compiler->arena, "%s%s", place, extension);
    system_make_folder(path_folder(compiler->arena, source), 0777);
    int file = system_open(source, OPEN_SHARED);
    bool is_built = false;
    if (file >= 0 && system_lock_and_empty(file) && file_write(file, text))
        is_built = compile_under_name(compiler, source, place, program);
    else
        report_unwritable(source);
    if (file >= 0)
        system_close(file);
    return is_built;
}

static bool build_with(const char *folder, Compiler compiler, const Buffer *text, const char *place,
                       Buffer *program)
{
    bool needs_layout = compiler.fixed_memory.count > 0 && compiler_needs_c64_layout(&compiler);
    if (needs_layout && !add_c64_layout(&compiler, folder))
        return false;
    if (compiler.is_tentative || compiler.linkage)
        compiler.messages = path_join(compiler.arena, folder, "messages");
    if (place && side_files_are_wanted(&compiler))
        return build_in_place(&compiler, text, place, program);
    compiler.scratch = folder;
    /* For standard input, headers would be looked for in the current folder first. */
    compiler.reads_input =
        text && compiler_records_path(&compiler) && !strstr(text->bytes, "#include \"");
    return build_in_scratch(&compiler, text, place, program);
}

const char *build_open_scratch(const Compiler *compiler)
{
    interrupt_hold();
    const char *folder = file_make_scratch(compiler->arena);
    if (folder)
        return folder;
    if (!compiler->is_tentative)
        report_error("cannot make a temporary folder in '%s': %s", file_scratch_home(),
                     strerror(errno));
    interrupt_release();
    return NULL;
}

void build_close_scratch(const char *folder)
{
    system_remove_tree(folder);
    interrupt_release();
}

bool build_program(const Compiler *compiler, const Buffer *text, const char *place, Buffer *program)
{
    const char *folder = build_open_scratch(compiler);
    if (!folder)
        return false;
    bool is_built = build_with(folder, *compiler, text, place, program);
    build_close_scratch(folder);
    return is_built;
}
