/* The top level of a C header. Each declaration's end is found before it is read, so one that makes
   no sense costs only itself. */
#include "read/c/header.h"

#include "read/c/parser.h"

#include <stdlib.h>
#include <string.h>

/* How many tokens all macros together may expand to. */
enum { LEAST_BUDGET = 2000000, BUDGET_PER_BYTE = 4 };

static void define_typedef(CParser *parser, CDeclaration *declaration)
{
    const CType *meaning = declaration->type;
    if (strcmp(declaration->name->text, "va_list") == 0)
        meaning = c_exotic(parser->arena, "va_list");
    CDeclaration *named = meaning->kind == C_TYPEDEF ? NULL : meaning->declaration;
    if (named && !named->naming && !meaning->is_const && !meaning->is_volatile)
        named->naming = declaration;
    declaration->type = c_type_new(
        parser->arena, (CType){C_TYPEDEF, .target = meaning, .declaration = declaration,
                               .is_const = meaning->is_const, .is_volatile = meaning->is_volatile});
}

static CDeclarationKind kind_of(const CType *type, bool is_typedef)
{
    if (is_typedef)
        return DECLARES_TYPEDEF;
    return c_plain(type)->kind == C_FUNCTION ? DECLARES_FUNCTION : DECLARES_VARIABLE;
}

/* A name may be declared again, and the first time stands unless it said less. */
static void declare(CParser *parser, CMember member, bool is_typedef)
{
    CWord *name = (CWord *)member.name;
    CDeclarationKind kind = kind_of(member.type, is_typedef);
    CDeclaration *earlier = name->ordinary;
    if (earlier) {
        if (kind == DECLARES_FUNCTION && earlier->kind == kind && earlier->type->lacks_prototype)
            earlier->type = member.type;
        return;
    }
    name->ordinary = c_declaration_new(parser->header, kind, name, member.place);
    name->ordinary->type = member.type;
    if (is_typedef)
        define_typedef(parser, name->ordinary);
}

/* declaration = specifiers (declarator ("=" initialiser)?),* (";" | "{" body "}") */
static void read_declaration(CParser *parser)
{
    const CToken *first = parser->at;
    while (c_skip_attribute(parser))
        continue;
    if (parser_sees(parser, ";") || parser_peek(parser, 0)->word->keyword == WORD_ASSERT)
        return;
    bool is_typedef;
    const CType *base = c_read_specifiers(parser, &is_typedef);
    if (parser_sees(parser, ";"))
        return;
    do {
        CMember member = c_read_declarator(parser, base);
        if (parser_takes(parser, "="))
            c_read_constant(parser);
        if (!member.name || !strchr(",;{", parser_peek(parser, 0)->word->text[0]))
            parser_fail(parser, NULL);
        /* A comment stands above the whole. */
        if (first->place.file == member.place.file)
            member.place = first->place;
        if (!parser->problem)
            declare(parser, member, is_typedef);
    } while (parser_takes(parser, ","));
}

/* Braces are a function's body if parameters stand before them, with only attributes between. */
static const CToken *end_of_declaration(CParser parser)
{
    bool follows_parameters = false, has_value = false;
    while (parser.at < parser.end && !parser_takes(&parser, ";")) {
        if (c_skip_attribute(&parser))
            continue;
        bool is_body = follows_parameters && !has_value && parser_sees(&parser, "{");
        follows_parameters = parser_sees(&parser, "(") || parser_sees(&parser, "[");
        has_value |= parser_sees(&parser, "=");
        parser_skip(&parser);
        if (is_body)
            break;
    }
    return parser.at;
}

static uint8_t predefined_size(CHeader *header, const char *name, uint8_t otherwise)
{
    const CMacro *macro = c_word(header, name, strlen(name))->macro;
    long size = macro && macro->body.count ? strtol(macro->body.items->word->text, NULL, 10) : 0;
    return size == 2 || size == 4 || size == 8 ? (uint8_t)size : otherwise;
}

/* The compilers that do not say are those for 8-bit machines. */
static void learn_sizes(CHeader *header)
{
    header->pointer_bytes = predefined_size(header, "__SIZEOF_POINTER__", 2);
    header->int_bytes =
        predefined_size(header, "__SIZEOF_INT__", header->pointer_bytes > 2 ? 4 : 2);
    header->long_bytes = predefined_size(header, "__SIZEOF_LONG__", 4);
}

CHeader *c_header_read(Arena *arena, const char *text, size_t length)
{
    CHeader *header = ARENA_NEW(arena, CHeader);
    header->arena = arena;
    CTokens tokens = c_tokenise(header, text, length);
    if (header->token_count > C_MOST_TOKENS)
        return NULL;
    c_pair_brackets(tokens.items, tokens.count);
    c_add_keywords(header);
    learn_sizes(header);
    for (uint32_t next = 0; next < tokens.count;) {
        CParser parser = {header, arena, tokens.items + next, .end = tokens.items + tokens.count};
        parser.end = end_of_declaration(parser);
        next = (uint32_t)(parser.end - tokens.items);
        read_declaration(&parser);
        header->unread += parser.problem != NULL;
    }
    c_examine_macros(header, LEAST_BUDGET + BUDGET_PER_BYTE * length);
    return header;
}

const CDeclaration *c_word_meaning(const CWord *word)
{
    return word->macro && word->macro->meaning ? word->macro->meaning : word->ordinary;
}

const CDeclaration *c_header_find(const CHeader *header, const char *name)
{
    const CWord *word = table_find(&header->words, name, strlen(name));
    return word ? c_word_meaning(word) : NULL;
}
