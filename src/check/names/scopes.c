/* Scopes, and the variables that nested functions capture. */
#include "base/diag.h"
#include "check/names/module_hints.h"
#include "check/names/resolver.h"
#include "read/read.h"

#include <string.h>

#include <assert.h>

/* Each suggestion looks at every visible name, and only the first errors are shown. */
enum { MOST_SUGGESTIONS = 50 };

ScopeMark scope_open(Resolver *resolver)
{
    ScopeMark mark = {resolver->scope, resolver->declared.count};
    resolver->scope = ++resolver->scope_count;
    return mark;
}

void scope_close(Resolver *resolver, ScopeMark mark)
{
    while (resolver->declared.count > mark.declared) {
        Symbol *symbol = resolver->declared.items[--resolver->declared.count];
        resolver->innermost.items[symbol->name->id] = symbol->outer;
    }
    resolver->scope = mark.scope;
}

Symbol *symbol_new(Resolver *resolver, SymbolKind kind, const Name *name, Span span)
{
    Symbol *symbol = ARENA_NEW(&resolver->unit->arena, Symbol);
    symbol->kind = kind;
    symbol->name = name;
    symbol->span = span;
    symbol->scope = resolver->scope;
    symbol->owner = resolver->function;
    symbol->is_prelude = resolver->is_in_prelude;
    if (kind == SYMBOL_VARIABLE)
        symbol->slot = resolver->function->slot_count++;
    return symbol;
}

Symbol *scope_declare(Resolver *resolver, SymbolKind kind, const Name *name, Span span)
{
    Arena *arena = &resolver->unit->arena;
    Symbol *symbol = symbol_new(resolver, kind, name, span);
    while (resolver->innermost.count <= name->id)
        LIST_PUSH(arena, resolver->innermost, NULL);
    symbol->outer = resolver->innermost.items[name->id];
    symbol->is_top_level = resolver->scope == resolver->top_scope;
    resolver->innermost.items[name->id] = symbol;
    LIST_PUSH(arena, resolver->declared, symbol);
    return symbol;
}

static Symbol *declare_type(Resolver *resolver, const char *name, Type *type)
{
    Symbol *symbol =
        scope_declare(resolver, SYMBOL_TYPE, unit_name(resolver->unit, name), (Span){0});
    symbol->type = type;
    return symbol;
}

static void declare_generic(Resolver *resolver, const char *name, TypeKind kind, uint32_t arity)
{
    Symbol *symbol = declare_type(resolver, name, NULL);
    symbol->makes = kind;
    symbol->arity = arity;
}

void scope_declare_builtins(Resolver *resolver)
{
    static const char *const numbers[NUMBER_COUNT] = {NULL,     "int8",  "int16",  "int32",
                                                      "int64",  "uint8", "uint16", "uint32",
                                                      "uint64", "float", "double"};
    Types *types = &resolver->program->types;
    for (NumberType number = NUMBER_I8; number < NUMBER_COUNT; number++)
        declare_type(resolver, numbers[number], types->numbers[number]);
    declare_type(resolver, "int", types->integer);
    declare_type(resolver, "uint", types->numbers[number_unsigned(types->integer->number)]);
    declare_type(resolver, "byte", types->numbers[NUMBER_U8]);
    declare_type(resolver, "bool", types->boolean);
    declare_type(resolver, "string", types->string);
    declare_generic(resolver, "Map", TYPE_MAP, 2);
    declare_generic(resolver, "Set", TYPE_SET, 1);
    declare_generic(resolver, "Generator", TYPE_GENERATOR, 1);
    declare_c_types(resolver);

    for (uint32_t i = 0; i < resolver->names->builtins.count; i++) {
        BuiltinName entry = resolver->names->builtins.items[i];
        const Name *name = unit_name(resolver->unit, entry.name);
        Symbol *symbol = scope_declare(resolver, SYMBOL_BUILTIN, name, (Span){0});
        symbol->builtin = entry.builtin;
        symbol->control = entry.control;
    }
}

Symbol *scope_find(const Resolver *resolver, const Name *name)
{
    Symbol *symbol =
        name->id < resolver->innermost.count ? resolver->innermost.items[name->id] : NULL;
    /* A standard module sees the prelude's private names too. */
    bool sees_more = !symbol && resolver->module && resolver->module->is_library;
    return sees_more ? names_in_library(resolver->names, name) : symbol;
}

static bool add_capture(Resolver *resolver, Definition *function, Symbol *symbol)
{
    if (symbol->owner == function)
        return false;
    FOR_EACH (Symbol, capture, function->captures)
        if (capture == symbol)
            return false;
    LIST_PUSH(&resolver->unit->arena, function->captures, symbol);
    return true;
}

/* A lambda is made where it stands, but a named function may be mentioned much later. */
static Symbol *snapshot(Resolver *resolver, Definition *function, Symbol *variable)
{
    FOR_EACH (Symbol, taken, function->snapshots)
        if (taken->original == variable)
            return taken;
    Symbol *taken = ARENA_NEW(&resolver->unit->arena, Symbol);
    *taken = *variable;
    taken->original = variable;
    taken->slot = variable->owner->slot_count++;
    LIST_PUSH(&resolver->unit->arena, function->snapshots, taken);
    return taken;
}

/* Arrays and tuples of constants, at any depth. */
static bool is_table(const Ast *value)
{
    if (value->kind != AST_ARRAY && value->kind != AST_TUPLE)
        return false;
    FOR_EACH (Ast, item, value->list)
        if (!ast_is_foldable(item) && !is_table(item))
            return false;
    return value->list.count > 0;
}

/* Such a constant is the same in every call of its function, so a closure needs no copy of it. */
static bool is_lasting(const Symbol *variable)
{
    const Ast *declaration = variable->declaration;
    return variable->is_constant && declaration && declaration->kind == AST_VAR &&
           declaration->pattern->kind == AST_NAME && declaration->value &&
           is_table(declaration->value) &&
           !(declaration->annotation && variable->owner->type_parameters.count > 0);
}

static Symbol *capture(Resolver *resolver, Symbol *variable)
{
    Definition *outermost = resolver->function;
    while (outermost->parent != variable->owner)
        outermost = outermost->parent;
    if (outermost->ast->kind == AST_FUNCTION && !variable->is_constant &&
        !outermost->rules->shares_variables)
        variable = snapshot(resolver, outermost, variable);
    add_capture(resolver, resolver->function, variable);
    return variable;
}

Symbol *scope_use(Resolver *resolver, Symbol *symbol)
{
    assert(symbol);
    for (Symbol *meaning = symbol; meaning && !meaning->is_top_level && !meaning->is_prelude;
         meaning = meaning->outer)
        if (meaning->kind == SYMBOL_FUNCTION)
            LIST_PUSH(&resolver->unit->arena, resolver->function->mentioned, meaning->definition);
    if (symbol->kind != SYMBOL_VARIABLE || symbol->is_top_level || symbol->is_folded ||
        symbol->owner == resolver->function)
        return symbol;
    symbol->is_top_level = is_lasting(symbol);
    return symbol->is_top_level ? symbol : capture(resolver, symbol);
}

void scope_change(Resolver *resolver, const Ast *place)
{
    while (place->kind == AST_MEMBER || place->kind == AST_INDEX)
        place = place->left;
    Symbol *symbol = place->kind == AST_NAME ? place->symbol : NULL;
    if (symbol && symbol->kind == SYMBOL_VARIABLE && !symbol->is_constant &&
        symbol->owner != resolver->function && resolver->module->rules->shares_variables)
        symbol->is_shared = true;
}

static bool pass_on(Resolver *resolver, Definition *to, const Definition *from)
{
    bool changed = false;
    FOR_EACH (Symbol, symbol, from->captures)
        changed |= add_capture(resolver, to, symbol);
    return changed;
}

void scope_settle_captures(Resolver *resolver)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = resolver->nested.count; i-- > 0;) {
            Definition *function = resolver->nested.items[i];
            FOR_EACH (Definition, mentioned, function->mentioned)
                changed |= pass_on(resolver, function, mentioned);
            changed |= pass_on(resolver, function->parent, function);
        }
    }
    FOR_EACH (Definition, function, resolver->nested) {
        if (!function->container || function->captures.count == 0)
            continue;
        Symbol *variable = function->captures.items[0];
        Diagnostic *error = diagnose(
            resolver->unit, E_CAPTURED_BY_MEMBER, function->ast->mark,
            "a member of a class or enum cannot use the local variable '%s'", variable->name->text);
        diag_hint(resolver->unit, error, "pass it as an argument, or keep it in a field");
    }
    resolver->nested.count = 0;
}

static bool has_pattern_name(const Ast *pattern, const Name *name)
{
    FOR_EACH (Ast, part, pattern->list)
        if (has_pattern_name(part, name))
            return true;
    return pattern->name == name;
}

static bool hint_at_later_variable(Resolver *resolver, Diagnostic *error, const Ast *ast)
{
    FOR_EACH (Ast, statement, resolver->module->ast->list) {
        if (statement->kind != AST_VAR || statement->span.end < ast->span.end ||
            !has_pattern_name(statement->pattern, ast->name))
            continue;
        if (statement->span.start > ast->span.start)
            diag_note(resolver->unit, error, statement->pattern->span,
                      "it is declared further down; move this declaration above its first use");
        else if (statement->value && statement->value->kind == AST_LAMBDA)
            diag_hint(resolver->unit, error, "a lambda cannot call itself: write 'fun %s(...)'",
                      ast->name->text);
        else
            continue;
        return true;
    }
    return false;
}

static void hint_at_prefix(Unit *unit, Diagnostic *error, const Ast *ast, const char *prefix)
{
    const char *whole = arena_format(&unit->arena, "%s.%s", prefix, ast->name->text);
    diag_common_hint(unit, error, "write '%s'", whole);
    diag_fix(unit, error, ast->mark, whole);
}

static bool hint_at_member(Resolver *resolver, Diagnostic *error, const Ast *ast)
{
    const char *name = ast->name->text;
    FOR_EACH (Definition, container, resolver->names->containers) {
        FOR_EACH (Ast, member, container->ast->list) {
            if (member->name != ast->name || container->is_library)
                continue;
            const Definition *function = resolver->function;
            while (function && function->container != container)
                function = function->parent;
            bool is_static =
                member->kind == AST_FUNCTION && !definition_has_self(member->definition);
            if (is_static)
                hint_at_prefix(resolver->unit, error, ast, container->name->text);
            else if (function && function->ast->kind == AST_LAMBDA)
                diag_hint(resolver->unit, error, "a field's default cannot use another member");
            else if (function)
                hint_at_prefix(resolver->unit, error, ast, "self");
            else if (member->kind == AST_FUNCTION)
                diag_common_hint(resolver->unit, error,
                                 "'%s' is a method of %s: write 'value.%s(...)'", name,
                                 container->name->text, name);
            else
                continue;
            return true;
        }
    }
    return false;
}

static bool hint_at_module(Resolver *resolver, Diagnostic *error, const Ast *ast)
{
    FOR_EACH (Symbol, symbol, resolver->declared) {
        if (symbol->kind == SYMBOL_MODULE && module_member(symbol->definition, ast->name)) {
            hint_at_prefix(resolver->unit, error, ast, symbol->name->text);
            return true;
        }
    }
    return false;
}

/* Only an assignment that starts its line is surely a statement. */
static void hint_at_declaration(Unit *unit, Diagnostic *error, const Ast *ast)
{
    const Source *source = source_at(unit, ast->span.start);
    const char *line = source_line_at(source, ast->span.start);
    const char *before = source->text + (ast->span.start - source->base);
    while (before > line && (before[-1] == ' ' || before[-1] == '\t'))
        before--;
    if (before > line && (before[-1] == '(' || before[-1] == ','))
        diag_hint(unit, error, "an argument is named with a colon: '%s: ...'", ast->name->text);
    else
        diag_hint(unit, error, "a new variable is declared with 'var %s = ...'", ast->name->text);
    if (before == line)
        diag_fix_around(unit, error, ast->span, "var ", "");
}

static const char *nearest_name(const Resolver *resolver, const char *name, bool wants_type)
{
    Suggestion suggestion = {.wanted = name};
    for (uint32_t i = resolver->declared.count; i-- > 0;) {
        const Symbol *symbol = resolver->declared.items[i];
        if (!wants_type || symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_TYPE_PARAMETER)
            suggestion_offer(&suggestion, symbol->name->text);
    }
    return suggestion.best;
}

static bool is_left_of(const Resolver *resolver, const Ast *ast, AstKind kind)
{
    return resolver->around && resolver->around->kind == kind && resolver->around->left == ast;
}

void scope_report_unknown(Resolver *resolver, const Ast *ast, bool wants_type)
{
    const char *name = ast->name->text;
    bool is_operator = ast->kind == AST_BINARY || ast->kind == AST_SECTION;
    Diagnostic *error;
    if (is_operator)
        error =
            diagnose(resolver->unit, E_UNKNOWN_OPERATOR, ast->mark, "unknown operator '%s'", name);
    else if (wants_type)
        error = diagnose(resolver->unit, E_UNKNOWN_TYPE, ast->mark, "unknown type '%s'", name);
    else
        error = diagnose(resolver->unit, E_UNKNOWN_NAME, ast->mark, "unknown name '%s'", name);
    if (resolver->suggestions++ > MOST_SUGGESTIONS)
        return;
    if (!is_operator &&
        (advise_module_name(resolver->unit, error, ast->mark) ||
         hint_at_later_variable(resolver, error, ast) || hint_at_member(resolver, error, ast) ||
         hint_at_module(resolver, error, ast)))
        return;
    if (!resolver->module->rules->library_names &&
        hint_at_import(resolver->unit, error, ast->name) && is_left_of(resolver, ast, AST_MEMBER))
        return;
    NameUse use = wants_type                            ? USED_AS_TYPE
                  : is_left_of(resolver, ast, AST_CALL) ? USED_AS_FUNCTION
                                                        : USED_AS_VALUE;
    const ForeignName *foreign = foreign_name_find(name, use);
    const char *nearest = is_operator ? NULL : nearest_name(resolver, name, wants_type);
    if (foreign)
        foreign_name_advise(resolver->unit, error, ast->mark, foreign);
    else if (nearest)
        diag_suggest(resolver->unit, error, ast->mark, nearest);
    else if (is_operator)
        diag_hint(resolver->unit, error,
                  "define it with 'fun (%s)(lhs, rhs) = ...', or put a space between two operators",
                  name);
    else if (is_left_of(resolver, ast, AST_ASSIGN))
        hint_at_declaration(resolver->unit, error, ast);
}
