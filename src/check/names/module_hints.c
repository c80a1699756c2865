#include "check/names/module_hints.h"

#include "base/diag.h"
#include "read/library.h"

#include <string.h>

/* What Python's modules call the same things. */
static const struct {
    const char *module, *foreign, *own;
} synonyms[] = {
    {"csv", "DictReader", "records"},  {"csv", "DictWriter", "encode"},
    {"csv", "reader", "rows"},         {"csv", "writer", "encode"},
    {"fs", "getsize", "size"},         {"fs", "listdir", "list"},
    {"fs", "mkdir", "make_dirs"},      {"fs", "rmtree", "remove_all"},
    {"fs", "unlink", "remove"},        {"json", "dump", "encode"},
    {"json", "dumps", "encode"},       {"json", "load", "parse"},
    {"json", "loads", "parse"},        {"path", "basename", "name"},
    {"path", "dirname", "parent"},     {"path", "normpath", "normalise"},
    {"path", "splitext", "extension"}, {"process", "check_output", "output"},
    {"random", "randint", "int"},      {"random", "random", "real"},
    {"random", "seed", "seeded"},      {"random", "uniform", "real"},
    {"regex", "findall", "find_all"},  {"regex", "search", "find"},
    {"regex", "sub", "replace"},       {"time", "perf_counter", "monotonic"},
    {"time", "strftime", "format"},    {"time", "strptime", "parse"},
    {"time", "time", "now"},
};

bool hint_at_import(Unit *unit, Diagnostic *error, const Name *name)
{
    const char *module = standard_module_for(unit, name);
    if (module && strcmp(module, name->text) == 0)
        diag_hint(unit, error, "add 'import %s'", module);
    else if (module)
        diag_hint(unit, error, "write '%s.%s', which needs 'import %s'", module, name->text,
                  module);
    return module != NULL;
}

static const Name *own_name(Unit *unit, const Definition *module, const Name *name)
{
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (strcmp(synonyms[i].foreign, name->text) == 0 &&
            strcmp(synonyms[i].module, module->ast->module->name->text) == 0)
            return unit_name(unit, synonyms[i].own);
    return name;
}

/* The public type of the module that has such a method, or NULL. */
static const Symbol *owner_of_method(const Definition *module, const Name *name)
{
    FOR_EACH (Symbol, type, module->members) {
        if (type->kind != SYMBOL_TYPE || !type->definition || type->name->text[0] == '_')
            continue;
        FOR_EACH (Symbol, method, type->definition->members)
            if (method->name == name)
                return type;
    }
    return NULL;
}

bool hint_at_missing_member(Unit *unit, Diagnostic *error, const Symbol *module, const Ast *member,
                            const Symbol *global)
{
    if (!module->definition->is_library || member->name->text[0] == '_')
        return false;
    const Name *name = own_name(unit, module->definition, member->name);
    const Symbol *owner = owner_of_method(module->definition, name);
    if (module_member(module->definition, name))
        diag_suggest(unit, error, member->mark, name->text);
    else if (owner)
        diag_hint(unit, error, "'%s' is a method of %s.%s: write 'value.%s(...)'", name->text,
                  module->name->text, owner->name->text, name->text);
    else if (global)
        diag_hint(unit, error, "'%s' is in no module: write it alone", name->text);
    else
        return hint_at_import(unit, error, name);
    return true;
}
