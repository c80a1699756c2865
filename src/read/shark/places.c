/* Variables and their elements. One with an address is reached through the machine's memory. */
#include "read/shark/reader.h"

enum { CYCLES_OF_BYTE = 4, CYCLES_OF_ROW = 14 };

bool shark_has_address(const Entity *variable)
{
    return variable->address.type != SHARK_UNKNOWN;
}

Place shark_whole_place(SharkReader *reader, Entity *entity, Span span)
{
    const char *name = entity->name->text;
    if (entity->kind == ENTITY_VARIABLE && entity->dimensions == 0)
        return (Place){.variable = entity, .span = span};
    Diagnostic *error =
        diagnose(reader->unit, E_INVALID_ASSIGNMENT, span, "'%s' is %s, not %s", name,
                 shark_describe(entity), entity->dimensions > 0 ? "a single value" : "a variable");
    if (entity->dimensions > 0)
        diag_hint(reader->unit, error, "name one element, as in '%s[%s]'", name,
                  entity->dimensions == 1 ? "0" : "0, 0");
    else if (entity->kind == ENTITY_FUNCTION)
        diag_hint(reader->unit, error, "%s",
                  entity == reader->function
                      ? "to return a value, give it a type after its parameters, as in ': byte'"
                      : "a call has parentheses after the name");
    else
        diag_note(reader->unit, error, entity->span, "it is declared here");
    return (Place){.span = span};
}

static Value read_index(SharkReader *reader, const Syntax *node, const Entity *array,
                        unsigned dimension)
{
    static const char *const parts[][2] = {{"elements"}, {"rows", "columns"}};
    Value index = shark_read_as(reader, node, SHARK_BYTE, "an index");
    unsigned length = array->lengths[dimension];
    if (index.ast || index.bits < length)
        return index;

    Diagnostic *error =
        diagnose(reader->unit, E_INDEX_OUT_OF_RANGE, node->span,
                 "the index %u is out of range for '%s'", index.bits, array->name->text);
    diag_hint(reader->unit, error, "its %s are numbered from 0 to %u",
              parts[array->dimensions - 1][dimension], length - 1);
    return (Value){.span = node->span};
}

/* element = name "[" expression ("," expression)? "]" */
static Place read_element(SharkReader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_LEFT);
    Place place = {.span = node->span};
    Entity *array = shark_find(reader, name, false);
    if (!array || (array->kind == ENTITY_VARIABLE && array->type == SHARK_UNKNOWN))
        return place;
    uint32_t count = syntax_count(node, FIELD_INDEX);
    if (array->dimensions == 0) {
        Diagnostic *error =
            diagnose(reader->unit, E_INVALID_INDEX, name->span, "'%s' is %s, not an array",
                     array->name->text, shark_describe(array));
        if (array->is_data)
            diag_hint(reader->unit, error, "it is the data's address: declare an array 'at %s'",
                      array->name->text);
    } else if (count != array->dimensions) {
        diagnose(reader->unit, E_INVALID_INDEX, node->span, "'%s' takes %s, but gets %u",
                 array->name->text, array->dimensions == 1 ? "one index" : "two indexes", count);
    } else {
        unsigned dimension = 0;
        SYNTAX_EACH (index, node, FIELD_INDEX) {
            place.indexes[dimension] = read_index(reader, index, array, dimension);
            dimension++;
        }
        place.variable = array;
    }
    return place;
}

Place shark_read_place(SharkReader *reader, const Syntax *node)
{
    if (node->kind == KIND_ELEMENT)
        return read_element(reader, node);
    Entity *entity = shark_find(reader, node, false);
    return entity ? shark_whole_place(reader, entity, node->span) : (Place){.span = node->span};
}

/* Starts the call that reads or writes the place. Fixed indexes are added to the address here. One
   that is computed, or absent, has 0 in its `bits`, and a plain array has 0 as its second length.
 */
static Ast *access(SharkReader *reader, const Place *place, const char *name, Span span)
{
    Unit *unit = reader->unit;
    const Entity *variable = place->variable;
    Value start = variable->address, first = place->indexes[0];
    Value last = place->indexes[variable->dimensions == 2];
    bool finds_row = variable->dimensions == 2 && first.ast;
    start.bits = (uint16_t)(start.bits + first.bits * variable->lengths[1]);
    if (!finds_row && !last.ast) {
        start.bits = (uint16_t)(start.bits + last.bits);
        return compose_call(unit, span, name, shark_value_node(reader, start), NULL);
    }
    Ast *row = shark_value_node(reader, start);
    if (finds_row)
        row = compose_call(unit, place->span, "_row", row,
                           shark_number(reader, place->span, SHARK_WORD, variable->lengths[1]),
                           first.ast, NULL);
    return compose_call(unit, span, arena_format(&unit->arena, "%s_at", name), row,
                        shark_value_node(reader, last), NULL);
}

static Ast *storage_of(SharkReader *reader, const Place *place)
{
    Ast *ast = shark_entity_name(reader, place->span, place->variable);
    for (unsigned i = 0; i < place->variable->dimensions; i++)
        ast = compose(reader->unit, AST_INDEX, place->span, ast,
                      shark_value_node(reader, place->indexes[i]));
    return ast;
}

static const struct {
    const char *peek, *poke;
    unsigned size;
} accesses[] = {
    [SHARK_UNKNOWN] = {"", "", 0},
    [SHARK_BOOLEAN] = {"_peek_boolean", "_poke_boolean", 1},
    [SHARK_BYTE] = {"tg_peek", "tg_poke", 1},
    [SHARK_WORD] = {"_peek_word", "_poke_word", 2},
    [SHARK_INT] = {"_peek_int", "_poke_int", 2},
};

unsigned shark_size_of(const Entity *variable)
{
    unsigned size = accesses[variable->type].size;
    for (unsigned i = 0; i < variable->dimensions; i++)
        size *= variable->lengths[i];
    return size;
}

static void count_access(SharkReader *reader, const Entity *variable)
{
    reader->cycles += CYCLES_OF_BYTE * accesses[variable->type].size +
                      (variable->dimensions == 2 ? CYCLES_OF_ROW : 0);
}

static unsigned effects_of_indexes(const Place *place)
{
    return place->indexes[0].effects | place->indexes[1].effects;
}

/* The number that an element starts as; NULL if it has none, or if an index is not fixed. */
static const Ast *initial_element(const Place *place)
{
    const Ast *part = place->variable->table;
    for (unsigned i = 0; part && i < place->variable->dimensions; i++) {
        Value index = place->indexes[i];
        part = !index.ast && index.bits < part->list.count ? part->list.items[index.bits] : NULL;
    }
    return part;
}

Value shark_load(SharkReader *reader, const Place *place)
{
    const Entity *variable = place->variable;
    Value value = {.span = place->span};
    if (!variable || variable->type == SHARK_UNKNOWN)
        return value;
    if (reader->sees_initial_values && initial_element(place))
        return shark_constant(place->span, SHARK_BYTE, (unsigned)initial_element(place)->integer);
    count_access(reader, variable);
    value.type = variable->type;
    value.effects = effects_of_indexes(place) | (shark_has_address(variable) ? DOES_PEEK : 0);
    value.ast = shark_has_address(variable)
                    ? access(reader, place, accesses[value.type].peek, place->span)
                    : storage_of(reader, place);
    return value;
}

static Ast *store(SharkReader *reader, const Place *place, Ast *value, Span span)
{
    Entity *variable = place->variable;
    variable->is_assigned = true;
    count_access(reader, variable);
    if (!shark_has_address(variable))
        return compose(reader->unit, AST_ASSIGN, span, storage_of(reader, place), value);
    Ast *call = access(reader, place, accesses[variable->type].poke, span);
    compose_add(reader->unit, call, value);
    return call;
}

/* The value is computed before the indexes, which is not the order that they are written in. */
static bool order_matters(const Place *place, Value value)
{
    unsigned effects = effects_of_indexes(place);
    return value.ast && (place->indexes[0].ast || place->indexes[1].ast) &&
           ((effects & value.effects) || ((effects | value.effects) & DOES_CALL));
}

Ast *shark_store(SharkReader *reader, const Place *place, Value value, Span span)
{
    Ast *block = ast_new(reader->unit, AST_BLOCK, span);
    if (!place->variable)
        return block;
    const char *role = arena_format(&reader->unit->arena, "%s'%s'",
                                    place->variable->dimensions > 0 ? "an element of " : "",
                                    place->variable->name->text);
    value = shark_require(reader, value, place->variable->type, role);
    if (!order_matters(place, value))
        return store(reader, place, shark_value_node(reader, value), span);
    Ast *held = shark_local_name(reader, span, "_value");
    compose_add(reader->unit, block, shark_variable(reader, span, held->name, NULL, value.ast));
    compose_add(reader->unit, block, store(reader, place, held, span));
    return block;
}
