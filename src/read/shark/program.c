/* What a whole program does before its first module and after its last. */
#include "read/shark/reader.h"

/* Longer data is loaded in parts, since an array's length must fit in a 16-bit int. */
enum { LONGEST_LOAD = 0x4000 };

static void add_call(SharkReader *reader, Span span, const char *name)
{
    compose_add(reader->unit, reader->body, compose_call(reader->unit, span, name, NULL));
}

/* `owners` has the data at each address. */
static void claim_memory(SharkReader *reader, const Data **owners, const Data *data)
{
    const Entity *constant = data->constant;
    for (uint32_t at = constant->value.bits, end = at + data->bytes.count; at < end; at++) {
        if (owners[at]) {
            const Entity *other = owners[at]->constant;
            Diagnostic *error = diagnose(reader->unit, E_INVALID_ADDRESS, constant->span,
                                         "the data '%s' overlaps '%s' at $%04X",
                                         constant->name->text, other->name->text, at);
            diag_note(reader->unit, error, other->span, "'%s' takes $%04X to $%04X",
                      other->name->text, other->value.bits,
                      other->value.bits + owners[at]->bytes.count - 1);
            return;
        }
        owners[at] = data;
    }
}

static void load_part(SharkReader *reader, const Data *data, uint32_t first)
{
    Span span = data->constant->span;
    Ast *bytes = ast_new(reader->unit, AST_ARRAY, span);
    for (uint32_t i = first; i < data->bytes.count && i < first + LONGEST_LOAD; i++)
        compose_add(reader->unit, bytes, data->bytes.items[i]);
    Value address = data->constant->value;
    address.bits = (uint16_t)(address.bits + first);
    Ast *name = shark_local_name(
        reader, span, arena_format(&reader->unit->arena, "_%s bytes", data->constant->name->text));
    Ast *type =
        shark_array_type(reader, shark_type_node(reader, span, SHARK_BYTE), bytes->list.count);
    compose_add(reader->unit, reader->body, shark_variable(reader, span, name->name, type, bytes));
    Ast *start =
        compose(reader->unit, AST_INDEX, span, name, shark_number(reader, span, SHARK_BYTE, 0));
    compose_add(reader->unit, reader->body,
                compose_call(reader->unit, span, "tg_poke_bytes", shark_value_node(reader, address),
                             compose(reader->unit, AST_ADDRESS, span, start, NULL),
                             shark_number(reader, span, SHARK_WORD, bytes->list.count), NULL));
}

static void load_data(SharkReader *reader)
{
    Project *project = reader->project;
    FOR_EACH (Data, data, project->data) {
        if (!project->owners)
            project->owners = ARENA_ARRAY(&reader->unit->arena, const Data *, UINT16_MAX + 1);
        claim_memory(reader, project->owners, data);
        for (uint32_t first = 0; first < data->bytes.count; first += LONGEST_LOAD)
            load_part(reader, data, first);
    }
    project->data.count = 0;
}

void shark_start_program(SharkReader *reader, Span span)
{
    AstList rest = reader->body->list;
    reader->body->list = (AstList){0};
    if (reader->unit->settings.screen)
        add_call(reader, span, "tg_screen_open");
    else if (reader->unit->fixed_memory.count > 0)
        add_call(reader, span, "tg_c64_start");
    load_data(reader);
    FOR_EACH (Ast, statement, rest)
        compose_add(reader->unit, reader->body, statement);
}

static Ast *label_of(SharkReader *reader, const Entity *variable)
{
    return compose_string(reader->unit, variable->span,
                          arena_format(&reader->unit->arena, "%s = ", variable->name->text));
}

static Ast *print_variable(SharkReader *reader, Entity *variable)
{
    Span span = variable->span;
    if (variable->dimensions == 0)
        return compose_call(reader->unit, span, "println",
                            shark_load(reader, &(Place){.variable = variable, .span = span}).ast,
                            NULL);
    if (!shark_has_address(variable))
        return compose_call(reader->unit, span, "println",
                            shark_entity_name(reader, span, variable), NULL);
    Ast *call =
        compose_call(reader->unit, span, variable->dimensions == 1 ? "_list_bytes" : "_list_rows",
                     shark_value_node(reader, variable->address), NULL);
    for (unsigned i = 0; i < variable->dimensions; i++)
        compose_add(reader->unit, call,
                    shark_number(reader, span, SHARK_WORD, variable->lengths[i]));
    return call;
}

void shark_end_program(SharkReader *reader, Span span)
{
    if (reader->unit->settings.screen)
        add_call(reader, span, "tg_screen_close");
    if (!reader->unit->settings.show_vars)
        return;
    reader->body->flags |= AST_SHOWS_VARS;
    FOR_EACH (Entity, entity, reader->module->scope.entities) {
        if (entity->kind != ENTITY_VARIABLE)
            continue;
        compose_add(reader->unit, reader->body,
                    compose_call(reader->unit, span, "print", label_of(reader, entity), NULL));
        compose_add(reader->unit, reader->body, print_variable(reader, entity));
    }
}
