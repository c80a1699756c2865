/* The order of things in the C file, and which of them go to a header for the runtime. */
#include "emit/emit.h"

#include "base/c_definitions.h"
#include "base/diag.h"
#include "emit/parts.h"
#include "emit/repeats.h"
#include "emit/units.h"

#include <ctype.h>
#include <string.h>

/* The sections that the script and the runtime each have, if they are in different files. */
typedef struct {
    Buffer constants, globals, prototypes, functions;
} Definitions;

/* Takes what has been written so far. */
static Definitions take_definitions(Emitter *emitter)
{
    Definitions taken = {emitter->constants, emitter->globals, emitter->prototypes,
                         emitter->code.text};
    emitter->constants = emitter->globals = emitter->prototypes = emitter->code.text = (Buffer){0};
    return taken;
}

static void name_globals(Emitter *emitter)
{
    FOR_EACH (Variable, global, emitter->program->globals) {
        if (global->type->is_empty || !global->is_mentioned)
            continue;
        /* The library's variables belong to no top level, and start as zero. */
        const char *prefix = global->owner ? module_prefix(emitter, global->owner) : "tg";
        notes_on(emitter, global)->name = name_at_file_scope(emitter, prefix, global->name->text);
        type_in_c(emitter, global->type);
    }
}

/* A library has its variables in its state instead. */
static void write_globals(Emitter *emitter, bool of_script)
{
    FOR_EACH (Variable, global, emitter->program->globals)
        if (!emitter->settings->library && c_name(emitter, global) &&
            (global->owner != NULL) == of_script) {
            const char *declared = variable_declarator(emitter, global, c_name(emitter, global));
            buffer_format(&emitter->globals, "static %s%s;\n", declared,
                          blank_for(emitter, global->type));
        }
}

/* They have no line in the script, and a #line holds for the rest of the file. */
static bool entries_come_first(const Emitter *emitter)
{
    return emitter->settings->line_directives || emitter->settings->runtime;
}

static void write_library_instances(Emitter *emitter)
{
    write_globals(emitter, false);
    FOR_EACH (Function, function, emitter->program->functions)
        if (function->body && function->is_library)
            write_function(emitter, function);
    if (entries_come_first(emitter))
        write_entries(emitter);
}

static void write_script(Emitter *emitter)
{
    write_globals(emitter, true);
    FOR_EACH (Function, function, emitter->program->functions)
        if (function->body && !function->is_library && !is_idle_top_level(emitter, function))
            write_function(emitter, function);
    if (!entries_come_first(emitter))
        write_entries(emitter);
}

void write_banner(Emitter *emitter, Buffer *out)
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

static void free_fields(Buffer *out, const Type *record)
{
    FOR_EACH (Field, field, record->fields)
        if (isupper((unsigned char)field->name->text[0]))
            buffer_format(out, "#undef %s\n", field->name->text);
    FOR_EACH (Case, option, record->cases)
        free_fields(out, option->payload);
}

/* An exported field keeps its name, even one that the runtime's headers have made a macro. */
static void free_exported_fields(Emitter *emitter, Buffer *out)
{
    FOR_EACH (Type, type, emitter->program->exported_types)
        free_fields(out, type);
}

/* It comes first, before the wrong compiler can stumble on anything else. */
static void write_target_check(Emitter *emitter, Buffer *out)
{
    const Target *target = emitter->settings->target;
    if (strstr(target->mismatch, "SIZE_MAX"))
        pieces_write_apart(emitter->pieces, "SIZE_MAX", out);
    buffer_format(out,
                  "#if %s\n#error \"this C was emitted with --target %s, "
                  "but this compiler is for another target\"\n#endif\n",
                  target->mismatch, target->name);
}

/* All that the definitions rest on. */
static void write_declarations(Emitter *emitter, Buffer *out, Buffer *interface)
{
    bool is_library = has_header(emitter);
    c_write_definitions(out, emitter->unit, false);
    pieces_write_features(emitter->pieces, out);
    if (emitter->settings->target)
        write_target_check(emitter, out);
    pieces_write_includes(emitter->pieces, out);
    /* What a compiler lacks is said before a library's interface can mention it. */
    if (is_library) {
        pieces_write_requirements(emitter->pieces, out);
        free_exported_fields(emitter, out);
    }
    add_section(out, interface, "\n", "");
    if (emitter->string_type)
        buffer_format(out, "\ntypedef %s tg_string;\n", emitter->string_type);
    pieces_write(emitter->pieces, out);
    add_section(out, &emitter->types, "", "");
    add_section(out, &emitter->externs, OPEN_C_LINKAGE, CLOSE_C_LINKAGE);
}

/* The types' helpers go with the first definitions to be written. */
static void write_definitions(Emitter *emitter, Buffer *out, Definitions *definitions)
{
    add_section(out, &definitions->constants, "\n", "");
    add_section(out, &definitions->globals, "\n", "");
    add_section(out, &emitter->helper_prototypes, "\n", "");
    add_section(out, &emitter->helpers, "", "");
    add_section(out, &definitions->prototypes, "\n", "");
    add_section(out, &definitions->functions, "", "");
}

/* The header is one script's own, so it refuses any other file, such as that of a second script
   that was given the same header's name. */
static void open_runtime(Emitter *emitter, Buffer *header)
{
    const char *prefix = emitter->program->prefix;
    write_banner(emitter, header);
    buffer_format(header,
                  "#ifndef TG_RUNTIME_FOR_%s\n#error \"this runtime is only for the C of %s: "
                  "give each script a --runtime file of its own\"\n#endif\n\n",
                  prefix, prefix);
}

void include_runtime(Emitter *emitter, Buffer *out)
{
    buffer_format(out, "#define TG_RUNTIME_FOR_%s\n#include \"%s\"\n", emitter->program->prefix,
                  emitter->settings->runtime);
}

static void write_runtime(Emitter *emitter, Buffer *out, Buffer *interface, Definitions *library)
{
    Buffer *header = &emitter->unit->runtime;
    include_runtime(emitter, out);
    open_runtime(emitter, header);
    write_declarations(emitter, header, interface);
    write_definitions(emitter, header, library);
}

static void write_inclusions(Emitter *emitter, Buffer *out)
{
    if (emitter->inclusions.count > 0)
        buffer_put(out, "\n/* Headers come last, where their macros cannot reach the script. */\n");
    FOR_EACH (Code, inclusion, emitter->inclusions)
        add_section(out, &inclusion->text, "", "");
    add_section(out, &emitter->forwarders.text, "", "");
}

static void write_files(Emitter *emitter, Buffer *out, Buffer *interface)
{
    Definitions library = {0};
    write_library_instances(emitter);
    if (emitter->settings->runtime)
        library = take_definitions(emitter);
    write_script(emitter);
    Definitions rest = take_definitions(emitter);

    write_banner(emitter, out);
    if (emitter->settings->runtime)
        write_runtime(emitter, out, interface, &library);
    else
        write_declarations(emitter, out, interface);
    write_definitions(emitter, out, &rest);
    write_inclusions(emitter, out);
}

/* The shared header has the pieces, and the first `early` bytes of the types. */
static void write_split_files(Emitter *emitter, Buffer *out, Buffer *interface, size_t early)
{
    need_common_pieces(emitter);
    write_library_instances(emitter);
    write_script(emitter);
    Definitions all = take_definitions(emitter);
    Buffer header = {0},
           sections[SECTION_COUNT] = {
               [SECTION_EXTERNS] = emitter->externs, [SECTION_CONSTANTS] = all.constants,
               [SECTION_GLOBALS] = all.globals,      [SECTION_PROTOTYPES] = all.prototypes,
               [SECTION_HELPERS] = emitter->helpers, [SECTION_FUNCTIONS] = all.functions};
    add_section(&sections[SECTION_PROTOTYPES], &emitter->helper_prototypes, "", "");
    write_inclusions(emitter, &sections[SECTION_FOREIGN]);
    if (emitter->types.length > early)
        buffer_put(&sections[SECTION_TYPES], emitter->types.bytes + early);
    emitter->types.length = early;
    emitter->externs = (Buffer){0};

    pieces_sort(emitter->pieces);
    open_runtime(emitter, &header);
    buffer_format(&header, "#define TG_UNITS %u\n", emitter->settings->units);
    pieces_write_apart(emitter->pieces, "TG_SHARED", &header);
    pieces_write_apart(emitter->pieces, "TG_MAYBE_UNUSED", &header);
    buffer_put_char(&header, '\n');
    write_declarations(emitter, &header, interface);
    write_units(emitter, buffer_finish(&header, emitter->arena), sections, out);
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
    choose_quick_pieces(&emitter);
    find_early_headers(&emitter);
    parts_find(&emitter);
    names_init(&emitter);
    if (has_header(&emitter)) {
        write_banner(&emitter, header);
        write_interface(&emitter, header, &interface);
    }
    include_early_headers(&emitter, &emitter.types);
    size_t early = emitter.types.length;
    if (!has_header(&emitter))
        name_globals(&emitter);
    name_functions(&emitter);
    if (emitter.parts)
        write_split_files(&emitter, out, &interface, early);
    else
        write_files(&emitter, out, &interface);
    buffer_release(&emitter.scratch);
    buffer_release(&emitter.formatted);
    return !diag_failed(unit);
}
