/* What must hold of the declarations, whatever uses them. */
#include "check/operations/compare.h"
#include "check/operations/operators.h"
#include "check/rules/rules.h"
#include "check/types/annotations.h"
#include "check/types/c_types.h"
#include "check/types/containers.h"

/* `(+) = add` overloads `+` for the types that `add` is written for. */
static void adopt_parameter_types(Definition *alias)
{
    const Ast *body = alias->ast->body;
    const Symbol *target =
        body->kind == AST_CALL && body->left->kind == AST_NAME ? body->left->symbol : NULL;
    if (!target || target->kind != SYMBOL_FUNCTION || target->is_prelude ||
        target->definition->ast->list.count != alias->ast->list.count)
        return;
    FOR_EACH (Ast, parameter, alias->ast->list)
        parameter->type = target->definition->ast->list.items[parameter_at]->type;
}

static void require_own_subject(Context *context, const Definition *overload)
{
    Type *type = parameter_type(context->checker, overload, 0, NULL);
    if (type && type->kind == TYPE_POINTER && overload->ast->op != OP_SHOW)
        type = type->element;
    if (!type || (!type->definition && !type_is_bottom(type)))
        error_at(context, E_INVALID_OPERATOR, overload->ast->list.items[0]->span,
                 "the first parameter of '%s' needs a class, an enum or an interface as its type",
                 overload->name->text);
}

static void check_overload_definitions(Context *context)
{
    for (Op op = OP_NONE; op < OP_COUNT; op++) {
        FOR_EACH (Definition, overload, context->checker->names.overloads[op]) {
            if (overload->ast->flags & AST_ALIAS)
                adopt_parameter_types(overload);
            if (op >= OP_SHOW) {
                require_own_subject(context, overload);
                continue;
            }
            if (overload_names_own_type(context, overload) || !definition_is_typed(overload))
                continue;
            Diagnostic *error =
                error_at(context, E_INVALID_OPERATOR, overload->ast->mark,
                         "'%s' cannot be redefined for built-in types alone", overload->name->text);
            diag_hint(context->unit, error,
                      "write a class or an enum as a parameter's type, or pick a new symbol");
        }
    }
}

static void require_distinct_signature(Context *context, Table *seen, Definition *function)
{
    const Ast *ast = function->ast;
    Buffer key = {0};
    uintptr_t words[] = {ast->name->id, (uintptr_t)function->module,
                         (uintptr_t)(ast->flags & AST_OPERATOR ? NULL : function->container)};
    buffer_add(&key, (const char *)words, sizeof words);
    for (uint32_t i = 0; i < ast->list.count; i++) {
        const Type *type = parameter_type(context->checker, function, i, NULL);
        uint32_t id = type ? type->id : UINT32_MAX;
        buffer_add(&key, (const char *)&id, sizeof id);
    }
    const Definition *first = table_find(seen, key.bytes, key.length);
    if (first) {
        Diagnostic *error =
            ast->flags & AST_TEST
                ? error_at(context, E_DUPLICATE_DEFINITION, ast->mark, "'%s' is defined twice",
                           ast->name->text)
                : error_at(context, E_DUPLICATE_OVERLOAD, ast->mark,
                           "'%s' is defined twice with the same parameters", ast->name->text);
        diag_note(context->unit, error, first->ast->mark, "the first one is here");
    } else {
        table_add(seen, context->program->arena, key.bytes, key.length, function);
    }
    buffer_release(&key);
}

void check_declarations(Context *context)
{
    Checker *checker = context->checker;
    containers_complete(checker);
    c_check_declarations(checker, LIST_LAST(checker->names.modules));
    check_overload_definitions(context);
    Table seen = {0};
    FOR_EACH (Definition, function, checker->names.functions)
        require_distinct_signature(context, &seen, function);
}

void require_comparable_keys(Context *context)
{
    AstList keys = context->checker->function_keys;
    FOR_EACH (Ast, key, keys)
        require_key_type(context, annotation_type(context->checker, key, NULL), key->span);
}
