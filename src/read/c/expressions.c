/* C's expressions, as lengths, enumerators and macros have them. Reading one gives its type, and
   its value if it is an integer constant. No tree is kept. */
#include "base/text.h"
#include "read/c/parser.h"

#include <string.h>

static CValue read_unary(CParser *parser);

static CValue of_type(const CType *type)
{
    return (CValue){.type = type};
}

static const CType *size_type(const CParser *parser)
{
    const CDeclaration *named = c_header_find(parser->header, "size_t");
    if (named && named->kind == DECLARES_TYPEDEF && c_is_integer(named->type))
        return named->type;
    return c_number(RANK_LONG_LONG, true);
}

/* The first use of a macro's argument that needs a type decides it. */
static void learn(CValue value, const CType *type)
{
    if (value.argument && !value.argument->type)
        value.argument->type = type;
    const CType *target = type && value.pointed_at ? c_pointee(type) : NULL;
    if (target && !value.pointed_at->type && c_plain(target)->kind != C_VOID)
        value.pointed_at->type = target;
}

/* The compiler's own functions. Their operands may be types, and so are not read. */
static CValue read_builtin(CParser *parser, const char *name)
{
    parser_skip(parser);
    if (strcmp(name, "__builtin_offsetof") == 0)
        return of_type(size_type(parser));
    if (text_starts_with(name, "__builtin_inf") || text_starts_with(name, "__builtin_nan") ||
        text_starts_with(name, "__builtin_huge_val"))
        return of_type(c_number(RANK_DOUBLE, false));
    if (text_starts_with(name, "__builtin_va_") || strstr(name, "alloca"))
        parser_fail(parser, "it works only within a function that is written in C");
    return of_type(NULL);
}

static CValue read_name(CParser *parser)
{
    const CWord *name = parser->at++->word;
    const CDeclaration *declaration = name->ordinary;
    if (declaration && declaration->kind != DECLARES_TYPEDEF)
        return (CValue){declaration->type, .is_place = declaration->kind == DECLARES_VARIABLE,
                        .has_value = declaration->has_value, .value = declaration->value};
    if (parser_sees(parser, "(") &&
        (text_starts_with(name->text, "__builtin_") || text_starts_with(name->text, "__atomic_") ||
         strcmp(name->text, "_Generic") == 0))
        return read_builtin(parser, name->text);
    if (strcmp(name->text, "for") == 0 || strcmp(name->text, "while") == 0)
        parser_fail(parser, "it is the head of a loop");
    if (strcmp(name->text, "__LINE__") == 0)
        return of_type(c_number(RANK_INT, false));
    if (strcmp(name->text, "__FILE__") == 0 || strcmp(name->text, "__func__") == 0 ||
        strstr(name->text, "_FUNCTION__"))
        return of_type(c_pointer_to(parser->arena, c_number(RANK_CHAR, false)));
    parser_fail(parser, declaration
                            ? NULL
                            : arena_format(parser->arena,
                                           "it uses '%.80s', which the header does not declare",
                                           name->text));
    return of_type(NULL);
}

/* primary = literal+ | name | argument | "(" expression ")" | "(" "{" ... "}" ")" */
static CValue read_primary(CParser *parser)
{
    const CToken *token = parser_peek(parser, 0);
    if (parser_sees_name(parser))
        return read_name(parser);
    if (token->kind == C_TOKEN_ARGUMENT) {
        CMember *argument = &parser->arguments[parser->at++->argument];
        return (CValue){argument->type, .argument = argument};
    }
    if (token->kind >= C_TOKEN_NUMBER && token->kind <= C_TOKEN_CHARACTER) {
        do
            parser->at++;
        while (token->kind == C_TOKEN_STRING && parser_peek(parser, 0)->kind == C_TOKEN_STRING);
        return c_literal(parser, token);
    }
    if (!parser_sees(parser, "("))
        parser_fail(parser, NULL);
    CParser outside = parser_enter(parser);
    CValue value = {0};
    if (parser_sees(parser, "{"))
        parser_skip(parser);
    else
        value = c_read_expression(parser);
    parser_leave(parser, &outside, false);
    return value;
}

static const CType *target_of(CParser *parser, CValue pointer)
{
    if (!pointer.type)
        return NULL;
    const CType *target = c_pointee(c_decayed(parser->arena, pointer.type));
    if (!target)
        parser_fail(parser, NULL);
    return target;
}

static CValue read_call(CParser *parser, CValue callee)
{
    const CType *target = target_of(parser, callee);
    const CType *function = target ? c_plain(target) : NULL;
    if (!function || function->kind != C_FUNCTION) {
        parser_fail(parser,
                    callee.argument ? "it calls its argument, or takes it as a type" : NULL);
        return of_type(NULL);
    }
    CParser outside = parser_enter(parser);
    for (uint32_t i = 0; parser->at < parser->end; i++) {
        if (i > 0)
            parser_expect(parser, ",");
        CValue argument = c_read_assignment(parser);
        if (i < function->parameters.count)
            learn(argument, function->parameters.items[i]->type);
    }
    parser_leave(parser, &outside, false);
    return of_type(function->target);
}

/* An argument's type shows in a field that only one record has. */
static CValue read_field(CParser *parser, CValue owner, bool is_indirect)
{
    if (!parser_sees_name(parser)) {
        parser_fail(parser, NULL);
        return owner;
    }
    const CWord *name = parser->at++->word;
    const CType *record = is_indirect ? target_of(parser, owner) : owner.type;
    if (!record && name->owners.count > 0) {
        record = name->owners.items[0]->type;
        if (name->owners.count == 1)
            learn(owner, is_indirect ? c_pointer_to(parser->arena, record) : record);
    }
    const CType *plain = record ? c_plain(record) : c_void();
    const CMember *field = plain->kind == C_RECORD ? c_field_named(plain->declaration, name) : NULL;
    if (!record || !field) {
        parser_fail(parser, NULL);
        return owner;
    }
    return (CValue){c_qualified(parser->arena, field->type, record->is_const, record->is_volatile),
                    .is_place = is_indirect || owner.is_place};
}

/* postfix = primary ("(" arguments ")" | "[" expression "]" | ("." | "->") name | "++" | "--")* */
CValue c_read_postfix(CParser *parser)
{
    CValue value = read_primary(parser);
    for (;;) {
        if (parser_sees(parser, "(")) {
            value = read_call(parser, value);
        } else if (parser_takes(parser, "[")) {
            c_read_expression(parser);
            parser_expect(parser, "]");
            value = (CValue){target_of(parser, value), .is_place = true};
        } else if (parser_takes(parser, ".")) {
            value = read_field(parser, value, false);
        } else if (parser_takes(parser, "->")) {
            value = read_field(parser, value, true);
        } else if (parser_takes(parser, "++") || parser_takes(parser, "--")) {
            value = of_type(value.type);
        } else {
            return value;
        }
    }
}

static bool sees_bracketed_type(const CParser *parser)
{
    return parser_sees(parser, "(") && c_starts_type(parser_peek(parser, 1));
}

static const CType *read_bracketed_type(CParser *parser)
{
    CParser outside = parser_enter(parser);
    const CType *type = c_read_type_name(parser);
    parser_leave(parser, &outside, false);
    return type;
}

/* cast = "(" type-name ")" (unary | "{" ... "}") */
static CValue read_cast(CParser *parser)
{
    const CType *type = read_bracketed_type(parser);
    if (parser_sees(parser, "{")) {
        parser_skip(parser);
        return of_type(type);
    }
    return c_converted(parser->header, read_unary(parser), type);
}

static CValue read_sizeof(CParser *parser)
{
    bool is_size = c_token_is(parser->at++, "sizeof");
    CValue operand =
        sees_bracketed_type(parser) ? of_type(read_bracketed_type(parser)) : read_unary(parser);
    uint64_t size = is_size && operand.type && !operand.is_literal_text
                        ? c_bytes_in(parser->header, operand.type)
                        : 0;
    return size ? c_integer(parser->header, size_type(parser), size) : of_type(size_type(parser));
}

/* unary = ("+" | "-" | "~" | "!" | "*" | "&" | "++" | "--") unary | sizeof | cast | postfix */
static CValue read_prefixed(CParser *parser)
{
    const CType *plain_int = c_number(RANK_INT, false);
    CValue zero = c_integer(parser->header, plain_int, 0);
    if (parser_takes(parser, "__extension__"))
        return read_unary(parser);
    if (parser_takes(parser, "+"))
        return c_operate(parser, "+", zero, read_unary(parser));
    if (parser_takes(parser, "-"))
        return c_operate(parser, "-", zero, read_unary(parser));
    if (parser_takes(parser, "!"))
        return c_operate(parser, "==", zero, read_unary(parser));
    if (parser_takes(parser, "~"))
        return c_operate(parser, "^", c_integer(parser->header, plain_int, UINT64_MAX),
                         read_unary(parser));
    if (parser_takes(parser, "*"))
        return (CValue){target_of(parser, read_unary(parser)), .is_place = true};
    if (parser_takes(parser, "&")) {
        CValue target = read_unary(parser);
        return (CValue){c_pointer_to(parser->arena, target.type ? target.type : c_void()),
                        .pointed_at = target.argument};
    }
    if (parser_takes(parser, "++") || parser_takes(parser, "--"))
        return of_type(read_unary(parser).type);
    if (parser_peek(parser, 0)->word->keyword == WORD_SIZEOF)
        return read_sizeof(parser);
    return sees_bracketed_type(parser) ? read_cast(parser) : c_read_postfix(parser);
}

static CValue read_unary(CParser *parser)
{
    if (!parser_descend(parser))
        return of_type(NULL);
    CValue value = read_prefixed(parser);
    parser->depth--;
    return value;
}

/* 0 for what is no binary operator. */
static unsigned precedence_of(const CToken *token)
{
    static const char *const levels[][4] = {{"||"},
                                            {"&&"},
                                            {"|"},
                                            {"^"},
                                            {"&"},
                                            {"==", "!="},
                                            {"<", ">", "<=", ">="},
                                            {"<<", ">>"},
                                            {"+", "-"},
                                            {"*", "/", "%"}};
    for (unsigned level = 0; token->kind == C_TOKEN_SYMBOL && level < COUNT_OF(levels); level++)
        for (size_t i = 0; i < COUNT_OF(levels[level]) && levels[level][i]; i++)
            if (c_token_is(token, levels[level][i]))
                return level + 1;
    return 0;
}

static CValue read_binary(CParser *parser, unsigned least)
{
    CValue left = read_unary(parser);
    for (unsigned level; (level = precedence_of(parser_peek(parser, 0))) >= least;) {
        const char *symbol = parser->at++->word->text;
        left = c_operate(parser, symbol, left, read_binary(parser, level + 1));
    }
    return left;
}

/* NULL, as `(void *)0` or 0, gives way to the other pointer. */
static const CType *type_of_choice(CParser *parser, const CType *first, const CType *second)
{
    const CType *sides[] = {first, second}, *best = NULL;
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const CType *side = sides[i] ? c_decayed(parser->arena, sides[i]) : NULL;
        bool is_vague = !best || (c_pointee(best) && c_pointee(best)->kind == C_VOID);
        if (side && !c_is_number(side) && is_vague)
            best = side;
    }
    return best ? best : c_operate(parser, "+", of_type(first), of_type(second)).type;
}

static CValue read_choice(CParser *parser, CValue condition)
{
    CValue first = parser_sees(parser, ":") ? condition : c_read_expression(parser);
    parser_expect(parser, ":");
    CValue second = c_read_assignment(parser);
    const CType *type = type_of_choice(parser, first.type, second.type);
    if (!condition.has_value)
        return of_type(type);
    return c_converted(parser->header, condition.value ? first : second, type);
}

static bool sees_assignment(const CParser *parser)
{
    const CToken *token = parser_peek(parser, 0);
    return token->kind == C_TOKEN_SYMBOL && strchr(token->word->text, '=') && !precedence_of(token);
}

/* assignment = binary ("?" expression? ":" assignment | assigning-operator assignment)? */
CValue c_read_assignment(CParser *parser)
{
    if (!parser_descend(parser))
        return of_type(NULL);
    CValue value = read_binary(parser, 1);
    if (parser_takes(parser, "?")) {
        value = read_choice(parser, value);
    } else if (sees_assignment(parser)) {
        parser->at++;
        learn(c_read_assignment(parser), value.type);
        value = of_type(value.type);
    }
    parser->depth--;
    return value;
}

CValue c_read_expression(CParser *parser)
{
    CValue value = c_read_assignment(parser);
    while (parser_takes(parser, ","))
        value = of_type(c_read_assignment(parser).type);
    return value;
}

CValue c_read_constant(CParser *parser)
{
    CParser inside = *parser;
    while (parser->at < parser->end && !parser_sees(parser, ",") && !parser_sees(parser, ";"))
        parser_skip(parser);
    inside.end = parser->at;
    CValue value = c_read_assignment(&inside);
    return inside.problem || inside.at != inside.end ? of_type(NULL) : value;
}
