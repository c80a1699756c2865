/* Reads and writes of C's memory. A field whose header comes before the script's code is named
   where it is used, and any other place in a function of glue. */
#include "emit/glue.h"

#include <string.h>

static const char *pointer_to(GlueWriter *writer, const CShape *target, const char *pointer)
{
    return text_of(writer->emitter, "((%s)%s)", shape_declaration(writer, target, "*"), pointer);
}

static const char *next_operand(GlueWriter *writer, uint32_t *taken, unsigned precedence)
{
    return writer->call->operands.count > 0
               ? expression_text(writer->emitter, writer->operands[(*taken)++], precedence)
               : "0";
}

/* Glue without operands asks only for a size, so the place is found from a null pointer. */
const char *place_text(GlueWriter *writer, const CPlace *place, uint32_t *taken)
{
    Emitter *emitter = writer->emitter;
    if (place->header)
        include_header(emitter, place->header, writer->call->function);
    if (place->kind == C_PLACE_NAME)
        return place->is_constant ? text_of(emitter, "(%s)", place->name) : place->name;
    if (place->kind == C_PLACE_VALUE && writer->call->operands.count > 0)
        return text_of(emitter, "(*%s)", operand_items(writer, writer->operands[(*taken)++]));
    if (!place->whole) {
        const char *pointer =
            pointer_to(writer, place->shape, next_operand(writer, taken, PRECEDENCE_UNARY));
        return place->kind == C_PLACE_OFFSET ? text_of(emitter, "%s[%s]", pointer,
                                                       next_operand(writer, taken, PRECEDENCE_ANY))
                                             : text_of(emitter, "(*%s)", pointer);
    }
    if (place->whole->kind == C_PLACE_VALUE && writer->call->operands.count > 0)
        return member_text(emitter, memory_of(writer, writer->operands[(*taken)++]), place->name);
    const char *whole = place_text(writer, place->whole, taken);
    if (place->kind == C_PLACE_ELEMENT)
        return text_of(emitter, "%s[%s]", whole, next_operand(writer, taken, PRECEDENCE_ANY));
    if (place->whole->kind == C_PLACE_VALUE || place->whole->kind == C_PLACE_TARGET)
        return text_of(emitter, "%.*s->%s", (int)strlen(whole) - 3, whole + 2, place->name);
    return text_of(emitter, "%s.%s", whole, place->name);
}

/* A constant may be a macro for a value. */
static bool has_plain_address(const CPlace *place)
{
    return !place ||
           (!place->is_constant && !place->shape->is_volatile && has_plain_address(place->whole));
}

/* Only `new` stores into a `const` field. */
static const char *store_of(GlueWriter *writer, const char *place, const char *value)
{
    Emitter *emitter = writer->emitter;
    const CShape *shape = writer->glue->place->shape;
    if (!shape->is_const && (shape->kind != C_STRUCT || !has_plain_address(writer->glue->place)))
        return text_of(emitter, "%s = %s", place, value);
    if (shape->kind == C_STRUCT)
        return assignment_text(emitter, shape->type, place, value);
    const char *piece = need(emitter, "TG_C_STORE");
    return text_of(emitter, "%s(%s, %s, %s)", piece, shape_in_c(writer, shape), place, value);
}

/* A bit-field keeps its old value if it cannot hold the new one. */
static void write_store(GlueWriter *writer, const char *place)
{
    Code *body = &writer->body;
    const CShape *shape = writer->glue->place->shape;
    Node *operand = writer->operands[writer->call->operands.count - 1];
    const char *value = operand_as(writer, operand, shape);
    if (writer->call->type->kind != TYPE_BOOL) {
        code_wrapped(body, "%s;", store_of(writer, place, value));
        return;
    }
    code_line(body, "%s = %s;", shape_declaration(writer, shape, "tg_old"), place);
    code_line(body, "%s(%s, %s);", need(writer->emitter, "TG_C_SET_BITS"), place, value);
    code_line(body, "if ((%s)%s == %s)", shape_in_c(writer, shape), place, value);
    code_line(body, "    return %s;", need(writer->emitter, "true"));
    code_line(body, "TG_C_SET_BITS(%s, tg_old);", place);
    code_line(body, "return false;");
}

/* An element is copied by its bytes, and its address is never given its own type. */
static void write_unaligned_access(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    Code *body = &writer->body;
    const CShape *shape = writer->glue->place->shape;
    const char *type = shape_in_c(writer, shape), *copy = need(emitter, "memcpy");
    const char *item = text_of(emitter, "(char *)tg_a1 + (size_t)tg_a2 * sizeof(%s)", type);
    bool reads = writer->glue->action == GLUE_READ;
    if (shape->kind == C_STRUCT) {
        code_wrapped(body, "%s(%s, %s, sizeof(%s));", copy, reads ? "(void *)tg_result" : item,
                     reads ? item : "tg_a3", type);
        return;
    }
    CShape plain = *shape;
    plain.is_const = false;
    const char *declaration = shape_declaration(writer, &plain, "tg_item");
    if (reads) {
        code_line(body, "%s;", declaration);
        code_wrapped(body, "%s(&tg_item, %s, sizeof tg_item);", copy, item);
        code_line(
            body, "return %s;",
            value_from_c(emitter, writer->call->type, "tg_item", is_qualified_pointer(shape)));
    } else {
        code_line(body, "%s = %s;", declaration, operand_as(writer, writer->operands[2], shape));
        code_wrapped(body, "%s(%s, &tg_item, sizeof tg_item);", copy, item);
    }
}

void write_c_access(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    const CPlace *own = writer->glue->place;
    if (own->may_be_unaligned) {
        write_unaligned_access(writer);
        return;
    }
    uint32_t taken = 0;
    const char *place = place_text(writer, own, &taken), *value = place;
    if (writer->glue->action == GLUE_WRITE) {
        write_store(writer, place);
        return;
    }
    bool is_qualified = writer->glue->action == GLUE_ADDRESS || own->shape->kind == C_ARRAY ||
                        is_qualified_pointer(own->shape);
    if (returns_by_pointer(writer->call->function)) {
        Type *type = writer->call->type;
        if (own->is_initialiser) {
            code_line(&writer->body, "%s tg_value = %s;", type_in_c(emitter, type), own->name);
            place = "tg_value";
        }
        code_wrapped(&writer->body, "%s;",
                     own->is_initialiser || has_plain_address(own)
                         ? assignment_text(emitter, type, "*tg_result", place)
                         : store_text(emitter, type, "*tg_result", place));
        return;
    }
    if (writer->glue->action == GLUE_LENGTH)
        value = text_of(emitter, "%s(%s)", need(emitter, "TG_C_LENGTH"), place);
    else if (writer->glue->action == GLUE_ADDRESS && own->shape->kind != C_ARRAY)
        value = text_of(emitter, "&%s", place);
    else if (own->is_constant)
        value = own->name;
    code_line(&writer->body, "return %s;",
              value_from_c(emitter, writer->call->type, value, is_qualified));
}

static bool shape_is_early(Emitter *emitter, const CShape *shape)
{
    if (shape->header)
        return header_is_early(emitter, shape->header);
    FOR_EACH (const CShape, parameter, shape->parameters)
        if (!shape_is_early(emitter, parameter))
            return false;
    return !shape->target || shape_is_early(emitter, shape->target);
}

/* A constant stays in glue, where the C compiler cannot warn of what its value decides. */
static bool place_is_early(Emitter *emitter, const CPlace *place)
{
    if (place->is_constant || (place->header && !header_is_early(emitter, place->header)))
        return false;
    if (place->whole)
        return place_is_early(emitter, place->whole);
    return place->kind == C_PLACE_NAME || shape_is_early(emitter, place->shape);
}

static bool is_in_place(Emitter *emitter, const Glue *glue)
{
    const CPlace *place = glue->place;
    if ((glue->action != GLUE_READ && glue->action != GLUE_WRITE) || !place->whole ||
        (place->shape->kind != C_NUMBER && place->shape->kind != C_POINTER) ||
        !place_is_early(emitter, place))
        return false;
    return glue->action == GLUE_READ || (!place->is_bit_field && !place->shape->is_const &&
                                         shape_is_early(emitter, place->shape));
}

bool write_field_in_place(Emitter *emitter, Buffer *out, const Node *call)
{
    const Glue *glue = call->function->glue;
    if (!glue || !is_in_place(emitter, glue))
        return false;
    GlueWriter writer = {
        .emitter = emitter, .call = call, .glue = glue, .operands = call->operands.items};
    const CShape *shape = glue->place->shape;
    uint32_t taken = 0;
    const char *place = place_text(&writer, glue->place, &taken);
    if (glue->action == GLUE_WRITE)
        buffer_format(out, "%s = %s", place, operand_as(&writer, LIST_LAST(call->operands), shape));
    else
        buffer_put(out, cast_from_c(emitter, call->type, place, is_qualified_pointer(shape)));
    return true;
}
