/* Variables that start as `null` or `[]`, and learn their types from later assignments. So does an
   integer one that is given a real, where the source does not show both types. A parameter that is
   given a value of an unrelated type becomes a union of the two.

   A use may come before the assignment, in a loop or another function. So the program is checked on
   trial until nothing more is learnt, and only then checked in earnest. A variable that starts as
   `null` is an optional, which each use of its name opens. */
#include "check/body/body.h"
#include "check/operations/coerce.h"
#include "check/operations/convert.h"
#include "check/operations/unions.h"
#include "check/operations/values.h"

/* Whether `better` is `known` with its gap filled. */
static bool completes(const Type *better, const Type *known)
{
    if (better == known || type_is_bottom(better))
        return false;
    bool holds_one = known->kind == TYPE_ARRAY || known->kind == TYPE_OPTIONAL;
    return known->kind == TYPE_UNKNOWN ||
           (holds_one && better->kind == known->kind && completes(better->element, known->element));
}

/* Whether `better` is `known` with a real for its integer. */
static bool widens(const Type *better, const Type *known)
{
    if (better->kind == TYPE_OPTIONAL && known->kind == TYPE_OPTIONAL)
        return widens(better->element, known->element);
    return type_is_real(better) && type_is_integer(known);
}

static bool has_more_members(const Type *better, const Type *known)
{
    if (better->kind == TYPE_OPTIONAL && known->kind == TYPE_OPTIONAL)
        return has_more_members(better->element, known->element);
    return better != known && type_is_union(better) && union_holds(better, known);
}

static bool improves(const Type *better, const Type *known)
{
    return completes(better, known) || widens(better, known) || has_more_members(better, known);
}

/* Each specialisation of a function learns for itself. */
static Type **learnt_slot(Context *context, const Symbol *symbol)
{
    const Function *owner = symbol->is_top_level ? NULL : context->function;
    while (owner && owner->instance->definition != symbol->owner)
        owner = owner->instance->caller;
    uintptr_t identity = (uintptr_t)symbol;
    Buffer key = {0};
    buffer_add(&key, (const char *)&identity, sizeof identity);
    if (owner)
        FOR_EACH (Variable, parameter, owner->parameters)
            buffer_add(&key, (const char *)&parameter->type->id, sizeof parameter->type->id);
    Table *learnt_types = &context->checker->learnt_types;
    Type **slot = table_find(learnt_types, key.bytes, key.length);
    if (!slot) {
        slot = ARENA_NEW(context->program->arena, Type *);
        table_add(learnt_types, context->program->arena, key.bytes, key.length, (void *)slot);
    }
    buffer_release(&key);
    return slot;
}

Type *learnt_type(Context *context, const Symbol *symbol, Type *first)
{
    if (!symbol->is_reassigned && !type_find_kind(context->types, first, TYPE_UNKNOWN))
        return first;
    Type *learnt = *learnt_slot(context, symbol);
    return learnt && improves(learnt, first) ? learnt : first;
}

static bool starts_as_null(const Context *context, const Ast *name)
{
    const Ast *declaration =
        name->kind == AST_NAME && name->symbol ? name->symbol->declaration : NULL;
    return context->rules->learns_types && declaration && declaration->value &&
           declaration->value->kind == AST_NULL;
}

static bool may_widen(const Ast *assignment)
{
    const Ast *declaration = assignment->left->symbol->declaration;
    return declaration && declaration->kind == AST_VAR &&
           ((assignment->left->flags | assignment->right->flags) & AST_UNTYPED);
}

/* The parameter that a variable is the changeable copy of, or NULL. */
static Symbol *copied_parameter(const Symbol *variable)
{
    const Ast *declaration = variable->declaration;
    if (!declaration || declaration->kind != AST_VAR || !declaration->value ||
        declaration->value->kind != AST_NAME)
        return NULL;
    Symbol *original = declaration->value->symbol;
    return original && original->name == variable->name && !original->declaration ? original : NULL;
}

/* What a variable that holds a `known` must become for a value of `type`, or NULL. */
static Type *needed_type(Context *context, const Ast *assignment, Type *known, Type *type)
{
    if (completes(type, known) || (may_widen(assignment) && widens(type, known)))
        return type;
    if (known->kind == TYPE_OPTIONAL && type->kind == TYPE_OPTIONAL) {
        Type *content = needed_type(context, assignment, known->element, type->element);
        return content ? type_optional(context->types, content) : NULL;
    }
    bool converts = can_convert(context, &(Node){.kind = NODE_VARIABLE, .type = type}, known) ||
                    (!type_is_union(type) && can_coerce(context, type, known));
    if (converts || union_holds(known, type) || type_is_unit(type) || type_is_function(type))
        return NULL;
    bool unites = copied_parameter(assignment->left->symbol) ||
                  (type_is_union(type) && known->definition) || stands_in_for(context, known, type);
    return unites ? union_of(context, known, type) : NULL;
}

static void learn(Context *context, const Ast *assignment, Node *place, Type *type)
{
    if (!context->checker->is_inferring)
        return;
    type = needed_type(context, assignment, place->type, type);
    if (!type)
        return;
    Type **slot = learnt_slot(context, assignment->left->symbol);
    if (*slot && !improves(type, *slot))
        return;
    *slot = place->type = type;
    context->checker->has_learnt = true;
    /* What follows in this trial can build on it. */
    if (place->kind == NODE_VARIABLE && !place->variable->is_parameter)
        place->variable->type = type;
}

Node *learn_from_assignment(Context *context, const Ast *assignment, Node *place, Node *value)
{
    bool is_null = value->type->kind == TYPE_OPTIONAL && value->type->element->kind == TYPE_UNKNOWN;
    if (type_is_bottom(place->type) || is_null)
        return value;
    if (!starts_as_null(context, assignment->left)) {
        learn(context, assignment, place, value->type);
        return value;
    }
    if (!type_is_bottom(value->type))
        learn(context, assignment, place, type_optional(context->types, value->type));
    return convert(context, value, place->type->element, "the assignment");
}

Node *check_unopened(Context *context, Ast *ast)
{
    if (ast->kind == AST_NAME && context->rules->learns_types)
        return symbol_value(context, ast->symbol, ast->span);
    return check_value(context, ast);
}

Node *unless_missing(Context *context, Node *part, const char *why)
{
    if (!context->rules->learns_types || part->type->kind != TYPE_UNKNOWN)
        return part;
    Node *steps = sequence_new(context->program, part->span);
    FOR_EACH (Node, operand, part->operands)
        sequence_add(context->program, steps, operand);
    return sequence_add(context->program, steps, node_panic(context->program, why, part->span));
}

/* Until the first assignment, a union still holds its parameter's type. */
static Node *narrowed(Context *context, const Ast *name, Node *value)
{
    const Symbol *symbol = name->symbol;
    Symbol *parameter = type_is_union(value->type) ? copied_parameter(symbol) : NULL;
    if (!parameter || symbol->is_shared || symbol->owner != context->definition ||
        name->span.end > symbol->unassigned_until)
        return value;
    return coerce(context, value, symbol_value(context, parameter, name->span)->type);
}

Node *check_name(Context *context, const Ast *ast)
{
    Node *value = narrowed(context, ast, symbol_value(context, ast->symbol, ast->span));
    if (value->kind == NODE_VARIABLE)
        value->variable->is_tested |=
            ast->symbol->is_tested || (ast->symbol->original && ast->symbol->original->is_tested);
    if (!starts_as_null(context, ast) || type_is_bottom(value->type))
        return value;
    const char *name = ast->name->text;
    if (!ast->symbol->is_reassigned) {
        Diagnostic *error =
            error_at(context, E_MISSING_TYPE, ast->span, "'%s' is never given a value", name);
        diag_note(context->unit, error, ast->symbol->span, "it starts as null here");
        return error_node(context, ast->span);
    }
    Node *opened = node_payload(context->program, value, CASE_SOME);
    opened->flags = context->checks;
    opened->bytes = arena_format(context->program->arena, "'%s' is still null", name);
    return unless_missing(context, opened, opened->bytes);
}

void forget_trial(Checker *checker)
{
    checker->instances = (Table){0};
    FOR_EACH (Definition, function, checker->names.functions)
        function->instance_count = 0;
    FOR_EACH (Definition, module, checker->names.modules) {
        module->top_level = NULL;
        FOR_EACH (Symbol, symbol, module->members)
            symbol->global = NULL;
    }
}
