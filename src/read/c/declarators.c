/* The part of a C declaration around its name: pointers, arrays and functions. */
#include "base/arrays.h"
#include "read/c/parser.h"

/* pointers = ("*" qualifier*)* */
static const CType *read_pointers(CParser *parser, const CType *type)
{
    for (;;) {
        CKeyword keyword = parser_peek(parser, 0)->word->keyword;
        if (parser_takes(parser, "*")) {
            type = c_pointer_to(parser->arena, type);
        } else if (keyword == WORD_CONST || keyword == WORD_VOLATILE || keyword == WORD_ATOMIC) {
            parser->at++;
            type =
                c_qualified(parser->arena, type, keyword == WORD_CONST, keyword == WORD_VOLATILE);
        } else if (!c_skip_attribute(parser)) {
            return type;
        }
    }
}

/* parameter = "..." | specifiers declarator */
static void read_parameter(CParser *parser, CType *function)
{
    if (parser_takes(parser, "...")) {
        function->is_variadic = true;
        return;
    }
    bool is_typedef;
    parser->mode_bytes = parser->is_vector = 0;
    CMember *parameter = ARENA_NEW(parser->arena, CMember);
    *parameter = c_read_declarator(parser, c_read_specifiers(parser, &is_typedef));
    const CDeclaration *named = c_plain(parameter->type)->declaration;
    if (named && named->is_transparent && named->fields.count > 0)
        parameter->type = named->fields.items[0]->type;
    parameter->type = c_decayed(parser->arena, parameter->type);
    if (c_plain(parameter->type)->kind != C_VOID)
        LIST_PUSH(parser->arena, function->parameters, parameter);
}

static CType read_parameters(CParser *parser)
{
    CParser outside = parser_enter(parser);
    CType function = {C_FUNCTION, .lacks_prototype = parser->at == parser->end};
    if (!function.lacks_prototype) {
        do
            read_parameter(parser, &function);
        while (parser_takes(parser, ","));
    }
    parser_leave(parser, &outside, false);
    return function;
}

/* The length may be any expression, or have qualifiers, so one that is no constant is unknown. */
static CType read_length(CParser *parser)
{
    CParser outside = parser_enter(parser);
    CValue length = c_read_constant(parser);
    parser_leave(parser, &outside, true);
    bool is_known = length.has_value && length.value <= LONGEST_FIXED_ARRAY;
    return (CType){C_ARRAY, .length = is_known ? (int64_t)length.value : -1};
}

/* suffixes = ("(" parameters ")" | "[" length "]")* */
static const CType *read_suffixes(CParser *parser, const CType *type)
{
    bool is_array = parser_sees(parser, "[") && !c_token_is(parser_peek(parser, 1), "[");
    if ((!is_array && !parser_sees(parser, "(")) || !parser_descend(parser))
        return type;
    CType model = is_array ? read_length(parser) : read_parameters(parser);
    model.target = read_suffixes(parser, type);
    model.is_const = is_array && model.target->is_const;
    parser->depth--;
    return c_type_new(parser->arena, model);
}

/* Whether a bracket holds a declarator, and not the parameters of one that has no name. */
static bool sees_inner_declarator(const CParser *parser)
{
    if (!parser_sees(parser, "("))
        return false;
    CParser ahead = *parser;
    ahead.at++;
    while (c_skip_attribute(&ahead))
        continue;
    if (parser_sees(&ahead, "*") || parser_sees(&ahead, "(") || parser_sees(&ahead, "^"))
        return true;
    return parser_sees_name(&ahead) && !c_starts_type(ahead.at);
}

/* declarator = pointers (name | "(" declarator ")")? suffixes
   The suffixes apply before what is in the brackets, so they are read first. */
static CMember read_nested(CParser *parser, const CType *type)
{
    CMember member = {.type = read_pointers(parser, type), .place = parser_peek(parser, 0)->place};
    if (!sees_inner_declarator(parser)) {
        member.name = parser_sees_name(parser) ? parser->at++->word : NULL;
        member.type = read_suffixes(parser, member.type);
    } else if (parser_descend(parser)) {
        CParser outside = parser_enter(parser);
        member = read_nested(parser, read_suffixes(&outside, member.type));
        parser_leave(parser, &outside, false);
        parser->depth--;
    }
    return member;
}

static const CType *with_mode(CParser *parser, const CType *type)
{
    static const CRank ranks[] = {RANK_BYTE, RANK_INT, RANK_SHORT, RANK_LONG, RANK_LONG_LONG};
    for (size_t i = 0; c_plain(type)->kind == C_INTEGER && i < COUNT_OF(ranks); i++) {
        const CType *candidate = c_number(ranks[i], c_plain(type)->is_unsigned);
        if (c_bytes_in(parser->header, candidate) == parser->mode_bytes)
            return c_qualified(parser->arena, candidate, type->is_const, type->is_volatile);
    }
    return c_exotic(parser->arena, "a number of a special width");
}

CMember c_read_declarator(CParser *parser, const CType *base)
{
    CMember member = read_nested(parser, base);
    while (c_skip_attribute(parser))
        continue;
    if (parser->is_transparent && c_plain(member.type)->kind == C_RECORD)
        c_plain(member.type)->declaration->is_transparent = true;
    parser->is_transparent = false;
    if (parser->is_vector && c_is_number(member.type))
        member.type = c_exotic(parser->arena, "a vector");
    else if (parser->mode_bytes && c_plain(member.type)->kind != C_FUNCTION)
        member.type = with_mode(parser, member.type);
    return member;
}

/* type-name = specifiers declarator, with no name in it */
const CType *c_read_type_name(CParser *parser)
{
    bool is_typedef;
    CMember member = c_read_declarator(parser, c_read_specifiers(parser, &is_typedef));
    if (member.name || is_typedef)
        parser_fail(parser, NULL);
    return member.type;
}
