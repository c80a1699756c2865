/* CPtr and C's structs as types of the script's code. A pointer needs no header. A struct does, so
   its header comes before that code, whose names then keep clear of its macros. */
#include "base/c_words.h"
#include "base/diag.h"
#include "emit/emitter.h"
#include "ir/c_shapes.h"

#include <string.h>

static bool note_header(const Type *type, const void *data)
{
    Emitter *emitter = *(Emitter *const *)data;
    const char *header = type->kind == TYPE_C_STRUCT ? type->shape->header : NULL;
    if (header && !table_find(&emitter->headers, header, strlen(header))) {
        table_add(&emitter->headers, emitter->arena, header, strlen(header), &emitter->forwarders);
        LIST_PUSH(emitter->arena, emitter->early_headers, header);
    }
    return false;
}

static void survey_type(Emitter *emitter, Type *type)
{
    if (type->kind == TYPE_POINTER)
        type = type->element;
    if (!type_is_scalar(type))
        type_search(&emitter->program->types, type, note_header, (const void *)&emitter);
}

static void survey_tree(Emitter *emitter, const Node *node)
{
    if (node->kind == NODE_DECLARE)
        survey_type(emitter, node->variable->type);
    FOR_EACH (Node, operand, node->operands)
        survey_tree(emitter, operand);
}

void find_early_headers(Emitter *emitter)
{
    const Program *program = emitter->program;
    bool has_struct = false;
    FOR_EACH (Type, type, program->types.all)
        has_struct |= type->kind == TYPE_C_STRUCT;
    if (!has_struct)
        return;
    FOR_EACH (Variable, global, program->globals)
        survey_type(emitter, global->type);
    FOR_EACH (Function, function, program->functions) {
        survey_type(emitter, function->result);
        FOR_EACH (Variable, parameter, function->parameters)
            survey_type(emitter, parameter->type);
        if (function->body)
            survey_tree(emitter, function->body);
    }
    emitter->has_foreign_header |= emitter->early_headers.count > 0;
}

void include_early_headers(Emitter *emitter)
{
    if (emitter->has_early_headers || emitter->early_headers.count == 0)
        return;
    emitter->has_early_headers = true;
    buffer_put_char(&emitter->types, '\n');
    FOR_EACH (const char, header, emitter->early_headers)
        buffer_format(&emitter->types, c_is_standard_header(header) ? "#include <%s>\n" : "#include \"%s\"\n", header);
}

static const char *pointer_in_c(Emitter *emitter, bool is_function)
{
    const char **name = &emitter->c_pointer_types[is_function];
    if (!*name) {
        *name = name_at_file_scope(emitter, emitter->type_prefix, is_function ? "c_function" : "c_pointer");
        buffer_format(&emitter->types, is_function ? "\ntypedef void (*%s)(void);\n" : "\ntypedef void *%s;\n", *name);
    }
    return *name;
}

const char *foreign_type_in_c(Emitter *emitter, const Type *type)
{
    if (type->kind == TYPE_C_POINTER)
        return pointer_in_c(emitter, type->shape->kind == C_FUNCTION);
    include_early_headers(emitter);
    if (type->shape->name)
        return type->shape->name;
    Span span = {emitter->position, emitter->position};
    diag_hint(emitter->unit,
              diagnose(emitter->unit, E_C_TYPE, span, "a script cannot hold a value of %s, which has no name in C", type->name->text),
              "use its fields one by one");
    return "void";
}
