/* Names that come into a module's scope from elsewhere, and need no prefix there. */
#include "base/diag.h"
#include "check/names/resolver.h"

#include <string.h>

static void borrow(Resolver *resolver, const Symbol *original)
{
    Symbol *symbol = scope_declare(resolver, original->kind, original->name, original->span);
    Symbol *outer = symbol->outer;
    *symbol = *original;
    symbol->outer = outer;
}

void scope_hide_private_names(Resolver *resolver)
{
    SymbolList *kept = &resolver->names->public_library;
    FOR_EACH (Symbol, symbol, resolver->declared) {
        if (symbol->name->text[0] == '_' || strncmp(symbol->name->text, "tg_", 3) == 0)
            resolver->innermost.items[symbol->name->id] = NULL;
        else
            LIST_PUSH(&resolver->unit->arena, *kept, symbol);
    }
    resolver->declared.count = 0;
    FOR_EACH (Symbol, symbol, *kept)
        LIST_PUSH(&resolver->unit->arena, resolver->declared, symbol);
}

void scope_narrow_library(Resolver *resolver, const FileRules *rules)
{
    resolver->innermost = resolver->declared = (SymbolList){0};
    for (const char *const *name = rules->library_names; *name; name++)
        borrow(resolver, names_in_library(resolver->names, unit_name(resolver->unit, *name)));
}

static bool is_offered(const Definition *module, const Symbol *member)
{
    return (member->kind == SYMBOL_FUNCTION || member->kind == SYMBOL_TYPE) &&
           member->definition->module == module && member->name->text[0] != '_';
}

static void report_clash(Resolver *resolver, const Ast *import, const Symbol *earlier)
{
    diagnose(resolver->unit, E_AMBIGUOUS_NAME, import->mark, "'%s' and '%s' both define '%s'",
             earlier->definition->module->name->text, import->name->text, earlier->name->text);
}

void scope_import_unqualified(Resolver *resolver, const Ast *import)
{
    const Definition *module = import->module->body->definition;
    FOR_EACH (Symbol, member, module->members) {
        if (!is_offered(module, member))
            continue;
        const Symbol *earlier = scope_find(resolver, member->name);
        if (earlier && !earlier->is_prelude && earlier->definition->module != module)
            report_clash(resolver, import, earlier);
        while (earlier && earlier->definition != member->definition)
            earlier = earlier->outer;
        if (!earlier)
            borrow(resolver, member);
    }
}
