/* Names that people bring from other languages, and what Tangor has instead. */
#include "check/symbols.h"

#include <string.h>

typedef struct {
    const char *names; /* each between spaces */
    const char *hint;
} Habit;

static const Habit habits[] = {
    {" True TRUE ", "write 'true'"},
    {" False FALSE ", "write 'false'"},
    {" None nil NULL nullptr undefined none ", "write 'null'"},
    {" Some ", "a value becomes an optional by itself: write it alone"},
    {" this ", "a method names its object 'self', as its first parameter"},
    {" self ", "'self' must be the method's first parameter: 'fun name(self, ...)'"},
    {" printf puts console echo fmt cout System ", "write 'println(\"text ${value}\")'"},
    {" String str Str ", "the type and the conversion are both called 'string'"},
    {" to_string toString ", "write 'string(value)' or \"${value}\""},
    {" Int integer Integer long i64 isize ", "write 'int'"},
    {" i8 i16 i32 short ", "write 'int8', 'int16' or 'int32'"},
    {" u8 u16 u32 u64 unsigned usize ", "write 'uint', 'uint8', 'uint16', 'uint32' or 'uint64'"},
    {" Double Float f32 f64 real number ", "write 'double' or 'float'"},
    {" Bool boolean Boolean ", "write 'bool'"},
    {" void Void Unit ", "the type of no value is '()', and a result type may be left out"},
    {" Array List list Vec vector ArrayList ", "an array type is written 'int[]'"},
    {" dict Dict HashMap Dictionary ", "a map type is written 'Map<string, int>'"},
    {" Option Optional ", "an optional type is written 'int?'"},
    {" Math math std ", "the library needs no prefix and no import: 'sqrt(x)'"},
    {" Self ", "write the name of the class"},
    {" pass ", "a body may be empty: '{}'"},
    {" === ", "write '=='"},
    {" !== <> ", "write '!=', or define the operator with 'fun (...)(lhs, rhs) = ...'"},
    {" ** ", "write 'pow(base, power)', or define it with 'fun (**)(base, power) = ...'"},
    {" ?? ", "write 'optional.or(fallback)'"},
    {" =< ", "write '<='"},
};

/* Many of these are likely names for a variable too. */
static const Habit function_habits[] = {
    {" length size count ", "the length of a collection is 'len(value)'"},
    {" append push_back ", "add an element with 'push'"},
    {" range ", "a range is written 'start..end'"},
    {" reduce ", "write 'fold(start, function)'"},
    {" substring substr slice ", "a part is written 'value[start..end]'"},
    {" has includes contains_key ", "write 'contains'"},
    {" index_of indexOf ", "write 'find' for a string, and a loop for an array"},
    {" enumerate zip ", "count with 'for i in 0..len(xs)'"},
    {" items entries iter ", "'for' walks a collection itself: 'for (key, value) in map'"},
    {" forEach for_each each ", "write 'for x in xs { ... }'"},
    {" sum ", "write 'xs.fold(0, (+))'"},
    {" sorted reversed ",
     "'sort' and 'reverse' change an array in place; copy it first with 'var'"},
    {" extend concat ", "write 'xs += more'"},
    {" chars ", "write 'split(\"\")' for strings, or 'codes()' for numbers"},
    {" chr ", "write 'char(code)'"},
    {" ord charAt charCodeAt ", "'s[i]' is a byte, and 's.codes()' gives the code points"},
    {" toUpperCase to_uppercase toupper ", "write 'upper'"},
    {" toLowerCase to_lowercase tolower ", "write 'lower'"},
    {" atoi Number ", "read a number with 'parse_int' or 'parse_double'"},
    {" malloc calloc free sizeof ", "memory needs no managing: 'array(n, value)' makes an array"},
    {" strlen ", "write 'len(text)'"},
    {" unwrap_or ", "write '.or(fallback)'"},
    {" clone ", "assigning a value copies it"},
    {" strip ", "write 'trim'"},
    {" unwrap ", "write '.value'"},
    {" is_empty isEmpty ", "write 'len(value) == 0'"},
    {" input readline ", "write 'read_line()'"},
};

static const Habit type_habits[] = {
    {" char ", "a character is a 'byte', and text is a 'string'"},
    {" T any Any auto object ", "a parameter with no written type takes any"},
};

static const struct {
    TypeKind kind; /* of the first argument */
    Habit habit;
} misuses[] = {
    {TYPE_STRING, {" join ", "the array comes first: 'words.join(\", \")'"}},
    {TYPE_STRING,
     {" push insert pop remove ", "strings never change: add with '+=', or take slices"}},
    {TYPE_STRING,
     {" map filter fold any all reverse sort ",
      "'split(\"\")' and 'codes()' give a string's characters as an array"}},
    {TYPE_ARRAY, {" min max ", "for a whole array, write 'xs.fold(xs[0], max)'"}},
    {TYPE_ARRAY, {" find ", "'find' searches a string; for an array, use 'contains' or a loop"}},
    {TYPE_ARRAY, {" add ", "add an element with 'push'"}},
    {TYPE_ARRAY, {" get ", "an element is 'xs[i]'"}},
    {TYPE_MAP, {" get ", "for a fallback, write 'map.get(key).or(fallback)'"}},
    {TYPE_MAP, {" insert add push set ", "add an entry with 'map[key] = value'"}},
    {TYPE_MAP, {" map filter fold any all join sort ", "'keys()' and 'values()' give arrays"}},
    {TYPE_SET, {" insert push ", "add an element with 'add'"}},
    {TYPE_SET,
     {" map filter fold any all join sort ", "'values()' gives a set's elements as an array"}},
};

static bool is_listed(const Habit *habit, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = habit->names; (at = strstr(at + 1, name)) != NULL;)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static const char *hint_from(const Habit *table, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (is_listed(&table[i], name))
            return table[i].hint;
    return NULL;
}

const char *habit_hint(const char *name, HabitUse use)
{
    const char *hint = hint_from(habits, COUNT_OF(habits), name);
    if (hint || use == USED_AS_VALUE)
        return hint;
    return use == USED_AS_TYPE ? hint_from(type_habits, COUNT_OF(type_habits), name)
                               : hint_from(function_habits, COUNT_OF(function_habits), name);
}

const char *misuse_hint(const char *name, const Type *type)
{
    for (size_t i = 0; i < COUNT_OF(misuses); i++)
        if (misuses[i].kind == type->kind && is_listed(&misuses[i].habit, name))
            return misuses[i].habit.hint;
    return NULL;
}
