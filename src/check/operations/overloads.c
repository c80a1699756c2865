#include "check/operations/overloads.h"

#include "check/infer/gaps.h"
#include "check/infer/instances.h"
#include "check/names/foreign_names.h"
#include "check/operations/arguments.h"
#include "check/operations/builtins.h"
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/generics.h"
#include "check/operations/iterators.h"
#include "check/operations/no_value.h"
#include "check/operations/operators.h"
#include "check/operations/parts.h"
#include "check/types/annotations.h"
#include "check/types/containers.h"

#include <assert.h>

/* How well an argument suits a parameter. */
enum { RANK_NONE, RANK_WRAPPED, RANK_CONVERTED, RANK_UNTYPED, RANK_EXACT };
enum { MOST_CANDIDATES_SHOWN = 6 };

typedef struct {
    Definition *definition;
    Bindings bindings;
    NodeList arguments; /* in the order of the parameters; NULL for a default */
    uint32_t score;
} Match;

static bool is_pointer_parameter(const Definition *function, uint32_t index)
{
    const Ast *type = function->ast->list.items[index]->type;
    return type && type->kind == AST_TYPE_POINTER;
}

/* `x.f()` passes `&x` if f wants a pointer. The library's `f(x)` does the same. */
static bool adjusts_first(const Definition *function, const Call *call)
{
    return call->has_receiver || (function->is_library && function->ast->list.items[0]->type);
}

static Node *argument_for(Context *context, const Match *match, const Call *call, uint32_t index)
{
    const Definition *function = match->definition;
    Node *argument = match->arguments.items[index];
    bool is_pointer = argument->type->kind == TYPE_POINTER;
    if (index == 0 && adjusts_first(function, call) &&
        is_pointer != is_pointer_parameter(function, 0))
        argument =
            is_pointer ? look_through(context, argument) : node_address(context->program, argument);
    const Ast *written = function->ast->list.items[index]->type;
    if (function->is_library && argument->type->kind == TYPE_FIXED && written &&
        written->kind == AST_TYPE_ARRAY && !written->value)
        argument = whole_slice(context, argument);
    return argument;
}

/* The library's functions of reals take any integer, as the operators do. */
static bool takes_as_real(const Definition *function, const Node *argument, const Type *wanted)
{
    const Ast *first = function->ast->list.items[0]->type;
    return function->is_library && type_is_integer(argument->type) && type_is_real(wanted) &&
           first && first->kind == AST_TYPE_NAME && first->list.count == 0;
}

static unsigned rank(Context *context, const Definition *function, Node *argument, Type *wanted)
{
    if (!wanted)
        return RANK_UNTYPED;
    if (argument->type == wanted)
        return RANK_EXACT;
    if (!can_convert(context, argument, wanted) && !takes_as_real(function, argument, wanted))
        return RANK_NONE;
    bool changes_kind = argument->type->kind != wanted->kind ||
                        (type_is_real(wanted) && !type_is_real(argument->type));
    return changes_kind ? RANK_WRAPPED : RANK_CONVERTED;
}

/* The type arguments that a call starts with: those of the functions around the callee, or of the
   type that it is a member of. */
static Bindings known_arguments(const Context *context, const Match *match, const Call *call)
{
    const Definition *function = match->definition;
    const Node *self = definition_has_self(function) ? match->arguments.items[0] : NULL;
    const Type *owner = self && self->type->kind == TYPE_POINTER ? self->type->element
                        : self                                   ? self->type
                                                                 : NULL;
    if (owner && owner->definition == function->container)
        return container_arguments(owner);
    if (call->bindings)
        return *call->bindings;
    const Bindings *around = call->closure ? call->closure->type->callable->bindings
                                           : context->function->instance->bindings;
    Bindings bindings = {0};
    for (uint32_t i = 0; around && i < function->inherited_types; i++)
        bindings.of[i] = around->of[i];
    return bindings;
}

static bool infer_match(Context *context, Match *match, const Call *call)
{
    const Definition *function = match->definition;
    if (!definition_is_generic(function))
        return true;
    Given *given = ARENA_ARRAY(context->program->arena, Given, match->arguments.count);
    FOR_EACH (Node, argument, match->arguments)
        if (argument)
            given[argument_at] = (Given){function->ast->list.items[argument_at]->type,
                                         argument_for(context, match, call, argument_at)};
    return infer_arguments(context, &match->bindings, given, match->arguments.count);
}

static bool has_shape(Context *context, Match *match, Definition *function, const Call *call)
{
    match->definition = function;
    if (function->speaks_c)
        return c_call_may_suit(context, function, call);
    if (!arguments_arrange(context, &function->ast->list, call, &match->arguments, false))
        return false;
    if (function->type_parameters.count > 0)
        match->bindings = known_arguments(context, match, call);
    return infer_match(context, match, call);
}

static const Bindings *bindings_of(const Match *match)
{
    return match->definition->type_parameters.count > 0 ? &match->bindings : NULL;
}

/* A narrower type is the closer fit, except that a real is a double unless it says otherwise. */
static uint32_t closeness(Context *context, const Type *given, const Type *wanted)
{
    if (given->kind == TYPE_CALLABLE && wanted->kind == TYPE_FUNCTION)
        return callable_takes_just(context, given, wanted);
    if (wanted->kind != TYPE_NUMBER)
        return 0;
    if (type_is_real(wanted))
        return wanted->number == NUMBER_DOUBLE;
    return 64 / number_bits(wanted->number) * 2 + number_is_signed(wanted->number);
}

static bool try_match(Context *context, Match *match, Definition *function, const Call *call)
{
    if (!has_shape(context, match, function, call))
        return false;
    if (function->speaks_c) {
        match->score = c_call_score(context, function, call);
        match->arguments = call->arguments;
        return true;
    }
    /* Of two that suit alike, the one that is less generic, or needs no default, wins. */
    match->score =
        3 - definition_is_generic(function) - (match->arguments.count > call->arguments.count);
    for (uint32_t i = 0; i < match->arguments.count; i++) {
        if (!match->arguments.items[i])
            continue;
        Type *wanted = parameter_type(context->checker, function, i, bindings_of(match));
        Node *argument = argument_for(context, match, call, i);
        unsigned suits = rank(context, function, argument, wanted);
        if (suits == RANK_NONE)
            return false;
        match->score +=
            suits * 1024 + (suits < RANK_UNTYPED ? closeness(context, argument->type, wanted) : 0);
        if (suits == RANK_EXACT && type_parameter_named(function->ast->list.items[i]->type))
            match->score -= 2;
    }
    return true;
}

/* Prepares an argument for a C function. */
static Node *argument_for_c(Context *context, Node *argument)
{
    if (argument->type->kind != TYPE_STRING || argument->kind == NODE_TEXT)
        return argument;
    return call_library(context, "_terminated", &argument, 1, argument->span);
}

static Node *pass_argument(Context *context, const Match *match, const Call *call, uint32_t index)
{
    const Definition *function = match->definition;
    Node *given = match->arguments.items[index];
    Node *argument = argument_for(context, match, call, index);
    Type *wanted = parameter_type(context->checker, function, index, bindings_of(match));
    if (argument->kind == NODE_ADDRESS && given->type->kind != TYPE_POINTER &&
        !require_mutable(
            context, given,
            arena_format(context->program->arena, "let '%s' change", function->name->text)))
        return error_node(context, given->span);
    if (wanted && argument->type != wanted) {
        const Name *name = function->ast->list.items[index]->name;
        if (argument->type->kind == TYPE_POINTER && wanted->kind == TYPE_POINTER)
            fill_gaps(context, node_dereference(context->program, argument), wanted->element);
        if (takes_as_real(function, argument, wanted) && !(argument->flags & NODE_FLEXIBLE))
            argument = convert_number(context, argument, wanted);
        argument =
            convert(context, argument, wanted,
                    name ? arena_format(context->program->arena, "the parameter '%s'", name->text)
                         : "the parameter");
    }
    argument = require_enums_known(context, argument);
    bool is_for_c = (function->ast->flags & AST_EXTERN) && !function->is_library;
    return is_for_c ? argument_for_c(context, argument) : argument;
}

static Node *call_match(Context *context, Match *match, Call *call)
{
    if (match->definition->speaks_c)
        return call_c_function(context, match->definition, call);
    Program *program = context->program;
    Definition *definition = match->definition;
    Node *node = node_new(program, NODE_CALL, NULL, call->span);
    FOR_EACH (Symbol, capture, definition->captures)
        node_add(program, node, captured_value(context, call, capture));
    for (uint32_t i = 0; i < match->arguments.count; i++) {
        if (!match->arguments.items[i]) {
            match->arguments.items[i] =
                default_argument(context, definition, bindings_of(match), call, node);
            infer_match(context, match, call);
        }
        node_add(program, node, pass_argument(context, match, call, i));
    }
    Node *instead = incomplete(context, node->operands.items, node->operands.count, call->span);
    if (instead)
        return instead;
    TypeList types = {ARENA_ARRAY(program->arena, Type *, node->operands.count), 0,
                      node->operands.count};
    FOR_EACH (Node, argument, node->operands)
        LIST_PUSH(program->arena, types, argument->type);
    node->function =
        instantiate(context, definition, &types, bindings_of(match), call->result, call->span);
    if (!node->function)
        return error_node(context, call->span);
    FOR_EACH (Variable, parameter, node->function->parameters) {
        Node **argument = &OPERAND(node, parameter_at);
        if (parameter->is_self) {
            *argument =
                node_unary(program, NODE_RECEIVER, (*argument)->type, (*argument)->span, *argument);
            (*argument)->variable = parameter;
        }
    }
    context_sight(context, (Sighting){.kind = SIGHT_CALLEE, .span = call->mark, .node = node});
    node->type = instance_result(context, node->function);
    fill_gaps_from_callee(context, node);
    return in_written_order(context, definition, call, node);
}

Node *call_definition(Context *context, Definition *definition, Call *call)
{
    if (definition->speaks_c)
        return call_c_function(context, definition, call);
    Match match = {.definition = definition};
    Node *instead = incomplete(context, call->arguments.items, call->arguments.count, call->span);
    if (instead)
        return instead;
    if (!arguments_arrange(context, &definition->ast->list, call, &match.arguments, true))
        return error_node(context, call->span);
    has_shape(context, &match, definition, call);
    return call_match(context, &match, call);
}

static void report_ambiguous(Context *context, const Call *call, const Definition *one,
                             const Definition *other)
{
    Diagnostic *error =
        error_at(context, E_AMBIGUOUS_CALL, call->mark,
                 "two versions of '%s' suit these arguments equally", one->name->text);
    diag_note(context->unit, error, other->ast->mark, "one is here");
    diag_note(context->unit, error, one->ast->mark, "the other is here");
}

/* Keeps the better of two matches, and remembers a tie. */
static void consider(Context *context, Match *best, Definition **rival, Definition *function,
                     const Call *call)
{
    Match match;
    if (!try_match(context, &match, function, call) || match.score < best->score)
        return;
    *rival = match.score == best->score ? best->definition : NULL;
    best->definition = function;
    best->score = match.score;
    best->arguments = match.arguments;
    if (bindings_of(&match))
        best->bindings = match.bindings;
}

Definition *find_overload(Context *context, Symbol *first, const Call *call, Type **result)
{
    Match best = {0};
    Definition *rival = NULL;
    for (Symbol *symbol = first; symbol; symbol = symbol->outer)
        consider(context, &best, &rival, symbol->definition, call);
    const Ast *written = best.definition ? best.definition->ast->type : NULL;
    *result = written ? annotation_type(context->checker, written, bindings_of(&best)) : NULL;
    return best.definition;
}

/* An interface's `==` or `$` is for its own values, not for each class that converts to it. */
static bool is_needless_conversion(Context *context, const Definition *overload, const Call *call)
{
    const Type *given = call->arguments.items[0]->type;
    Op op = overload->ast->op;
    if ((op != OP_EQ && op != OP_SHOW) || given != LIST_LAST(call->arguments)->type)
        return false;
    const Type *wanted = parameter_type(context->checker, overload, 0, NULL);
    return wanted && wanted->kind == TYPE_INTERFACE && wanted != given;
}

static Definition *best_overload(Context *context, Op op, const Call *call, bool are_open)
{
    Match best = {0};
    Definition *rival = NULL;
    FOR_EACH (Definition, overload, context->checker->names.overloads[op])
        if ((op >= OP_SHOW || overload_names_own_type(context, overload) != are_open) &&
            !is_needless_conversion(context, overload, call))
            consider(context, &best, &rival, overload, call);
    if (rival && call->mark.start != 0)
        report_ambiguous(context, call, best.definition, rival);
    return best.definition;
}

Definition *find_operator_for(Context *context, Op op, const Call *call)
{
    return best_overload(context, op, call, false);
}

Definition *find_operator(Context *context, Op op, Node *const *operands, uint32_t count)
{
    if (context->checker->names.overloads[op].count == 0)
        return NULL;
    Call call = call_new(context, NULL, operands, count, operands[0]->span);
    Definition *overload = NULL;
    if (type_holds_declared(context->types, operands[0]->type) ||
        type_holds_declared(context->types, operands[count - 1]->type))
        overload = best_overload(context, op, &call, false);
    if (!overload && !has_built_in_meaning(context, op, operands, count))
        overload = best_overload(context, op, &call, true);
    return overload;
}

static const char *signature_text(Context *context, const Symbol *symbol)
{
    if (symbol->kind != SYMBOL_FUNCTION)
        return symbol->builtin ? symbol->builtin->usage : "a conversion of one number";
    const AstList *parameters = &symbol->definition->ast->list;
    if (parameters->count == 0)
        return arena_format(context->program->arena, "%s()", symbol->name->text);
    Position start = parameters->items[0]->span.start, end = LIST_LAST(*parameters)->span.end;
    const Source *source = source_at(context->unit, start);
    return arena_format(context->program->arena, "%s(%.*s)", symbol->name->text, (int)(end - start),
                        source->text + (start - source->base));
}

static Node *report_no_match(Context *context, Symbol *first, const Call *call)
{
    Buffer given = {0};
    buffer_put(&given, "");
    uint32_t positional = call->arguments.count - call->named.count;
    FOR_EACH (Node, argument, call->arguments) {
        buffer_put(&given, argument_at ? ", " : "");
        if (argument_at >= positional)
            buffer_format(&given, "%s: ", call->named.items[argument_at - positional]->name->text);
        buffer_put(&given, type_name(context->types, argument->type));
    }
    Diagnostic *error = error_at(context, E_NO_MATCHING_OVERLOAD, call->mark,
                                 "'%s' cannot be called with (%s)", first->name->text, given.bytes);
    buffer_release(&given);
    Type *type = call->arguments.count > 0 ? call->arguments.items[0]->type : NULL;
    if (type && type->kind == TYPE_OPTIONAL)
        hint_at_conversion(context, error, type, type->element);
    else if (type && method_of(type, first->name) && first->is_prelude)
        diag_hint(context->unit, error, "a method is called on its value: 'value.%s(...)'",
                  first->name->text);
    else if (type && first->is_prelude && misuse_hint(first->name->text, type))
        diag_hint(context->unit, error, "%s", misuse_hint(first->name->text, type));
    else if (type)
        hint_at_placeholder(context, error, type);
    unsigned shown = 0;
    for (Symbol *symbol = first; symbol && shown < MOST_CANDIDATES_SHOWN; symbol = symbol->outer)
        if (symbol_is_callable(symbol))
            diag_hint(context->unit, error, "there is %s%s", shown++ ? "also " : "",
                      signature_text(context, symbol));
    return error_node(context, call->span);
}

/* Where only one function could be meant, calling it names the argument at fault. */
static Node *explain_failure(Context *context, Symbol *first, Call *call)
{
    FOR_EACH (Node, argument, call->arguments)
        if (report_no_value(context, argument))
            return error_node(context, call->span);
    Match only = {0};
    unsigned functions = 0, shaped = 0;
    assert(first);
    for (Symbol *symbol = first; symbol; symbol = symbol->outer) {
        Match match;
        if (symbol->is_prelude && !first->is_prelude && shaped > 0)
            break;
        functions += symbol_is_callable(symbol);
        if (symbol->kind == SYMBOL_FUNCTION &&
            has_shape(context, &match, symbol->definition, call)) {
            only = match;
            shaped++;
        }
    }
    bool is_misused = first->is_prelude && call->arguments.count > 0 &&
                      misuse_hint(first->name->text, call->arguments.items[0]->type);
    if (shaped == 1 && !is_misused)
        return call_match(context, &only, call);
    if (first->kind == SYMBOL_FUNCTION && functions == 1 &&
        (!first->is_prelude || call->named.count > 0))
        return call_definition(context, first->definition, call);
    if (first->kind != SYMBOL_FUNCTION && !require_positional(context, call))
        return error_node(context, call->span);
    return report_no_match(context, first, call);
}

static Node *call_builtin(Context *context, const Symbol *symbol, Call *call)
{
    uint32_t count = call->arguments.count;
    if (symbol->kind == SYMBOL_TYPE)
        return count == 1 ? convert_explicitly(context, symbol->type, call) : NULL;
    if (count < symbol->builtin->least || count > symbol->builtin->most)
        return NULL;
    return symbol->builtin->check(context, call);
}

/* Scopes are tried from the innermost outward, and the library last. */
/* The library's untyped `items` would take `xs.sort()`, and find fault with it deep inside. */
static bool lacks_items(Context *context, const Definition *function, const Call *call)
{
    const Ast *first = function->ast->list.count > 0 ? function->ast->list.items[0] : NULL;
    return call->arguments.count > 0 && type_is_unit(call->arguments.items[0]->type) &&
           function->is_library && first && first->name == unit_name(context->unit, "items") &&
           report_no_value(context, call->arguments.items[0]);
}

Node *call_symbol(Context *context, Symbol *first, Call *call)
{
    Node *node = incomplete(context, call->arguments.items, call->arguments.count, call->span);
    for (Symbol *symbol = first; symbol && !node;) {
        Symbol *for_iterators = iterator_function(context, symbol, call);
        if (for_iterators)
            return call_symbol(context, for_iterators, call);
        Match best;
        Definition *rival = NULL;
        best.definition = NULL;
        best.score = 0;
        for (uint32_t scope = symbol->scope; symbol && symbol->scope == scope && !node;
             symbol = symbol->outer) {
            if (symbol->kind == SYMBOL_FUNCTION)
                consider(context, &best, &rival, symbol->definition, call);
            else if (symbol_is_callable(symbol) && call->named.count == 0)
                node = call_builtin(context, symbol, call);
        }
        if (!node && rival && !rival->is_library)
            report_ambiguous(context, call, best.definition, rival);
        if (!node && best.definition)
            node = lacks_items(context, best.definition, call) ? error_node(context, call->span)
                                                               : call_match(context, &best, call);
    }
    return node ? node : explain_failure(context, first, call);
}
