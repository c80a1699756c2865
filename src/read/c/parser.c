/* The small steps that all parts of the reader of C take, and its keywords. */
#include "read/c/parser.h"

#include <string.h>

enum { DEEPEST_NESTING = 400 };

const CToken *parser_peek(const CParser *parser, size_t ahead)
{
    static const CWord nothing = {.text = ""};
    static const CToken end = {C_TOKEN_END, .word = (CWord *)&nothing};
    return ahead < (size_t)(parser->end - parser->at) ? parser->at + ahead : &end;
}

bool parser_sees(const CParser *parser, const char *text)
{
    return c_token_is(parser_peek(parser, 0), text);
}

bool parser_sees_name(const CParser *parser)
{
    const CToken *token = parser_peek(parser, 0);
    return token->kind == C_TOKEN_NAME && !token->word->keyword;
}

bool parser_takes(CParser *parser, const char *text)
{
    bool is_there = parser_sees(parser, text);
    parser->at += is_there;
    return is_there;
}

void parser_expect(CParser *parser, const char *text)
{
    if (!parser_takes(parser, text))
        parser_fail(parser, NULL);
}

void parser_skip(CParser *parser)
{
    size_t step = (size_t)parser_peek(parser, 0)->reach + 1;
    parser->at = step < (size_t)(parser->end - parser->at) ? parser->at + step : parser->end;
}

void parser_fail(CParser *parser, const char *problem)
{
    if (!problem)
        problem = parser->is_in_macro ? "it is a macro that stands for no value, place or call"
                                      : "its declaration could not be read";
    if (!parser->problem)
        parser->problem = problem;
    parser->at = parser->end;
}

bool parser_descend(CParser *parser)
{
    if (parser->depth >= DEEPEST_NESTING) {
        parser_fail(parser, "it nests too deep");
        return false;
    }
    parser->depth++;
    return true;
}

CParser parser_enter(CParser *parser)
{
    uint32_t reach = parser_peek(parser, 0)->reach;
    if (reach == 0 || reach >= parser->end - parser->at)
        parser_fail(parser, NULL);
    CParser outside = *parser;
    if (!parser->problem) {
        parser_skip(&outside);
        parser->end = parser->at + reach;
        parser->at++;
    }
    return outside;
}

void parser_leave(CParser *parser, const CParser *outside, bool forgives)
{
    if (parser->at != parser->end)
        parser_fail(parser, NULL);
    const char *problem = parser->problem;
    *parser = *outside;
    if (problem && !forgives)
        parser_fail(parser, problem);
}

CDeclaration *c_declaration_new(CHeader *header, CDeclarationKind kind, const CWord *name,
                                CPlace place)
{
    CDeclaration *declaration = ARENA_NEW(header->arena, CDeclaration);
    *declaration = (CDeclaration){kind, name, .place = place, .index = header->declarations.count};
    LIST_PUSH(header->arena, header->declarations, declaration);
    return declaration;
}

typedef struct {
    CKeyword keyword;
    const char *words;
    const char *compiler; /* a macro that tells the one compiler that has them; or NULL */
} Keywords;

static const Keywords keywords[] = {
    {WORD_NOISE,
     "extern static auto register inline __inline __inline__ _Noreturn _Thread_local "
     "__thread __extension__ restrict __restrict __restrict__ _Nullable _Nonnull "
     "_Null_unspecified __cdecl __stdcall __fastcall __forceinline __unaligned "
     "__seg_fs __seg_gs",
     NULL},
    {WORD_ATTRIBUTE, "__attribute__ __attribute __declspec __asm__ __asm asm _Alignas _Pragma",
     NULL},
    {WORD_TYPEDEF, "typedef", NULL},
    {WORD_CONST, "const __const __const__", NULL},
    {WORD_VOLATILE, "volatile __volatile __volatile__", NULL},
    {WORD_ATOMIC, "_Atomic", NULL},
    {WORD_VOID, "void", NULL},
    {WORD_BOOL, "_Bool", NULL},
    {WORD_CHAR, "char", NULL},
    {WORD_SHORT, "short", NULL},
    {WORD_INT, "int", NULL},
    {WORD_LONG, "long", NULL},
    {WORD_INT64, "__int64", NULL},
    {WORD_FLOAT, "float", NULL},
    {WORD_DOUBLE, "double", NULL},
    {WORD_SIGNED, "signed __signed __signed__", NULL},
    {WORD_UNSIGNED, "unsigned", NULL},
    {WORD_COMPLEX, "_Complex __complex__ __complex _Imaginary", NULL},
    {WORD_EXOTIC, "__int128 __int24 __uint24 _Fract _Accum _Sat _BitInt __builtin_va_list", NULL},
    {WORD_STRUCT, "struct", NULL},
    {WORD_UNION, "union", NULL},
    {WORD_ENUM, "enum", NULL},
    {WORD_TYPEOF, "typeof __typeof __typeof__", NULL},
    {WORD_SIZEOF, "sizeof _Alignof __alignof __alignof__", NULL},
    {WORD_ASSERT, "_Static_assert static_assert", NULL},
    {WORD_NOISE, "__flash __flash1 __flash2 __flash3 __flash4 __flash5 __memx", "__AVR__"},
    {WORD_NOISE, "__fastcall__ __cdecl__ __near__ __far__ fastcall cdecl", "__CC65__"},
    {WORD_NOISE,
     "__code __data __idata __pdata __xdata __near __far __banked __nonbanked __naked "
     "__reentrant __critical __wparam __shadowregs __smallc __z88dk_fastcall "
     "__z88dk_callee",
     "__SDCC"},
    {WORD_ATTRIBUTE,
     "__at __interrupt __using __sdcccall __preserves_regs __z88dk_params_offset "
     "__z88dk_shortcall",
     "__SDCC"},
    {WORD_REGISTER, "__sfr __sfr16 __sfr32 __sbit", "__SDCC"},
    {WORD_BOOL, "__bit", "__SDCC"},
};

void c_add_keywords(CHeader *header)
{
    for (const Keywords *row = keywords; row < keywords + COUNT_OF(keywords); row++) {
        if (row->compiler && !c_word(header, row->compiler, strlen(row->compiler))->macro)
            continue;
        for (const char *word = row->words; *word; word += strspn(word, " ")) {
            size_t length = strcspn(word, " ");
            c_word(header, word, length)->keyword = row->keyword;
            word += length;
        }
    }
}
