/* Names that people bring from other languages, and what Tangor has instead. */
#include "check/symbols.h"

#include <string.h>

static const struct {
    const char *names; /* each between spaces */
    const char *hint;
} habits[] = {
    {" True TRUE ", "write 'true'"},
    {" False FALSE ", "write 'false'"},
    {" None nil NULL nullptr undefined none ", "write 'null'"},
    {" Some ", "a value becomes an optional by itself: write it alone"},
    {" this ", "a method names its object 'self', as its first parameter"},
    {" self ", "'self' must be the method's first parameter: 'fun name(self, ...)'"},
    {" printf puts console echo ", "write 'println(\"text ${value}\")'"},
    {" String str Str ", "the type and the conversion are both called 'string'"},
    {" to_string toString ", "write 'string(value)' or \"${value}\""},
    {" Int integer Integer long i64 isize ", "write 'int'"},
    {" i8 i16 i32 short ", "write 'int8', 'int16' or 'int32'"},
    {" u8 u16 u32 u64 unsigned usize ", "write 'uint', 'uint8', 'uint16', 'uint32' or 'uint64'"},
    {" Double Float f32 f64 real number ", "write 'double' or 'float'"},
    {" Bool boolean Boolean ", "write 'bool'"},
    {" void Void Unit ", "the type of no value is '()', and a result type may be left out"},
    {" Array List list ", "an array type is written 'int[]'"},
    {" dict Dict HashMap Dictionary ", "a map type is written 'Map<string, int>'"},
    {" Option Optional ", "an optional type is written 'int?'"},
    {" length size count ", "the length of a collection is 'len(value)'"},
    {" append push_back ", "add an element with 'push'"},
    {" range ", "a range is written 'start..end'"},
    {" reduce ", "write 'fold(start, function)'"},
    {" substring substr slice ", "a part is written 'value[start..end]'"},
    {" has includes contains_key ", "write 'contains'"},
    {" index_of indexOf ", "write 'find'"},
    {" strip ", "write 'trim'"},
    {" unwrap ", "write '.value'"},
    {" is_empty isEmpty ", "write 'len(value) == 0'"},
    {" input readline ", "write 'read_line()'"},
    {" === ", "write '=='"},
    {" !== <> ", "write '!=', or define the operator with 'fun (...)(lhs, rhs) = ...'"},
    {" ** ", "write 'pow(base, power)', or define it with 'fun (**)(base, power) = ...'"},
    {" ?? ", "write 'optional.or(fallback)'"},
    {" =< ", "write '<='"},
};

const char *habit_hint(const char *name)
{
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        for (const char *at = habits[i].names; (at = strstr(at + 1, name)) != NULL;)
            if (at[-1] == ' ' && at[length] == ' ')
                return habits[i].hint;
    return NULL;
}
