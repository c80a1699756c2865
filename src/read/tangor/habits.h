/* What foreign_syntax.c and syntax_hints.c share: advice, and tests of the tokens around an error.
   A list is its words with a space between them. */
#ifndef TANGOR_READ_TANGOR_HABITS_H
#define TANGOR_READ_TANGOR_HABITS_H

#include "read/tangor/syntax_errors.h"

#include <string.h>

#define FUNCTION_HINT "a function is written 'fun add(a, b) = a + b' or 'fun greet(name) { ... }'"
#define LAMBDA_HINT "a lambda is written 'fun(x) = x + 1', or '(_ + 1)' for short"
#define MATCH_HINT "write 'match x { 1, 2 => \"few\"; _ => \"many\" }'"
#define FOR_HINT "a loop is written 'for i in 0..n { ... }' or 'for x in xs { ... }'"
#define NEW_HINT "an instance is written 'new Point { x: 1, y: 2 }'"
#define FIELD_HINT "a field is written 'name: type', with no keyword before it"
#define IMPORT_HINT "write 'import \"geometry.tg\"', and use its names as 'geometry.area'"
#define OPEN_HINT "an optional is opened with 'if var x = opt { ... }'"
#define TRY_HINT "write 'try { ... } catch e: Bad { ... } catch e { ... }'"
#define ALIAS_HINT "another name for a type is written 'type Grid = int[][]'"

#define TYPE_WORDS                                                     \
    "int uint int8 int16 int32 int64 uint8 uint16 uint32 uint64 byte " \
    "float double bool string char long short unsigned"

static inline bool is_word_start(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* A word matches a whole span. With `by_beginning`, a symbol needs only to start the text there. */
static inline bool is_listed(const Failure *failure, const char *list, Span span, bool by_beginning)
{
    const char *text = failure_text(failure, span.start);
    while (*list) {
        size_t length = strcspn(list, " ");
        bool fits = length == span.end - span.start || (by_beginning && !is_word_start(*list));
        if (fits && strncmp(text, list, length) == 0)
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

static inline bool token_is(const Failure *failure, const Phrase *token, const char *list)
{
    return token && is_listed(failure, list, token->span, false);
}

static inline bool found_is(const Failure *failure, const char *list)
{
    return is_listed(failure, list, failure_found(failure), true);
}

static inline const Phrase *first_token(const ErrorContext *context)
{
    const Phrase *first =
        context->length > 0 ? failure_before(context->failure, context->length) : NULL;
    return phrase_is(first, "export") && context->length > 1 ? first + 1 : first;
}

#endif
