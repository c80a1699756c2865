#include "check/operations/formats.h"

#include "base/unicode.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/narrowing.h"
#include "check/operations/parts.h"
#include "check/operations/text.h"

enum { SCIENTIFIC_DIGITS = 6 };

static bool is_for_reals(const Format *format)
{
    return format->digits >= 0 || format->style == 'e';
}

static bool is_for_integers(const Format *format)
{
    return format->style && format->style != 'e';
}

/* What the format needs and the type is not, or NULL. */
static const char *unmet_need(const Format *format, const Type *type)
{
    if (is_for_reals(format))
        return type_is_real(type) ? NULL : "a real";
    if (is_for_integers(format))
        return type_is_integer(type) ? NULL : "an integer";
    bool is_for_numbers = format->has_plus || format->has_zeros || format->has_commas;
    return is_for_numbers && type->kind != TYPE_NUMBER ? "a number" : NULL;
}

static bool require_suitable(Context *context, const Ast *ast, Type *type)
{
    const Format *format = &ast->format;
    if (format->has_commas && is_for_integers(format)) {
        error_at(context, E_INVALID_FORMAT, ast->mark,
                 "',' groups decimal digits, and cannot go with '%c'", format->style);
        return false;
    }
    const char *need = unmet_need(format, type);
    if (!need)
        return true;
    Diagnostic *error =
        error_at(context, E_INVALID_FORMAT, ast->mark, "this format needs %s, but the value is %s",
                 need, type_name(context->types, type));
    if (type->kind == TYPE_NUMBER)
        diag_hint(context->unit, error, "convert it with '%s(...)'",
                  type_is_real(type) ? "int" : "double");
    else if (type->kind == TYPE_OPTIONAL && !unmet_need(format, type->element))
        hint_at_conversion(context, error, type, type->element);
    return false;
}

static Node *count_node(Context *context, int count, Span span)
{
    return node_integer(context->program, context->types->integer, (uint64_t)count, span);
}

static Node *byte_node(Context *context, char byte, Span span)
{
    return node_integer(context->program, context->types->numbers[NUMBER_U8], (uint8_t)byte, span);
}

static Node *call_with_count(Context *context, const char *name, Node *first, int count, Span span)
{
    return call_library(context, name, (Node *[]){first, count_node(context, count, span)}, 2,
                        span);
}

static Node *bare_text(Context *context, Node *value, const Format *format, Span span)
{
    if (format->style == 'e')
        return call_with_count(context, "_scientific", value,
                               format->digits < 0 ? SCIENTIFIC_DIGITS : format->digits, span);
    if (format->digits >= 0)
        return call_with_count(context, "fixed", value, format->digits, span);
    if (!format->style)
        return value->type->kind == TYPE_STRING ? value : interpolate(context, &value, 1, span);
    unsigned base = format->style == 'b' ? 2 : format->style == 'o' ? 8 : 16;
    Node *arguments[] = {value, node_integer(context->program, value->type, base, span),
                         byte_node(context, format->style == 'X' ? 'A' : 'a', span)};
    return call_library(context, "_in_base", arguments, 3, span);
}

static Node *aligned(Context *context, Node *text, const Format *format, bool is_number)
{
    Span span = text->span;
    char align = format->align;
    if (!align)
        align = is_number ? '>' : '<';
    uint32_t code = format->has_zeros && format->fill == ' ' ? '0' : format->fill;
    if (is_number && align == '>' && code < 0x80) {
        Node *arguments[] = {text, count_node(context, 0, span),
                             count_node(context, format->width, span),
                             byte_node(context, (char)code, span)};
        return call_library(context, "_widened", arguments, 4, span);
    }
    Buffer fill = {0};
    unicode_encode(&fill, code);
    size_t length = fill.length;
    Node *arguments[] = {
        text, count_node(context, format->width, span),
        node_text(context->program, buffer_finish(&fill, context->program->arena), length, span),
        byte_node(context, align, span)};
    return call_library(context, is_number ? "_aligned_number" : "_aligned", arguments, 4, span);
}

Node *format_value(Context *context, Node *value, const Ast *ast)
{
    const Format *format = &ast->format;
    value = look_through(context, value);
    if (format->style || format->digits >= 0 || format->has_plus || format->has_zeros ||
        format->has_commas)
        value = narrow(context, value);
    if (type_is_bottom(value->type))
        return value;
    if (!require_suitable(context, ast, value->type))
        return error_around(context, value);
    bool is_number = value->type->kind == TYPE_NUMBER;
    /* Zeros go between the sign and the digits, unless an alignment makes them a fill. */
    int zeros = format->has_zeros && !format->align ? format->width : 0;
    Node *text = bare_text(context, value, format, ast->span);
    if (format->has_plus)
        text = call_library(context, "_with_plus", &text, 1, ast->span);
    if (format->has_commas || zeros > 0)
        text = call_with_count(context, format->has_commas ? "_with_commas" : "_with_zeros", text,
                               zeros, ast->span);
    return format->width > zeros ? aligned(context, text, format, is_number) : text;
}
