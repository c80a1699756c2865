#include "check/symbols.h"

#include "base/unicode.h"

#include <string.h>

Symbol *module_member(const Definition *module, const Name *name)
{
    return table_find(&module->last_member, &name->id, sizeof name->id);
}

Symbol *names_in_library(const Names *names, const Name *name)
{
    return table_find(&names->library, &name->id, sizeof name->id);
}

bool name_is_capitalised(const Name *name)
{
    return unicode_is_capital(unicode_decode(name->text, name->length).code);
}

bool symbol_is_callable(const Symbol *symbol)
{
    return symbol->kind == SYMBOL_FUNCTION || symbol->kind == SYMBOL_BUILTIN ||
           (symbol->kind == SYMBOL_TYPE && symbol->type && symbol->type->kind == TYPE_NUMBER);
}

bool definition_has_self(const Definition *definition)
{
    const AstList *parameters = &definition->ast->list;
    return definition->container && parameters->count > 0 && parameters->items[0]->name &&
           strcmp(parameters->items[0]->name->text, "self") == 0;
}

bool definition_is_typed(const Definition *definition)
{
    FOR_EACH (Ast, parameter, definition->ast->list)
        if (!parameter->type && !(parameter_at == 0 && definition_has_self(definition)))
            return false;
    return true;
}
