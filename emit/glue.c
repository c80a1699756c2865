/* The glue that reads, writes and measures C's values. See ir/glue.h. */
#include "emit/glue.h"

#include <assert.h>
#include <string.h>

static void include_for(GlueWriter *writer, const CShape *shape)
{
    static const char *const standard[] = {"bool", "size_t"};
    Emitter *emitter = writer->emitter;
    if (shape->header) {
        include_header(emitter, shape->header, writer->call->function);
        return;
    }
    for (size_t i = 0; shape->name && i < COUNT_OF(standard); i++)
        if (strcmp(shape->name, standard[i]) == 0)
            need(emitter, shape->name);
    if (shape->kind == C_NUMBER)
        need(emitter, shape->is_size ? "size_t" : "uint8_t");
    if (shape->target)
        include_for(writer, shape->target);
    FOR_EACH (const CShape, parameter, shape->parameters)
        include_for(writer, parameter);
}

const char *shape_declaration(GlueWriter *writer, const CShape *shape, const char *name)
{
    include_for(writer, shape);
    return c_shape_declare(writer->emitter->arena, shape, name);
}

const char *shape_in_c(GlueWriter *writer, const CShape *shape)
{
    CShape plain = *shape;
    plain.is_const = plain.is_volatile = false;
    return shape_declaration(writer, &plain, "");
}

Node *memory_of(const GlueWriter *writer, Node *operand)
{
    return operand->type->kind == TYPE_POINTER ? node_dereference(writer->emitter->program, operand)
                                               : operand;
}

const char *operand_items(GlueWriter *writer, Node *operand)
{
    Emitter *emitter = writer->emitter;
    if (operand->kind == NODE_TEXT)
        return literal_for_c(emitter, operand);
    if (operand->type->kind == TYPE_C_POINTER)
        return expression_text(emitter, operand, PRECEDENCE_UNARY);
    const Node *memory = memory_of(writer, operand);
    if (memory->type->kind == TYPE_STRING)
        return member_text(emitter, memory, "data");
    return type_is_sequence(memory->type) ? items_text(emitter, memory)
                                          : address_text(emitter, memory);
}

static const char *operand_count(GlueWriter *writer, Node *operand)
{
    const Node *memory = memory_of(writer, operand);
    if (memory->type->kind == TYPE_ARRAY)
        return member_text(writer->emitter, memory, "len");
    return text_of(writer->emitter, "%llu",
                   memory->type->kind == TYPE_FIXED ? (unsigned long long)memory->type->length : 1);
}

Items operand_extent(GlueWriter *writer, uint32_t position, bool is_inside)
{
    Emitter *emitter = writer->emitter;
    Node *const *operands = writer->operands + position;
    const char *items = operand_items(writer, operands[0]);
    if (!is_inside)
        return (Items){items, operand_count(writer, operands[0])};
    const char *start = text_of(emitter, "(%s - %s)", items, value_text(emitter, operands[1]));
    return (Items){start, value_text(emitter, operands[2])};
}

const char *operand_as(GlueWriter *writer, Node *operand, const CShape *shape)
{
    Emitter *emitter = writer->emitter;
    if (shape->kind == C_STRUCT)
        return value_text(emitter, operand);
    const char *type = shape_in_c(writer, shape);
    if (shape->kind == C_POINTER) {
        bool is_plain_text =
            operand->kind == NODE_TEXT && shape->target->is_char && shape->target->is_const;
        const char *items = operand_items(writer, operand);
        if (is_plain_text)
            return items;
        if (operand->kind == NODE_ZERO && shape->target->kind == C_UNAVAILABLE)
            return need(emitter, "NULL");
        if (operand->type->kind == TYPE_STRING && !shape->target->is_const)
            return text_of(emitter, "(%s)(%s)%s", type, need(emitter, "uintptr_t"), items);
        return text_of(emitter, "(%s)%s", type, items);
    }
    if (operand->kind == NODE_NUMBER && type_is_real(operand->type))
        return text_of(emitter, "(%s)%s", type, real_for_c(emitter, operand));
    /* A macro may paste a literal. */
    if (operand->kind == NODE_NUMBER && type_is_integer(operand->type) &&
        strcmp(type, "int") == 0 && operand->number.bits <= INT16_MAX)
        return text_of(emitter, "%u", (unsigned)operand->number.bits);
    return text_of(emitter, "(%s)%s", type, expression_text(emitter, operand, PRECEDENCE_UNARY));
}

bool is_qualified_pointer(const CShape *shape)
{
    const CShape *target = shape->target;
    return target && (target->is_const || target->is_volatile || target->kind == C_UNAVAILABLE);
}

const char *cast_from_c(Emitter *emitter, Type *type, const char *operand, bool is_qualified)
{
    /* What is not known may be a function, whose pointer converts only by way of an integer. That
       is also the way to lose a `const` without a warning. */
    if (type->kind == TYPE_C_POINTER && (is_qualified || type->shape->kind == C_UNAVAILABLE)) {
        const char *spelling = type_in_c(emitter, type);
        return text_of(emitter, "(%s)(%s)%s", spelling, need(emitter, "uintptr_t"), operand);
    }
    return text_of(emitter, "(%s)%s", type_in_c(emitter, type), operand);
}

const char *value_from_c(Emitter *emitter, Type *type, const char *value, bool is_qualified)
{
    if (type->kind == TYPE_C_STRUCT)
        return value;
    return cast_from_c(emitter, type, text_of(emitter, "(%s)", value), is_qualified);
}

/* A value fits if it comes back from C's type unchanged, and with its sign. */
static void write_fits(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    Code *body = &writer->body;
    Node *operand = writer->operands[0];
    bool has_extent = writer->call->operands.count > 1;
    bool is_list = has_extent || type_is_sequence(operand->type);
    const char *own = type_in_c(emitter, is_list ? operand->type->element : operand->type);
    const char *type = shape_in_c(writer, writer->glue->shape);
    /* Plain `char` takes any byte. */
    if (writer->glue->shape->is_char)
        type = "unsigned char";
    Items all = is_list ? operand_extent(writer, 0, has_extent) : (Items){0};
    const char *value =
        is_list ? text_of(emitter, "%s[tg_i]", all.first) : value_text(emitter, operand);
    const char *test =
        text_of(emitter, "(%s)tg_value == %s && (tg_value > 0) == (%s > 0)", own, value, value);
    if (is_list) {
        code_line(body, "%s tg_i;", need(emitter, "tg_int"));
        code_open(body, "for (tg_i = 0; tg_i < %s; tg_i++)", all.count);
    }
    code_line(body, "%s tg_value = (%s)%s;", type, type, value);
    if (!is_list) {
        code_wrapped(body, "return %s;", test);
        return;
    }
    code_wrapped(body, "if (!(%s))", test);
    code_line(body, "    return %s;", need(emitter, "false"));
    code_close(body);
    code_line(body, "return true;");
}

/* ISO C converts between pointers to data and to functions only by way of an integer. */
static bool needs_integer(const Node *call)
{
    const Type *from = OPERAND(call, 0)->type;
    return from->kind == TYPE_C_POINTER &&
           (from->shape->kind == C_FUNCTION) != (call->type->shape->kind == C_FUNCTION);
}

static void write_pointer(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    const char *items = operand_items(writer, writer->operands[0]);
    TypeKind kind = writer->operands[0]->type->kind;
    bool is_lent = (kind != TYPE_POINTER && kind != TYPE_C_POINTER) ||
                   memory_of(writer, writer->operands[0])->type->kind == TYPE_STRING;
    code_line(
        &writer->body, "return %s;",
        value_from_c(emitter, writer->call->type, items, is_lent || needs_integer(writer->call)));
}

static void write_body(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    Type *result = writer->call->type;
    switch (writer->glue->action) {
    case GLUE_CALL:
        write_c_call(writer);
        break;
    case GLUE_CALLBACK:
        write_callback_pointer(writer);
        break;
    case GLUE_EXPORT:
        write_export_pointer(writer);
        break;
    case GLUE_FITS:
        write_fits(writer);
        break;
    case GLUE_POINTER:
        write_pointer(writer);
        break;
    case GLUE_SIZE: {
        const char *spelling = type_in_c(emitter, result);
        code_line(&writer->body, "return (%s)sizeof(%s);", spelling,
                  shape_in_c(writer, writer->glue->shape));
        break;
    }
    case GLUE_STATE:
        code_line(&writer->body, "return tg_state;");
        break;
    default:
        write_c_access(writer);
    }
}

bool glue_repeats(const Node *call, const Node *operand)
{
    const Glue *glue = call->function->glue;
    bool is_null = operand->kind == NODE_ZERO && operand->type->kind == TYPE_C_POINTER;
    if (!glue || operand->kind == NODE_TEXT)
        return glue != NULL;
    if (glue->action == GLUE_WRITE)
        return is_null && operand == LIST_LAST(call->operands);
    return glue->action == GLUE_CALL && (operand->kind == NODE_NUMBER || is_null);
}

bool glue_is_no_more_than_operand(const Node *call)
{
    const Glue *glue = call->function->glue;
    return glue && glue->action == GLUE_POINTER && OPERAND(call, 0)->type->kind == TYPE_C_POINTER &&
           !needs_integer(call);
}

/* Gives each operand a node that stands for it in the glue, and gives the list of parameters. */
static const char *open_parameters(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    const Function *function = writer->call->function;
    Buffer list = {0};
    buffer_put(&list, "");
    if (function->needs_state)
        buffer_format(&list, ", %s_state *tg_state", emitter->program->prefix);
    FOR_EACH (Node, operand, writer->call->operands) {
        writer->operands[operand_at] = operand;
        if (glue_repeats(writer->call, operand))
            continue;
        assert(!operand->type->is_empty);
        Variable *parameter = variable_new(emitter->program, NULL, operand->type, operand->span);
        parameter->storage = type_is_scalar(operand->type) ? STORAGE_VALUE : STORAGE_REFERENCE;
        const char *name = notes_on(emitter, parameter)->name =
            text_of(emitter, "tg_a%u", operand_at + 1);
        writer->operands[operand_at] = node_variable(emitter->program, parameter, operand->span);
        buffer_format(&list, ", %s", declarator(emitter, operand->type, parameter->storage, name));
    }
    if (returns_by_pointer(function))
        buffer_format(&list, ", %s",
                      declarator(emitter, function->result, STORAGE_INDIRECT, "tg_result"));
    const char *text = buffer_finish(&list, emitter->arena);
    return *text ? text + strlen(", ") : "void";
}

const char *glue_define(Emitter *emitter, const char *wanted, const char *head, Code *body)
{
    const char *text = buffer_finish(&body->text, emitter->arena);
    const char *key = text_of(emitter, "%s%s", head, text);
    const char *name = table_find(&emitter->forwarder_names, key, strlen(key));
    if (name)
        return name;
    name = name_by_content(emitter, "tg", wanted, key);
    table_add(&emitter->forwarder_names, emitter->arena, key, strlen(key), (void *)name);
    int before = (int)strcspn(head, "@");
    buffer_put_char(&emitter->forwarders.text, '\n');
    code_wrapped(&emitter->forwarders, "static %.*s%s%s", before, head, name, head + before + 1);
    buffer_format(&emitter->forwarders.text, "{\n%s}\n", text);
    return name;
}

const char *glue_in_c(Emitter *emitter, const Node *call)
{
    static const char *const verbs[] = {[GLUE_CALL] = "call",
                                        [GLUE_READ] = "get",
                                        [GLUE_WRITE] = "set",
                                        [GLUE_ADDRESS] = "address",
                                        [GLUE_LENGTH] = "length_of",
                                        [GLUE_SIZE] = "size_of",
                                        [GLUE_FITS] = "fits",
                                        [GLUE_POINTER] = "make",
                                        [GLUE_CALLBACK] = "callback_for",
                                        [GLUE_EXPORT] = "callback_for",
                                        [GLUE_STATE] = "own"};
    const Function *function = call->function;
    GlueWriter writer = {emitter,
                         call,
                         function->glue,
                         ARENA_ARRAY(emitter->arena, Node *, call->operands.count),
                         {.indent = 1}};
    const char *parameters = open_parameters(&writer);
    const char *result = function->can_fail ? need(emitter, "bool")
                         : function->result->is_empty || returns_by_pointer(function)
                             ? "void"
                             : type_in_c(emitter, function->result);
    write_body(&writer);
    const char *name = glue_define(
        emitter, text_of(emitter, "%s_%s", verbs[writer.glue->action], function->name->text),
        text_of(emitter, "%s @(%s)", result, parameters), &writer.body);
    if (!notes_on(emitter, name)->is_declared)
        buffer_format(&emitter->prototypes, "static %s %s(%s);\n", result, name, parameters);
    notes_on(emitter, name)->is_declared = true;
    return name;
}
