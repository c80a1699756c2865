/* The part of a C declaration before its declarators: basic types, records and enums. */
#include "read/c/parser.h"

#include <string.h>

enum { MOST_OWNERS = 16, DEEPEST_UNNAMED_MEMBER = 16 };

bool c_starts_type(const CToken *token)
{
    const CWord *word = token->word;
    if (word->keyword)
        return word->keyword >= WORD_CONST && word->keyword <= WORD_TYPEOF;
    return word->ordinary && word->ordinary->kind == DECLARES_TYPEDEF;
}

/* GCC lets an attribute's words have `__` on both sides. */
static bool is_attribute_word(const CToken *token, const char *name)
{
    const char *text = token->word->text;
    size_t length = strlen(name);
    return strcmp(text, name) == 0 ||
           (strncmp(text, "__", 2) == 0 && strncmp(text + 2, name, length) == 0 &&
            strcmp(text + 2 + length, "__") == 0);
}

static uint8_t bytes_of_mode(const CHeader *header, const CToken *mode)
{
    static const char *const modes[] = {"QI", "HI", "SI", "DI"};
    for (size_t i = 0; i < COUNT_OF(modes); i++)
        if (is_attribute_word(mode, modes[i]))
            return (uint8_t)(1 << i);
    bool is_word = is_attribute_word(mode, "word") || is_attribute_word(mode, "pointer");
    return is_word ? header->pointer_bytes : UINT8_MAX;
}

/* attribute = attribute-word ("(" ... ")" | number)? | "[" "[" ... "]" "]" */
bool c_skip_attribute(CParser *parser)
{
    if (parser_sees(parser, "[") && c_token_is(parser_peek(parser, 1), "[")) {
        parser_skip(parser);
        return true;
    }
    CKeyword keyword = parser_peek(parser, 0)->word->keyword;
    if (keyword != WORD_NOISE && keyword != WORD_ATTRIBUTE)
        return false;
    parser->at++;
    const CToken *operand = parser_peek(parser, 0);
    if (keyword == WORD_NOISE || (operand->kind != C_TOKEN_NUMBER && !c_token_is(operand, "(")))
        return true;
    for (uint32_t i = 0; i < operand->reach; i++) {
        const CToken *token = parser_peek(parser, i);
        if (is_attribute_word(token, "mode") && c_token_is(parser_peek(parser, i + 1), "("))
            parser->mode_bytes = bytes_of_mode(parser->header, parser_peek(parser, i + 2));
        parser->is_transparent |= is_attribute_word(token, "transparent_union");
        parser->is_vector |=
            is_attribute_word(token, "vector_size") || is_attribute_word(token, "ext_vector_type");
    }
    parser_skip(parser);
    return true;
}

static void skip_attributes(CParser *parser)
{
    while (c_skip_attribute(parser))
        continue;
}

static void add_field(CParser *parser, CDeclaration *record, CMember member)
{
    CMember *field = ARENA_NEW(parser->arena, CMember);
    *field = member;
    LIST_PUSH(parser->arena, record->fields, field);
    CWord *name = (CWord *)member.name;
    if (name && name->owners.count < MOST_OWNERS)
        LIST_PUSH(parser->arena, name->owners, record);
}

/* Only a record that is defined on the spot counts, so that none is a member twice. */
static void add_unnamed_member(CParser *parser, CDeclaration *record, const CType *type)
{
    const CDeclaration *inner = type->declaration;
    if (type->kind != C_RECORD || inner->name || inner->nesting >= DEEPEST_UNNAMED_MEMBER)
        return;
    if (record->nesting <= inner->nesting)
        record->nesting = inner->nesting + 1;
    add_field(parser, record, (CMember){.type = type});
}

/* member = specifiers (declarator (":" constant)?),* ";" */
static void read_member(CParser *parser, CDeclaration *record)
{
    if (parser_peek(parser, 0)->word->keyword == WORD_ASSERT) {
        parser->at++;
        parser_skip(parser);
        return;
    }
    uint32_t known = parser->header->declarations.count;
    bool is_typedef;
    const CType *base = c_read_specifiers(parser, &is_typedef);
    if (parser_sees(parser, ";")) {
        bool is_new = known < parser->header->declarations.count &&
                      parser->header->declarations.items[known] == base->declaration;
        if (is_new)
            add_unnamed_member(parser, record, base);
        return;
    }
    do {
        CMember member = c_read_declarator(parser, base);
        if (parser_takes(parser, ":")) {
            CValue width = c_read_constant(parser);
            member.bits = width.has_value && width.value - 1 < 64 ? (uint8_t)width.value : 64;
        }
        if (member.name && !parser->problem)
            add_field(parser, record, member);
    } while (parser_takes(parser, ","));
}

static void read_fields(CParser *parser, CDeclaration *record)
{
    while (parser->at < parser->end) {
        if (parser_takes(parser, ";"))
            continue;
        parser->mode_bytes = parser->is_vector = 0;
        read_member(parser, record);
        if (parser->at < parser->end)
            parser_expect(parser, ";");
    }
}

/* An enumerator is an `int` if it fits one. */
static const CType *enumerator_type(const CHeader *header, CValue value)
{
    const CType *plain = c_number(RANK_INT, false);
    CValue narrow = c_converted(header, value, plain);
    if (!value.has_value ||
        (narrow.value == value.value && c_is_negative(narrow) == c_is_negative(value)))
        return plain;
    if (value.value <= UINT32_MAX)
        return c_number(header->int_bytes < 4 ? RANK_LONG : RANK_INT, true);
    return c_number(RANK_LONG_LONG, !c_is_negative(value));
}

/* enumerator = name attribute* ("=" constant)? */
static void read_enumerators(CParser *parser, CDeclaration *owner)
{
    CHeader *header = parser->header;
    const CType *widest = c_number(RANK_LONG_LONG, false);
    CValue next = c_integer(header, widest, 0);
    bool has_negative = false;
    while (parser_sees_name(parser)) {
        const CToken *name = parser->at++;
        skip_attributes(parser);
        if (parser_takes(parser, "="))
            next = c_read_constant(parser);
        CDeclaration *constant =
            c_declaration_new(header, DECLARES_CONSTANT, name->word, name->place);
        constant->type = enumerator_type(header, next);
        constant->has_value = next.has_value;
        has_negative |= next.has_value && c_is_negative(next);
        constant->value = next.value++;
        next.type = widest;
        name->word->ordinary = constant;
        owner->base = c_common_type(header, owner->base, constant->type);
        if (has_negative && owner->base->is_unsigned)
            owner->base = widest;
        if (!parser_takes(parser, ","))
            break;
    }
}

static CDeclaration *tagged(CParser *parser, CDeclarationKind kind, CWord *tag, CPlace place)
{
    if (tag && tag->tag && tag->tag->kind == kind)
        return tag->tag;
    CDeclaration *declaration = c_declaration_new(parser->header, kind, tag, place);
    CKind type_kind = kind == DECLARES_ENUM ? C_ENUM : C_RECORD;
    declaration->type = c_type_new(parser->arena, (CType){type_kind, .declaration = declaration});
    declaration->base = c_number(RANK_INT, false);
    if (tag && !tag->tag)
        tag->tag = declaration;
    return declaration;
}

/* tagged = ("struct" | "union" | "enum") attribute* name? (":" type)? ("{" ... "}")?
   The members before one that makes no sense are kept, since a script needs no layout. */
static const CType *read_tagged(CParser *parser, CDeclarationKind kind)
{
    CPlace place = parser->at++->place;
    skip_attributes(parser);
    CWord *tag = parser_sees_name(parser) ? parser->at++->word : NULL;
    const CType *base = NULL;
    if (kind == DECLARES_ENUM && parser_sees(parser, ":") &&
        c_starts_type(parser_peek(parser, 1))) {
        parser->at++;
        base = c_read_type_name(parser);
    }
    bool has_body = parser_sees(parser, "{");
    if (has_body ? parser->is_in_macro : !tag)
        parser_fail(parser, NULL);
    if (parser->problem)
        return c_void();
    CDeclaration *declaration = tagged(parser, kind, tag, place);
    if (!has_body)
        return declaration->type;
    CParser outside = parser_enter(parser);
    if (!declaration->is_complete) {
        declaration->is_complete = true;
        declaration->place = place;
        if (kind == DECLARES_ENUM)
            read_enumerators(parser, declaration);
        else
            read_fields(parser, declaration);
    }
    parser->header->unread += parser->problem || parser->at != parser->end;
    parser_leave(parser, &outside, true);
    if (base && c_plain(base)->kind == C_INTEGER)
        declaration->base = c_plain(base);
    return declaration->type;
}

/* typeof = ("typeof" | "_Atomic") "(" (type-name | expression) ")" */
static const CType *read_typeof(CParser *parser)
{
    parser->at++;
    CParser outside = parser_enter(parser);
    const CType *type = c_starts_type(parser_peek(parser, 0)) ? c_read_type_name(parser)
                                                              : c_read_expression(parser).type;
    bool is_known = type && !parser->problem;
    parser_leave(parser, &outside, true);
    return is_known ? type : c_exotic(parser->arena, "typeof(...)");
}

typedef struct {
    unsigned counts[WORD_ASSERT + 1];
    const CType *whole; /* a type that is no combination of keywords */
    bool has_type;
} Specifiers;

static const CType *combine(CParser *parser, const Specifiers *found)
{
    const unsigned *counts = found->counts;
    bool is_unsigned = counts[WORD_UNSIGNED];
    if (counts[WORD_COMPLEX])
        return c_exotic(parser->arena, "a complex number");
    if (found->whole)
        return found->whole;
    if (counts[WORD_VOID])
        return c_void();
    if (counts[WORD_BOOL])
        return c_number(RANK_BOOL, false);
    if (counts[WORD_FLOAT])
        return c_number(RANK_FLOAT, false);
    if (counts[WORD_DOUBLE])
        return c_number(counts[WORD_LONG] ? RANK_LONG_DOUBLE : RANK_DOUBLE, false);
    if (counts[WORD_CHAR])
        return c_number(is_unsigned || counts[WORD_SIGNED] ? RANK_BYTE : RANK_CHAR, is_unsigned);
    if (counts[WORD_SHORT])
        return c_number(RANK_SHORT, is_unsigned);
    if (counts[WORD_LONG] > 1 || counts[WORD_INT64])
        return c_number(RANK_LONG_LONG, is_unsigned);
    return c_number(counts[WORD_LONG] ? RANK_LONG : RANK_INT, is_unsigned);
}

/* A name that is no typedef is taken for one that the compiler has, or that the header needs from
   another. */
static const CType *read_named_type(CParser *parser)
{
    const CToken *token = parser->at++;
    CDeclaration *declaration = token->word->ordinary;
    if (c_starts_type(token))
        return declaration->type;
    if (parser->is_in_macro)
        parser_fail(parser, NULL);
    else if (!parser->header->unknown_type && token->word->text[0] != '_')
        parser->header->unknown_type = token->word;
    return c_exotic(parser->arena, token->word->text);
}

static const CType *read_register(CParser *parser)
{
    const char *text = parser->at++->word->text;
    CRank rank = strstr(text, "16") ? RANK_SHORT : RANK_BYTE;
    const CType *type = c_number(strstr(text, "32") ? RANK_LONG : rank, true);
    return c_qualified(parser->arena, type, false, true);
}

/* Gives NULL, and takes nothing, for a keyword that is no type by itself. */
static const CType *read_whole_type(CParser *parser, CKeyword keyword)
{
    switch (keyword) {
    case WORD_PLAIN:
        return read_named_type(parser);
    case WORD_STRUCT:
        return read_tagged(parser, DECLARES_STRUCT);
    case WORD_UNION:
        return read_tagged(parser, DECLARES_UNION);
    case WORD_ENUM:
        return read_tagged(parser, DECLARES_ENUM);
    case WORD_ATOMIC:
        return c_token_is(parser_peek(parser, 1), "(") ? read_typeof(parser) : NULL;
    case WORD_TYPEOF:
        return read_typeof(parser);
    case WORD_REGISTER:
        return read_register(parser);
    case WORD_EXOTIC:
        return c_exotic(parser->arena, parser->at++->word->text);
    default:
        return NULL;
    }
}

static bool read_specifier(CParser *parser, Specifiers *found)
{
    if (c_skip_attribute(parser))
        return true;
    const CToken *token = parser_peek(parser, 0);
    CKeyword keyword = token->word->keyword;
    if (token->kind != C_TOKEN_NAME || keyword > WORD_TYPEOF || (!keyword && found->has_type))
        return false;
    const CType *whole = read_whole_type(parser, keyword);
    if (whole)
        found->whole = whole;
    else
        parser->at++;
    found->counts[keyword]++;
    found->has_type |= whole || (keyword >= WORD_VOID && keyword != WORD_COMPLEX);
    return true;
}

const CType *c_read_specifiers(CParser *parser, bool *is_typedef)
{
    Specifiers found = {0};
    if (parser_descend(parser)) {
        while (read_specifier(parser, &found))
            continue;
        parser->depth--;
    }
    if (!found.has_type && !found.counts[WORD_COMPLEX])
        parser_fail(parser, NULL);
    *is_typedef = found.counts[WORD_TYPEDEF];
    return c_qualified(parser->arena, combine(parser, &found), found.counts[WORD_CONST],
                       found.counts[WORD_VOLATILE]);
}
