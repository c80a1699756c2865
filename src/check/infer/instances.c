#include "check/infer/instances.h"

#include "check/infer/budgets.h"
#include "check/infer/externs.h"
#include "check/infer/gaps.h"
#include "check/infer/guesses.h"
#include "check/types/annotations.h"
#include <string.h>

enum { MOST_GUESSES = 40, DEEPEST_SPECIALISATION = 64, MOST_SPECIALISATIONS = 50000 };
enum { MOST_CALL_NOTES = 3, MOST_FILLING_ROUNDS = 16 };

/* `fun die(why) { panic(why) }` does not return, and its callers may rely on that. */
static bool ends_by_leaving(const Ast *body)
{
    const Ast *last = body->kind == AST_BLOCK && body->list.count ? LIST_LAST(body->list) : NULL;
    if (!last || last->kind != AST_CALL || last->left->kind != AST_NAME)
        return false;
    return last->left->symbol && last->left->symbol->control == CONTROL_LEAVES;
}

static void declare_result(Context *context, Function *function)
{
    Instance *instance = function->instance;
    const Ast *ast = instance->definition->ast;
    if (ast->type) {
        function->result = annotation_type(context->checker, ast->type, instance->bindings);
        if (function->result->kind == TYPE_POINTER) {
            Diagnostic *error = diagnose(context->unit, E_DANGLING_POINTER, ast->type->span,
                                         "a function cannot return a pointer");
            diag_hint(context->unit, error,
                      "return the value, or let the caller pass a pointer in");
            function->result = context->types->error;
        }
    } else if (ast->body) {
        instance->infers_result = (ast->flags & AST_YIELDS) || function->is_generator ||
                                  instance->definition->returns_value || ends_by_leaving(ast->body);
    }
}

static const Name *qualifier_of(const Definition *definition)
{
    if (definition->container)
        return definition->container->name;
    for (const Definition *around = definition->parent; around != definition->module;
         around = around->parent)
        if (around->name)
            return around->name;
    return NULL;
}

static Function *specialise(Context *context, Definition *definition, const TypeList *parameters,
                            const Bindings *bindings, Span call)
{
    Program *program = context->program;
    const Ast *ast = definition->ast;
    const Name *name = ast->name ? ast->name : unit_name(context->unit, "lambda");
    Function *function = function_new(program, name, ast->mark);
    Instance *instance = instance_new(program, function, definition);
    instance->caller = context->function;
    instance->call = call;
    if (definition->type_parameters.count > 0) {
        Bindings *kept = ARENA_NEW(program->arena, Bindings);
        if (bindings)
            *kept = *bindings;
        instance->bindings = kept;
    }
    function->qualifier = qualifier_of(definition);
    function->module = module_name(context->checker, definition->module);
    function->origin = context->function->is_library ? context->function->origin : call;
    function->extent = ast->span;
    function->op = ast->op;
    function->is_generator = definition->is_generator;
    function->role = definition->role;
    function->is_library = definition->is_library;
    function->is_standard = module_is_standard(definition->module);
    function->is_specialised = definition->is_library || !definition_is_typed(definition);
    if (ast->kind == AST_FUNCTION) {
        function->comment = ast->declaration.comment;
        function->header = ast->flags & AST_EXTERN ? ast->declaration.header : NULL;
    }
    uint32_t captures = definition->captures.count;
    FOR_EACH (Type, type, *parameters) {
        const Symbol *symbol = type_at < captures ? definition->captures.items[type_at]
                                                  : ast->list.items[type_at - captures]->symbol;
        Variable *parameter = function_add_parameter(program, function, symbol->name, type);
        parameter->span = symbol->span;
        parameter->is_capture = type_at < captures;
        parameter->is_self = type_at == captures && definition_has_self(definition) &&
                             type->kind != TYPE_POINTER &&
                             (!(ast->flags & AST_OPERATOR) || ast->op == OP_STORE);
        parameter->is_constant = !parameter->is_self || function->is_generator;
    }
    declare_result(context, function);
    if (ast->flags & AST_EXTERN) {
        instance->state = CHECKED;
        check_extern(context, function);
    }
    return function;
}

/* After the first such error, no function gets a further version. */
static bool is_runaway(Context *context, Definition *definition, Span call)
{
    Checker *checker = context->checker;
    if (definition->instance_count == 0 || definition->is_library || checker->has_run_away)
        return checker->has_run_away && definition->instance_count > 0;
    uint32_t depth = 0;
    if (definition->instance_count >= DEEPEST_SPECIALISATION)
        for (const Function *caller = context->function; caller; caller = caller->instance->caller)
            depth += caller->instance->definition == definition;
    if (depth < DEEPEST_SPECIALISATION && ++checker->specialisations <= MOST_SPECIALISATIONS)
        return !budget_copy(checker, definition->ast->span.end - definition->ast->span.start, call);
    checker->has_run_away = true;
    const char *name = definition->name ? definition->name->text : "this lambda";
    Diagnostic *error =
        depth < DEEPEST_SPECIALISATION
            ? diagnose(context->unit, E_LIMIT_EXCEEDED, call,
                       "with '%s', functions are specialised for new types more than %d times",
                       name, MOST_SPECIALISATIONS)
            : diagnose(context->unit, E_ENDLESS_SPECIALISATION, call,
                       "'%s' is specialised for new types without end", name);
    diag_hint(context->unit, error,
              "write the types of its parameters; for a function, such as '(int) -> int'");
    return true;
}

typedef struct {
    uintptr_t small[12];
    uintptr_t *words;
    size_t bytes;
} Key;

static void key_init(Key *key, Arena *arena, uintptr_t first, Type *const *types, uint32_t count,
                     const Type *last, const Bindings *bindings, uint32_t bound)
{
    size_t words = (size_t)count + 2 + bound;
    key->words = words <= COUNT_OF(key->small) ? key->small : ARENA_ARRAY(arena, uintptr_t, words);
    key->bytes = words * sizeof(uintptr_t);
    key->words[0] = first;
    key->words[1] = last ? last->id : 0;
    for (uint32_t i = 0; i < count; i++)
        key->words[i + 2] = types[i]->id;
    for (uint32_t i = 0; i < bound; i++)
        key->words[count + 2 + i] = bindings ? (uintptr_t)bindings->of[i] : 0;
}

static Function *use(Context *context, Function *function)
{
    LIST_PUSH(context->program->arena, context->function->instance->uses, function);
    return function;
}

Function *instantiate(Context *context, Definition *definition, const TypeList *parameters,
                      const Bindings *bindings, Type *result, Span call)
{
    Key key;
    Arena *arena = context->program->arena;
    key_init(&key, arena, (uintptr_t)definition, parameters->items, parameters->count, result,
             bindings, definition->type_parameters.count);
    Function *function = table_find(&context->checker->instances, key.words, key.bytes);
    if (!function) {
        if (is_runaway(context, definition, call))
            return NULL;
        definition->instance_count++;
        function = specialise(context, definition, parameters, bindings, call);
        if (result) {
            function->result = result;
            function->instance->infers_result = false;
        }
        table_add(&context->checker->instances, arena, key.words, key.bytes, function);
    }
    return instance_open_parameter(function) ? function : use(context, function);
}

Function *instantiate_uncalled(Context *context, Definition *definition, Type *argument)
{
    Bindings bindings = {0};
    for (uint32_t i = 0; i < definition->type_parameters.count; i++)
        bindings.of[i] = argument;
    TypeList parameters = {0};
    for (uint32_t i = 0; i < definition->ast->list.count; i++) {
        Type *written = parameter_type(context->checker, definition, i, &bindings);
        LIST_PUSH(context->program->arena, parameters, written ? written : context->types->error);
    }
    return instantiate(context, definition, &parameters, &bindings, NULL, definition->ast->mark);
}

const Symbol *instance_open_parameter(const Function *function)
{
    const Instance *instance = function->instance;
    if (instance && instance->bindings && !instance->infers_result)
        FOR_EACH (Symbol, parameter, instance->definition->type_parameters)
            if (!instance->bindings->of[parameter_at])
                return parameter;
    return NULL;
}

Function *instantiate_built(Context *context, const char *name, BodyBuilder *builder,
                            Type *const *parameters, uint32_t count, Type *result, Span call)
{
    Key key;
    Program *program = context->program;
    const Name *interned = unit_name(context->unit, name);
    key_init(&key, program->arena, (uintptr_t)interned, parameters, count, result, NULL, 0);
    Function *function = table_find(&context->checker->instances, key.words, key.bytes);
    if (!function) {
        function = function_new(program, interned, call);
        function->result = result;
        function->origin = context->function->is_library ? context->function->origin : call;
        function->is_library = true;
        function->is_specialised = true;
        for (uint32_t i = 0; i < count; i++)
            function_add_parameter(program, function, NULL, parameters[i]);
        Instance *instance = instance_new(program, function, NULL);
        instance->builder = builder;
        instance->caller = context->function;
        instance->call = call;
        table_add(&context->checker->instances, program->arena, key.words, key.bytes, function);
    }
    return use(context, function);
}

Node *built_parameter(Context *context, uint32_t index, const char *name)
{
    Variable *variable = context->function->parameters.items[index];
    variable->name = unit_name(context->unit, name);
    return node_variable(context->program, variable, context->function->span);
}

static void check_round(Checker *checker, Function *function)
{
    Instance *instance = function->instance;
    instance->errors.count = 0;
    instance->uses.count = 0;
    instance->discards.count = 0;
    instance->sightings.count = 0;
    instance->clues.count = 0;
    Context context = context_new(checker, function);
    uint32_t outer_operands = checker->operands.count;
    const Wording *outer_wording = context.types->wording;
    Span place = function->is_library ? function->origin : function->span;
    context.types->wording = source_wording_at(context.unit, place.start);
    function->body = checker->walk.check_body(&context);
    context.types->wording = outer_wording;
    checker->operands.count = outer_operands;
}

static void check_once(Checker *checker, Function *function)
{
    Instance *instance = function->instance;
    instance->has_gaps = function_has_gaps(&checker->program->types, function);
    instance->filled = (Table){0};
    instance->has_open_variables = instance->is_last_round = false;
    unsigned rounds = 0;
    do {
        instance->has_filled = false;
        check_round(checker, function);
    } while (instance->has_filled && ++rounds < MOST_FILLING_ROUNDS);
    if (instance->has_open_variables && instance->errors.count > 0) {
        instance->is_last_round = true;
        check_round(checker, function);
    }
}

static void settle_tentative(Checker *checker, uint32_t first, InstanceState state)
{
    while (checker->tentative.count > first)
        checker->tentative.items[--checker->tentative.count]->instance->state = state;
}

static void give_up_guessing(Checker *checker, Function *function)
{
    Context context = context_new(checker, function);
    Diagnostic *error =
        error_at(&context, E_RESULT_NOT_INFERRED, function->span,
                 "the result type of '%s' cannot be inferred", function->name->text);
    diag_hint(context.unit, error, "write it after the parameters: '-> int'");
    function->result = context.types->error;
}

void instance_check(Checker *checker, Function *function)
{
    Instance *instance = function->instance;
    if (instance->state != UNCHECKED)
        return;
    uint32_t outer_lowest = checker->lowest;
    uint32_t first_tentative = checker->tentative.count;
    bool outer_changed = checker->guess_changed;
    instance->height = ++checker->height;
    instance->state = CHECKING;
    for (unsigned round = 0; instance->state == CHECKING; round++) {
        checker->lowest = UINT32_MAX;
        checker->guess_changed = false;
        instance->guess_was_used = false;
        check_once(checker, function);
        if (guess_again(checker, function)) {
            checker->guess_changed = true;
        } else if (function->result != instance->guess && function->result->kind != TYPE_ERROR) {
            checker->guess_changed |= instance->guess_was_used;
            instance->guess = function->result;
        }
        if (checker->lowest < instance->height) {
            instance->state = TENTATIVE;
            instance->lowest = checker->lowest;
            LIST_PUSH(checker->program->arena, checker->tentative, function);
            outer_changed |= checker->guess_changed;
            outer_lowest = checker->lowest < outer_lowest ? checker->lowest : outer_lowest;
        } else if (checker->guess_changed && round < MOST_GUESSES) {
            settle_tentative(checker, first_tentative, UNCHECKED);
        } else {
            if (checker->guess_changed)
                give_up_guessing(checker, function);
            settle_tentative(checker, first_tentative, CHECKED);
            instance->state = CHECKED;
        }
    }
    checker->height--;
    checker->lowest = outer_lowest;
    checker->guess_changed = outer_changed;
}

Type *instance_result(Context *context, Function *function)
{
    Checker *checker = context->checker;
    Instance *instance = function->instance;
    /* A generator's body reports a written result that is no generator. */
    if (!instance->infers_result && function->is_generator && !type_is_generator(function->result))
        return context->types->error;
    if (!instance->infers_result)
        return function->result;
    instance_check(checker, function);
    if (instance->state == CHECKED)
        return function->result;
    uint32_t relies_on = instance->state == CHECKING ? instance->height : instance->lowest;
    if (relies_on < checker->lowest)
        checker->lowest = relies_on;
    if (instance->state == TENTATIVE)
        return function->result;
    instance->guess_was_used = true;
    return instance->guess;
}

static const char *describe_arguments(Types *types, const Function *function)
{
    Buffer out = {0};
    buffer_put(&out, "");
    FOR_EACH (Variable, parameter, function->parameters)
        if (!parameter->is_capture)
            buffer_format(&out, "%s%s", out.length ? ", " : "", type_name(types, parameter->type));
    return buffer_finish(&out, &types->unit->arena);
}

static void note_calls(Program *program, Diagnostic *error, const Function *function)
{
    for (unsigned notes = 0; function && notes < MOST_CALL_NOTES;
         function = function->instance->caller) {
        if (function->is_library)
            continue;
        if (!function->is_specialised)
            break;
        const Function *entry = function;
        while (entry->instance->caller->is_library)
            entry = entry->instance->caller;
        diag_note(program->unit, error, entry->instance->call, "in this call of '%s', with (%s)",
                  function->name->text, describe_arguments(&program->types, function));
        notes++;
    }
}

void instance_report(Checker *checker, Function *function, FunctionList *checked)
{
    Program *program = checker->program;
    FunctionList pending = {0};
    LIST_PUSH(program->arena, pending, function);
    while (pending.count > 0) {
        function = pending.items[--pending.count];
        Instance *instance = function->instance;
        if (instance->is_reported)
            continue;
        instance->is_reported = true;
        instance_check(checker, function);
        if (function->body)
            LIST_PUSH(program->arena, *checked, function);
        if (checker->is_inferring)
            instance->errors.count = 0;
        FOR_EACH (Diagnostic, error, instance->errors) {
            note_calls(program, error, function);
            diag_report(program->unit, error);
        }
        for (uint32_t i = instance->uses.count; i-- > 0;)
            if (!instance->uses.items[i]->instance->is_reported)
                LIST_PUSH(program->arena, pending, instance->uses.items[i]);
    }
}
