/* What a C compiler writes besides the program. */
#include "cli/side_files.h"

#include "base/text.h"
#include "cli/file.h"
#include "cli/output.h"
#include "cli/path.h"
#include "system/files.h"

#include <string.h>

/* A part of a word is enough, since an option may be on its way to a stage, as in `-Wl,-Map=x`. */
static bool asks_for_files(const char *text)
{
    static const char *const options[] = {"-coverage",
                                          "-fprofile-arcs",
                                          "-fprofile-generate",
                                          "-fprofile-use",
                                          "-fbranch-prob",
                                          "-gsplit-dwarf",
                                          "-save-temps",
                                          "-save-stats",
                                          "-fstack-usage",
                                          "-fcallgraph-info",
                                          "-fdump-",
                                          "-ftime-trace",
                                          "-fsave-optimization-record",
                                          "-MD",
                                          "-MMD",
                                          "-Map",
                                          "-Wl-m",
                                          "--debug"};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (strstr(text, options[i]))
            return true;
    return false;
}

static bool flag_asks_for_files(const char *flag)
{
    if (flag[0] != '@')
        return flag[0] == '-' && !strchr("DILU", flag[1]) && asks_for_files(flag);
    Buffer flags = {0};
    bool asks = file_read_path(flag + 1, &flags) && flags.length > 0 && asks_for_files(flags.bytes);
    buffer_release(&flags);
    return asks;
}

bool side_files_are_wanted(const Compiler *compiler)
{
    FOR_EACH (const char, flag, compiler->flags)
        if (flag_asks_for_files(flag))
            return true;
    FOR_EACH (const char, flag, compiler->extras)
        if (flag_asks_for_files(flag))
            return true;
    return false;
}

/* With the output "program" and the place "bin/tool", "program.map" becomes "bin/tool.map". */
static const char *name_beside(Arena *arena, const char *name, const char *output,
                               const char *place)
{
    const char *stem = path_stem(arena, output);
    if (text_starts_with(name, stem))
        name = arena_format(arena, "%s%s", path_stem(arena, place), name + strlen(stem));
    return path_join(arena, path_folder(arena, place), name);
}

static bool copy(Arena *arena, const char *from, const char *to)
{
    Buffer contents = {0};
    Outputs outputs = {0};
    if (file_read_path(from, &contents))
        outputs_add(&outputs, arena, to, &contents, false);
    bool is_written = outputs_write(&outputs, arena);
    buffer_release(&contents);
    return is_written;
}

bool side_files_rescue(Arena *arena, const char *source, const char *output, const char *place)
{
    const char *folder = path_folder(arena, output);
    FolderNames names = {0};
    system_list(arena, folder, &names);
    FOR_EACH (const char, name, names) {
        if (strcmp(name, path_base(source)) != 0 && strcmp(name, path_base(output)) != 0 &&
            !copy(arena, path_join(arena, folder, name), name_beside(arena, name, output, place)))
            return false;
    }
    return true;
}
