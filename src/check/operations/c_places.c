/* Places in C's memory: its variables and constants, what a CPtr points at, and their parts. */
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/parts.h"

const CPlace *c_place_of(const Node *node)
{
    const Glue *glue = glue_of(node, GLUE_READ);
    return glue ? glue->place : NULL;
}

bool is_c_place(const Node *node)
{
    return c_place_of(node) != NULL;
}

static const CPlace *root_of(const CPlace *place)
{
    while (place->whole)
        place = place->whole;
    return place;
}

static const char *name_of(const CPlace *place)
{
    while (!place->name && place->whole)
        place = place->whole;
    return place->name ? place->name : "target";
}

/* The pointer that C makes of an array. */
static Type *type_of(Context *context, const CShape *shape)
{
    if (shape->kind == C_ARRAY || shape->kind == C_STRING)
        return c_shape_pointer(context->types, shape->target)->type;
    return shape->type;
}

static Node *access(Context *context, GlueAction action, const CPlace *place, Type *result,
                    NodeList operands, Span span)
{
    return glue_call(context, (Glue){.action = action, .place = place}, name_of(place), result,
                     operands.items, operands.count, span);
}

static NodeList with_operand(Context *context, const NodeList *operands, Node *last)
{
    NodeList longer = {0};
    FOR_EACH (Node, operand, *operands)
        LIST_PUSH(context->program->arena, longer, operand);
    if (last)
        LIST_PUSH(context->program->arena, longer, last);
    return longer;
}

static Node *read_place(Context *context, CPlace place, NodeList operands, Span span)
{
    CPlace *kept = ARENA_NEW(context->program->arena, CPlace);
    *kept = place;
    if (!require_available(context, place.shape, name_of(kept), span))
        return error_node(context, span);
    return access(context, GLUE_READ, kept, type_of(context, place.shape), operands, span);
}

const CPlace *c_constant_of(const Node *node)
{
    if (node->kind == NODE_CONVERT)
        node = OPERAND(node, 0);
    const CPlace *place = c_place_of(node);
    return place && place->is_constant ? place : NULL;
}

static bool value_fits(const Node *value, const Type *type)
{
    uint64_t bits = value->number.bits, most = number_max(type->number);
    if (number_is_signed(value->type->number) && bits > INT64_MAX)
        return number_is_signed(type->number) && ~bits <= most;
    return bits <= most;
}

bool c_constant_overflows(const Node *node, const Type *type)
{
    const CPlace *constant = c_constant_of(node);
    return constant && constant->value && type_is_integer(type) &&
           !value_fits(constant->value, type);
}

/* An integer constant suits any type that holds it, as a literal does. */
static Node *as_literal(Context *context, Node *read)
{
    Node *node = node_unary(context->program, NODE_CONVERT, read->type, read->span, read);
    node->flags = NODE_FLEXIBLE;
    return node;
}

/* A declared value may be beyond the script's `int`, as SIZE_MAX is. NULL leaves the type open. */
static Type *type_for_value(const Context *context, const Ast *value)
{
    if (value->kind != AST_INTEGER)
        return NULL;
    bool is_negative = value->flags & AST_NEGATIVE;
    if (value->integer <= number_max(context->types->integer->number))
        return NULL;
    return context->types->numbers[is_negative ? NUMBER_I64 : NUMBER_U64];
}

Node *c_name_value(Context *context, Symbol *symbol, Span span)
{
    const Ast *ast = symbol->definition->ast;
    if (!symbol->shape) {
        symbol->shape = c_shape_declared(context->checker, ast);
        if (ast->value && c_shape_is_integer(symbol->shape))
            symbol->value = context->checker->walk.constant_value(
                context->checker, ast->value, type_for_value(context, ast->value));
    }
    const CShape *shape = symbol->shape;
    CPlace place = {.kind = C_PLACE_NAME,
                    .shape = shape,
                    .name = c_spelling(ast),
                    .header = ast->declaration.header,
                    .value = symbol->value && type_is_integer(symbol->value->type) ? symbol->value
                                                                                   : NULL,
                    .is_constant = symbol->is_constant};
    Node *read = read_place(context, place, (NodeList){0}, span);
    if (shape->kind == C_STRING)
        return call_library(context,
                            shape->type->kind == TYPE_STRING ? "_c_text" : "_c_text_or_null", &read,
                            1, span);
    return symbol->is_constant && c_shape_is_integer(shape) ? as_literal(context, read) : read;
}

static Node *not_null(Context *context, Node *pointer)
{
    return context->checks ? call_library(context, "_c_not_null", &pointer, 1, pointer->span)
                           : pointer;
}

static bool require_target(Context *context, const Node *pointer, Span span)
{
    const CShape *target = pointer->type->shape;
    bool is_opaque =
        target->kind == C_STRUCT && (c_struct_is_opaque(target->type) || !target->name);
    if (target->kind != C_VOID && target->kind != C_FUNCTION && !is_opaque)
        return true;
    Diagnostic *error = error_at(context, E_C_OPAQUE, span, "what %s points at is not known",
                                 type_name(context->types, pointer->type));
    if (target->kind == C_VOID)
        diag_hint(context->unit, error,
                  "give it to a variable or a parameter with a written type, such as CPtr<c_int>");
    return false;
}

/* `position` is NULL for the target itself. */
static Node *follow(Context *context, Node *pointer, Node *position, Span span)
{
    if (!require_target(context, pointer, span))
        return error_node(context, span);
    const CShape *target = pointer->type->shape;
    CPlace place = {.kind = position ? C_PLACE_OFFSET : C_PLACE_TARGET, .shape = target};
    /* The library fills and copies arrays of C's through a pointer. */
    place.may_be_unaligned = position && context_is_library(context) && !c_shape_is_byte(target) &&
                             !target->is_volatile && !target->name_is_const;
    Node *checked = not_null(context, pointer);
    return read_place(context, place, with_operand(context, &(NodeList){&checked, 1, 1}, position),
                      span);
}

static Node *length_or_none(Context *context, const Node *array)
{
    const CPlace *place = c_place_of(array);
    if (!place || place->shape->kind != C_ARRAY || place->shape->length == 0)
        return NULL;
    return access(context, GLUE_LENGTH, place, context->types->integer, (NodeList){0}, array->span);
}

Node *c_length(Context *context, const Node *array)
{
    Node *length = length_or_none(context, array);
    return length ? call_library(context, "_c_known_length", &length, 1, array->span) : NULL;
}

/* Before C had flexible members, a struct ended in an array of one and was given more room. */
Node *c_bound(Context *context, const Node *array)
{
    const CPlace *place = c_place_of(array);
    if (!place || place->kind != C_PLACE_FIELD || root_of(place)->kind != C_PLACE_TARGET)
        return c_length(context, array);
    return place->shape->length == 1 && place->is_last ? NULL : length_or_none(context, array);
}

Node *c_element(Context *context, Node *whole, Node *position, Span span)
{
    position = convert_position(context, position, "an index");
    Node *instead = incomplete(context, (Node *[]){whole, position}, 2, span);
    if (instead)
        return instead;
    const CPlace *array = c_place_of(whole);
    if (!array || array->shape->kind != C_ARRAY)
        return follow(context, whole, position, span);
    Node *length = context->checks ? c_bound(context, whole) : NULL;
    if (length)
        position = call_library(context, "_c_index", (Node *[]){position, length}, 2, span);
    CPlace element = {.kind = C_PLACE_ELEMENT, .whole = array, .shape = array->shape->target};
    return read_place(context, element, with_operand(context, &whole->operands, position), span);
}

Node *c_dereference(Context *context, Node *pointer, Span span)
{
    const CPlace *array = c_place_of(pointer);
    if (!array || array->shape->kind != C_ARRAY)
        return follow(context, pointer, NULL, span);
    return c_element(context, pointer,
                     node_integer(context->program, context->types->integer, 0, span), span);
}

bool has_c_parts(const Type *type)
{
    return type->kind == TYPE_C_POINTER || type->kind == TYPE_C_STRUCT;
}

static const Type *struct_behind(const Type *type)
{
    if (type->kind == TYPE_C_POINTER)
        return type->shape->kind == C_STRUCT ? type->shape->type : NULL;
    return type->kind == TYPE_C_STRUCT ? type : NULL;
}

void c_suggest_members(const Type *type, Suggestion *suggestion)
{
    const Type *record = struct_behind(type);
    if (record)
        FOR_EACH (const Ast, declaration, record->c_declarations)
            FOR_EACH (Ast, field, declaration->list)
                suggestion_offer(suggestion, field->name->text);
}

static Node *read_field(Context *context, Node *whole, const Ast *field, const Ast *record,
                        Span span)
{
    if (whole->type->kind == TYPE_C_POINTER)
        whole = c_dereference(context, whole, span);
    if (type_is_bottom(whole->type))
        return whole;
    CPlace place = {.kind = C_PLACE_FIELD,
                    .whole = c_place_of(whole),
                    .shape = c_shape_declared(context->checker, field),
                    .name = c_spelling(field),
                    .header = record->declaration.header,
                    .is_last = field == LIST_LAST(record->list),
                    .is_bit_field = field->flags & AST_BIT_FIELD};
    if (place.whole)
        return read_place(context, place, with_operand(context, &whole->operands, NULL), span);
    CPlace *value = ARENA_NEW(context->program->arena, CPlace);
    *value = (CPlace){.kind = C_PLACE_VALUE, .shape = whole->type->shape};
    place.whole = value;
    /* A pointer into the struct may outlive the expression. */
    if (!node_is_place(whole) && place.shape->kind != C_NUMBER && place.shape->kind != C_POINTER) {
        Node *steps = sequence_new(context->program, whole->span);
        whole = sequence_add(context->program, steps, c_keep(context, steps, whole));
    }
    return read_place(context, place, with_operand(context, &(NodeList){0}, whole), span);
}

Node *c_member(Context *context, Node *whole, const Name *name, Span span)
{
    const Type *record = struct_behind(whole->type);
    if (record)
        FOR_EACH (const Ast, declaration, record->c_declarations)
            FOR_EACH (Ast, field, declaration->list)
                if (field->name == name)
                    return read_field(context, whole, field, declaration, span);
    return NULL;
}

void require_c_value(Context *context, const Node *place)
{
    if (place->type->kind != TYPE_C_STRUCT || place->type->shape->name)
        return;
    if (place->type->shape->is_initialiser) {
        diag_hint(context->unit,
                  error_at(context, E_MISSING_TYPE, place->span,
                           "nothing here tells which struct '%s' fills",
                           name_of(c_place_of(place))),
                  "give it to a variable with a written type");
        return;
    }
    Diagnostic *error = error_at(context, E_C_OPAQUE, place->span,
                                 "a script cannot hold a value of %s, which has no name in C",
                                 place->type->name->text);
    diag_hint(context->unit, error, "use its fields one by one");
}

Node *convert_c_initialiser(Context *context, Node *value, Type *type, bool commits)
{
    const CPlace *macro = c_constant_of(value);
    if (!macro || !macro->shape->is_initialiser || !type->shape->name)
        return NULL;
    CPlace typed = *macro;
    typed.shape = type->shape;
    typed.is_initialiser = true;
    return commits ? read_place(context, typed, (NodeList){0}, value->span) : value;
}

static bool is_in_script(const Node *place)
{
    return root_of(c_place_of(place))->kind == C_PLACE_VALUE;
}

/* The place's operands, with the address of a struct that the script holds. */
static NodeList operands_to_change(Context *context, const Node *place)
{
    NodeList operands = with_operand(context, &place->operands, NULL);
    if (is_in_script(place))
        operands.items[0] = node_address(context->program, operands.items[0]);
    return operands;
}

Node *c_address(Context *context, Node *place, Span span)
{
    const CPlace *own = c_place_of(place);
    if (own->is_bit_field || (own->is_constant && own->shape->kind == C_NUMBER)) {
        Diagnostic *error = error_at(context, E_IMMUTABLE, span, "cannot point at the %s '%s'",
                                     own->is_bit_field ? "bit-field" : "constant", own->name);
        diag_hint(context->unit, error, "copy it to a variable, and point at that");
        return error_node(context, span);
    }
    if (is_in_script(place) && !require_mutable(context, OPERAND(place, 0), "point at"))
        return error_node(context, span);
    Type *type = own->shape->kind == C_ARRAY ? place->type
                                             : c_shape_pointer(context->types, own->shape)->type;
    return access(context, GLUE_ADDRESS, own, type, operands_to_change(context, place), span);
}

Node *c_lend_place(Context *context, Node *place)
{
    if (!is_in_script(place) || !require_mutable(context, OPERAND(place, 0), "point at"))
        return place;
    Node *lent = access(context, GLUE_READ, c_place_of(place), place->type,
                        operands_to_change(context, place), place->span);
    return is_c_place(lent) ? lent : place;
}

Node *c_lend_array(Context *context, Node *value)
{
    const CPlace *place = c_place_of(value);
    const char *hint;
    if (!place || place->shape->kind != C_ARRAY || !is_in_script(value) ||
        why_immutable(context->program, OPERAND(value, 0), &hint))
        return value;
    return c_address(context, value, value->span);
}

void c_pin_indexes(Program *program, Node *steps, Node *place)
{
    if (!node_is_part(place))
        return;
    c_pin_indexes(program, steps, OPERAND(place, 0));
    if (place->operands.count > 1)
        OPERAND(place, 1) = sequence_hold(program, steps, OPERAND(place, 1));
}

void c_pin_place(Context *context, Node *steps, Node *place)
{
    FOR_EACH (Node, operand, place->operands) {
        if (operand_at == 0 && is_in_script(place))
            c_pin_indexes(context->program, steps, operand);
        else
            OPERAND(place, operand_at) = sequence_hold(context->program, steps, operand);
    }
}

/* Text and lists are copied into an array, and the rest of it is zeroed. */
static Node *store_array(Context *context, Node *place, Node *value, Span span)
{
    const CShape *element = c_place_of(place)->shape->target;
    Node *length = c_length(context, place);
    value = c_typed_list(context, value, element);
    bool is_text = value->type->kind == TYPE_STRING && c_shape_is_byte(element);
    if (!length || element->kind == C_ARRAY || (!is_text && !type_is_sequence(value->type))) {
        Diagnostic *error = error_at(context, E_INVALID_ASSIGNMENT, value->span,
                                     "%s cannot be stored in this array of C's",
                                     type_name(context->types, value->type));
        diag_hint(context->unit, error, "assign to its elements one by one");
        return error_node(context, span);
    }
    Node *first = access(context, GLUE_ADDRESS, c_place_of(place), place->type,
                         operands_to_change(context, place), span);
    Node *zero = node_new(context->program, NODE_ZERO, element->type, span);
    Node *spare =
        node_integer(context->program, context->types->integer, is_text && element->is_char, span);
    return call_library(context, "_c_fill", (Node *[]){first, length, value, zero, spare}, 5, span);
}

static Node *store_bits(Context *context, Node *place, Node *value, Span span)
{
    Program *program = context->program;
    const CPlace *own = c_place_of(place);
    Node *steps = sequence_new(program, span);
    c_pin_place(context, steps, place);
    value = sequence_hold(program, steps, value);
    NodeList operands = operands_to_change(context, place);
    Node *fits = access(context, GLUE_WRITE, own, context->types->boolean,
                        with_operand(context, &operands, node_clone(program, value)), span);
    const char *target = arena_format(program->arena, "the bit-field %s", own->name);
    sequence_add(program, steps,
                 context->checks ? c_require_fit(context, fits, value, target) : fits);
    return sequence_add(program, steps, node_unit(program, span));
}

static Node *store(Context *context, Node *place, Node *value, Span span)
{
    const CPlace *own = c_place_of(place);
    if (type_is_bottom(value->type))
        return value;
    if (own->shape->kind == C_ARRAY)
        return store_array(context, place, value, span);
    value = c_pass(context, value, &(CDestination){.shape = own->shape, .what = "the assignment"})
                .value;
    if (own->is_bit_field && type_is_integer(value->type))
        return store_bits(context, place, value, span);
    NodeList operands = operands_to_change(context, place);
    return access(context, GLUE_WRITE, own, context->types->nothing,
                  with_operand(context, &operands, value), span);
}

Node *c_value_for(Context *context, const Node *place, Node *value)
{
    const CShape *shape = c_place_of(place)->shape;
    if (shape->kind == C_ARRAY)
        return c_typed_list(context, value, shape->target);
    value = c_pass(context, value, &(CDestination){.shape = shape, .what = "the assignment"}).value;
    if (type_is_bottom(value->type) || shape->kind == C_STRUCT)
        return value;
    if (shape->kind == C_POINTER)
        return c_pointer_from(context, value, shape->type);
    return convert_number(context, value, shape->type);
}

Node *c_store(Context *context, Node *place, Node *value, Span span)
{
    const CPlace *root = root_of(c_place_of(place));
    if (root->is_constant) {
        error_at(context, E_IMMUTABLE, place->span, "cannot assign to the constant '%s'",
                 root->name);
        return error_node(context, span);
    }
    for (const CPlace *part = c_place_of(place); part; part = part->whole) {
        if (part->kind == C_PLACE_FIELD && part->shape->is_const) {
            diag_hint(context->unit,
                      error_at(context, E_IMMUTABLE, place->span,
                               "cannot assign to the field '%s', which is const", part->name),
                      "give it a value with 'new', and assign the whole struct");
            return error_node(context, span);
        }
    }
    if (is_in_script(place) && !require_mutable(context, OPERAND(place, 0), "assign to"))
        return error_node(context, span);
    return store(context, place, value, span);
}

Node *c_initialise(Context *context, Node *record, const Ast *field, Node *value)
{
    Node *place = c_member(context, record, field->name, field->span);
    if (!place || !is_c_place(place))
        return place;
    if (!c_place_of(place)->is_bit_field || !c_place_of(place)->shape->is_const)
        return store(context, place, value, field->span);
    diag_hint(context->unit,
              error_at(context, E_IMMUTABLE, field->mark,
                       "cannot set the bit-field '%s', which is const", field->name->text),
              "leave it out, or have a function of C's make the struct");
    return error_node(context, field->span);
}
