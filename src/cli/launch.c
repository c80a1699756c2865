/* Becomes the user's program. */
#include "cli/launch.h"

#include "cli/build.h"
#include "cli/cache.h"
#include "cli/file.h"
#include "cli/fingerprint.h"
#include "cli/path.h"
#include "cli/quick.h"
#include "cli/report.h"
#include "cli/side_files.h"
#include "cli/units.h"
#include "system/files.h"
#include "system/interrupt.h"
#include "system/process.h"

#include <errno.h>
#include <string.h>

#define PROGRAM_STACK_BYTES ((size_t)256 << 20)

void launch_raise_stack_limit(void)
{
    system_raise_stack_limit(PROGRAM_STACK_BYTES);
}

static void execute_uncached(Arena *arena, int held, const Buffer *program, char **vector)
{
    if (held >= 0) {
        system_become_held(held, vector);
        return;
    }
    interrupt_hold();
    const char *path =
        file_draft(arena, path_join(arena, file_scratch_home(), "program"), program, 0700);
    if (path)
        system_become_once(path, vector);
    else
        interrupt_release();
}

/* The C is kept only beside a program that is, and so never for one that does not build. */
static void execute_entry(Arena *arena, const char *entry, const Translation *translation,
                          char **vector)
{
    if (translation->entry)
        cache_store(arena, translation->entry, &translation->text);
    system_become(entry, vector);
}

/* Side files that were asked for go to the current folder, under a name that no build takes. */
static const char *place_for(const Compiler *compiler, const Source *source)
{
    Arena *arena = compiler->arena;
    if (!side_files_are_wanted(compiler) || !system_may_write("."))
        return NULL;
    return arena_format(arena, "%s-run%s", source->is_file ? path_stem(arena, source->path) : "a",
                        compiler_extension(compiler));
}

/* Gives what `build_program` does, for the first compiler that succeeds. */
static bool build_with_any(const Compilers *compilers, const Translation *translation,
                           Buffer *program)
{
    for (uint32_t i = 0; i < compilers->count; i++) {
        Compiler *compiler = &compilers->items[i];
        compiler->is_tentative = i + 1 < compilers->count;
        if (compiler_locate(compiler) &&
            (units_build_halves(translation, compiler, program) ||
             build_program(compiler, &translation->text, place_for(compiler, translation->source),
                           program)))
            return true;
    }
    return false;
}

static Compilers compilers_for(const Translation *translation, bool is_quick)
{
    const Compiler *full = &translation->linkage.compiler;
    if (is_quick && !full->unclosed)
        return quick_compilers(&translation->linkage, &translation->text);
    Compilers only = {0};
    LIST_PUSH(full->arena, only, *full);
    return only;
}

bool launch_build(const Translation *translation, bool is_quick, Buffer *program)
{
    Compilers compilers = compilers_for(translation, is_quick);
    return compiler_locate(&compilers.items[0]) && build_with_any(&compilers, translation, program);
}

/* The first compiler names the entry, so one that has failed is not tried again. */
static const char *entry_for(const Translation *translation, const Compiler *first)
{
    Linkage linkage = translation->linkage;
    Digest fingerprint;
    linkage.compiler = *first;
    return fingerprint_build(&linkage, &translation->text, &fingerprint)
               ? cache_entry(first->arena, &fingerprint)
               : NULL;
}

/* An entry that will not run, because another process has just dropped it or its file system
   forbids that, is as good as none: each failed exec falls through to the next way. */
void launch_program(const Translation *translation, const Words *arguments, bool is_quick)
{
    Compiler full = translation->linkage.compiler;
    Compilers compilers = compilers_for(translation, is_quick);
    if (!compiler_locate(&compilers.items[0]))
        return;
    Arena *arena = full.arena;
    char **vector = words_vector(arguments, arena);
    const char *entry = entry_for(translation, &compilers.items[0]);
    launch_raise_stack_limit();
    if (entry && cache_holds(entry))
        execute_entry(arena, entry, translation, vector);

    Buffer program = {0};
    int held = -1;
    for (uint32_t i = 0; i < compilers.count; i++)
        compilers.items[i].held = &held;
    if (build_with_any(&compilers, translation, &program)) {
        if (entry && cache_store(arena, entry, &program))
            execute_entry(arena, entry, translation, vector);
        execute_uncached(arena, held, &program, vector);
        report_error("cannot run what '%s' built: %s", LIST_LAST(full.command), strerror(errno));
    }
    if (held >= 0)
        system_close(held);
    buffer_release(&program);
}
