#include "cli/flags.h"
#include "base/text.h"

#include <string.h>

/* A list has a space before and after each word. A word that ends in `*` stands for all that start
   with the rest. */
static bool is_listed(const char *list, const char *flag)
{
    for (list++; *list; list += strcspn(list, " ") + 1) {
        size_t length = strcspn(list, " *");
        if (strncmp(flag, list, length) == 0 && (list[length] == '*' || !flag[length]))
            return true;
    }
    return false;
}

static bool takes_value(const char *flag)
{
    return is_listed(
        " -D -U -I -L -l -o -x -t -T -u -z -B -C -m -Ln -MF -MT -MQ -Xlinker -Xassembler "
        "-Xpreprocessor -Xclang -include -imacros -isystem -iquote -idirafter -isysroot "
        "-target -arch --target --sysroot --param --config --cpu --standard --include-dir "
        "--lib-path --cfg-path --mapfile --start-addr --code-loc --data-loc --stack-loc "
        "--xram-loc --xram-size --code-size --iram-size ",
        flag);
}

static unsigned kind_of(const char *flag)
{
    if (is_listed(" -L* -Wl* -Xlinker -T* -C --config --lib-path --cfg-path -z -static* -nostdlib "
                  "-nostartfiles -shared -rdynamic -s -pie -no-pie -fuse-ld=* ",
                  flag))
        return FLAG_LINKS;
    if (is_listed(" -Wp,* @* ", flag))
        return FLAG_READS;
    if (flag[0] != '-' || text_starts_with(flag, "-l"))
        return FLAG_INPUT;
    bool is_other = is_listed(" -o* -x* -c -S -E -P -v -u -m -M* -W* -g* -pedantic* -Xassembler "
                              "-save-* -fdump-* -ftime-trace* -fdiagnostics-* -fcolor-* --mapfile ",
                              flag);
    return is_other ? FLAG_OTHER : FLAG_READS;
}

void flags_select(Words *out, Arena *arena, const Words *flags, unsigned kinds)
{
    for (uint32_t i = 0; i < flags->count; i++) {
        bool is_wanted = kind_of(flags->items[i]) & kinds;
        if (is_wanted)
            words_add(out, arena, flags->items[i]);
        if (takes_value(flags->items[i]) && ++i < flags->count && is_wanted)
            words_add(out, arena, flags->items[i]);
    }
}

void flags_add_values(Words *out, Arena *arena, const Words *flags, const char *option)
{
    FOR_EACH (const char, flag, *flags) {
        if (!text_starts_with(flag, option))
            continue;
        if (flag[strlen(option)])
            words_add(out, arena, flag + strlen(option));
        else if (flag_at + 1 < flags->count)
            words_add(out, arena, flags->items[flag_at + 1]);
    }
}
