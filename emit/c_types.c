/* CPtr and C's structs as types of the script's code. A pointer needs no header. A struct does, so
   its header comes before that code, whose names then keep clear of its macros. */
#include "base/c_words.h"
#include "emit/emitter.h"
#include "ir/c_shapes.h"

#include <assert.h>
#include <string.h>

static void want_header(Emitter *emitter, const char *header)
{
    if (header && !table_find(&emitter->headers, header, strlen(header))) {
        table_add(&emitter->headers, emitter->arena, header, strlen(header), &emitter->forwarders);
        LIST_PUSH(emitter->arena, emitter->early_headers, header);
    }
}

bool header_is_early(Emitter *emitter, const char *header)
{
    return table_find(&emitter->headers, header, strlen(header)) == &emitter->forwarders;
}

static bool note_header(const Type *type, const void *data)
{
    if (type->kind == TYPE_C_STRUCT)
        want_header(*(Emitter *const *)data, type->shape->header);
    return false;
}

/* What an export's C type leads to, if C spells it as that name and some stars; or NULL. */
static const CShape *named_target(const Function *function, uint32_t position)
{
    const CShape *shape = function->c_shapes ? function->c_shapes[position] : NULL;
    while (shape && !shape->name && shape->kind == C_POINTER)
        shape = shape->target;
    return shape && (shape->name || shape->kind == C_VOID) ? shape : NULL;
}

const char *written_c_type(Emitter *emitter, const Function *function, uint32_t position)
{
    const CShape *target = named_target(function, position);
    if (!target)
        return NULL;
    emitter->names_early_type |= target->header != NULL;
    return c_shape_declare(emitter->arena, function->c_shapes[position], "");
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
    FOR_EACH (Function, entry, program->exports)
        for (uint32_t i = 0; i <= entry->parameters.count; i++)
            if (named_target(entry, i))
                want_header(emitter, named_target(entry, i)->header);
    bool has_struct = emitter->early_headers.count > 0;
    FOR_EACH (Type, type, program->types.all)
        has_struct |= type->kind == TYPE_C_STRUCT;
    if (!has_struct)
        return;
    FOR_EACH (Type, type, program->exported_types)
        survey_type(emitter, type);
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

void include_early_headers(Emitter *emitter, Buffer *out)
{
    if (emitter->has_early_headers || emitter->early_headers.count == 0)
        return;
    emitter->has_early_headers = true;
    buffer_put_char(out, '\n');
    FOR_EACH (const char, header, emitter->early_headers)
        buffer_format(out, c_is_standard_header(header) ? "#include <%s>\n" : "#include \"%s\"\n",
                      header);
}

static const char *pointer_in_c(Emitter *emitter, bool is_function)
{
    const char **name = &emitter->c_pointer_types[is_function];
    if (!*name) {
        *name = name_at_file_scope(emitter, emitter->type_prefix,
                                   is_function ? "c_function" : "c_pointer");
        buffer_format(&emitter->types,
                      is_function ? "\ntypedef void (*%s)(void);\n" : "\ntypedef void *%s;\n",
                      *name);
    }
    return *name;
}

const char *foreign_type_in_c(Emitter *emitter, const Type *type)
{
    if (type->kind == TYPE_C_POINTER)
        return pointer_in_c(emitter, type->shape->kind == C_FUNCTION);
    emitter->names_early_type = true;
    assert(type->shape->name);
    return type->shape->name;
}

bool embeds_c_struct(Emitter *emitter, const Type *type)
{
    if (emitter->early_headers.count == 0 || !type)
        return emitter->early_headers.count > 0;
    if (type->kind == TYPE_FIXED)
        return embeds_c_struct(emitter, type->element);
    FOR_EACH (Case, option, type->cases)
        if (!option->boxed && embeds_c_struct(emitter, option->payload))
            return true;
    FOR_EACH (Field, field, type->fields)
        if (embeds_c_struct(emitter, field->type))
            return true;
    return type->kind == TYPE_C_STRUCT;
}

const char *blank_for(Emitter *emitter, const Type *type)
{
    return embeds_c_struct(emitter, type) ? text_of(emitter, " %s", need(emitter, "TG_C_BLANK"))
                                          : "";
}

const char *clearer_for(Emitter *emitter, const Type *type)
{
    return need(emitter, embeds_c_struct(emitter, type) ? "TG_C_MEMSET" : "memset");
}

void require_heap_alignment(Emitter *emitter, Code *code, Type *type)
{
    if (!embeds_c_struct(emitter, type))
        return;
    const char *piece = need(emitter, "TG_C_ON_HEAP");
    code_line(code, "%s(%s);", piece, type_in_c(emitter, type));
}

const char *store_text(Emitter *emitter, Type *type, const char *to, const char *value)
{
    if (type->kind != TYPE_C_STRUCT)
        return text_of(emitter, "%s = %s", to, value);
    const char *piece = need(emitter, "TG_C_STORE");
    return text_of(emitter, "%s(%s, %s, %s)", piece, type_in_c(emitter, type), to, value);
}
