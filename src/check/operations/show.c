#include "check/operations/show.h"

#include "check/infer/dispatch.h"
#include "check/infer/instances.h"
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include "check/operations/unions.h"
#include "check/types/annotations.h"
#include "check/types/containers.h"

static void show_text(Context *context, Node *steps, Buffer *pending)
{
    if (pending->length == 0)
        return;
    Node *text = node_string(context->program, buffer_finish(pending, context->program->arena),
                             context->function->span);
    sequence_add(context->program, steps,
                 show_value(context, built_parameter(context, 0, "out"), text, false));
}

static Node *show_record(Context *context, const Node *record, const Name *name)
{
    const Type *type = record->type;
    bool is_class = type->kind == TYPE_CLASS && !type->owner;
    bool is_bare = type->owner && type->fields.count == 0;
    Node *steps = sequence_new(context->program, record->span);
    Buffer pending = {0};
    buffer_format(&pending, "%s%s", name ? name->text : "", is_class ? " {" : is_bare ? "" : "(");
    FOR_EACH (Field, field, type->fields) {
        buffer_put(&pending, field_at == 0 ? "" : is_class ? "," : ", ");
        if (is_class)
            buffer_format(&pending, " %s: ", field->name->text);
        show_text(context, steps, &pending);
        Node *part = node_field(context->program, node_clone(context->program, record), field_at);
        sequence_add(context->program, steps,
                     show_value(context, built_parameter(context, 0, "out"), part, true));
    }
    buffer_put(&pending, is_bare ? "" : !is_class ? ")" : type->fields.count ? " }" : "}");
    show_text(context, steps, &pending);
    buffer_release(&pending);
    return steps;
}

static Node *show_held(Context *context, Node *held, uint32_t index)
{
    (void)index;
    return show_value(context, built_parameter(context, 0, "out"), held, true);
}

static Node *build_show(Context *context)
{
    Program *program = context->program;
    Node *value = built_parameter(context, 1, "value");
    const Type *type = value->type;
    if (type->kind == TYPE_INTERFACE)
        return dispatch(context, value, show_held,
                        show_value(context, built_parameter(context, 0, "out"),
                                   node_string(context->program, "<unset>", value->span), false));
    if (type->kind != TYPE_ENUM)
        return show_record(context, value, type->name);
    Node *chain = NULL;
    for (uint32_t i = type->cases.count; i-- > 0;) {
        Node *shown =
            show_record(context, node_payload(program, node_clone(context->program, value), i),
                        type->cases.items[i]->name);
        chain =
            chain ? node_if(program, context->types->nothing,
                            node_is(program, node_clone(context->program, value), i), shown, chain)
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

/* In a definition of `$`, its parameter has the text that it would have without one. */
static bool is_own_parameter(const Context *context, const Node *value)
{
    return context->function->op == OP_SHOW && value->kind == NODE_VARIABLE &&
           value->variable == context->function->parameters.items[0];
}

static Definition *own_text(Context *context, Node *value)
{
    if (!value->type->definition || is_own_parameter(context, value) ||
        context->checker->names.overloads[OP_SHOW].count == 0)
        return NULL;
    Call call = call_new(context, NULL, &value, 1, value->span);
    return find_operator_for(context, OP_SHOW, &call);
}

static Node *call_own_text(Context *context, Definition *overload, Node *value)
{
    Call call = call_new(context, overload->name, &value, 1, value->span);
    Node *text = call_definition(context, overload, &call);
    if (text->type->kind == TYPE_STRING || text->type->kind == TYPE_ERROR)
        return text;
    if (text->type->kind == TYPE_NEVER) {
        call.result = context->types->string;
        return call_definition(context, overload, &call);
    }
    diag_note(context->unit,
              error_at(context, E_INVALID_OPERATOR, value->span,
                       "'$' must give a string, but for %s it gives %s",
                       type_name(context->types, value->type),
                       type_name(context->types, text->type)),
              overload->ast->mark, "it is defined here");
    return error_node(context, value->span);
}

static bool may_have_own_text(const Type *type, const void *subjects)
{
    FOR_EACH (Type, subject, *(const TypeList *)subjects)
        if (type->kind == TYPE_INTERFACE || containers_are_kin(type, subject))
            return true;
    return false;
}

Node *apply_own_text(Context *context, Node *value)
{
    TypeList subjects = {0};
    FOR_EACH (Definition, overload, context->checker->names.overloads[OP_SHOW]) {
        Type *subject = parameter_type(context->checker, overload, 0, NULL);
        if (subject)
            LIST_PUSH(context->program->arena, subjects, subject);
    }
    if (subjects.count == 0)
        return value;
    value = look_through(context, value);
    Definition *overload = own_text(context, value);
    if (overload)
        return call_own_text(context, overload, value);
    if (is_own_parameter(context, value) ||
        !type_search(context->types, value->type, may_have_own_text, &subjects))
        return value;
    return call_library(context, "_shown", &value, 1, value->span);
}

Node *show_value(Context *context, Node *out, Node *value, bool is_nested)
{
    value = look_through(context, value);
    Definition *overload = own_text(context, value);
    if (overload)
        return show_value(context, out, call_own_text(context, overload, value), false);
    Type *type = value->type;
    if (type_is_bottom(type))
        return value;
    if (type->kind == TYPE_STRING)
        return show_by_piece(context, out, value, is_nested ? "quoted" : "");
    if (type->kind == TYPE_NUMBER) {
        const char *word = number_word(context, &value);
        return show_by_piece(context, out, value, word);
    }
    if (has_c_parts(type))
        return show_c_value(context, out, value);
    Node *arguments[] = {out, value};
    if (type_is_composite(type)) {
        Function *show = instantiate_built(context, "show", build_show, (Type *[]){out->type, type},
                                           2, context->types->nothing, value->span);
        return node_call(context->program, show, arguments, 2, value->span);
    }
    const char *name = type->kind == TYPE_BOOL       ? "_show_bool"
                       : type->kind == TYPE_MAP      ? "_show_map"
                       : type->kind == TYPE_SET      ? "_show_set"
                       : type_is_sequence(type)      ? "_show_array"
                       : type_is_generator(type)     ? "_show_generator"
                       : type->kind != TYPE_OPTIONAL ? "_show_function"
                       : is_nested                   ? "_show_nested_optional"
                                                     : "_show_optional";
    return call_library(context, name, arguments, 2, value->span);
}

static Node *build_show_bare(Context *context)
{
    Node *record = built_parameter(context, 1, "value");
    Node *steps = sequence_new(context->program, record->span);
    Buffer pending = {0};
    buffer_format(&pending, "%s {", record->type->name->text);
    FOR_EACH (Field, field, record->type->fields) {
        buffer_format(&pending, "%s %s := ", field_at == 0 ? "" : ",", field->name->text);
        show_text(context, steps, &pending);
        Node *part = node_field(context->program, node_clone(context->program, record), field_at);
        sequence_add(context->program, steps,
                     show_bare(context, built_parameter(context, 0, "out"), part));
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
    if (!method || !method->is_prelude)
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
