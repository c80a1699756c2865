/* How the errors of the later stages read in BraneScript. */
#include "read/brane/reader.h"

#include <string.h>

#define TYPES "the types are boolean, integer, real, string and the classes"
#define KEEPS_TYPE "a variable keeps the type of its first value"
#define NO_TYPING "Tangor gives each value one type before the workflow runs, and none serves here"
#define JOINS                                                                                      \
    "'+' joins two strings: print the parts one by one, or assign the value to a string variable " \
    "first"
#define NO_RESULT "a function gives a value only with 'return'"

static bool is_array(const char *type)
{
    return type[strlen(type) - 1] == ']';
}

static bool owner_is_array(const char *const *arguments)
{
    return is_array(arguments[0]);
}

static bool left_is_array(const char *const *arguments)
{
    return is_array(arguments[1]);
}

/* Learning the type of an array that holds itself stops only when it is very deep. */
static bool is_bottomless(const char *const *arguments)
{
    return strstr(arguments[1], "[][][][][][][][]") || strstr(arguments[2], "[][][][][][][][]");
}

static const Rewording rewordings[] = {
    {E_IMPORT_NOT_FOUND,
     {NULL, ".tg"},
     .message = "cannot find the package '{1}'",
     .hint = "name a folder above its container.yml with -I; or write its functions in {1}.tg, or "
             "in a {1}.bs of its own, beside this file"},

    {E_UNKNOWN_NAME, {"True"}, .hint = "write 'true'", .fix = "true"},
    {E_UNKNOWN_NAME, {"False"}, .hint = "write 'false'", .fix = "false"},
    {E_UNKNOWN_NAME, {"None"}, .hint = "write 'null'", .fix = "null"},
    {E_UNKNOWN_NAME, {"nil"}, .hint = "write 'null'", .fix = "null"},
    {E_UNKNOWN_NAME, {"this"}, .hint = "a method names its instance 'self'"},
    {E_UNKNOWN_NAME, {"self"}, .hint = "only a method of a class has 'self'"},
    {E_UNKNOWN_NAME, {"length"}, .hint = "the length of an array is 'len(array)'"},
    {E_UNKNOWN_NAME, {"printf"}, .hint = "write 'print(value)' or 'println(value)'"},
    {E_UNKNOWN_TYPE, .hint = TYPES},
    {E_TYPE_AS_VALUE,
     {NULL, "type"},
     .message = "'{1}' is a class, not a value",
     .hint = "make an instance with 'new {1} { property := value }'"},
    {E_DUPLICATE_OVERLOAD, .message = "'{1}' is defined twice"},
    {E_CAPTURED_BY_MEMBER, .message = "a method cannot use the local variable '{1}'",
     .hint = "pass it as an argument, or keep it in a property"},

    {E_TYPE_MISMATCH, .when = is_bottomless, .message = "this array would have to hold itself",
     .hint = NO_TYPING},
    {E_TYPE_MISMATCH,
     {"the assignment", NULL, "void"},
     .message = "there is no value to assign",
     .hint = NO_RESULT},
    {E_TYPE_MISMATCH,
     {"the assignment", "integer", "real"},
     .message = "cannot assign real to integer",
     .hint = KEEPS_TYPE ": start it with a real, such as '0.0'"},
    {E_TYPE_MISMATCH,
     {"the assignment", NULL, "null"},
     .message = "cannot assign null to {2}",
     .hint = "only a variable that starts as null can be null"},
    {E_TYPE_MISMATCH,
     {"the assignment"},
     .message = "cannot assign {3} to {2}",
     .hint = KEEPS_TYPE ": declare another with 'let'"},
    {E_TYPE_MISMATCH, {NULL, NULL, "void"}, .hint = NO_RESULT},
    {E_TYPE_MISMATCH, {"a condition"}, .hint = "compare it with something"},
    {E_INCOMPATIBLE_TYPES,
     {"results"},
     .message =
         "a function's results must have one type, but this is {2} and an earlier one is {3}",
     .hint = NO_TYPING},
    {E_INCOMPATIBLE_TYPES,
     {"elements"},
     .message = "values that are gathered together must have one type, but this is {2} and an "
                "earlier one is {3}"},
    {E_RESULT_NOT_INFERRED, .message = "the result of '{1}' has no one type", .hint = NO_TYPING},
    {E_ENDLESS_SPECIALISATION, .message = "'{1}' calls itself with new types without end",
     .hint = NO_TYPING},
    {E_TYPE_CYCLE, .hint = "start it as null, and assign this value afterwards"},

    {E_INVALID_OPERANDS, {"+", "string"}, .hint = JOINS},
    {E_INVALID_OPERANDS, {"+", NULL, "string"}, .hint = JOINS},
    {E_INVALID_OPERANDS,
     {"+"},
     left_is_array,
     .hint = "an array keeps its length: make another with '[...]'"},
    {E_INVALID_OPERANDS, {"%"}, .hint = "it takes two integers"},
    {E_INVALID_OPERANDS,
     {NULL, "string", "string"},
     .hint = "strings can only be joined with '+', and compared with '==' and '!='"},
    {E_INVALID_OPERAND, {NULL, NULL, "void"}, .hint = NO_RESULT},
    {E_INVALID_OPERAND, {"-"}, .message = "this needs an integer or a real, but is given {3}"},
    {E_NO_MATCHING_OVERLOAD, {"len"}, .hint = "it takes one array"},
    {E_NO_MATCHING_OVERLOAD, {"print"}, .hint = "it takes one value"},
    {E_NO_MATCHING_OVERLOAD, {"println"}, .hint = "it takes one value"},
    {E_NO_MATCHING_OVERLOAD,
     {"commit_result"},
     .hint = "it takes a name and an IntermediateResult"},

    {E_UNKNOWN_FIELD, .when = owner_is_array, .message = "an array has no property '{2}'",
     .hint = "its length is 'len(array)'"},
    {E_UNKNOWN_FIELD, .message = "{1} has no property '{2}'"},
    {E_UNKNOWN_METHOD, .when = owner_is_array, .message = "an array has no method '{2}'"},
    {E_MISSING_FIELD, .message = "the property '{1}' of {2} needs a value",
     .note = "it is declared here"},
    {E_DUPLICATE_FIELD, .message = "the property '{1}' is given twice"},
    {E_INFINITE_TYPE, .hint = "make the property an array"},
    {E_POINTER_INVALIDATED,
     {NULL, NULL, "resize or replace"},
     .message = "this is part of '{1}', which {2} could replace while it changes the part",
     .hint = "call the method on a copy in a variable, and assign that back"},
    {E_IMMUTABLE_CAPTURE,
     {"assign to"},
     .message = "a function that is used as a value cannot assign to '{2}'",
     .hint = "call it by its own name"},
    {E_IMMUTABLE_RECEIVER,
     {NULL, "a value that is not in a variable"},
     .hint = "keep the instance in a variable first"},
};

const Wording brane_wording = {
    .integer = "integer",
    .numbers = {[NUMBER_DOUBLE] = "real"},
    .boolean = "boolean",
    .nothing = "void",
    .unknown = "any",
    .the_field = "the property",
    .rewordings = rewordings,
    .rewording_count = COUNT_OF(rewordings),
};
