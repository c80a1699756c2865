/* Works out what each macro stands for, by expanding a use of it and reading that.

   #define LIMIT (1 << 4)            a constant
   #define errno (*where())          a variable
   #define init(s) init_(s, 3)       a function, whose parameter has the type that init_ gives it
   #define Bool int                  a type
   #define st_mtime st_mtim.tv_sec   a field */
#include "read/c/parser.h"

#include <string.h>

enum { MOST_ARGUMENTS = 64, LONGEST_EXPANSION = 200000, MACROS_PER_SCRATCH = 64 };

typedef struct {
    CHeader *header;
    Arena scratch;
    size_t budget;
} Examiner;

/* Gives a parser at the start of what a use expands to. `called` has the parameters, or is NULL. */
static CParser expand_use(Examiner *examiner, const CMacro *macro, const CMacro *called)
{
    CHeader *header = examiner->header;
    Arena *scratch = &examiner->scratch;
    CTokens tokens = {0};
    LIST_PUSH(scratch, tokens, ((CToken){C_TOKEN_NAME, .word = macro->name}));
    if (called) {
        CWord *blank = c_word(header, " ", 1);
        LIST_PUSH(scratch, tokens, c_token_from(header, "("));
        for (uint32_t i = 0; i < called->parameters.count; i++) {
            if (i > 0)
                LIST_PUSH(scratch, tokens, c_token_from(header, ","));
            LIST_PUSH(scratch, tokens, ((CToken){C_TOKEN_ARGUMENT, .argument = i, .word = blank}));
        }
        LIST_PUSH(scratch, tokens, c_token_from(header, ")"));
    }
    size_t share = examiner->budget < LONGEST_EXPANSION ? examiner->budget : LONGEST_EXPANSION;
    size_t left = share;
    const char *problem = c_expand(header, scratch, &tokens, &left);
    examiner->budget -= share - left;
    const CToken *first = tokens.count ? tokens.items : ARENA_NEW(scratch, CToken);
    CParser parser = {header, header->arena, first, first + tokens.count, .is_in_macro = true};
    if (problem)
        parser_fail(&parser, problem);
    return parser;
}

static CDeclaration *define(CParser *parser, CMacro *macro, CDeclarationKind kind,
                            const CType *type)
{
    if (parser->at != parser->end)
        parser_fail(parser, NULL);
    if (parser->problem)
        kind = DECLARES_UNKNOWN;
    macro->meaning = c_declaration_new(parser->header, kind, macro->name, macro->place);
    macro->meaning->is_macro = true;
    macro->meaning->type = parser->problem ? NULL : type;
    macro->meaning->problem = parser->problem;
    return macro->meaning;
}

static bool ends_operand(const CToken *token)
{
    return token->kind != C_TOKEN_SYMBOL || c_token_is(token, ")") || c_token_is(token, "]");
}

static bool ends_type(const CToken *token)
{
    return c_token_is(token, "*") || c_starts_type(token);
}

static bool changes(const CToken *token)
{
    const char *text = token->word->text;
    bool is_test = text[0] && strchr("=!<>", text[0]) && strcmp(text + 1, "=") == 0;
    return token->kind == C_TOKEN_SYMBOL && !is_test &&
           (strchr(text, '=') || c_token_is(token, "++") || c_token_is(token, "--"));
}

/* Whether the argument at that position, or a field of it, is assigned to or has its address
   taken. A `&` after a bracket is taken for the binary one, unless the bracket is a cast. */
static bool needs_place(const CParser *parser, size_t position)
{
    size_t first = position, next = position + 1;
    for (;;) {
        if (c_token_is(parser_peek(parser, next), ".")) {
            next += 2;
        } else if (c_token_is(parser_peek(parser, first - 1), "(") &&
                   c_token_is(parser_peek(parser, next), ")") &&
                   parser_peek(parser, first - 2)->kind != C_TOKEN_NAME) {
            first--;
            next++;
        } else {
            break;
        }
    }
    const CToken *before = parser_peek(parser, first - 1), *after = parser_peek(parser, next);
    bool is_cast = c_token_is(before, ")") && ends_type(parser_peek(parser, first - 2));
    if (is_cast || c_token_is(after, "->") || c_token_is(after, "["))
        return false;
    if (c_token_is(before, "&")) {
        const CToken *left = parser_peek(parser, first - 2);
        if (left->kind == C_TOKEN_END || !ends_operand(left) ||
            (c_token_is(left, ")") && ends_type(parser_peek(parser, first - 3))))
            return true;
    }
    return c_token_is(before, "++") || c_token_is(before, "--") ||
           (changes(after) && !c_token_is(before, "*"));
}

/* Whether the argument at that position stands for a field, a tag, or a variable being declared. */
static bool stands_for_name(const CParser *parser, size_t position)
{
    const CToken *before = parser_peek(parser, position - 1);
    return c_token_is(before, ".") || c_token_is(before, "->") || c_starts_type(before);
}

static void note_use(CParser *parser, size_t position)
{
    const CToken *token = parser->at + position;
    CMember *argument = &parser->arguments[token->argument];
    argument->is_place |= needs_place(parser, position);
    argument->is_literal |= token->is_literal;
    if (token->is_literal)
        argument->type = c_number(RANK_INT, false);
}

/* A script's call runs the macro in a function of its own. */
static void note_uses(CParser *parser)
{
    for (size_t i = 0; i < (size_t)(parser->end - parser->at); i++) {
        const CToken *token = parser->at + i;
        if (token->kind == C_TOKEN_ARGUMENT)
            note_use(parser, i);
        if (token->kind == C_TOKEN_ARGUMENT && stands_for_name(parser, i))
            parser_fail(parser, "it takes a name as its argument");
        else if (c_token_is(token, "return") || c_token_is(token, "goto"))
            parser_fail(parser, "it jumps out of the function that uses it");
        else if (strchr("({", token->word->text[0]) && token->reach == 0)
            parser_fail(parser, "it opens a block that another macro closes");
    }
}

static bool sees_statement(const CParser *parser)
{
    return parser_sees(parser, "do") || parser_sees(parser, "{") || parser_sees(parser, "if") ||
           parser_sees(parser, "__asm__") || parser_sees(parser, "asm") ||
           (parser->at < parser->end && c_token_is(parser->end - 1, ";") &&
            !c_starts_type(parser->at) && !parser->at->word->keyword);
}

/* Statements are not read, but for the calls in them, which tell the types of arguments. */
static const CType *skim_statements(CParser *parser)
{
    while (parser->at < parser->end) {
        const CDeclaration *named = parser->at->word->ordinary;
        CParser call = *parser;
        parser->at++;
        if (named && named->kind == DECLARES_FUNCTION && parser_sees(parser, "(")) {
            c_read_postfix(&call);
            parser_skip(parser);
        }
    }
    return c_void();
}

static void examine_call(Examiner *examiner, CMacro *macro, const CMacro *called)
{
    Arena *arena = examiner->header->arena;
    CParser parser = expand_use(examiner, macro, called);
    CType function = {C_FUNCTION, .is_variadic = called->is_variadic};
    parser.arguments = ARENA_ARRAY(arena, CMember, called->parameters.count);
    for (uint32_t i = 0; i + called->is_variadic < called->parameters.count; i++) {
        parser.arguments[i].name = called->parameters.items[i];
        LIST_PUSH(arena, function.parameters, &parser.arguments[i]);
    }
    note_uses(&parser);
    if (parser.at == parser.end || sees_statement(&parser))
        function.target = skim_statements(&parser);
    else
        function.target = c_read_expression(&parser).type;
    if (function.target)
        function.target = c_decayed(arena, function.target);
    const CType *type = c_type_new(arena, function);
    if (type->kind != C_FUNCTION)
        parser_fail(&parser, "its type has too many parts");
    define(&parser, macro, DECLARES_FUNCTION, type);
}

/* path = name ("." name | "[" constant "]")*. NULL means that the record has no such part. */
static const CType *type_along_path(CParser path, const CType *type)
{
    do {
        const CType *plain = c_plain(type);
        const CMember *field = NULL;
        if (plain->kind == C_RECORD && parser_sees_name(&path))
            field = c_field_named(plain->declaration, path.at++->word);
        if (!field)
            return NULL;
        for (type = field->type; parser_sees(&path, "["); parser_skip(&path))
            if (!(type = c_pointee(c_decayed(path.arena, type))))
                return NULL;
    } while (parser_takes(&path, "."));
    return path.at == path.end ? type : NULL;
}

static bool add_as_field(const CParser *parser, const CMacro *macro)
{
    bool is_added = false;
    if (!parser_sees_name(parser) || parser->at->word->ordinary)
        return false;
    FOR_EACH (CDeclaration, record, parser->at->word->owners) {
        const CType *type = type_along_path(*parser, record->type);
        if (!type || record->place.file != macro->place.file || c_field_named(record, macro->name))
            continue;
        CMember *field = ARENA_NEW(parser->arena, CMember);
        *field = (CMember){.name = macro->name, .type = type, .place = macro->place};
        LIST_PUSH(parser->arena, record->fields, field);
        is_added = true;
    }
    return is_added;
}

static void define_value(CParser *parser, CMacro *macro)
{
    CValue value = c_read_expression(parser);
    CKind kind = value.type ? c_plain(value.type)->kind : C_VOID;
    if (kind == C_VOID)
        parser_fail(parser, NULL);
    CDeclarationKind declared = value.is_place ? DECLARES_VARIABLE : DECLARES_CONSTANT;
    CDeclaration *meaning =
        define(parser, macro, kind == C_FUNCTION ? DECLARES_FUNCTION : declared, value.type);
    meaning->is_literal_text = value.is_literal_text;
    meaning->has_value = value.has_value;
    meaning->value = value.value;
}

static bool sees_initialiser(const CParser *parser)
{
    for (const CToken *token = parser->at; token < parser->end; token++)
        if (c_token_is(token, ";"))
            return false;
    return parser_sees(parser, "{") && parser->at + parser->at->reach + 1 == parser->end;
}

static void define_initialiser(CParser *parser, CMacro *macro)
{
    parser_skip(parser);
    define(parser, macro, DECLARES_CONSTANT, c_void())->is_initialiser = true;
}

static bool is_callable(const CMacro *macro)
{
    return macro && macro->takes_arguments && macro->parameters.count <= MOST_ARGUMENTS;
}

static void examine_object(Examiner *examiner, CMacro *macro)
{
    CParser parser = expand_use(examiner, macro, NULL);
    const CWord *only = parser.end - parser.at == 1 ? parser.at->word : NULL;
    if (only == macro->name || (parser.at == parser.end && !parser.problem) ||
        add_as_field(&parser, macro))
        return;
    if (only && !only->ordinary && is_callable(only->macro))
        examine_call(examiner, macro, only->macro);
    else if (c_starts_type(parser_peek(&parser, 0)))
        define(&parser, macro, DECLARES_TYPEDEF, c_read_type_name(&parser));
    else if (sees_initialiser(&parser))
        define_initialiser(&parser, macro);
    else
        define_value(&parser, macro);
}

/* A function that is also a macro has the better types. */
void c_examine_macros(CHeader *header, size_t budget)
{
    Examiner examiner = {.header = header, .budget = budget};
    FOR_EACH (CMacro, macro, header->macros) {
        if (macro->name->macro != macro || !macro->place.file)
            continue;
        if (!macro->takes_arguments)
            examine_object(&examiner, macro);
        else if (!macro->name->ordinary && is_callable(macro))
            examine_call(&examiner, macro, macro);
        if (macro_at % MACROS_PER_SCRATCH == 0)
            arena_release(&examiner.scratch);
    }
    arena_release(&examiner.scratch);
}
