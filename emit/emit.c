/* The order of things in the C file. */
#include "emit/emit.h"

#include "base/diag.h"
#include "emit/emitter.h"

#include <ctype.h>

static void write_globals(Emitter *emitter)
{
    FOR_EACH (Variable, global, emitter->program->globals) {
        if (global->type->is_empty || !global->is_mentioned)
            continue;
        /* The library's variables belong to no top level, and start as zero. */
        const char *prefix = global->owner ? module_prefix(emitter, global->owner) : "tg";
        global->c_name = name_at_file_scope(emitter, prefix, global->name->text);
        buffer_format(&emitter->globals, "static %s;\n",
                      declarator(emitter, global->type, STORAGE_VALUE, global->c_name));
    }
}

/* A #line holds for the rest of the file, so all that has no line in a script comes first. */
static void write_functions(Emitter *emitter)
{
    bool has_directives = emitter->settings->line_directives;
    FOR_EACH (Function, function, emitter->program->functions)
        if (function->body && function->is_library)
            write_function(emitter, function);
    if (emitter->settings->library && has_directives)
        write_entries(emitter);
    FOR_EACH (Function, function, emitter->program->functions)
        if (function->body && !function->is_library && !is_idle_top_level(emitter, function))
            write_function(emitter, function);
    if (emitter->settings->library && !has_directives)
        write_entries(emitter);
}

static void write_banner(Emitter *emitter, Buffer *out)
{
    Code code = {0};
    code_comment(
        &code, text_of(emitter, "Translated from %s by Tangor.", emitter->program->source->label));
    buffer_put(out, code.text.bytes);
    buffer_release(&code.text);
}

static void add_section(Buffer *out, Buffer *section, const char *before, const char *after)
{
    if (section->length > 0) {
        buffer_put(out, before);
        buffer_add(out, section->bytes, section->length);
        buffer_put(out, after);
    }
    buffer_release(section);
}

/* An exported field keeps its name, even one that the runtime's headers have made a macro. */
static void free_exported_fields(Emitter *emitter, Buffer *out)
{
    FOR_EACH (Type, type, emitter->program->exported_types)
        FOR_EACH (Field, field, type->fields)
            if (isupper((unsigned char)field->name->text[0]))
                buffer_format(out, "#undef %s\n", field->name->text);
}

static void join_sections(Emitter *emitter, Buffer *out, Buffer *interface)
{
    write_banner(emitter, out);
    pieces_write_includes(emitter->pieces, out);
    bool is_library = emitter->settings->library;
    /* What a compiler lacks is said before a library's interface can mention it. */
    if (is_library) {
        pieces_write_requirements(emitter->pieces, out);
        free_exported_fields(emitter, out);
    }
    add_section(out, interface, "\n", "");
    if (is_library)
        buffer_format(out, "\ntypedef %s tg_string;\n", emitter->string_type);
    pieces_write(emitter->pieces, out);
    add_section(out, &emitter->types, "", "");
    add_section(out, &emitter->externs, "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n",
                "#ifdef __cplusplus\n}\n#endif\n");
    add_section(out, &emitter->constants, "\n", "");
    add_section(out, &emitter->globals, "\n", "");
    add_section(out, &emitter->helper_prototypes, "\n", "");
    add_section(out, &emitter->helpers, "", "");
    add_section(out, &emitter->prototypes, "\n", "");
    add_section(out, &emitter->code.text, "", "");
    if (emitter->inclusions.count > 0)
        buffer_put(out, "\n/* Headers come last, where their macros cannot reach the script. */\n");
    FOR_EACH (Code, inclusion, emitter->inclusions)
        add_section(out, &inclusion->text, "", "");
    add_section(out, &emitter->forwarders.text, "", "");
}

bool emit_program(Program *program, Buffer *out, Buffer *header)
{
    Unit *unit = program->unit;
    Emitter emitter = {.program = program,
                       .unit = unit,
                       .arena = &unit->arena,
                       .settings = &unit->settings,
                       .pieces = pieces_new(unit),
                       .has_foreign_header = has_foreign_header(program),
                       .type_prefix = unit->settings.library ? program->prefix : "tg"};
    Buffer interface = {0};
    unit->settings.unicode = may_print_unicode(&emitter);
    names_init(&emitter);
    if (unit->settings.library) {
        write_banner(&emitter, header);
        write_interface(&emitter, header, &interface);
    } else {
        write_globals(&emitter);
    }
    name_functions(&emitter);
    write_functions(&emitter);
    join_sections(&emitter, out, &interface);
    buffer_release(&emitter.scratch);
    buffer_release(&emitter.formatted);
    return !diag_failed(unit);
}
