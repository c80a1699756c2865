/* C names. The author's survive wherever C allows. What is at file scope takes its module's name
   as a prefix, since no list of what system headers declare could be complete. A header of the
   script's choice may use that prefix too, so beside one it takes the runtime's as well. */
#include "base/c_words.h"
#include "emit/emitter.h"
#include "emit/parts.h"

#include <ctype.h>
#include <string.h>

/* cc65 tells names apart by their first 63 characters, and a suffix may follow. */
enum { LONGEST_NAME = 52 };

struct NameEntry {
    const char *text;
    bool is_at_file_scope;
    bool is_local; /* just now */
    bool was_local;
    const Function *wanted_in; /* the last function whose author uses it */
    unsigned suffixes;         /* how many of name_2, name_3 and so on are known to be taken */
    unsigned functions;        /* how many would like this name */
    NameEntry *spelling;       /* what a local that is written like this is called in C */
    NameEntry *stem;           /* of a local, with the stem's `suffixes` from before it */
    unsigned stem_suffixes;
};

static NameEntry *entry_for(Emitter *emitter, const char *text)
{
    const Name *name = names_intern(&emitter->names, emitter->arena, text, strlen(text));
    if (name->id == emitter->name_entries.count) {
        NameEntry *entry = ARENA_NEW(emitter->arena, NameEntry);
        entry->text = name->text;
        LIST_PUSH(emitter->arena, emitter->name_entries, entry);
    }
    return emitter->name_entries.items[name->id];
}

void name_reserve(Emitter *emitter, const char *name)
{
    entry_for(emitter, name)->is_at_file_scope = true;
}

void names_init(Emitter *emitter)
{
    /* What generated functions call, themselves or through a macro. */
    static const char *const called[] = {"main", "memset", "memcpy", "memmove",
                                         "free", "fflush", "ferror", "fputs"};
    for (size_t i = 0; i < COUNT_OF(called); i++)
        name_reserve(emitter, called[i]);
    types_find_entries(emitter);
    FOR_EACH (Function, entry, emitter->program->exports)
        if (entry->c_name)
            name_reserve(emitter, entry->c_name);
    FOR_EACH (Function, function, emitter->program->functions) {
        if (function->glue ||
            (function->kind != FUNCTION_EXTERN && function->kind != FUNCTION_PIECE))
            continue;
        notes_on(emitter, function)->name =
            function->name->text +
            (function->kind == FUNCTION_PIECE && function->name->text[0] == '_');
        name_reserve(emitter, c_name(emitter, function));
    }
}

static char *shortened(char *name)
{
    if (strlen(name) > LONGEST_NAME)
        name[LONGEST_NAME] = '\0';
    return name;
}

static NameEntry *next_variant(Emitter *emitter, NameEntry *stem)
{
    bool has_gap = stem->text[strlen(stem->text) - 1] == '_';
    return entry_for(
        emitter, text_of(emitter, "%s%s%u", stem->text, has_gap ? "" : "_", ++stem->suffixes + 1));
}

const char *name_at_file_scope(Emitter *emitter, const char *prefix, const char *wanted)
{
    const char *whole = text_of(emitter, "%s_%s", prefix, wanted);
    if (emitter->has_foreign_header && strncmp(whole, "tg_", 3) != 0)
        whole = text_of(emitter, "tg_own_%s", whole);
    char *joined = c_spell(emitter->arena, whole);
    NameEntry *stem = entry_for(emitter, emitter->parts ? joined : shortened(joined));
    NameEntry *entry = stem;
    while (entry->is_at_file_scope || entry->was_local || !strchr(entry->text, '_') ||
           c_may_be_standard_name(entry->text) || pieces_has(emitter->pieces, entry->text) ||
           !strpbrk(entry->text, "abcdefghijklmnopqrstuvwxyz0123456789"))
        entry = next_variant(emitter, stem);
    entry->is_at_file_scope = true;
    return entry->text;
}

const char *name_by_content(Emitter *emitter, const char *prefix, const char *wanted,
                            const char *content)
{
    if (emitter->parts)
        wanted = text_of(emitter, "%s_%06x", wanted, (unsigned)stable_hash(content) & 0xFFFFFF);
    return name_at_file_scope(emitter, prefix, wanted);
}

bool name_is_taken(Emitter *emitter, const char *name)
{
    const Name *known = names_find(&emitter->names, name, strlen(name));
    const NameEntry *entry = known ? emitter->name_entries.items[known->id] : NULL;
    return entry && (entry->is_at_file_scope || entry->was_local);
}

const char *name_public(Emitter *emitter, const char *wanted)
{
    const char *word = shortened(c_spell(emitter->arena, wanted));
    NameEntry *stem = entry_for(emitter, text_of(emitter, "%s_%s", emitter->program->prefix, word));
    NameEntry *entry = stem;
    while (entry->is_at_file_scope || c_is_standard_name(entry->text))
        entry = next_variant(emitter, stem);
    entry->is_at_file_scope = true;
    return entry->text;
}

/* Macros are in capitals, or nearly so: EOF, L_tmpnam, PRId8, and I alone. */
static bool may_be_macro(const char *name)
{
    return isupper((unsigned char)name[0]) &&
           (name[1] ? !islower((unsigned char)name[1]) : name[0] == 'I');
}

static const char *spelling(Emitter *emitter, const char *wanted, bool shuns_any_macro)
{
    const char *name = shortened(c_spell(emitter->arena, wanted));
    if (!c_is_identifier(name))
        return text_of(emitter, "it%s", name);
    if (c_is_best_avoided(name) || c_is_sometimes_taken(name) || c_is_standard_name(name) ||
        may_be_macro(name) || strncmp(name, "tg_", 3) == 0 || shuns_any_macro)
        return text_of(emitter, "%s_", name);
    return name;
}

static const char *safe_spelling(Emitter *emitter, const char *wanted)
{
    return spelling(emitter, wanted, emitter->early_headers.count > 0);
}

static const char *take_local(Emitter *emitter, NameEntry *entry)
{
    entry->is_local = entry->was_local = true;
    LIST_PUSH(emitter->arena, emitter->local_names, entry);
    return entry->text;
}

static NameEntry *spelling_of(Emitter *emitter, const char *wanted)
{
    NameEntry *asked = entry_for(emitter, wanted);
    if (!asked->spelling)
        asked->spelling = entry_for(emitter, safe_spelling(emitter, wanted));
    return asked->spelling;
}

static const char *take_variant(Emitter *emitter, const char *wanted, bool yields_to_author)
{
    NameEntry *stem = spelling_of(emitter, wanted), *entry = stem;
    unsigned suffixes = stem->suffixes;
    while (entry->is_at_file_scope || entry->is_local ||
           (yields_to_author && entry->wanted_in == emitter->function))
        entry = next_variant(emitter, stem);
    entry->stem = stem;
    entry->stem_suffixes = suffixes;
    return take_local(emitter, entry);
}

const char *name_local(Emitter *emitter, const char *wanted)
{
    return take_variant(emitter, wanted, false);
}

void name_keep_for_author(Emitter *emitter, const char *wanted)
{
    spelling_of(emitter, wanted)->wanted_in = emitter->function;
}

const char *name_temporary(Emitter *emitter, const char *role)
{
    return take_variant(emitter, role, true);
}

const char *name_private(Emitter *emitter)
{
    NameEntry *entry;
    do
        entry = entry_for(emitter, text_of(emitter, "tg_t%u", ++emitter->temporaries));
    while (entry->is_at_file_scope);
    return take_local(emitter, entry);
}

void names_release(Emitter *emitter, uint32_t count)
{
    while (emitter->local_names.count > count) {
        NameEntry *entry = emitter->local_names.items[--emitter->local_names.count];
        entry->is_local = false;
        if (entry->stem)
            entry->stem->suffixes = entry->stem_suffixes;
    }
}

static const char *take_member(Emitter *emitter, Table *members, const char *stem)
{
    const char *name = stem;
    unsigned none = 0, *tried = table_find(members, stem, strlen(stem));
    tried = tried ? tried : &none;
    /* In C++, a member may not have the name of a type that its struct uses. */
    while (table_find(members, name, strlen(name)) ||
           (strchr(name, '_') && entry_for(emitter, name)->is_at_file_scope))
        name = text_of(emitter, "%s_%u", stem, ++*tried + 1);
    table_add(members, emitter->arena, name, strlen(name), ARENA_NEW(emitter->arena, unsigned));
    entry_for(emitter, name)->was_local = true;
    return name;
}

const char *name_member(Emitter *emitter, Table *members, const char *wanted)
{
    return take_member(emitter, members, safe_spelling(emitter, wanted));
}

const char *name_public_member(Emitter *emitter, Table *members, const char *wanted)
{
    return take_member(emitter, members, spelling(emitter, wanted, false));
}

/* A method of an interface has no body in the script, but the script gives it its name. */
static bool is_named_by_library(const Function *function)
{
    return function->is_library && !(function->kind == FUNCTION_DISPATCHER && function->qualifier);
}

const char *module_prefix(Emitter *emitter, const Function *function)
{
    if (function->is_standard)
        return text_of(emitter, "tg_%s", function->module->text);
    if (is_named_by_library(function))
        return "tg";
    if (!function->module)
        return emitter->program->prefix;
    const char *name = c_spell(emitter->arena, function->module->text);
    return c_is_identifier(name) ? name : text_of(emitter, "module_%s", name);
}

static const char *ending_of(const Emitter *emitter, const Function *function)
{
    if (function->lends)
        return "_lending";
    if (function->takes_more)
        return "_taking";
    return function->c_name || (function->is_exported && emitter->settings->library) ? "_body" : "";
}

static const char *plain_name(Emitter *emitter, const Function *function)
{
    const char *name = function->name->text;
    if (function->op != OP_NONE)
        name = operator_of(function->op)->word;
    else if (strspn(name, "!$%&*+-/<=>?@^|~") == function->name->length)
        name = text_of(emitter, "op%s", c_spell_symbols(emitter->arena, name));
    /* Showing to () is printing. */
    if (is_named_by_library(function) && strstr(name, "show") && function->parameters.count > 0 &&
        type_is_unit(function->parameters.items[0]->type))
        name = text_of(emitter, "print%s", strstr(name, "show") + 4);
    return text_of(emitter, "%s_%s%s", function->qualifier ? function->qualifier->text : "", name,
                   ending_of(emitter, function));
}

static const char *with_type(Emitter *emitter, const char *name, const Variable *parameter)
{
    Type *type = parameter->type->kind == TYPE_POINTER ? parameter->type->element : parameter->type;
    if (strlen(name) > LONGEST_NAME && !emitter->parts)
        return name;
    return text_of(emitter, "%s_%s", name, type_word(emitter, type));
}

/* The parameters whose types tell the versions of a function apart. */
static VariableList telling_parameters(Emitter *emitter, const Function *function, const char *name)
{
    bool shows = function->is_library && (strstr(name, "_show") || strstr(name, "_print"));
    VariableList telling = {0};
    FOR_EACH (Variable, parameter, function->parameters)
        if (!parameter->is_capture && !parameter->is_self && !(shows && parameter_at == 0))
            LIST_PUSH(emitter->arena, telling, parameter);
    return telling;
}

/* One type is mostly enough for the library's functions, whose other parameters follow from it. */
static const char *with_first_types(Emitter *emitter, const Function *function, const char *name)
{
    VariableList telling = telling_parameters(emitter, function, name);
    FOR_EACH (Variable, parameter, telling)
        if (parameter_at == 0 || !function->is_library)
            name = with_type(emitter, name, parameter);
    return name;
}

static const char *with_other_types(Emitter *emitter, const Function *function, const char *name)
{
    VariableList telling = telling_parameters(emitter, function, name);
    FOR_EACH (Variable, parameter, telling)
        if (parameter_at > 0 && function->is_library && !type_is_function(parameter->type))
            name = with_type(emitter, name, parameter);
    return name;
}

/* Lambdas, and what the library makes for each of them, differ only in where they stand. */
static const char *with_line(Emitter *emitter, const Function *function, const char *name)
{
    Position start = function->is_library ? function->origin.start : function->span.start;
    if (!start || emitter->parts)
        return name;
    return text_of(emitter, "%s_line_%u", name, source_locate(emitter->unit, start).line);
}

/* In a program of several units, a name may not depend on which other functions there are. */
static const char *stable_name(Emitter *emitter, const Function *function, const char *name)
{
    if (is_lambda(emitter, function))
        name = text_of(emitter, "_lambda_%s", part_word(emitter, function->span.start));
    if (!function->is_specialised && !function->is_library)
        return name;
    name = with_first_types(emitter, function, name);
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->is_self ||
            (function->is_library && parameter_at > 0 && type_is_function(parameter->type)))
            name = with_type(emitter, name, parameter);
    return name;
}

/* Makes a function's name longer, to tell it from its namesakes. */
typedef const char *Qualifier(Emitter *emitter, const Function *function, const char *name);

/* Until a function has its name, `c_name` holds the one that it would like, with no prefix. */
static NameEntry *wish_of(Emitter *emitter, const Function *function, const char *name)
{
    return entry_for(emitter, text_of(emitter, "%s %s", module_prefix(emitter, function), name));
}

static void wish_for(Emitter *emitter, Function *function, const char *name)
{
    notes_on(emitter, function)->name = name;
    wish_of(emitter, function, name)->functions++;
}

/* Gives the functions that had namesakes, and so may have some still. */
static FunctionList qualify(Emitter *emitter, const FunctionList *functions, Qualifier *qualifier)
{
    FunctionList namesakes = {0};
    FOR_EACH (Function, function, *functions)
        if (wish_of(emitter, function, c_name(emitter, function))->functions > 1)
            LIST_PUSH(emitter->arena, namesakes, function);
    FOR_EACH (Function, function, namesakes) {
        wish_of(emitter, function, c_name(emitter, function))->functions--;
        wish_for(emitter, function, qualifier(emitter, function, c_name(emitter, function)));
    }
    return namesakes;
}

/* The library's `_sort` is hidden from scripts, and yields to its `sort` and to any piece. */
static bool hides_behind_another(Emitter *emitter, const Function *function)
{
    const char *name = c_name(emitter, function);
    return function->is_library && strncmp(name, "__", 2) == 0 &&
           (wish_of(emitter, function, name + 1)->functions > 0 ||
            pieces_has(emitter->pieces, text_of(emitter, "tg%s", name + 1)));
}

void name_functions(Emitter *emitter)
{
    static Qualifier *const qualifiers[] = {with_first_types, with_other_types, with_line};
    FunctionList functions = {0};
    FOR_EACH (Function, function, emitter->program->functions) {
        if (!function->body)
            continue;
        const char *name = plain_name(emitter, function);
        bool is_derived = is_named_by_library(function) && !function->module;
        if (emitter->parts)
            name = stable_name(emitter, function, name);
        else if (is_derived)
            name = with_first_types(emitter, function, name);
        wish_for(emitter, function, name);
        LIST_PUSH(emitter->arena, functions, function);
    }
    FOR_EACH (Function, function, functions)
        if (hides_behind_another(emitter, function))
            wish_for(emitter, function, text_of(emitter, "%s_inner", c_name(emitter, function)));
    FunctionList namesakes = functions;
    for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
        namesakes = qualify(emitter, &namesakes, qualifiers[i]);
    FOR_EACH (Function, function, functions)
        notes_on(emitter, function)->name = name_at_file_scope(
            emitter, module_prefix(emitter, function), c_name(emitter, function));
}
