#include "check/infer/guesses.h"

enum { MOST_PARAMETERS_TRIED = 4, MOST_CLUES = 8, MOST_OFFERED = 16 };

Type *type_filled(Types *types, Type *type, Type *filler)
{
    if (type->kind == TYPE_ARRAY)
        return type_array(types, type_filled(types, type->element, filler));
    if (type->kind == TYPE_OPTIONAL)
        return type_optional(types, type_filled(types, type->element, filler));
    if (type->kind == TYPE_SET)
        return type_set(types, type_filled(types, type->key, filler));
    if (type->kind == TYPE_MAP) {
        Type *key = type_filled(types, type->key, filler);
        return type_map(types, key, type_filled(types, type->element, filler));
    }
    if (type->kind != TYPE_TUPLE)
        return type->kind == TYPE_UNKNOWN ? filler : type;
    TypeList parts = {0};
    FOR_EACH (Field, field, type->fields)
        LIST_PUSH(&types->unit->arena, parts, type_filled(types, field->type, filler));
    return type_tuple(types, parts.items, parts.count);
}

bool is_guessing(const Context *context)
{
    return context->checker->lowest != UINT32_MAX;
}

void add_clue(Context *context, Type *type)
{
    TypeList *clues = &context->function->instance->clues;
    if (is_guessing(context) && clues->count < MOST_CLUES && !type_is_bottom(type))
        LIST_PUSH(context->program->arena, *clues,
                  type->kind == TYPE_POINTER ? type->element : type);
}

static void offer(Types *types, Instance *instance, Type *guess)
{
    FOR_EACH (Type, known, instance->offered)
        if (known == guess)
            return;
    if (instance->offered.count == MOST_OFFERED)
        return;
    LIST_PUSH(&types->unit->arena, instance->offered, guess);
    LIST_PUSH(&types->unit->arena, instance->other_guesses, guess);
}

static void offer_part(Types *types, Instance *instance, Type *part)
{
    Type *first = instance->offered.items[0];
    bool is_plain = part->kind == TYPE_NUMBER || part->kind == TYPE_STRING || part->definition ||
                    (part->kind == TYPE_TUPLE && !type_find_kind(types, part, TYPE_UNKNOWN));
    if (first == types->integer && type_is_integer(part) && !type_widens(part, first))
        offer(types, instance, part);
    else if (is_plain)
        offer(types, instance, type_filled(types, first, part));
}

static void offer_parameters(Types *types, Function *function, bool wants_reals)
{
    FOR_EACH (Variable, parameter, function->parameters) {
        Type *part = type_is_sequence(parameter->type) ? parameter->type->element : parameter->type;
        if (parameter_at < MOST_PARAMETERS_TRIED && type_is_real(part) == wants_reals)
            offer_part(types, function->instance, part);
    }
}

/* The types at hand are tried, integers before reals, which would take their literals too. The
   first guess is tried again last, for its errors. */
static void list_guesses(Types *types, Function *function)
{
    Instance *instance = function->instance;
    Type *first = instance->guess;
    offer(types, instance, first);
    offer_part(types, instance, types->string);
    offer_parameters(types, function, true);
    offer_part(types, instance,
               first == types->integer ? types->numbers[NUMBER_U64] : types->integer);
    offer_parameters(types, function, false);
}

/* Brings a guess that is still waiting to the front, or offers it anew. */
static void offer_next(Types *types, Instance *instance, Type *guess)
{
    TypeList *waiting = &instance->other_guesses;
    offer(types, instance, guess);
    for (uint32_t i = 1; i + 1 < waiting->count; i++) {
        if (waiting->items[i] == guess) {
            waiting->items[i] = waiting->items[i + 1];
            waiting->items[i + 1] = guess;
        }
    }
}

/* A clue may be the whole result, may fill the gap in a collection that is a part of it, or may be
   the type of the function itself. */
static void offer_clue(Types *types, Instance *instance, Type *clue)
{
    Type *first = instance->offered.items[0];
    Type *content = clue->kind == TYPE_SET ? clue->key : clue->element;
    if (first->kind == TYPE_NEVER || first->kind == clue->kind)
        offer_next(types, instance, clue);
    else if (content && !type_find_kind(types, content, TYPE_UNKNOWN))
        offer_next(types, instance, type_filled(types, instance->guess, content));
    if (first->kind == TYPE_NEVER && clue->kind == TYPE_FUNCTION)
        offer_next(types, instance, content);
}

/* An int may have been a literal that would suit another type, so clues that have one go behind. */
static void offer_clues(Types *types, Instance *instance)
{
    for (unsigned pass = 0; pass < 2; pass++) {
        for (uint32_t i = instance->clues.count; i-- > 0;) {
            Type *clue = instance->clues.items[i];
            if (type_contains(types, clue, types->integer) == (pass == 0))
                offer_clue(types, instance, clue);
        }
    }
}

bool guess_again(Checker *checker, Function *function)
{
    Types *types = &checker->program->types;
    Instance *instance = function->instance;
    bool is_stuck = function->result == instance->guess || function->result->kind == TYPE_ERROR;
    if (!instance->guess_was_used || instance->errors.count == 0 ||
        (!is_stuck && instance->other_guesses.count == 0))
        return false;
    if (instance->offered.count == 0)
        list_guesses(types, function);
    if (instance->other_guesses.count == 0)
        return false;
    offer_clues(types, instance);
    instance->guess = instance->other_guesses.items[--instance->other_guesses.count];
    return instance->offered.count > 1;
}
