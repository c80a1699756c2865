/* How each type lies in memory. All-zero bytes are every type's zero value. */
#include "base/diag.h"
#include "lower/passes.h"

#define HUGE_SIZE (UINT64_C(1) << 40)
enum { WORD = 8, HANDLE = 3 * WORD, C_STRUCT_GUESS = 16 * WORD };

typedef struct {
    Program *program;
    uint32_t *visit, *lowest;
    uint32_t visits;
    TypeList stack;
} Search;

/* Tarjan's search, for the types that contain each other. */
static void find_cycles(Search *search, Type *type)
{
    uint32_t height = search->stack.count, *lowest = &search->lowest[type->id];
    *lowest = search->visit[type->id] = ++search->visits;
    LIST_PUSH(search->program->arena, search->stack, type);
    for (uint32_t i = 0; i < type_part_count(type); i++) {
        Type *part = type_part(type, i);
        if (!search->visit[part->id])
            find_cycles(search, part);
        if (search->lowest[part->id] < *lowest)
            *lowest = search->lowest[part->id];
    }
    if (*lowest != search->visit[type->id])
        return;
    uint32_t cycle = search->stack.count - height > 1 ? *lowest : 0;
    while (search->stack.count > height) {
        Type *member = search->stack.items[--search->stack.count];
        member->cycle = cycle;
        search->lowest[member->id] = UINT32_MAX;
    }
}

static bool holds_inline(Types *types, Type *type, const Type *wanted)
{
    if (type == wanted)
        return true;
    if (type->cycle != wanted->cycle || type->mark == types->mark || type->kind == TYPE_ARRAY)
        return false;
    type->mark = types->mark;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        if (!(i < type->cases.count && type->cases.items[i]->boxed) &&
            holds_inline(types, type_part(type, i), wanted))
            return true;
    return false;
}

static void box_cases(Types *types, Type *type)
{
    FOR_EACH (Case, option, type->cases) {
        types->mark++;
        option->boxed = option_at != type->zero_case && holds_inline(types, option->payload, type);
    }
}

static uint64_t capped(uint64_t size)
{
    return size < HUGE_SIZE ? size : HUGE_SIZE;
}

static void measure(Type *type);

static void measure_cases(Type *type)
{
    uint64_t largest = 0;
    FOR_EACH (Case, option, type->cases) {
        if (!option->boxed)
            measure(option->payload);
        uint64_t size = option->boxed ? WORD : option->payload->size;
        type->owns |= option->boxed || option->payload->owns;
        largest = size > largest ? size : largest;
    }
    type->is_plain = largest == 0 && type->kind != TYPE_OPTIONAL;
    type->size = type_is_boxed(type) ? WORD : capped(largest + WORD);
}

static void measure(Type *type)
{
    if (type->is_laid_out)
        return;
    type->is_laid_out = true;
    if (type->kind == TYPE_STRING || type->kind == TYPE_ARRAY) {
        type->owns = true;
        type->size = HANDLE;
    } else if (type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL) {
        type->size = type->kind == TYPE_BOOL ? 1 : number_bits(type->number) / 8;
    } else if (type->kind == TYPE_FIXED || type->kind == TYPE_POINTER) {
        measure(type->element);
        bool is_fixed = type->kind == TYPE_FIXED;
        uint64_t each = type->element->size;
        type->owns = is_fixed && type->length > 0 && type->element->owns;
        type->size = !is_fixed                                 ? (each ? WORD : 0)
                     : each && type->length > HUGE_SIZE / each ? HUGE_SIZE
                                                               : each * type->length;
    } else if (type->kind == TYPE_C_POINTER || type->kind == TYPE_C_STRUCT) {
        type->size = type->kind == TYPE_C_POINTER ? WORD : C_STRUCT_GUESS;
    } else if (type->cases.count > 0) {
        measure_cases(type);
    }
    FOR_EACH (Field, field, type->fields) {
        measure(field->type);
        type->owns |= field->type->owns;
        type->size = capped(type->size + field->type->size);
    }
    type->owns |= type->is_resource;
    type->is_empty = type->size == 0;
}

/* Frames that each hold two of the one before soon outgrow any memory, and any analysis. */
static void refuse_huge_frame(Program *program)
{
    FOR_EACH (Type, type, program->types.all) {
        if (type->kind == TYPE_FRAME && type->size > LARGEST_VALUE) {
            diagnose(program->unit, E_LIMIT_EXCEEDED, type->next->span,
                     "what this generator keeps while it is paused is too large: over 1 GB");
            return;
        }
    }
}

void lower_layout(Program *program)
{
    Types *types = &program->types;
    Search search = {.program = program,
                     .visit = ARENA_ARRAY(program->arena, uint32_t, types->all.count),
                     .lowest = ARENA_ARRAY(program->arena, uint32_t, types->all.count)};
    FOR_EACH (Type, type, types->all)
        if (!search.visit[type->id])
            find_cycles(&search, type);
    /* Optionals go first, since a boxed one is no more than a pointer. */
    FOR_EACH (Type, type, types->all)
        if (type->cycle && type->kind == TYPE_OPTIONAL)
            box_cases(types, type);
    FOR_EACH (Type, type, types->all)
        if (type->cycle && type->kind != TYPE_OPTIONAL)
            box_cases(types, type);
    FOR_EACH (Type, type, types->all)
        measure(type);
    refuse_huge_frame(program);
}
