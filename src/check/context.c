#include "check/context.h"
#include "read/read.h"
#include <assert.h>

Instance *instance_new(Program *program, Function *function, Definition *definition)
{
    function->instance = ARENA_NEW(program->arena, Instance);
    function->instance->definition = definition;
    function->instance->guess = program->types.never;
    return function->instance;
}

uint16_t program_checks(const Program *program)
{
    return program->unit->settings.unchecked ? 0 : NODE_CHECKED;
}

Context context_new(Checker *checker, Function *function)
{
    static const FileRules plain;
    Program *program = checker->program;
    Definition *definition = function->instance->definition;
    return (Context){.checker = checker,
                     .program = program,
                     .types = &program->types,
                     .unit = program->unit,
                     .function = function,
                     .definition = definition,
                     .rules = definition ? definition->rules : &plain,
                     .checks = definition && definition->is_unchecked ? 0 : program_checks(program),
                     .slots = definition
                                  ? ARENA_ARRAY(program->arena, Variable *, definition->slot_count)
                                  : NULL};
}

Context context_scratch(Checker *checker, Definition *definition)
{
    Function *function = function_new(checker->program, NULL, (Span){0});
    instance_new(checker->program, function, definition)->state = CHECKED;
    return context_new(checker, function);
}

void context_commit(Context *context)
{
    FOR_EACH (Diagnostic, error, context->function->instance->errors)
        diag_report(context->unit, error);
    context->function->instance->errors.count = 0;
}

Diagnostic *error_add(Context *context, DiagCode code, Span span, const char *format, ...)
{
    /* A fault inside the library is the fault of the call that led there. */
    const Function *entry = NULL;
    assert(context->function);
    for (const Function *function = context->function; function && function->is_library;
         function = function->instance->caller)
        entry = function;
    const char *worded = format;
    if (context->definition)
        worded =
            advise_spaces(context->unit, context->definition->module->ast->module, span, format);
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *error =
        diag_new(context->unit, code, entry ? entry->instance->call : span, worded, arguments);
    va_end(arguments);
    advise_module_name(context->unit, error, span);
    if (entry && entry->instance->definition && entry->instance->definition->is_library &&
        entry->name->text[0] != '_')
        diag_hint(context->unit, error, "'%s' needs this of its arguments", entry->name->text);
    LIST_PUSH(context->program->arena, context->function->instance->errors, error);
    return error;
}

void context_sight(Context *context, Sighting sighting)
{
    if (context->unit->settings.for_editor && !context->function->is_library)
        LIST_PUSH(context->program->arena, context->function->instance->sightings, sighting);
}

Node *error_node(Context *context, Span span)
{
    return node_new(context->program, NODE_ZERO, context->types->error, span);
}

Node *error_around(Context *context, Node *value)
{
    return node_unary(context->program, NODE_INCOMPLETE, context->types->error, value->span, value);
}

bool context_is_library(const Context *context)
{
    return context->definition && context->definition->is_library;
}

bool module_is_standard(const Definition *module)
{
    return module->is_library && module->members.count > 0;
}

const Name *module_name(const Checker *checker, const Definition *module)
{
    return module == LIST_LAST(checker->names.modules) ? NULL : module->name;
}

Node *incomplete(Context *context, Node *const *operands, uint32_t count, Span span)
{
    bool leaves = false;
    for (uint32_t i = 0; i < count; i++) {
        if (operands[i]->type->kind == TYPE_ERROR || operands[i]->type->kind == TYPE_UNDECIDED)
            return error_node(context, span);
        leaves |= operands[i]->type->kind == TYPE_NEVER;
    }
    if (!leaves)
        return NULL;
    return node_of(context->program, NODE_INCOMPLETE, context->types->never, span, operands, count);
}

Node *incomplete_at_place(Context *context, Node *const *operands, uint32_t count, Span span)
{
    Node *instead = incomplete(context, operands, count, span);
    if (instead)
        instead->flags |= NODE_AT_PLACE;
    return instead;
}
