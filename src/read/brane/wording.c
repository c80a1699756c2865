/* How the errors of the later stages read in BraneScript. */
#include "read/brane/reader.h"

#define TYPES "the types are boolean, integer, real, string and the classes"
#define KEEPS_TYPE "a variable keeps the type of its first value"
#define NO_TYPING "Tangor gives each value one type before the workflow runs, and none serves here"
#define NO_RESULT "a function gives a value only with 'return'"

static const Rewording phrases[] = {
    {"cannot find \"{}.tg\" to import", "cannot find the package '{1}'",
     "write its functions in {1}.tg, or in a {1}.bs of its own, beside this file or in a folder "
     "given with -I"},
    {"move what the files share into one that imports none of them", NULL, NULL},

    {"unknown name 'True'", NULL, "write 'true'"},
    {"unknown name 'False'", NULL, "write 'false'"},
    {"unknown name 'None'", NULL, "write 'null'"},
    {"unknown name 'nil'", NULL, "write 'null'"},
    {"unknown name 'this'", NULL, "a method names its instance 'self'"},
    {"unknown name 'self'", NULL, "only a method of a class has 'self'"},
    {"unknown name 'length'", NULL, "the length of an array is 'len(array)'"},
    {"unknown name 'printf'", NULL, "write 'print(value)' or 'println(value)'"},
    {"unknown type '{}'", NULL, TYPES},
    {"write 'self.{}'", NULL, NULL},
    {"'{}' is a method of {}: write 'value.{}(...)'", NULL, NULL},
    {"'{}' is a type, not a value", "'{1}' is a class, not a value",
     "make an instance with 'new {1} { property := value }'"},
    {"'{}' is defined twice with the same parameters", "'{1}' is defined twice", NULL},
    {"a member of a class or enum cannot use the local variable '{}'",
     "a method cannot use the local variable '{1}'",
     "pass it as an argument, or keep it in a property"},

    {"{} needs {}[][][][][][][][]{}", "this array would have to hold itself", NO_TYPING},
    {"the assignment needs {}, but this is void", "there is no value to assign", NO_RESULT},
    {"the assignment needs integer, but this is real", "cannot assign real to integer",
     KEEPS_TYPE ": start it with a real, such as '0.0'"},
    {"the assignment needs {}, but this is null", "cannot assign null to {1}",
     "only a variable that starts as null can be null"},
    {"the assignment needs {}, but this is {}", "cannot assign {2} to {1}",
     KEEPS_TYPE ": declare another with 'let'"},
    {"the field '{}' needs {}", "the property '{1}' needs {2}", NULL},
    {"{} needs {}, but this is void", NULL, NO_RESULT},
    {"a condition needs boolean, but this is {}", NULL, "compare it with something"},
    {"the results must agree, but {}", "a function's results must have one type, but {1}",
     NO_TYPING},
    {"the elements must agree, but {}",
     "values that are gathered together must have one type, but {1}", NULL},
    {"the result type of '{}' cannot be inferred", "the result of '{1}' has no one type",
     NO_TYPING},
    {"'{}' is specialised for new types without end",
     "'{1}' calls itself with new types without end", NO_TYPING},
    {"the type of '{}' depends on itself", NULL,
     "start it as null, and assign this value afterwards"},
    {"its values run from {}", NULL, NULL},

    {"'+' does not work on string and {}", NULL,
     "'+' joins two strings: print the parts one by one, or assign the value to a string variable "
     "first"},
    {"'+' does not work on {} and string", NULL,
     "'+' joins two strings: print the parts one by one, or assign the value to a string variable "
     "first"},
    {"'+' does not work on {}[] and {}", NULL,
     "an array keeps its length: make another with '[...]'"},
    {"'%' does not work on {}", NULL, "it takes two integers"},
    {"'{}' does not work on string and string", NULL,
     "strings can only be joined with '+', and compared with '==' and '!='"},
    {"'-' needs a number, but this is {}", "this needs an integer or a real, but is given {1}",
     NULL},
    {"'len' cannot be called with {}", NULL, "it takes one array"},
    {"'print{}' cannot be called with {}", NULL, "it takes one value"},
    {"'commit_result' cannot be called with {}", NULL, "it takes a name and an IntermediateResult"},
    {"index it with '[...]'", NULL, NULL},

    {"{}[] has no field '{}'", "an array has no property '{2}'", "its length is 'len(array)'"},
    {"{}[] has no method '{}'", "an array has no method '{2}'", NULL},
    {"{} has no field '{}'", "{1} has no property '{2}'", NULL},
    {"the field '{}", "the property '{1}", NULL},
    {"it has no default", "it is declared here", NULL},
    {"{} contains itself{}", NULL, "make the property an array"},
    {"this points into '{}', which '{}' could also resize or replace",
     "this is part of '{1}', which '{2}' could replace while it changes the part",
     "call the method on a copy in a variable, and assign that back"},
    {"cannot assign to the captured variable '{}'",
     "a function that is used as a value cannot assign to '{1}'", "call it by its own name"},
    {"cannot let '{}' change a value that is not in a variable", NULL,
     "keep the instance in a variable first"},
};

const Wording brane_wording = {
    .numbers = {[NUMBER_I64] = "integer", [NUMBER_DOUBLE] = "real"},
    .boolean = "boolean",
    .nothing = "void",
    .unknown = "any",
    .phrases = phrases,
    .phrase_count = COUNT_OF(phrases),
};
