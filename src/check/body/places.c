/* Members, elements, slices and pointers. */
#include "check/body/body.h"
#include "check/infer/gaps.h"
#include "check/infer/guesses.h"
#include "check/names/foreign_names.h"
#include "check/names/module_hints.h"
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/narrowing.h"
#include "check/operations/no_value.h"
#include "check/operations/parts.h"
#include "check/operations/values.h"
#include <string.h>

Node *check_dereference(Context *context, Ast *ast)
{
    Node *pointer = check_value(context, ast->left);
    if (type_is_bottom(pointer->type))
        return pointer;
    if (pointer->type->kind == TYPE_C_POINTER)
        return c_dereference(context, pointer, ast->span);
    if (pointer->type->kind == TYPE_POINTER)
        return node_at(node_dereference(context->program, pointer), ast->span);
    error_at(context, E_INVALID_OPERAND, ast->span, "'%s' needs %s, but this is %s", "*",
             "a pointer", type_name(context->types, pointer->type));
    return error_node(context, ast->span);
}

Node *check_address(Context *context, Ast *ast)
{
    Node *place = check_target(context, ast->left, "point at");
    if (type_is_bottom(place->type))
        return place;
    if (is_c_place(place))
        return c_address(context, place, ast->span);
    if (place->type->kind != TYPE_POINTER)
        return node_at(node_address(context->program, place), ast->span);
    diag_hint(context->unit,
              error_at(context, E_INVALID_TYPE, ast->span, "a pointer cannot point at a pointer"),
              "it is a pointer already: leave out the '&'");
    return error_node(context, ast->span);
}

static Node *check_slice(Context *context, Node *whole, const Ast *ast)
{
    const Ast *range = ast->right;
    Node *start = range->left
                      ? convert_index(context, check_value(context, range->left), "a slice's start")
                      : node_integer(context->program, context->types->integer, 0, range->span);
    Node *end = range->right
                    ? convert_index(context, check_value(context, range->right), "a slice's end")
                    : NULL;
    Node *instead =
        incomplete_at_place(context, (Node *[]){whole, start, end}, end ? 3 : 2, ast->span);
    if (instead)
        return instead;
    if (type_is_keyed(whole->type)) {
        error_at(context, E_INVALID_INDEX, range->span, "a map has no slices");
        return error_node(context, ast->span);
    }
    Node *slice = slice_of(context, whole, start, end);
    slice->flags = context->checks | (end && (range->flags & AST_INCLUSIVE) ? NODE_INCLUSIVE : 0);
    return node_at(slice, ast->span);
}

static Node *check_entry(Context *context, Node *map, Node *key, Span span, bool is_target)
{
    Program *program = context->program;
    Node *entry = node_binary(program, NODE_ENTRY, map->type->element, span, map, key);
    if (is_target)
        return entry;
    return with_function(
        context, entry,
        library_function(context, "_locate", (Type *[]){map->type, map->type->key}, 2, span));
}

static void report_not_indexable(Context *context, Type *type, Span span)
{
    Diagnostic *error = error_at(context, E_INVALID_INDEX, span, "%s cannot be indexed",
                                 type_name(context->types, type));
    if (type_is_unit(type))
        diag_hint(context->unit, error, "'()' is no value, as '{}' gives; an empty map is '[:]'");
    else if (type->kind == TYPE_TUPLE)
        diag_hint(context->unit, error, "a tuple's parts are '.0', '.1' and so on");
    else if (type->kind == TYPE_SET)
        diag_hint(context->unit, error, "test it with 'contains', or walk it with 'for'");
    else if (type_is_generator(type))
        diag_hint(context->unit, error, "take an item with 'next()', or all with 'array(...)'");
    else if (type->kind == TYPE_OPTIONAL)
        hint_at_conversion(context, error, type, type->element);
}

Node *check_index(Context *context, Ast *ast, bool is_target)
{
    Node *whole = narrow(context, look_through(context, check_value(context, ast->left)));
    Type *type = whole->type;
    if (type->definition && ast->right->kind != AST_RANGE && !context->rules->has_few_operators)
        return check_subscript(context, whole, ast, is_target);
    if (type->kind == TYPE_C_POINTER && ast->right->kind != AST_RANGE)
        return c_element(context, whole, narrow(context, check_value(context, ast->right)),
                         ast->span);
    bool has_bytes = type->kind == TYPE_STRING && !context->rules->has_few_operators;
    if (!type_is_bottom(type) && !type_is_sequence(type) && !has_bytes && type->kind != TYPE_MAP) {
        if (!report_no_value(context, whole))
            report_not_indexable(context, type, ast->left->span);
        whole = error_node(context, ast->span);
    }
    if (ast->right->kind == AST_RANGE)
        return check_slice(context, whole, ast);
    Node *position = check_value(context, ast->right);
    if (whole->type->kind == TYPE_MAP && type->key->kind == TYPE_UNKNOWN &&
        !type_is_bottom(position->type)) {
        Type *keyed = type_map(context->types, position->type, type->element);
        add_clue(context, keyed);
        if (is_target)
            fill_gaps(context, whole, keyed);
        whole = is_target ? whole : convert(context, whole, keyed, "the map");
        type = whole->type;
    }
    if (!type_is_bottom(whole->type))
        position = type->kind == TYPE_MAP ? convert(context, position, type->key, "the key")
                                          : convert_index(context, position, "an index");
    Node *instead = incomplete_at_place(context, (Node *[]){whole, position}, 2, ast->span);
    if (instead)
        return instead;
    if (type->kind == TYPE_MAP)
        return check_entry(context, whole, position, ast->span, is_target);
    Node *element = node_index(context->program, whole, position);
    element->flags = context->checks;
    return unless_missing(context, node_at(element, ast->span), "an empty array has no elements");
}

/* The library reaches inside arrays and maps by names that start with `_`. */
static Node *select_inner(Context *context, Node *value, const char *name)
{
    if (type_is_keyed(value->type)) {
        FOR_EACH (Field, field, value->type->fields)
            if (strcmp(field->name->text, name) == 0)
                return node_field(context->program, value, field_at);
        return NULL;
    }
    Node *length = node_length(context->program, value);
    length->flags = strcmp(name, "cap") == 0 ? NODE_CAPACITY : 0;
    return length;
}

/* `self.twice` lacks either its arguments, or a lambda around it. */
static void hint_at_binding(Context *context, Diagnostic *error, const Ast *member,
                            const Symbol *method)
{
    Arena *arena = context->program->arena;
    const AstList *parameters = &method->definition->ast->list;
    const char *names = "";
    for (uint32_t i = 1; i < parameters->count; i++) {
        const Name *name = parameters->items[i]->name;
        names =
            arena_format(arena, "%s%s%s", names, i > 1 ? ", " : "", name ? name->text : "unused");
    }
    bool is_named = member->kind == AST_MEMBER && member->left && member->left->kind == AST_NAME;
    const char *call =
        arena_format(arena, "%s.%s(%s)", is_named ? member->left->name->text : "value",
                     method->name->text, names);
    if (parameters->count <= 1)
        diag_hint(context->unit, error, "to call the method, write '%s'", call);
    diag_hint(context->unit, error, "to pass the method as a function, write 'fun(%s) = %s'", names,
              call);
}

bool hint_at_failure_text(Context *context, Diagnostic *error, const Ast *value)
{
    if (!value || value->kind != AST_NAME || !value->symbol || !value->symbol->is_failure_text)
        return false;
    diag_hint(context->unit, error,
              "'catch %s' gives the failure's text; for its value, write 'catch %s: Type'",
              value->name->text, value->name->text);
    return true;
}

void report_no_member(Context *context, Type *type, const Ast *member, bool is_method)
{
    Unit *unit = context->unit;
    const char *name = member->name->text;
    const char *owner = type_name(context->types, type);
    Diagnostic *error = is_method ? error_at(context, E_UNKNOWN_METHOD, member->mark,
                                             "%s has no method '%s'", owner, name)
                                  : error_at(context, E_UNKNOWN_FIELD, member->mark,
                                             "%s has no field '%s'", owner, name);
    const Symbol *function = names_in_library(&context->checker->names, member->name);
    const Symbol *method = method_of(type, member->name);
    Suggestion suggestion = {.wanted = name};
    c_suggest_members(type, &suggestion);
    if (type->kind == TYPE_CLASS)
        FOR_EACH (Field, field, type->fields)
            suggestion_offer(&suggestion, field->name->text);
    if (type->definition)
        FOR_EACH (Symbol, other, type->definition->members)
            suggestion_offer(&suggestion, other->name->text);
    FOR_EACH (Symbol, known, context->checker->names.public_library)
        if (!type->definition && !has_c_parts(type) && !context->rules->library_names)
            suggestion_offer(&suggestion, known->name->text);
    const ForeignName *foreign = foreign_name_find(name, USED_AS_FUNCTION);
    if (member->kind == AST_MEMBER && hint_at_failure_text(context, error, member->left))
        return;
    if (type->kind == TYPE_OPTIONAL && !foreign)
        hint_at_conversion(context, error, type, type->element);
    else if (method && definition_has_self(method->definition))
        hint_at_binding(context, error, member, method);
    else if (method || (function && symbol_is_callable(function)))
        diag_hint(unit, error, "to call the function, write '%s()'", name);
    else if (foreign && !type->definition)
        foreign_name_advise(unit, error, member->mark, foreign);
    else if (is_method && !type->definition && !context->rules->library_names &&
             hint_at_import(unit, error, member->name))
        return;
    else if (suggestion.best)
        diag_suggest(unit, error, member->mark, suggestion.best);
    else if (type->kind == TYPE_ENUM)
        diag_hint(unit, error, "take an enum apart with 'match'");
    else if (type->kind == TYPE_INTERFACE)
        diag_hint(unit, error,
                  "an interface has only the methods that it lists; 'match' with "
                  "'name: Type => ...' gets back what it holds");
}

Symbol *scope_member(Context *context, Symbol *scope, const Ast *member)
{
    const char *name = member->name->text;
    bool is_module = scope->kind == SYMBOL_MODULE;
    Symbol *found = is_module ? module_member(scope->definition, member->name)
                              : method_of(scope->type, member->name);
    Suggestion suggestion = {.wanted = name};
    if (found && is_module && name[0] == '_' && !symbol_is_extern(found)) {
        error_at(context, E_PRIVATE_NAME, member->mark, "'%s' is private to the module %s", name,
                 scope->name->text);
        return NULL;
    }
    if (found)
        return found;
    FOR_EACH (Symbol, other, scope->definition->members)
        if (!is_module || other->name->text[0] != '_')
            suggestion_offer(&suggestion, other->name->text);
    if (!is_module)
        FOR_EACH (Case, option, scope->type->cases)
            suggestion_offer(&suggestion, option->name->text);
    Diagnostic *error =
        error_at(context, E_UNKNOWN_MEMBER, member->mark, "%s has no %s '%s'", scope->name->text,
                 is_module                        ? "member"
                 : scope->type->kind == TYPE_ENUM ? "case"
                                                  : "function",
                 name);
    const Symbol *global = names_in_library(&context->checker->names, member->name);
    if (!is_module || !hint_at_missing_member(context->unit, error, scope, member, global))
        diag_suggest(context->unit, error, member->mark, suggestion.best);
    return NULL;
}

static Node *check_qualified(Context *context, Symbol *scope, Ast *ast)
{
    int32_t index = find_case(scope->type, ast->name);
    if (index < 0)
        return symbol_value(context, scope_member(context, scope, ast), ast->span);
    if (scope->type->cases.items[index]->payload->fields.count == 0) {
        Call call = call_new(context, ast->name, NULL, 0, ast->span);
        return make_case(context, scope->type, (uint32_t)index, &call);
    }
    Callable constructor = {.kind = CALLABLE_CASE,
                            .name = ast->name,
                            .enumeration = scope->type,
                            .index = (uint32_t)index};
    return callable_value(context, constructor, ast->span);
}

Node *check_member(Context *context, Ast *ast)
{
    Node *limit = check_limit(context, ast);
    if (limit)
        return limit;
    Symbol *scope = named_scope(ast->left);
    if (scope)
        return check_qualified(context, scope, ast);
    Node *value = check_receiver(context, ast);
    if (can_narrow(value) && !select_field(context, value, ast->name, ast->span))
        value = narrow(context, value);
    if (type_is_bottom(value->type))
        return value;
    if (!require_public_field(context, value->type, ast))
        return error_around(context, value);
    Node *field =
        context_is_library(context) && ast->name->text[0] == '_' && !value->type->definition
            ? select_inner(context, value, ast->name->text + 1)
            : select_field(context, value, ast->name, ast->span);
    if (field)
        return field;
    if (!report_no_value(context, value))
        report_no_member(context, value->type, ast, false);
    return error_node(context, ast->span);
}

Node *check_element(Context *context, Ast *ast)
{
    Node *value = narrow(context, check_receiver(context, ast));
    if (type_is_bottom(value->type))
        return value;
    if (value->type->kind == TYPE_TUPLE && ast->integer < value->type->fields.count)
        return node_at(node_field(context->program, value, (uint32_t)ast->integer), ast->span);
    error_at(context, E_UNKNOWN_MEMBER, ast->mark, "%s has no part %llu",
             type_name(context->types, value->type), (unsigned long long)ast->integer);
    return error_node(context, ast->span);
}

/* The library's unchecked code relies on what its classes hold. */
bool require_public_field(Context *context, const Type *type, const Ast *member)
{
    if (member->name->text[0] != '_' || !type->definition || !type->definition->is_library ||
        context_is_library(context))
        return true;
    error_at(context, E_PRIVATE_NAME, member->mark, "'%s' is private to %s", member->name->text,
             type_name(context->types, type));
    return false;
}
