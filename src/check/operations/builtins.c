#include "check/operations/builtins.h"

#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/coerce.h"
#include "check/operations/compare.h"
#include "check/operations/convert.h"
#include "check/operations/iterators.h"
#include "check/operations/join.h"
#include "check/operations/members.h"
#include "check/operations/parts.h"
#include "check/operations/raises.h"
#include "check/operations/samples.h"
#include "check/operations/show.h"
#include "check/operations/text.h"
#include "check/types/annotations.h"
#include <assert.h>
#include <string.h>

#define ARGUMENT(position) (call->arguments.items[position])

Node *convert_explicitly(Context *context, Type *type, Call *call)
{
    Node *value = ARGUMENT(0);
    if (value->type->kind != TYPE_NUMBER) {
        Diagnostic *error = error_at(context, E_INVALID_ARGUMENT, value->span,
                                     "'%s' converts a number, but this is %s", call->name->text,
                                     type_name(context->types, value->type));
        hint_at_conversion(context, error, value->type, type);
        return error_node(context, call->span);
    }
    /* A literal that fits needs no detour through int or double, which a small machine lacks. */
    if ((value->flags & NODE_LITERAL) && (value->flags & NODE_FLEXIBLE) &&
        can_convert(context, value, type))
        value = convert(context, value, type, "the conversion");
    return node_unary(context->program, NODE_CONVERT, type, call->span, value);
}

static Node *check_len(Context *context, Call *call)
{
    Node *value = look_through(context, ARGUMENT(0));
    if (type_is_keyed(value->type))
        value = node_field(context->program, value, MAP_COUNT);
    else if (type_is_sequence(value->type) || value->type->kind == TYPE_STRING)
        value = node_length(context->program, value);
    else
        return c_length(context, value);
    /* The conversion makes a value of the place, so that nothing assigns to it. */
    return node_unary(context->program, NODE_CONVERT, value->type, call->span, value);
}

static Node *text_argument(Context *context, Call *call)
{
    return interpolate(context, call->arguments.items, call->arguments.count, call->span);
}

/* A test that hangs or crashes would lose what waits in the C library's buffer. */
static Node *print_arguments(Context *context, Call *call, bool ends_line)
{
    Node *output =
        print_values(context, call->arguments.items, call->arguments.count, ends_line, call->span);
    if (!context->unit->settings.runs_tests || output->kind != NODE_OUTPUT)
        return output;
    Node *steps =
        sequence_add(context->program, sequence_new(context->program, call->span), output);
    return sequence_add(context->program, steps,
                        call_library(context, "tg_flush", NULL, 0, call->span));
}

static Node *check_print(Context *context, Call *call)
{
    return print_arguments(context, call, false);
}

static Node *check_println(Context *context, Call *call)
{
    return print_arguments(context, call, true);
}

static Node *check_eprintln(Context *context, Call *call)
{
    Node *line[] = {text_argument(context, call), node_text(context->program, "\n", 1, call->span)};
    Node *text = interpolate(context, line, 2, call->span);
    return call_library(context, "tg_eprint", &text, 1, call->span);
}

static Node *panic_with(Context *context, Node *message, Span span)
{
    if (type_is_bottom(message->type))
        return message;
    return node_unary(context->program, NODE_PANIC, context->types->never, span, message);
}

static Node *check_panic(Context *context, Call *call)
{
    return panic_with(context, text_argument(context, call), call->span);
}

static Node *check_fail(Context *context, Call *call)
{
    return raise_value(context, ARGUMENT(0), call->span);
}

static Node *check_assert(Context *context, Call *call)
{
    const char *prefix = call->arguments.count == 2 ? "assertion failed: " : "assertion failed";
    Node *parts[] = {node_text(context->program, prefix, strlen(prefix), call->span),
                     LIST_LAST(call->arguments)};
    Node *condition = convert(context, ARGUMENT(0), context->types->boolean, "'assert'");
    Node *operands[] = {condition, interpolate(context, parts, call->arguments.count, call->span)};
    Node *instead = incomplete(context, operands, 2, call->span);
    return instead ? instead
                   : node_of(context->program, NODE_ASSERT, context->types->nothing, call->span,
                             operands, 2);
}

static Node *check_exit(Context *context, Call *call)
{
    Program *program = context->program;
    Node *sequence = sequence_new(context->program, call->span);
    Node *status = convert_position(context, ARGUMENT(0), "the status");
    if (context->unit->settings.library) {
        Diagnostic *error =
            error_at(context, E_NEEDS_HOST, call->span, "a library cannot 'exit' its host");
        diag_hint(context->unit, error, "use 'panic', which comes back as a status");
    }
    if (context->checker->shown) {
        status = sequence_hold(context->program, sequence, status);
        sequence_add(context->program, sequence,
                     node_call(program, context->checker->shown, NULL, 0, call->span));
    }
    Node *leave = call_library(context, "tg_exit", &status, 1, call->span);
    leave->type = type_is_bottom(leave->type) ? leave->type : context->types->never;
    return sequence_add(context->program, sequence, leave);
}

static Node *check_repeated(Context *context, Call *call)
{
    Node *count = convert_position(context, ARGUMENT(0), "the length");
    if (count->flags & NODE_SATURATES)
        count = call_library(context, "_as_length", count->operands.items, 1, call->span);
    Node *value = widen_callable(context, ARGUMENT(1));
    Type *type = type_array(context->types, storable_type(context, value->type, value->span));
    if (type_is_bottom(count->type) || type_is_bottom(type))
        return error_node(context, call->span);
    Node *array = node_binary(context->program, NODE_ARRAY, type, call->span, count, value);
    array->flags = NODE_REPEATED;
    return array;
}

/* `set([...])` stays a literal, so that its context can still choose the element type. */
static Node *check_set(Context *context, Call *call)
{
    Node *elements = ARGUMENT(0);
    if (!type_is_sequence(elements->type))
        return NULL;
    if (!require_key_type(context, elements->type->element, elements->span))
        return error_node(context, call->span);
    if (elements->kind != NODE_ARRAY || (elements->flags & NODE_REPEATED))
        return call_library(context, "_set_of", &elements, 1, call->span);
    elements->type = type_set(context->types, elements->type->element);
    return elements;
}

/* What a fold's function gives for a start, with no error reported. */
static Node *try_step(Context *probe, const Call *call, Node *start, Type *element)
{
    Program *program = probe->program;
    Node *operands[] = {start, node_new(program, NODE_ZERO, element, call->span)};
    Call step = call_new(probe, NULL, operands, 2, call->span);
    Node *function = node_new(program, NODE_ZERO, ARGUMENT(2)->type, call->span);
    return node_new(program, NODE_ZERO, call_value(probe, function, &step)->type, call->span);
}

/* A literal start takes the type that the function turns it into: 0 for a sum of reals, and an
   optional for `null`. If the function refuses it, it is tried as an element. */
static Node *check_fold(Context *context, Call *call)
{
    Node *values = look_through(context, ARGUMENT(0)), *start = ARGUMENT(1);
    Function *next;
    Type *element = item_type(context, values->type, call->span, &next);
    if (!type_is_sequence(values->type) && !next && values->type->kind != TYPE_SET &&
        values->type->kind != TYPE_MAP)
        return NULL;
    Context probe = context_scratch(context->checker, NULL);
    Node *result = try_step(&probe, call, node_clone(context->program, start), element);
    if (result->type->kind == TYPE_ERROR && (start->flags & NODE_FLEXIBLE) &&
        can_convert(context, start, element))
        result = try_step(&probe, call, node_new(context->program, NODE_ZERO, element, call->span),
                          element);
    Type *total = can_convert(context, start, result->type)
                      ? result->type
                      : common_type(&probe, (Node *[]){start, result}, 2);
    if (total && !type_is_bottom(total))
        start = convert(context, start, total, "the start");
    return call_library(context, "_fold", (Node *[]){values, start, ARGUMENT(2)}, 3, call->span);
}

/* `or` and `get` are not calls, so that their results can be read without a copy. */
static Node *check_or(Context *context, Call *call)
{
    Program *program = context->program;
    Node *optional = look_through(context, ARGUMENT(0)), *fallback = ARGUMENT(1);
    if (optional->type->kind != TYPE_OPTIONAL)
        return NULL;
    Type *type = optional->type->element;
    if (type->kind == TYPE_UNKNOWN)
        type = fallback->type;
    else if (fallback->type == optional->type)
        type = optional->type;
    fallback = convert(context, fallback, type, "the fallback");
    return node_binary(program, NODE_OR_ELSE, type, call->span, optional, fallback);
}

static Node *check_get(Context *context, Call *call)
{
    Program *program = context->program;
    Node *map = look_through(context, ARGUMENT(0));
    if (map->type->kind != TYPE_MAP)
        return NULL;
    if (map->type->key->kind == TYPE_UNKNOWN)
        map = convert(context, map, type_map(context->types, ARGUMENT(1)->type, map->type->element),
                      "the map");
    Node *key = convert(context, ARGUMENT(1), map->type->key, "the key");
    if (type_is_bottom(key->type))
        return key;
    Node *get = node_binary(program, NODE_GET, type_optional(context->types, map->type->element),
                            call->span, map, key);
    return with_function(
        context, get,
        library_function(context, "_find", (Type *[]){map->type, key->type}, 2, call->span));
}

static Node *target_of(Context *context, const Call *call)
{
    return look_through(context, ARGUMENT(0));
}

static Node *check_init(Context *context, Call *call)
{
    return statement_new(context->program, NODE_INIT, call->span, target_of(context, call),
                         ARGUMENT(1));
}

static Node *check_blit(Context *context, Call *call)
{
    return statement_new(context->program, NODE_SET, call->span, target_of(context, call),
                         ARGUMENT(1));
}

static Node *check_reserve(Context *context, Call *call)
{
    return statement_new(context->program, NODE_RESERVE, call->span, target_of(context, call),
                         ARGUMENT(1));
}

static Node *check_take(Context *context, Call *call)
{
    Node *place = target_of(context, call);
    return node_unary(context->program, NODE_TAKE, place->type, call->span, place);
}

static Node *check_show(Context *context, Call *call)
{
    return show_value(context, ARGUMENT(0), ARGUMENT(1), false);
}

static Node *check_show_nested(Context *context, Call *call)
{
    return show_value(context, ARGUMENT(0), ARGUMENT(1), true);
}

static Node *check_show_bare(Context *context, Call *call)
{
    return show_bare(context, ARGUMENT(0), ARGUMENT(1));
}

static Node *check_coerce_for(Context *context, Call *call)
{
    return coerce(context, ARGUMENT(1), ARGUMENT(0)->type->element);
}

static Node *check_equal(Context *context, Call *call)
{
    return equal_values(context, ARGUMENT(0), ARGUMENT(1), ARGUMENT(2));
}

static Node *check_equal_parts(Context *context, Call *call)
{
    return equal_parts(context, ARGUMENT(0), ARGUMENT(1), ARGUMENT(2));
}

static Node *check_hash(Context *context, Call *call)
{
    return hash_value(context, ARGUMENT(0));
}

/* A function that does not return leaves the array as open as `[]`. */
static Node *check_results_for(Context *context, Call *call)
{
    Program *program = context->program;
    Node *item = node_new(program, NODE_ZERO, ARGUMENT(0)->type->element, call->span);
    Call trial = call_new(context, NULL, &item, 1, call->span);
    Type *element = widen_callable(context, call_value(context, ARGUMENT(1), &trial))->type;
    if (element->kind == TYPE_NEVER)
        element = context->types->unknown;
    return node_new(program, NODE_ZERO, type_array(context->types, element), call->span);
}

static Node *check_order(Context *context, Call *call)
{
    if (ARGUMENT(0)->type->kind != TYPE_BOOL)
        return ARGUMENT(0);
    Diagnostic *error =
        error_at(context, E_INVALID_ARGUMENT, call->span,
                 "the comparison must give a negative, zero or positive number, not bool");
    diag_hint(context->unit, error,
              "write 'a <=> b' in place of 'a < b', and 'b <=> a' for 'a > b'");
    return error_node(context, call->span);
}

static Node *check_is_flat(Context *context, Call *call)
{
    TypeKind kind = ARGUMENT(0)->type->kind;
    return node_bool(context->program, kind == TYPE_NUMBER || kind == TYPE_BOOL, call->span);
}

/* What an interface holds is not yet known. */
static bool may_be_real(const Type *type, const void *unused)
{
    (void)unused;
    return type_is_real(type) || type->kind == TYPE_INTERFACE;
}

static Node *check_holds_reals(Context *context, Call *call)
{
    Type *real = type_search(context->types, ARGUMENT(0)->type, may_be_real, NULL);
    return node_bool(context->program, real != NULL, call->span);
}

static const struct Builtin builtins[] = {
    {"len", "len(a string, array, map or set)", 1, 1, check_len},
    {"print", "print(value); join several with \"${a} ${b}\"", 1, 1, check_print},
    {"println", "println(value); join several with \"${a} ${b}\"", 0, 1, check_println},
    {"eprintln", "eprintln(value)", 0, 1, check_eprintln},
    {"string", "string(value)", 1, 1, text_argument},
    {"panic", "panic(message)", 1, 1, check_panic},
    {"fail", "fail(value)", 1, 1, check_fail},
    {"assert", "assert(condition) and assert(condition, message)", 1, 2, check_assert},
    {"exit", "exit(status)", 1, 1, check_exit},
    {"array", "array(length, value)", 2, 2, check_repeated},
    {"set", "set(array)", 1, 1, check_set},
    {"fold", "fold(array, start, function)", 3, 3, check_fold},
    {"or", "or(optional, fallback)", 2, 2, check_or},
    {"get", "get(map, key)", 2, 2, check_get},
    {"yield", "yield(item), called by that name inside a function", 0, 1, check_yield},
    {"fields", "fields(a class, a tuple or an enum)", 1, 1, check_fields},
    {"cases", "cases(an enum)", 1, 1, check_cases},
    {"c_string", "c_string(a CPtr to bytes, or an array of them), perhaps with a count", 1, 2,
     check_c_string},
    {"c_array", "c_array(a CPtr, count), or c_array(an array in a C struct)", 1, 2, check_c_array},
    {"c_cast", "c_cast(a CPtr, an address, an array or a string)", 1, 1, check_c_cast},
    {"c_sizeof", "c_sizeof(a C type, or a value that has one)", 1, 1, check_c_sizeof},
    /* For the library alone; runtime/README.md says what each does. */
    {"_c_shelf", "", 1, 1, check_c_shelf},
    {"_c_state", "", 0, 0, check_c_state},
    {"_init", "", 2, 2, check_init},
    {"_blit", "", 2, 2, check_blit},
    {"_reserve", "", 2, 2, check_reserve},
    {"_case_name", "", 1, 1, check_case_name},
    {"_is_enum", "", 1, 1, check_is_enum},
    {"_is_tuple", "", 1, 1, check_is_tuple},
    {"_is_spelt", "", 1, 1, check_is_spelt},
    {"_require_scalars", "", 2, 2, check_require_scalars},
    {"_defaults", "", 1, 1, check_defaults},
    {"_payload", "", 2, 2, check_payload},
    {"_blank", "", 1, 1, check_blank},
    {"_take", "", 1, 1, check_take},
    {"_show", "", 2, 2, check_show},
    {"_show_nested", "", 2, 2, check_show_nested},
    {"_show_bare", "", 2, 2, check_show_bare},
    {"_coerce_for", "", 2, 2, check_coerce_for},
    {"_equal", "", 3, 3, check_equal},
    {"_equal_parts", "", 3, 3, check_equal_parts},
    {"_hash", "", 1, 1, check_hash},
    {"_results_for", "", 2, 2, check_results_for},
    {"_array_for", "", 1, 1, check_array_for},
    {"_zero_sum", "", 1, 1, check_zero_sum},
    {"_order", "", 1, 1, check_order},
    {"_is_flat", "", 1, 1, check_is_flat},
    {"_holds_reals", "", 1, 1, check_holds_reals},
    {"_sample", "", 2, 2, check_sample},
};

static Control control_of(const struct Builtin *builtin)
{
    if (builtin->check == check_panic || builtin->check == check_exit ||
        builtin->check == check_fail)
        return CONTROL_LEAVES;
    return builtin->check == check_yield ? CONTROL_YIELDS : CONTROL_RETURNS;
}

void builtins_offer(Arena *arena, Names *names)
{
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        BuiltinName offer = {builtins[i].name, &builtins[i], control_of(&builtins[i])};
        LIST_PUSH(arena, names->builtins, offer);
    }
}
