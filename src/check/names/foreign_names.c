#include "check/names/foreign_names.h"
#include "base/diag.h"

#include <string.h>

struct ForeignName {
    const char *names; /* each between spaces */
    const char *hint;
    const char *fix; /* what to put in place of the name, or NULL */
};

static const ForeignName value_names[] = {
    {" True TRUE ", "write 'true'", "true"},
    {" False FALSE ", "write 'false'", "false"},
    {" None nil NULL nullptr undefined none ", "write 'null'", "null"},
    {" Some ", "a value becomes an optional by itself: write it alone", NULL},
    {" this ", "a method names its object 'self', as its first parameter", NULL},
    {" self ", "'self' must be the method's first parameter: 'fun name(self, ...)'", NULL},
    {" printf puts console echo fmt cout System ", "write 'println(\"text ${value}\")'", NULL},
    {" String str Str ", "the type and the conversion are both called 'string'", "string"},
    {" to_string toString ", "write 'string(value)' or \"${value}\"", NULL},
    {" Int integer Integer long i64 isize ", "write 'int'", "int"},
    {" i8 i16 i32 short ", "write 'int8', 'int16' or 'int32'", NULL},
    {" u8 u16 u32 u64 unsigned usize ", "write 'uint', 'uint8', 'uint16', 'uint32' or 'uint64'",
     NULL},
    {" Double Float f32 f64 real number ", "write 'double' or 'float'", NULL},
    {" Bool boolean Boolean ", "write 'bool'", "bool"},
    {" void Void Unit ", "the type of no value is '()', and a result type may be left out", NULL},
    {" Array List list Vec vector ArrayList ", "an array type is written 'int[]'", NULL},
    {" dict Dict HashMap Dictionary ", "a map type is written 'Map<string, int>'", NULL},
    {" Option Optional ", "an optional type is written 'int?'", NULL},
    {" Math math std ", "the library needs no prefix and no import: 'sqrt(x)'", NULL},
    {" Self ", "write the name of the class", NULL},
    {" pass ", "a body may be empty: '{}'", NULL},
    {" === ", "write '=='", "=="},
    {" !== <> ", "write '!=', or define the operator with 'fun (...)(lhs, rhs) = ...'", "!="},
    {" ** ", "write 'pow(base, power)', or define it with 'fun (**)(base, power) = ...'", NULL},
    {" ?\?= ", "write 'x = x ?? value'", NULL},
    {" ? ",
     "a failure passes up by itself, and an optional is opened by '?.', '?\?' or a test against "
     "null",
     NULL},
    {" =< ", "write '<='", "<="},
};

/* Many of these are likely names for a variable too. */
static const ForeignName function_names[] = {
    {" length size ", "the length of a collection is 'len(value)'", NULL},
    {" append push_back ", "add an element with 'push'", "push"},
    {" reduce ", "write 'fold(start, function)'", NULL},
    {" substring substr slice ", "a part is written 'value[start..end]'", NULL},
    {" has includes contains_key ", "write 'contains'", "contains"},
    {" indexOf index ", "write 'index_of'", "index_of"},
    {" items entries iter ", "'for' walks a collection itself: 'for (key, value) in map'", NULL},
    {" forEach for_each each ", "write 'for x in xs { ... }'", NULL},
    {" raise throw ", "a failure is raised with 'fail'", "fail"},
    {" extend concat ", "write 'xs += more'", NULL},
    {" chr ", "write 'char(code)'", "char"},
    {" ord charAt charCodeAt ", "'s[i]' is a byte, and 's.codes()' gives the code points", NULL},
    {" toUpperCase to_uppercase toupper ", "write 'upper'", "upper"},
    {" toLowerCase to_lowercase tolower ", "write 'lower'", "lower"},
    {" atoi Number ", "read a number with 'parse_int' or 'parse_double'", NULL},
    {" malloc calloc free sizeof ", "memory needs no managing: 'array(n, value)' makes an array",
     NULL},
    {" strlen ", "write 'len(text)'", "len"},
    {" unwrap_or ", "write '.or(fallback)'", "or"},
    {" clone ", "assigning a value copies it", NULL},
    {" strip ", "write 'trim'", "trim"},
    {" unwrap ", "write '.value'", NULL},
    {" is_empty isEmpty ", "write 'len(value) == 0'", NULL},
    {" input readline ", "write 'read_line()'", NULL},
};

static const ForeignName type_names[] = {
    {" char ", "a character is a 'byte', and text is a 'string'", NULL},
    {" T any Any auto object ", "a parameter with no written type takes any", NULL},
};

static const struct {
    TypeKind kind; /* of the first argument */
    ForeignName foreign;
} misuses[] = {
    {TYPE_STRING, {" join ", "the array comes first: 'words.join(\", \")'", NULL}},
    {TYPE_STRING,
     {" push insert pop remove ", "strings never change: add with '+=', or take slices", NULL}},
    {TYPE_STRING,
     {" map filter fold any all reverse sort ",
      "'chars()' and 'codes()' give a string's characters as an array", NULL}},
    {TYPE_GENERATOR,
     {" len set sort reverse push pop ", "collect its items first, with 'array(...)'", NULL}},
    {TYPE_NUMBER, {" range ", "counting from zero is written '0..end'", NULL}},
    {TYPE_ARRAY, {" add ", "add an element with 'push'", NULL}},
    {TYPE_ARRAY, {" get ", "an element is 'xs[i]'", NULL}},
    {TYPE_MAP, {" get ", "for a fallback, write 'map.get(key) ?? fallback'", NULL}},
    {TYPE_MAP, {" insert add push set ", "add an entry with 'map[key] = value'", NULL}},
    {TYPE_MAP, {" sort ", "'keys()' and 'values()' give arrays", NULL}},
    {TYPE_SET, {" insert push ", "add an element with 'add'", NULL}},
    {TYPE_SET, {" sort ", "'values()' gives a set's elements as an array", NULL}},
};

static bool is_listed(const ForeignName *foreign, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = foreign->names; (at = strstr(at + 1, name)) != NULL;)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static const ForeignName *find_in(const ForeignName *table, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (is_listed(&table[i], name))
            return &table[i];
    return NULL;
}

const ForeignName *foreign_name_find(const char *name, NameUse use)
{
    const ForeignName *foreign = find_in(value_names, COUNT_OF(value_names), name);
    if (foreign || use == USED_AS_VALUE)
        return foreign;
    return use == USED_AS_TYPE ? find_in(type_names, COUNT_OF(type_names), name)
                               : find_in(function_names, COUNT_OF(function_names), name);
}

void foreign_name_advise(Unit *unit, Diagnostic *error, Span name, const ForeignName *foreign)
{
    diag_hint(unit, error, "%s", foreign->hint);
    diag_fix(unit, error, name, foreign->fix);
}

const char *misuse_hint(const char *name, const Type *type)
{
    TypeKind kind = type_is_generator(type) ? TYPE_GENERATOR : type->kind;
    for (size_t i = 0; i < COUNT_OF(misuses); i++)
        if (misuses[i].kind == kind && is_listed(&misuses[i].foreign, name))
            return misuses[i].foreign.hint;
    return NULL;
}

const char *copying_twin(const char *name)
{
    static const char *const twins[][2] = {
        {"sort", "sorted"}, {"sort_by", "sorted_by"}, {"reverse", "reversed"}};
    for (size_t i = 0; i < COUNT_OF(twins); i++)
        if (strcmp(twins[i][0], name) == 0)
            return twins[i][1];
    return NULL;
}
