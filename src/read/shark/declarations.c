/* The `val`, `dat` and `var` sections. */
#include "read/shark/reader.h"

enum { LONGEST_DIMENSION = 256, FIRST_DATA_ADDRESS = 0x0811, LAST_DATA_ADDRESS = 0xA000 };

static const char *const section_names[] = {[KIND_USE] = "use",
                                            [KIND_OWN] = "own",
                                            [KIND_VAL] = "val",
                                            [KIND_DAT] = "dat",
                                            [KIND_VAR] = "var"};

void shark_check_sections(SharkReader *reader, const Syntax *parent)
{
    const Syntax *latest = NULL;
    SYNTAX_EACH (section, parent, FIELD_SECTION) {
        if (!latest || section->kind > latest->kind) {
            latest = section;
            continue;
        }
        Span keyword = syntax_field(section, FIELD_KEYWORD)->span;
        const char *name = section_names[section->kind];
        if (section->kind == latest->kind)
            diag_hint(reader->unit,
                      diagnose(reader->unit, E_DUPLICATE_DEFINITION, keyword,
                               "there can be only one '%s' section", name),
                      "one '%s' takes any number of %s", name,
                      section->kind < KIND_VAL ? "names, with commas between" : "declarations");
        else
            diag_hint(reader->unit,
                      diagnose(reader->unit, E_MISPLACED, keyword,
                               "the '%s' section must come before '%s'", name,
                               section_names[latest->kind]),
                      "the order is use, own, val, dat, var, fun, init");
    }
}

static Value read_fixed(SharkReader *reader, const Syntax *node, const char *role)
{
    Value value = shark_read_expression(reader, node);
    if (!value.ast || value.type == SHARK_UNKNOWN)
        return value;
    Diagnostic *error =
        diagnose(reader->unit, E_NOT_CONSTANT, node->span, "%s must be a fixed value", role);
    diag_hint(reader->unit, error, "%s",
              reader->sees_initial_values
                  ? "it can use numbers, constants, and variables that have an initial value"
                  : "it can use only numbers and constants");
    return (Value){.span = node->span};
}

static Value read_initial(SharkReader *reader, const Syntax *node)
{
    reader->sees_initial_values = true;
    Value value = read_fixed(reader, node, "an initial value");
    reader->sees_initial_values = false;
    return value;
}

/* A negative number makes an int of what is declared without a type. */
static Value with_declared_type(SharkReader *reader, Value value, const Syntax *declaration)
{
    SharkType type = shark_read_type(reader, syntax_field(declaration, FIELD_TYPE));
    const Name *name =
        syntax_name(reader->unit, reader->tree, syntax_field(declaration, FIELD_NAME));
    if (type == SHARK_UNKNOWN)
        return shark_with_type(value, value.lowest < 0 ? SHARK_INT : value.type);
    return shark_require(reader, value, type,
                         arena_format(&reader->unit->arena, "'%s'", name->text));
}

static Value read_address(SharkReader *reader, const Syntax *node)
{
    return shark_require(reader, read_fixed(reader, node, "an address"), SHARK_WORD, "an address");
}

static void reserve(SharkReader *reader, Value address, unsigned size)
{
    LIST_PUSH(&reader->unit->arena, reader->unit->fixed_memory,
              ((AddressRange){address.bits, address.bits + size}));
}

/* Reports the part unless it is NULL, and says whether it did. */
static bool refuse_part(SharkReader *reader, const Syntax *part, const char *message,
                        const char *hint)
{
    if (part)
        diag_hint(reader->unit,
                  diagnose(reader->unit, E_INVALID_DECLARATION, part->span, "%s", message), "%s",
                  hint);
    return part != NULL;
}

/* This reader folds every use of a constant. The tree declares it only for other languages. */
static Entity *define_constant(SharkReader *reader, const Syntax *name, Value value)
{
    Entity *constant = shark_declare(reader, ENTITY_CONSTANT, name);
    constant->value = value;
    constant->type = value.type;
    if (!reader->function && !constant->is_own) {
        Ast *ast = shark_variable(reader, name->span, constant->core_name, NULL,
                                  shark_value_node(reader, value));
        ast->flags = AST_CONST;
        compose_add(reader->unit, reader->body, ast);
    }
    return constant;
}

static Value constant_value(SharkReader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME), *value = syntax_field(node, FIELD_VALUE);
    const Syntax *table = value && value->kind == KIND_TABLE ? value : NULL;
    if (refuse_part(reader, syntax_next(name), "constants are declared one at a time",
                    "give each its own ':=' and value") ||
        refuse_part(reader, syntax_field(node, FIELD_ADDRESS), "a constant has no address",
                    "declare it in the 'var' or 'dat' section") ||
        refuse_part(reader, table ? table : syntax_field(node, FIELD_INDEX),
                    "a constant cannot be an array", "declare it in the 'var' or 'dat' section"))
        return (Value){0};
    if (!value) {
        refuse_part(reader, name, "a constant needs a value",
                    "write ':=' and the value, or declare it in the 'var' section");
        return (Value){0};
    }
    Value given = read_fixed(reader, value, "a constant");
    Value typed = with_declared_type(reader, given, node);
    if (syntax_field(node, FIELD_TYPE) || !given.is_untyped)
        return typed;
    /* Before the language had ints, `-1` was a negated byte, so such a constant serves as both. */
    if (given.lowest < 0) {
        given.type = SHARK_INT;
        return given;
    }
    typed.untyped_constant = syntax_name(reader->unit, reader->tree, name);
    return typed;
}

/* name (":" type)? ":=" expression */
static void read_constant(SharkReader *reader, const Syntax *node)
{
    Value value = constant_value(reader, node);
    SYNTAX_EACH (name, node, FIELD_NAME)
        define_constant(reader, name, value);
}

/* row = expression,+ */
static Ast *read_row(SharkReader *reader, const Syntax *table, const Syntax *row, const char *role)
{
    Ast *bytes = ast_new(reader->unit, AST_ARRAY, table->span);
    SYNTAX_EACH (item, row, FIELD_NONE) {
        Value value = shark_require(reader, read_initial(reader, item), SHARK_BYTE, role);
        compose_add(reader->unit, bytes, shark_value_node(reader, value));
    }
    return bytes;
}

static bool is_well_formed_data(SharkReader *reader, const Syntax *node)
{
    static const char form[] = "write 'name at address := {1, 2, 3}'";
    const Syntax *name = syntax_field(node, FIELD_NAME), *value = syntax_field(node, FIELD_VALUE);
    bool has_table = value && value->kind == KIND_TABLE;
    return !(
        refuse_part(reader, syntax_next(name), "data elements are declared one at a time", form) ||
        refuse_part(reader, syntax_field(node, FIELD_TYPE), "data has no type", form) ||
        refuse_part(reader, syntax_field(node, FIELD_ADDRESS) ? NULL : name,
                    "data needs an address", form) ||
        refuse_part(reader, has_table ? NULL : name, "data needs its bytes between braces", form) ||
        refuse_part(reader, has_table ? value->first->next : NULL, "data has only one row",
                    "write ',' for each ';'; an array 'at' the data can see it as rows"));
}

static bool is_in_data_range(SharkReader *reader, Value address, uint32_t size)
{
    if (address.type == SHARK_UNKNOWN)
        return false;
    uint32_t last = address.bits + size - 1;
    if (address.bits >= FIRST_DATA_ADDRESS && last <= LAST_DATA_ADDRESS)
        return true;
    diagnose(reader->unit, E_INVALID_ADDRESS, address.span,
             "data must lie within $%04X to $%04X, but this takes $%04X to $%04X",
             FIRST_DATA_ADDRESS, LAST_DATA_ADDRESS, address.bits, last);
    return false;
}

/* name "at" expression ":=" "{" row "}" */
static void read_data(SharkReader *reader, const Syntax *node)
{
    if (!is_well_formed_data(reader, node)) {
        SYNTAX_EACH (name, node, FIELD_NAME)
            define_constant(reader, name, (Value){0});
        return;
    }
    Value address = read_address(reader, syntax_field(node, FIELD_ADDRESS));
    Data *data = ARENA_NEW(&reader->unit->arena, Data);
    const Syntax *table = syntax_field(node, FIELD_VALUE);
    data->bytes = read_row(reader, table, table->first, "data")->list;
    data->constant = define_constant(reader, syntax_field(node, FIELD_NAME), address);
    data->constant->is_data = true;
    if (!is_in_data_range(reader, address, data->bytes.count))
        return;
    LIST_PUSH(&reader->unit->arena, reader->project->data, data);
    reserve(reader, address, data->bytes.count);
}

/* Gives 0 after an error. */
static unsigned require_length(SharkReader *reader, Span span, int32_t length)
{
    if (length >= 1 && length <= LONGEST_DIMENSION)
        return (unsigned)length;
    diagnose(reader->unit, E_INVALID_LENGTH, span,
             "an array's length must be from 1 to %d, but this is %d", LONGEST_DIMENSION, length);
    return 0;
}

static unsigned read_length(SharkReader *reader, const Syntax *node)
{
    Value length = read_fixed(reader, node, "an array's length");
    SharkType type = length.lowest < 0                                   ? SHARK_INT
                     : length.is_untyped || length.type == SHARK_BOOLEAN ? SHARK_WORD
                                                                         : length.type;
    length = shark_require(reader, length, type, "an array's length");
    if (length.type == SHARK_UNKNOWN)
        return 0;
    return require_length(reader, node->span,
                          type == SHARK_INT ? (int16_t)length.bits : length.bits);
}

/* Gives false after an error. */
static bool read_lengths(SharkReader *reader, const Syntax *node, Entity *form)
{
    bool is_sound = true;
    SYNTAX_EACH (length, node, FIELD_INDEX) {
        if (form->dimensions == 2)
            return !refuse_part(reader, length, "an array has at most two dimensions",
                                "they are its rows and its columns");
        form->lengths[form->dimensions] = read_length(reader, length);
        is_sound &= form->lengths[form->dimensions++] > 0;
    }
    if (form->dimensions == 0 || form->type == SHARK_BYTE)
        return is_sound;
    return !refuse_part(reader, syntax_field(node, FIELD_TYPE), "an array can hold only bytes",
                        "keep the low and the high bytes of wider numbers in two arrays");
}

static const char *describe_shape(SharkReader *reader, const Entity *array)
{
    Arena *arena = &reader->unit->arena;
    if (array->dimensions == 0)
        return shark_a_type(array->type);
    return array->dimensions == 1
               ? arena_format(arena, "byte[%u]", array->lengths[0])
               : arena_format(arena, "byte[%u, %u]", array->lengths[0], array->lengths[1]);
}

/* table = "{" row (";" row)* "}". Gives its rows, and sets their shape. */
static Ast *read_rows(SharkReader *reader, const Syntax *table, Entity *shape)
{
    Ast *rows = ast_new(reader->unit, AST_ARRAY, table->span);
    uint32_t columns = syntax_count(table->first, FIELD_NONE);
    SYNTAX_EACH (row, table, FIELD_NONE) {
        Ast *bytes = read_row(reader, table, row, "an array's element");
        compose_add(reader->unit, rows, bytes);
        if (bytes->list.count != columns)
            diagnose(reader->unit, E_LENGTH_MISMATCH, row->span,
                     "this row has %u value%s, but the first has %u", bytes->list.count,
                     bytes->list.count == 1 ? "" : "s", columns);
    }
    if (shape->dimensions < 2 && rows->list.count == 1) {
        *shape = (Entity){.dimensions = 1, .lengths = {columns}};
        return rows->list.items[0];
    }
    *shape = (Entity){.dimensions = 2, .lengths = {rows->list.count, columns}};
    return rows;
}

/* Gives NULL after an error. */
static Ast *read_table(SharkReader *reader, const Syntax *table, Entity *form)
{
    Entity found = {.dimensions = form->dimensions};
    Ast *values = read_rows(reader, table, &found);
    if (form->type != SHARK_UNKNOWN &&
        (form->lengths[0] != found.lengths[0] || form->lengths[1] != found.lengths[1])) {
        diagnose(reader->unit, E_LENGTH_MISMATCH, table->span,
                 "these values make %s, but the variable is %s", describe_shape(reader, &found),
                 describe_shape(reader, form));
        return NULL;
    }
    form->type = SHARK_BYTE;
    form->dimensions = found.dimensions;
    for (unsigned i = 0; i < found.dimensions; i++) {
        form->lengths[i] = require_length(reader, table->span, (int32_t)found.lengths[i]);
        if (form->lengths[i] == 0)
            return NULL;
    }
    return values;
}

/* Fills in what the variables of one declaration have in common. Gives false after an error. */
static bool read_form(SharkReader *reader, const Syntax *node, Entity *form)
{
    const Syntax *address = syntax_field(node, FIELD_ADDRESS);
    const Syntax *value = syntax_field(node, FIELD_VALUE);
    form->type = shark_read_type(reader, syntax_field(node, FIELD_TYPE));
    if (!read_lengths(reader, node, form))
        return false;
    if (address)
        form->address = read_address(reader, address);
    if (!value)
        return !refuse_part(reader, form->type ? NULL : syntax_field(node, FIELD_NAME),
                            "a variable needs a type or an initial value",
                            "write the type before the address, as in ': byte at $0400'");
    if (value->kind == KIND_TABLE) {
        form->table = read_table(reader, value, form);
        return form->table &&
               !refuse_part(reader, address ? value : NULL,
                            "an array with an address cannot have initial values",
                            "put the bytes there in the 'dat' section, or copy another "
                            "array to this one");
    }
    if (form->dimensions > 0)
        return !refuse_part(reader, value, "an array's initial values stand between braces",
                            "write them as in '{1, 2, 3}'");
    form->value = with_declared_type(reader, read_initial(reader, value), node);
    form->type = form->type ? form->type : form->value.type;
    return true;
}

void shark_define_variable(SharkReader *reader, Entity *variable)
{
    Span span = variable->span;
    bool has_value = variable->value.type != SHARK_UNKNOWN;
    if (shark_has_address(variable)) {
        reserve(reader, variable->address, shark_size_of(variable));
        if (has_value)
            compose_add(reader->unit, reader->body,
                        shark_store(reader, &(Place){.variable = variable, .span = span},
                                    variable->value, span));
        return;
    }
    Ast *type = shark_type_node(reader, span, variable->type);
    for (unsigned i = variable->dimensions; i-- > 0;)
        type = shark_array_type(reader, type, variable->lengths[i]);
    Ast *value = has_value ? shark_value_node(reader, variable->value) : variable->table;
    compose_add(reader->unit, reader->body,
                shark_variable(reader, span, variable->core_name, type, value));
}

/* name,+ (":" type ("[" expression,+ "]")?)? ("at" expression)? (":=" (expression | table))? */
static void read_variables(SharkReader *reader, const Syntax *node)
{
    Entity form = {0};
    if (!read_form(reader, node, &form))
        form = (Entity){0};
    SYNTAX_EACH (name, node, FIELD_NAME) {
        Entity *variable = shark_declare(reader, ENTITY_VARIABLE, name);
        variable->type = form.type;
        variable->value = form.value;
        variable->table = form.table;
        variable->address = form.address;
        variable->dimensions = form.dimensions;
        variable->lengths[0] = form.lengths[0];
        variable->lengths[1] = form.lengths[1];
        shark_define_variable(reader, variable);
    }
}

void shark_read_declarations(SharkReader *reader, const Syntax *section)
{
    reader->is_declaring = true;
    SYNTAX_EACH (declaration, section, FIELD_DECLARATION) {
        if (section->kind == KIND_VAL)
            read_constant(reader, declaration);
        else if (section->kind == KIND_DAT)
            read_data(reader, declaration);
        else
            read_variables(reader, declaration);
    }
    reader->is_declaring = false;
}
