/* Second guesses at a recursive function's result. The first comes from the cases that do not
   recurse, and says too little where those give only `1`, `[]` or `null`. */
#include "check/checker.h"

enum { MOST_PARAMETERS_TRIED = 4 };

Type *type_filled(Types *types, Type *type, Type *filler)
{
    if (type->kind == TYPE_ARRAY)
        return type_array(types, type_filled(types, type->element, filler));
    if (type->kind == TYPE_OPTIONAL)
        return type_optional(types, type_filled(types, type->element, filler));
    if (type->kind == TYPE_SET)
        return type_set(types, type_filled(types, type->key, filler));
    if (type->kind == TYPE_MAP)
        return type_map(types, type_filled(types, type->key, filler),
                        type_filled(types, type->element, filler));
    if (type->kind != TYPE_TUPLE)
        return type->kind == TYPE_UNKNOWN ? filler : type;
    TypeList parts = {0};
    FOR_EACH (Field, field, type->fields)
        LIST_PUSH(&types->unit->arena, parts, type_filled(types, field->type, filler));
    return type_tuple(types, parts.items, parts.count);
}

static void offer(Types *types, TypeList *guesses, Type *first, Type *part)
{
    bool is_plain = part->kind == TYPE_NUMBER || part->kind == TYPE_STRING || part->definition ||
                    (part->kind == TYPE_TUPLE && !type_find_kind(types, part, TYPE_UNKNOWN));
    Type *guess = first;
    if (first == types->integer && type_is_integer(part) && !type_widens(part, first))
        guess = part;
    else if (is_plain)
        guess = type_filled(types, first, part);
    FOR_EACH (Type, known, *guesses)
        if (known == guess)
            return;
    LIST_PUSH(&types->unit->arena, *guesses, guess);
}

static void offer_parameters(Types *types, Function *function, bool wants_reals)
{
    Instance *instance = function->instance;
    FOR_EACH (Variable, parameter, function->parameters) {
        Type *part = type_is_sequence(parameter->type) ? parameter->type->element : parameter->type;
        if (parameter_at < MOST_PARAMETERS_TRIED && type_is_real(part) == wants_reals)
            offer(types, &instance->other_guesses, instance->guess, part);
    }
}

/* The types at hand are tried, integers before reals, which would take their literals too. The
   first guess is tried again last, for its errors. */
static void list_guesses(Types *types, Function *function)
{
    Type *first = function->instance->guess;
    TypeList *guesses = &function->instance->other_guesses;
    LIST_PUSH(&types->unit->arena, *guesses, first);
    offer(types, guesses, first, types->string);
    offer_parameters(types, function, true);
    offer(types, guesses, first,
          first == types->integer ? types->numbers[NUMBER_U64] : types->integer);
    offer_parameters(types, function, false);
    guesses->count = guesses->count > 1 ? guesses->count : 0;
}

bool guess_again(Checker *checker, Function *function)
{
    Instance *instance = function->instance;
    bool is_stuck = function->result == instance->guess || function->result->kind == TYPE_ERROR;
    if (!instance->guess_was_used || instance->errors.count == 0 ||
        (!is_stuck && instance->other_guesses.count == 0))
        return false;
    if (instance->other_guesses.capacity == 0)
        list_guesses(&checker->program->types, function);
    if (instance->other_guesses.count == 0)
        return false;
    instance->guess = instance->other_guesses.items[--instance->other_guesses.count];
    return true;
}
