/* Joining with `+`, interpolation, and how each type is shown. */
#include "check/checker.h"

#include <string.h>

/* Longer constants are joined at run time, so that doubling one cannot exhaust the compiler. */
enum { LONGEST_JOINED_TEXT = 1 << 20, MOST_JOINED_TEXT = 64 << 20 };

static Node *text_node(Context *context, const char *text, Span span)
{
    return node_text(context->program, text, strlen(text), span);
}

static void show_text(Context *context, Node *steps, Buffer *pending)
{
    if (pending->length == 0)
        return;
    Node *text = text_node(context, buffer_finish(pending, context->program->arena),
                           context->function->span);
    sequence_add(context, steps,
                 show_value(context, built_parameter(context, 0, "out"), text, false));
}

static Node *show_record(Context *context, const Node *record, const Name *name)
{
    const Type *type = record->type;
    bool is_class = type->kind == TYPE_CLASS && !type->owner;
    bool is_bare = type->owner && type->fields.count == 0;
    Node *steps = sequence_new(context, record->span);
    Buffer pending = {0};
    buffer_format(&pending, "%s%s", name ? name->text : "", is_class ? " {" : is_bare ? "" : "(");
    FOR_EACH (Field, field, type->fields) {
        buffer_put(&pending, field_at == 0 ? "" : is_class ? "," : ", ");
        if (is_class)
            buffer_format(&pending, " %s: ", field->name->text);
        show_text(context, steps, &pending);
        Node *part = node_field(context->program, again(context, record), field_at);
        sequence_add(context, steps,
                     show_value(context, built_parameter(context, 0, "out"), part, true));
    }
    buffer_put(&pending, is_bare ? "" : !is_class ? ")" : type->fields.count ? " }" : "}");
    show_text(context, steps, &pending);
    buffer_release(&pending);
    return steps;
}

static Node *build_show(Context *context)
{
    Program *program = context->program;
    Node *value = built_parameter(context, 1, "value");
    const Type *type = value->type;
    if (type->kind != TYPE_ENUM)
        return show_record(context, value, type->name);
    Node *chain = NULL;
    for (uint32_t i = type->cases.count; i-- > 0;) {
        Node *shown = show_record(context, node_payload(program, again(context, value), i),
                                  type->cases.items[i]->name);
        chain = chain ? node_if(program, context->types->nothing,
                                node_is(program, again(context, value), i), shown, chain)
                      : shown;
    }
    return chain;
}

static const char *number_word(Context *context, Node **value)
{
    NumberType number = (*value)->type->number;
    if (number_is_real(number))
        return number == NUMBER_FLOAT ? "f32" : "f64";
    bool is_signed = number_is_signed(number);
    if (number_bits(number) == 64)
        return is_signed ? "i64" : "u64";
    (*value)->flags &= ~NODE_FLEXIBLE;
    *value = convert_number(context, *value,
                            context->types->numbers[is_signed ? NUMBER_I32 : NUMBER_U32]);
    return is_signed ? "i32" : "u32";
}

static Node *show_by_piece(Context *context, Node *out, Node *value, const char *word)
{
    bool prints = type_is_unit(out->type);
    const char *name = arena_format(context->program->arena, "%s%s%s",
                                    prints ? "tg_print" : "tg_string_add", *word ? "_" : "", word);
    Node *arguments[] = {out, value};
    return call_library(context, name, arguments + prints, 2 - prints, value->span);
}

Node *show_value(Context *context, Node *out, Node *value, bool is_nested)
{
    value = look_through(context, value);
    Type *type = value->type;
    if (type_absorbs(type))
        return value;
    if (type->kind == TYPE_STRING)
        return show_by_piece(context, out, value, is_nested ? "quoted" : "");
    if (type->kind == TYPE_NUMBER) {
        const char *word = number_word(context, &value);
        return show_by_piece(context, out, value, word);
    }
    Node *arguments[] = {out, value};
    if (type->kind == TYPE_TUPLE || type->kind == TYPE_CLASS || type->kind == TYPE_ENUM) {
        Function *show = instantiate_built(context, "show", build_show, (Type *[]){out->type, type},
                                           2, context->types->nothing, value->span);
        return node_call(context->program, show, arguments, 2, value->span);
    }
    const char *name = type->kind == TYPE_BOOL       ? "_show_bool"
                       : type->kind == TYPE_MAP      ? "_show_map"
                       : type->kind == TYPE_SET      ? "_show_set"
                       : type_is_sequence(type)      ? "_show_array"
                       : type->kind != TYPE_OPTIONAL ? "_show_function"
                       : is_nested                   ? "_show_nested_optional"
                                                     : "_show_optional";
    return call_library(context, name, arguments, 2, value->span);
}

static Node *build_show_bare(Context *context)
{
    Node *record = built_parameter(context, 1, "value");
    Node *steps = sequence_new(context, record->span);
    Buffer pending = {0};
    buffer_format(&pending, "%s {", record->type->name->text);
    FOR_EACH (Field, field, record->type->fields) {
        buffer_format(&pending, "%s %s := ", field_at == 0 ? "" : ",", field->name->text);
        show_text(context, steps, &pending);
        Node *part = node_field(context->program, again(context, record), field_at);
        sequence_add(context, steps, show_bare(context, built_parameter(context, 0, "out"), part));
    }
    buffer_put(&pending, record->type->fields.count ? " }" : "}");
    show_text(context, steps, &pending);
    return steps;
}

/* A class of the library may have a method that shows it. */
static Node *build_own_show(Context *context)
{
    Node *arguments[] = {built_parameter(context, 1, "value"), built_parameter(context, 0, "out")};
    if (type_is_union(arguments[0]->type))
        return show_union(context, arguments[1], arguments[0]);
    Symbol *method = method_of(arguments[0]->type, unit_name(context->unit, "_show_bare"));
    if (!method || !method->is_library)
        return build_show_bare(context);
    Call call = call_new(context, method->name, arguments, 2, context->function->span);
    return call_definition(context, method->definition, &call);
}

Node *show_bare(Context *context, Node *out, Node *value)
{
    Node *arguments[] = {out, value};
    if (type_is_sequence(value->type))
        return call_library(context, "_show_bare_array", arguments, 2, value->span);
    if (value->type->kind == TYPE_OPTIONAL)
        return call_library(context, "_show_bare_optional", arguments, 2, value->span);
    if (value->type->kind != TYPE_CLASS && !type_is_union(value->type))
        return show_value(context, out, value, false);
    Function *show =
        instantiate_built(context, "show_bare", build_own_show, (Type *[]){out->type, value->type},
                          2, context->types->nothing, value->span);
    return node_call(context->program, show, arguments, 2, value->span);
}

static Node *join_new(Context *context, Node *first)
{
    Node *join = node_unary(context->program, NODE_JOIN, first->type, first->span, first);
    join->variable = variable_new(context->program, NULL, first->type, first->span);
    return join;
}

static Node *join_target(Context *context, const Node *join)
{
    return node_address(context->program,
                        node_variable(context->program, join->variable, join->span));
}

/* Gives NULL if the join is left to run time. A chain of joins grows in place, since copying at
   each link would take quadratic room. */
static Node *join_constants(Context *context, const Node *left, const Node *right)
{
    Checker *checker = context->checker;
    Buffer *joined = &checker->joined;
    size_t length = (size_t)left->index + right->index;
    bool continues = left->bytes == joined->bytes && left->index == joined->length;
    size_t added = continues ? right->index : length;
    if (length > LONGEST_JOINED_TEXT || checker->joined_in_all + added > MOST_JOINED_TEXT)
        return NULL;
    checker->joined_in_all += added;
    if (!continues || length > joined->capacity) {
        joined->capacity = continues ? 2 * length : length;
        joined->bytes = arena_alloc(context->program->arena, joined->capacity);
        memcpy(joined->bytes, left->bytes, left->index);
    }
    memcpy(joined->bytes + left->index, right->bytes, right->index);
    joined->length = length;
    return node_text(context->program, joined->bytes, length, left->span);
}

/* Lists the values that a string is made of, with neighbouring constants made one. */
static void add_part(Context *context, NodeList *parts, Node *part)
{
    Arena *arena = context->program->arena;
    if (part->kind == NODE_JOIN && part->type->kind == TYPE_STRING) {
        FOR_EACH (Node, step, part->operands)
            add_part(context, parts, step_at == 0 ? step : LIST_LAST(step->operands));
        return;
    }
    Node *last = parts->count > 0 ? LIST_LAST(*parts) : NULL;
    bool are_constant = part->kind == NODE_TEXT && last && last->kind == NODE_TEXT;
    Node *both = are_constant ? join_constants(context, last, part) : NULL;
    if (both)
        LIST_LAST(*parts) = both;
    else if (part->kind != NODE_TEXT || part->index > 0)
        LIST_PUSH(arena, *parts, part);
}

static Node *add_shown(Context *context, Node *whole, Node *out, Node *part)
{
    Node *step = context->rules->shows_bare ? show_bare(context, out, part)
                                            : show_value(context, out, part, false);
    if (step->kind != NODE_CALL)
        return error_node(context, whole->span);
    node_add(context->program, whole, step);
    return whole;
}

Node *interpolate(Context *context, Node *const *values, uint32_t count, Span span)
{
    Node *instead = absorbed(context, values, count, span);
    if (instead)
        return instead;
    /* A chain of `+` grows one join, rather than taking it apart at each step. */
    bool extends =
        count > 0 && values[0]->kind == NODE_JOIN && values[0]->type->kind == TYPE_STRING;
    NodeList parts = {0};
    for (uint32_t i = extends; i < count; i++)
        add_part(context, &parts, values[i]);
    bool starts_as_text = !extends && parts.count > 0 && parts.items[0]->type->kind == TYPE_STRING;
    Node *first = starts_as_text ? parts.items[0] : text_node(context, "", span);
    if (!extends && parts.count == starts_as_text && !node_is_place(first))
        return first;
    Node *join = extends ? values[0] : join_new(context, first);
    join->span = span;
    for (uint32_t i = starts_as_text; i < parts.count && join->kind == NODE_JOIN; i++)
        join = add_shown(context, join, join_target(context, join), parts.items[i]);
    return join;
}

Node *concatenate(Context *context, Node *left, Node *right, Span mark)
{
    Node *operands[] = {left, right};
    if (left->type->kind == TYPE_STRING && right->type == left->type)
        return interpolate(context, operands, 2, mark);
    for (size_t i = 0; i < COUNT_OF(operands); i++)
        if (operands[i]->type->kind == TYPE_FIXED)
            operands[i] = whole_slice(context, operands[i]);
    Type *type = common_type(context, operands, 2);
    if (!type || (type->kind != TYPE_ARRAY && !type_is_keyed(type)))
        return NULL;
    join_values(context, operands, 2, "operands");
    Node *join = operands[0]->kind == NODE_JOIN ? operands[0] : join_new(context, operands[0]);
    Node *addition = operands[1];
    bool adds_one =
        type->kind == TYPE_ARRAY && addition->kind == NODE_ARRAY && addition->operands.count == 1;
    Node *arguments[] = {join_target(context, join), adds_one ? OPERAND(addition, 0) : addition};
    node_add(context->program, join,
             call_library(context, adds_one ? "push" : "_extend", arguments, 2, mark));
    return join;
}

Node *print_value(Context *context, Node *value, bool ends_line, Span span)
{
    if (type_absorbs(value->type))
        return value;
    NodeList parts = {0};
    add_part(context, &parts, value);
    if (ends_line)
        add_part(context, &parts, text_node(context, "\n", span));
    Node *print = node_new(context->program, NODE_PRINT, context->types->nothing, span);
    for (uint32_t i = 0; i < parts.count && print->kind == NODE_PRINT; i++)
        print = add_shown(context, print, node_unit(context->program, span), parts.items[i]);
    return print;
}
