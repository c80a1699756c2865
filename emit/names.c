/* C names. The author's survive wherever C allows. What is at file scope takes its module's name
   as a prefix, since no list of what system headers declare could be complete. A header of the
   script's choice may use that prefix too, so beside one it takes the runtime's as well. */
#include "base/c_words.h"
#include "emit/emitter.h"

#include <ctype.h>
#include <string.h>

/* cc65 tells names apart by their first 63 characters, and a suffix may follow. */
enum { LONGEST_NAME = 52 };

struct NameEntry {
    const char *text;
    bool is_at_file_scope;
    bool is_local; /* just now */
    bool was_local;
    unsigned suffixes;   /* how many of name_2, name_3 and so on are known to be taken */
    unsigned functions;  /* how many would like this name */
    NameEntry *spelling; /* what a local that is written like this is called in C */
    NameEntry *stem;     /* of a local, with the stem's `suffixes` from before it */
    unsigned stem_suffixes;
};

static NameEntry *entry_for(Emitter *emitter, const char *name)
{
    size_t length = strlen(name);
    NameEntry *entry = table_find(&emitter->names, name, length);
    if (!entry) {
        entry = ARENA_NEW(emitter->arena, NameEntry);
        entry->text = arena_text(emitter->arena, name, length);
        table_add(&emitter->names, emitter->arena, name, length, entry);
    }
    return entry;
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
    FOR_EACH (Function, function, emitter->program->functions) {
        if (function->kind != FUNCTION_EXTERN && function->kind != FUNCTION_PIECE)
            continue;
        function->c_name = function->name->text +
                           (function->kind == FUNCTION_PIECE && function->name->text[0] == '_');
        name_reserve(emitter, function->c_name);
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
    NameEntry *stem = entry_for(emitter, shortened(joined));
    NameEntry *entry = stem;
    while (entry->is_at_file_scope || entry->was_local || !strchr(entry->text, '_') ||
           c_may_be_standard_name(entry->text) || pieces_has(emitter->pieces, entry->text) ||
           !strpbrk(entry->text, "abcdefghijklmnopqrstuvwxyz0123456789"))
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

static const char *safe_spelling(Emitter *emitter, const char *wanted)
{
    const char *name = shortened(c_spell(emitter->arena, wanted));
    if (!c_is_identifier(name))
        return text_of(emitter, "it%s", name);
    if (c_is_best_avoided(name) || c_is_sometimes_taken(name) || c_is_standard_name(name) ||
        may_be_macro(name) || strncmp(name, "tg_", 3) == 0)
        return text_of(emitter, "%s_", name);
    return name;
}

static const char *take_local(Emitter *emitter, NameEntry *entry)
{
    entry->is_local = entry->was_local = true;
    LIST_PUSH(emitter->arena, emitter->local_names, entry);
    return entry->text;
}

const char *name_local(Emitter *emitter, const char *wanted)
{
    NameEntry *asked = entry_for(emitter, wanted);
    if (!asked->spelling)
        asked->spelling = entry_for(emitter, safe_spelling(emitter, wanted));
    NameEntry *stem = asked->spelling, *entry = stem;
    unsigned suffixes = stem->suffixes;
    while (entry->is_at_file_scope || entry->is_local)
        entry = next_variant(emitter, stem);
    entry->stem = stem;
    entry->stem_suffixes = suffixes;
    return take_local(emitter, entry);
}

const char *name_temporary(Emitter *emitter)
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

const char *name_member(Emitter *emitter, Table *members, const char *wanted)
{
    const char *stem = safe_spelling(emitter, wanted), *name = stem;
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

const char *module_prefix(Emitter *emitter, const Function *function)
{
    if (function->is_library)
        return "tg";
    if (!function->module)
        return emitter->program->prefix;
    const char *name = c_spell(emitter->arena, function->module->text);
    return c_is_identifier(name) ? name : text_of(emitter, "module_%s", name);
}

static const char *operator_name(Emitter *emitter, const char *symbol)
{
    static const char symbols[] = "!$%&*+-/<=>?@^|~";
    static const char *const words[] = {"bang",  "dollar", "percent", "and",  "star", "plus",
                                        "minus", "slash",  "lt",      "eq",   "gt",   "query",
                                        "at",    "caret",  "bar",     "tilde"};
    Buffer out = {0};
    buffer_put(&out, "op");
    for (; *symbol != '\0'; symbol++)
        buffer_format(&out, "_%s", words[strchr(symbols, *symbol) - symbols]);
    return buffer_finish(&out, emitter->arena);
}

static const char *plain_name(Emitter *emitter, const Function *function)
{
    const char *name = function->name->text;
    if (function->op != OP_NONE)
        name = operator_of(function->op)->word;
    else if (strspn(name, "!$%&*+-/<=>?@^|~") == function->name->length)
        name = operator_name(emitter, name);
    /* Showing to () is printing. */
    if (function->is_library && strstr(name, "show") && function->parameters.count > 0 &&
        type_is_unit(function->parameters.items[0]->type))
        name = text_of(emitter, "print%s", strstr(name, "show") + 4);
    const char *ending = function->takes_more                                  ? "_taking"
                         : function->is_exported && emitter->settings->library ? "_body"
                                                                               : "";
    return text_of(emitter, "%s_%s%s", function->qualifier ? function->qualifier->text : "", name,
                   ending);
}

/* Versions of one function are told apart by their parameters' types. One is enough for the
   library's, whose other parameters follow from it. */
static const char *typed_name(Emitter *emitter, const Function *function, const char *name)
{
    bool shows = function->is_library && (strstr(name, "_show") || strstr(name, "_print"));
    FOR_EACH (Variable, parameter, function->parameters) {
        Type *type =
            parameter->type->kind == TYPE_POINTER ? parameter->type->element : parameter->type;
        if (parameter->is_capture || parameter->is_self || (shows && parameter_at == 0) ||
            strlen(name) > LONGEST_NAME)
            continue;
        name = text_of(emitter, "%s_%s", name, type_word(emitter, type));
        if (function->is_library)
            break;
    }
    return name;
}

void name_functions(Emitter *emitter)
{
    const FunctionList *functions = &emitter->program->functions;
    NameEntry **plain = ARENA_ARRAY(emitter->arena, NameEntry *, functions->count);
    FOR_EACH (Function, function, *functions) {
        if (!function->body)
            continue;
        plain[function_at] =
            entry_for(emitter, text_of(emitter, "%s %s", module_prefix(emitter, function),
                                       plain_name(emitter, function)));
        plain[function_at]->functions++;
    }
    FOR_EACH (Function, function, *functions) {
        if (!function->body)
            continue;
        const char *name = strchr(plain[function_at]->text, ' ') + 1;
        bool is_derived = function->is_library && !function->module;
        if (plain[function_at]->functions > 1 || is_derived)
            name = typed_name(emitter, function, name);
        function->c_name = name_at_file_scope(emitter, module_prefix(emitter, function), name);
    }
}
