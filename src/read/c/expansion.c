/* Expands macros as C's preprocessor does, which has left only their definitions.

   _IO(0x05)
   (*(volatile uint8_t *)((0x05) + 0x20)) */
#include "read/c/parser.h"

#include <string.h>

enum { DEEPEST_ARGUMENT = 100, LONGEST_PASTE = 1000 };

typedef struct {
    CHeader *header;
    Arena *arena;
    size_t budget;
    unsigned depth;
    const char *problem;
} Expander;

typedef LIST(CTokens) Arguments;

static CTokens expand(Expander *expander, const CTokens *tokens);

static void add(Expander *expander, CTokens *tokens, CToken token)
{
    if (expander->budget == 0) {
        expander->problem = "it expands to too much text";
        return;
    }
    --expander->budget;
    LIST_PUSH(expander->arena, *tokens, token);
}

static void add_all(Expander *expander, CTokens *tokens, const CTokens *more, uint32_t first)
{
    for (uint32_t i = first; i < more->count && !expander->problem; i++)
        add(expander, tokens, more->items[i]);
}

/* What is still to be read is a stack, in which an END token closes each macro's expansion. */
static CToken *peek(CTokens *pending)
{
    for (; pending->count > 0 && LIST_LAST(*pending).kind == C_TOKEN_END; pending->count--)
        LIST_LAST(*pending).word->macro->is_expanding = false;
    return pending->count > 0 ? &LIST_LAST(*pending) : NULL;
}

static void push_all(Expander *expander, CTokens *pending, const CTokens *tokens)
{
    for (uint32_t i = tokens->count; i > 0 && !expander->problem; i--)
        add(expander, pending, tokens->items[i - 1]);
}

static Arguments collect_arguments(Expander *expander, CTokens *pending, const CMacro *macro)
{
    Arguments arguments = {0};
    LIST_PUSH(expander->arena, arguments, (CTokens){0});
    pending->count--;
    for (unsigned depth = 0; peek(pending) && !expander->problem;) {
        CToken token = pending->items[--pending->count];
        if (depth == 0 && c_token_is(&token, ")"))
            return arguments;
        bool is_in_rest = macro->is_variadic && arguments.count == macro->parameters.count;
        depth += c_token_is(&token, "(") - c_token_is(&token, ")");
        if (depth == 0 && !is_in_rest && c_token_is(&token, ","))
            LIST_PUSH(expander->arena, arguments, (CTokens){0});
        else
            add(expander, &LIST_LAST(arguments), token);
    }
    if (!expander->problem)
        expander->problem = "it is only a part of a call";
    return arguments;
}

/* NULL if the token is no parameter. */
static const CTokens *argument_for(const CMacro *macro, const Arguments *arguments,
                                   const CToken *token)
{
    static const CTokens nothing = {0};
    FOR_EACH (const CWord, parameter, macro->parameters)
        if (parameter == token->word)
            return parameter_at < arguments->count ? &arguments->items[parameter_at] : &nothing;
    return NULL;
}

/* `n ## UL` is read as `n + 0UL`, which has its type. */
static void add_suffix(Expander *expander, CTokens *out, const char *suffix)
{
    LIST_LAST(*out).is_literal = true;
    add(expander, out, c_token_from(expander->header, "+"));
    add(expander, out,
        c_token_from(expander->header, arena_format(expander->arena, "0%.3s", suffix)));
}

/* Joins the last token of `out` to the first of `right`. After a comma, as GCC has it, `##` only
   takes the comma away if nothing follows. */
static void paste(Expander *expander, CTokens *out, const CTokens *right)
{
    CToken *left = &LIST_LAST(*out);
    bool is_comma = c_token_is(left, ",");
    if (is_comma || right->count == 0) {
        out->count -= is_comma && right->count == 0;
        add_all(expander, out, right, 0);
        return;
    }
    const char *first = left->word->text, *second = right->items->word->text;
    if (left->kind == C_TOKEN_ARGUMENT && !second[strspn(second, "uUlL")])
        add_suffix(expander, out, second);
    else if (left->kind == C_TOKEN_ARGUMENT || right->items->kind == C_TOKEN_ARGUMENT)
        expander->problem = "it makes its argument a part of a word";
    else if (strlen(first) + strlen(second) > LONGEST_PASTE)
        expander->problem = "it expands to too much text";
    else
        *left =
            c_token_from(expander->header, arena_format(expander->arena, "%s%s", first, second));
    add_all(expander, out, right, 1);
}

static CTokens substitute(Expander *expander, const CMacro *macro, const Arguments *arguments)
{
    CTokens out = {0};
    if (macro->body.count == 0)
        return out;
    uint32_t operand = 0; /* where the left side of a `##` would start */
    const CToken *end = macro->body.items + macro->body.count;
    for (CToken *token = macro->body.items; token < end && !expander->problem; token++) {
        bool is_joined = c_token_is(token, "##") && token + 1 < end;
        token += is_joined;
        CToken single = *token;
        const CTokens *argument = argument_for(macro, arguments, token);
        CTokens part = argument ? *argument : (CTokens){&single, 1, 1};
        if (c_token_is(token, "#") && token + 1 < end &&
            argument_for(macro, arguments, token + 1)) {
            token++;
            single = c_token_from(expander->header, "\"\"");
        } else if (argument && !is_joined && !(token + 1 < end && c_token_is(token + 1, "##"))) {
            part = expand(expander, argument);
        }
        operand = is_joined ? operand : out.count;
        if (out.count > operand)
            paste(expander, &out, &part);
        else
            add_all(expander, &out, &part, 0);
    }
    return out;
}

/* False means that the name stays as it is. */
static bool replace(Expander *expander, CTokens *pending, CToken *name)
{
    CMacro *macro = name->kind == C_TOKEN_NAME ? name->word->macro : NULL;
    name->is_spent |= macro && macro->is_expanding;
    if (!macro || name->is_spent)
        return false;
    Arguments arguments = {0};
    if (macro->takes_arguments) {
        if (!peek(pending) || !c_token_is(peek(pending), "("))
            return false;
        arguments = collect_arguments(expander, pending, macro);
    }
    /* Even a macro that leaves nothing takes as long as its body and its parameters. */
    size_t work = (size_t)macro->body.count * (1 + macro->parameters.count / 8);
    expander->budget -= work < expander->budget ? work : expander->budget;
    CTokens body = macro->body.count ? substitute(expander, macro, &arguments) : macro->body;
    LIST_PUSH(expander->arena, *pending, ((CToken){C_TOKEN_END, .word = macro->name}));
    macro->is_expanding = true;
    push_all(expander, pending, &body);
    return true;
}

static CTokens expand(Expander *expander, const CTokens *tokens)
{
    CTokens pending = {0}, out = {0};
    if (++expander->depth > DEEPEST_ARGUMENT)
        expander->problem = "it nests too deep";
    push_all(expander, &pending, tokens);
    while (peek(&pending)) {
        CToken token = pending.items[--pending.count];
        if (!expander->problem && !replace(expander, &pending, &token))
            add(expander, &out, token);
    }
    expander->depth--;
    return out;
}

const char *c_expand(CHeader *header, Arena *scratch, CTokens *tokens, size_t *budget)
{
    Expander expander = {.header = header, .arena = scratch, .budget = *budget};
    *tokens = expand(&expander, tokens);
    *budget = expander.budget;
    c_pair_brackets(tokens->items, tokens->count);
    return expander.problem;
}
