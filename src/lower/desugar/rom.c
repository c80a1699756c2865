/* Gives each constant whose value is known a place in read-only memory, so that no code fills it.
   An array there has a fixed length, and is lent as a slice where an array is wanted.
     before:  const primes = [2, 3, 5]; primes[i] + sum(primes)
     after:   primes[i] + sum(primes[0..3]) */
#include "analysis/constants.h"
#include "lower/desugar/rules.h"

#include <math.h>

/* Constants that each name the one before twice would double without end. The second is for all
   the copies of one constant in another. */
enum { MOST_PARTS = 1 << 22, MOST_COPIED_PARTS = 1 << 20 };

typedef struct {
    Program *program;
    uint32_t parts, copied_parts;
    uint32_t open_constants; /* that are being copied */
    Table data;              /* the types that are known to be all data */
} Search;

/* Whether C can write values of the type as constants, given that it can their parts. */
static bool is_data(Types *types, Type *type)
{
    switch (type->kind) {
    case TYPE_CLASS:
    case TYPE_TUPLE:
        return !type->is_resource && (type->fields.count > 0 || type->owner);
    case TYPE_FIXED:
        return type->length > 0;
    case TYPE_OPTIONAL:
    case TYPE_ENUM:
        return !type_contains_itself(types, type);
    default:
        return type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL || type->kind == TYPE_STRING ||
               type->kind == TYPE_ARRAY;
    }
}

/* An initialiser spells out even the parts that are zero, or that belong to another case. */
static bool is_all_data(Search *search, Type *type)
{
    if (table_find(&search->data, &type->id, sizeof type->id))
        return true;
    if (!is_data(&search->program->types, type))
        return false;
    if (type->kind == TYPE_OPTIONAL || type->kind == TYPE_FIXED)
        return is_all_data(search, type->element);
    for (uint32_t i = 0; type->kind != TYPE_ARRAY && i < type_part_count(type); i++)
        if (!is_all_data(search, type_part(type, i)))
            return false;
    table_add(&search->data, search->program->arena, &type->id, sizeof type->id, type);
    return true;
}

static Node *part_of(Program *program, const Node *selection)
{
    const Node *whole = OPERAND(selection, 0);
    bool is_listed = whole->kind == NODE_MAKE || whole->kind == NODE_ARRAY;
    if (selection->kind == NODE_LENGTH && (is_listed || whole->kind == NODE_TEXT))
        return node_integer(program, selection->type,
                            is_listed ? whole->operands.count : whole->index, selection->span);
    if (!is_listed)
        return NULL;
    if (selection->kind == NODE_FIELD)
        return node_made_field(whole, selection->index);
    uint64_t position = OPERAND(selection, 1)->number.bits;
    return position < whole->operands.count ? OPERAND(whole, position) : NULL;
}

/* A tree of literals and constructors with the node's value; or NULL. */
static Node *known_value(Search *search, Node *node)
{
    Program *program = search->program;
    if (++search->parts > MOST_PARTS)
        return NULL;
    if (search->open_constants > 0 && node->operands.count > 0 &&
        ++search->copied_parts > MOST_COPIED_PARTS)
        return NULL;
    if (node->kind == NODE_VARIABLE) {
        search->open_constants++;
        Node *value = node->variable->rom ? known_value(search, node->variable->rom) : NULL;
        search->open_constants--;
        return value;
    }
    if (node->kind == NODE_NUMBER)
        return !type_is_real(node->type) || isfinite(node->number.real) ? node : NULL;
    if (node_is_constant(node))
        return node;
    bool selects =
        node->kind == NODE_FIELD || node->kind == NODE_INDEX || node->kind == NODE_LENGTH;
    bool computes = node->kind == NODE_OPERATOR || node->kind == NODE_CONVERT;
    if (!selects && !computes && !node_is_constructor(node))
        return NULL;
    Node *copy = node_new(program, node->kind, node->type, node->span);
    *copy = *node;
    copy->operands = (NodeList){0};
    FOR_EACH (Node, operand, node->operands) {
        Node *part = known_value(search, operand);
        if (!part)
            return NULL;
        node_add(program, copy, part);
    }
    if (!computes)
        return selects ? part_of(program, copy) : copy;
    copy = constant_fold(program, copy);
    return copy->kind == NODE_NUMBER ? known_value(search, copy) : NULL;
}

/* A case needs a designator unless it is the first that holds values, and cc65 has none. Nor has
   it 64-bit integers. */
static bool can_name_case(const Settings *settings, const Node *wrap)
{
    bool is_first = true;
    for (uint32_t i = 0; i < wrap->index; i++)
        is_first &= wrap->type->cases.items[i]->payload->fields.count == 0;
    return is_first || OPERAND(wrap, 0)->type->fields.count == 0 || settings->int_bits == 64 ||
           target_judge(settings->target, "defined(__CC65__)") == TRUTH_FALSE;
}

static bool is_written_in_c(Search *search, const Node *value)
{
    Types *types = &search->program->types;
    if (value->kind == NODE_WRAP && !can_name_case(&types->unit->settings, value))
        return false;
    if (value->kind == NODE_ARRAY || value->kind == NODE_MAKE ? !is_data(types, value->type)
                                                              : !is_all_data(search, value->type))
        return false;
    FOR_EACH (Node, part, value->operands)
        if (!is_written_in_c(search, part))
            return false;
    return true;
}

/* A function's own constant gains only if it would be built each time. */
static void find_declarations(Program *program, Node *node, NodeList *declarations)
{
    FOR_EACH (Node, operand, node->operands)
        find_declarations(program, operand, declarations);
    if (node->kind == NODE_ADDRESS && node_base(OPERAND(node, 0))->kind == NODE_VARIABLE)
        node_base(OPERAND(node, 0))->variable->is_declared_constant = false;
    if (node->kind != NODE_LET || !node->variable->is_declared_constant)
        return;
    const Node *value = OPERAND(node, 0);
    if (node->variable->is_top_level || value->kind == NODE_MAKE || value->kind == NODE_ARRAY)
        LIST_PUSH(program->arena, *declarations, node);
}

void rom_find_declarations(Program *program, const Function *function, NodeList *declarations)
{
    if (!function->is_library || function->is_standard)
        find_declarations(program, function->body, declarations);
}

static bool put_in_rom(Search *search, Node *declaration)
{
    if (declaration->kind != NODE_LET || !declaration->variable->is_declared_constant)
        return false;
    Variable *variable = declaration->variable;
    search->parts = 0;
    Node *value = known_value(search, OPERAND(declaration, 0));
    if (!value || !is_written_in_c(search, value))
        return false;
    variable->rom = value;
    variable->is_top_level = variable->is_global = true;
    if (value->kind == NODE_ARRAY && value->operands.count > 0)
        variable->type =
            type_fixed(&search->program->types, value->type->element, value->operands.count);
    *declaration = *node_unit(search->program, declaration->span);
    return true;
}

static Node *whole_slice(Program *program, Node *fixed, Type *array)
{
    Type *integer = program->types.integer;
    Node *operands[] = {fixed, node_integer(program, integer, 0, fixed->span),
                        node_integer(program, integer, fixed->type->length, fixed->span)};
    return node_of(program, NODE_SLICE, array, fixed->span, operands, 3);
}

static void mend_uses(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands) {
        mend_uses(program, operand);
        if (operand->kind != NODE_VARIABLE || !operand->variable->rom)
            continue;
        Node *use = node_variable(program, operand->variable, operand->span);
        bool selects = operand_at == 0 && (node_is_part(node) || node->kind == NODE_SLICE);
        if (operand->variable->rom->kind == NODE_NUMBER)
            use = node_at(node_clone(program, operand->variable->rom), operand->span);
        else if (use->type != operand->type && !selects)
            use = whole_slice(program, use, operand->type);
        OPERAND(node, operand_at) = use;
    }
}

void desugar_rom(Program *program, const NodeList *declarations)
{
    Search search = {.program = program};
    bool has_any = false;
    for (bool has_more = true; has_more; has_any |= has_more) {
        has_more = false;
        FOR_EACH (Node, declaration, *declarations)
            has_more |= put_in_rom(&search, declaration);
    }
    if (has_any && target_judge(program->unit->settings.target, "defined(__AVR__)") == TRUTH_TRUE)
        bind_constants(program);
    FOR_EACH (Function, function, program->checked)
        if (has_any)
            mend_uses(program, function->body);
}
