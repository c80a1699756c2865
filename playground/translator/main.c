/* The translator as a WASI command, which the page runs afresh for each request:

       translator translate|format FILE-NAME TARGET program|library

   The script is on standard input, and the file's name tells its language. Standard output gets the
   formatted script, or else the C with its line marks, a form feed and any header. Standard error
   gets the diagnostics as JSON. The status is 1 after errors, and 2 if there is only a message. */
#include "base/diag_json.h"
#include "format/format.h"
#include "workspace/translate.h"

#include <assert.h>
#include <string.h>

enum { ARGUMENT_ACTION = 1, ARGUMENT_FILE, ARGUMENT_TARGET, ARGUMENT_FORM, ARGUMENT_COUNT };
enum { STATUS_OK, STATUS_BAD_SOURCE, STATUS_TROUBLE };

/* Those of `tangor emit`, with the target's own compiler. An unknown target stands for all. */
static Settings settings_for(const Language *language, const char *target, const char *form)
{
    Settings settings = {.target = target_named(target),
                         .int_bits = language_int_bits(language),
                         .library = strcmp(form, "library") == 0,
                         .for_cc65 = strcmp(target, "6502") == 0,
                         .marks_lines = true};
    if (settings.target && settings.target->int_bits)
        settings.int_bits = settings.target->int_bits;
    return settings;
}

static const Source *read_script(Unit *unit, const char *name, const char **problem)
{
    Buffer text = {0};
    buffer_put(&text, "");
    *problem = files_read_stream(&unit->arena, stdin, &text);
    Source *source = *problem ? NULL : source_add(unit, name, text.bytes, text.length, problem);
    if (source)
        source_mark_file(unit, source);
    buffer_release(&text);
    return source;
}

/* The usual advice is about folders and options, which a page does not have. */
static void explain_imports(Unit *unit)
{
    FOR_EACH (Diagnostic, error, unit->diagnostics) {
        if (error->code != E_IMPORT_NOT_FOUND && error->code != E_INVALID_IMPORT)
            continue;
        error->hints.count = 0;
        diag_common_hint(unit, error,
                         "this page has no C compiler and no files, so it can import only Tangor's "
                         "standard modules; an installed Tangor has no such limit");
    }
}

static void print_and_release(Buffer *text)
{
    if (text->length > 0)
        fwrite(text->bytes, 1, text->length, stdout);
    buffer_release(text);
}

static bool print_translation(Unit *unit, const Language *language, const Source *source)
{
    Buffer c = {0}, header = {0};
    bool succeeded = translate(unit, language, source, GOAL_C, &c, &header);
    explain_imports(unit);
    buffer_put_char(&c, '\f');
    print_and_release(&c);
    print_and_release(&header);
    return succeeded;
}

static bool print_formatted(Unit *unit, const Source *source)
{
    Buffer text = {0};
    bool succeeded = format_source(unit, source, &text);
    print_and_release(&text);
    return succeeded;
}

int main(int argc, char **argv)
{
    assert(argc == ARGUMENT_COUNT);
    const Language *language = language_of_path(argv[ARGUMENT_FILE]);
    assert(language);
    Settings settings = settings_for(language, argv[ARGUMENT_TARGET], argv[ARGUMENT_FORM]);
    Unit *unit = unit_new(&settings);
    const char *problem = NULL;
    const Source *source = read_script(unit, argv[ARGUMENT_FILE], &problem);
    if (!source) {
        fputs(problem, stderr);
        return STATUS_TROUBLE;
    }
    bool succeeded = strcmp(argv[ARGUMENT_ACTION], "format") == 0
                         ? print_formatted(unit, source)
                         : print_translation(unit, language, source);
    diag_print_json(unit, stderr);
    unit_delete(unit);
    return succeeded ? STATUS_OK : STATUS_BAD_SOURCE;
}
