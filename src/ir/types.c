#include "ir/types.h"

#include "base/buffer.h"

enum { LONGEST_NAME = 160, MOST_SCANNED_MEMBERS = 16 };

Type *type_new(Types *types, TypeKind kind)
{
    Type *type = ARENA_NEW(&types->unit->arena, Type);
    type->kind = kind;
    type->extent = 1;
    type->id = types->all.count;
    LIST_PUSH(&types->unit->arena, types->all, type);
    if (type_is_open(type))
        type_add_case(types, type, unit_name(types->unit, "none"), types->nothing);
    return type;
}

void type_count_in(Type *whole, const Type *part)
{
    whole->extent =
        part->extent < UINT32_MAX - whole->extent ? whole->extent + part->extent : UINT32_MAX;
    if (whole->depth <= part->depth)
        whole->depth = part->depth + 1;
}

int32_t type_member_named(const Type *type, const Name *name)
{
    for (uint32_t i = 0; i < MOST_SCANNED_MEMBERS && i < type->fields.count; i++)
        if (type->fields.items[i]->name == name)
            return (int32_t)i;
    for (uint32_t i = 0; i < MOST_SCANNED_MEMBERS && i < type->cases.count; i++)
        if (type->cases.items[i]->name == name)
            return (int32_t)i;
    const int32_t *position = table_find(&type->positions, (const void *)&name, sizeof(Name *));
    return position ? *position : -1;
}

static void note_position(Types *types, Type *type, const Name *name, uint32_t position)
{
    if (position < MOST_SCANNED_MEMBERS || !name || type_member_named(type, name) >= 0)
        return;
    int32_t *kept = ARENA_NEW(&types->unit->arena, int32_t);
    *kept = (int32_t)position;
    table_add(&type->positions, &types->unit->arena, (const void *)&name, sizeof(Name *), kept);
}

Field *type_add_field(Types *types, Type *type, const Name *name, Type *field_type)
{
    Field *field = ARENA_NEW(&types->unit->arena, Field);
    field->name = name;
    field->type = field_type;
    note_position(types, type, name, type->fields.count);
    LIST_PUSH(&types->unit->arena, type->fields, field);
    return field;
}

Case *type_add_case(Types *types, Type *type, const Name *name, Type *payload)
{
    Case *added = ARENA_NEW(&types->unit->arena, Case);
    added->name = name;
    added->payload = payload;
    note_position(types, type, name, type->cases.count);
    LIST_PUSH(&types->unit->arena, type->cases, added);
    return added;
}

void types_init(Types *types, Unit *unit)
{
    *types = (Types){.unit = unit};
    types->error = type_new(types, TYPE_ERROR);
    types->never = type_new(types, TYPE_NEVER);
    types->unknown = type_new(types, TYPE_UNKNOWN);
    types->undecided = type_new(types, TYPE_UNDECIDED);
    types->bare_case = type_new(types, TYPE_BARE_CASE);
    types->boolean = type_new(types, TYPE_BOOL);
    types->string = type_new(types, TYPE_STRING);
    types->nothing = type_tuple(types, NULL, 0);
    for (NumberType number = NUMBER_I8; number < NUMBER_COUNT; number++) {
        types->numbers[number] = type_new(types, TYPE_NUMBER);
        types->numbers[number]->number = number;
        if (number_is_signed(number) && !number_is_real(number) &&
            number_bits(number) == unit->settings.int_bits)
            types->integer = types->numbers[number];
    }
}

/* Finds or makes the type with these parts. `*is_new` tells the caller to fill it in. */
static Type *intern(Types *types, TypeKind kind, uint64_t extra, Type *const *parts, uint32_t count,
                    bool *is_new)
{
    uint64_t small[8];
    size_t length = count + 2;
    uint64_t *key =
        length <= COUNT_OF(small) ? small : ARENA_ARRAY(&types->unit->arena, uint64_t, length);
    key[0] = kind;
    key[1] = extra;
    *is_new = false;
    for (uint32_t i = 0; i < count; i++) {
        if (parts[i]->kind == TYPE_ERROR)
            return types->error;
        key[i + 2] = parts[i]->id;
    }
    Type *type = table_find(&types->interned, key, length * sizeof *key);
    if (!type) {
        type = type_new(types, kind);
        table_add(&types->interned, &types->unit->arena, key, length * sizeof *key, type);
        for (uint32_t i = 0; i < count; i++)
            type_count_in(type, parts[i]);
        *is_new = true;
    }
    return type;
}

static Type *around(Types *types, TypeKind kind, Type *element, uint64_t length)
{
    bool is_new;
    Type *type = intern(types, kind, length, &element, 1, &is_new);
    if (is_new) {
        type->element = element;
        type->length = length;
    }
    return type;
}

Type *type_array(Types *types, Type *element)
{
    return around(types, TYPE_ARRAY, element, 0);
}

Type *type_fixed(Types *types, Type *element, uint64_t length)
{
    return around(types, TYPE_FIXED, element, length);
}

Type *type_pointer(Types *types, Type *element)
{
    Type *type = around(types, TYPE_POINTER, element, 0);
    /* Lowering makes pointers after the other types are laid out. */
    type->is_empty = element->is_empty;
    return type;
}

Type *type_optional(Types *types, Type *element)
{
    Type *type = around(types, TYPE_OPTIONAL, element, 0);
    if (type->kind == TYPE_OPTIONAL && type->cases.count == 0) {
        type_add_case(types, type, unit_name(types->unit, "null"), types->nothing);
        type_add_case(types, type, unit_name(types->unit, "value"), element);
    }
    return type;
}

Type *type_generator(Types *types, Type *element)
{
    return around(types, TYPE_GENERATOR, element, 0);
}

/* The library's maps.tg works on these fields. */
static Type *keyed(Types *types, TypeKind kind, Type *key, Type *value)
{
    bool is_new;
    Type *type = intern(types, kind, 0, (Type *[]){key, value}, 2, &is_new);
    if (!is_new)
        return type;
    Unit *unit = types->unit;
    bool is_wide = key->kind == TYPE_STRING && unit->settings.int_bits == 64;
    Type *hash = types->numbers[is_wide ? NUMBER_U64 : NUMBER_U32];
    Type *entry = type_tuple(types, (Type *[]){hash, key, value}, 3);
    type->key = key;
    type->element = value;
    type_add_field(types, type, unit_name(unit, "entries"), type_array(types, entry));
    type_add_field(types, type, unit_name(unit, "slots"),
                   type_array(types, types->numbers[NUMBER_U32]));
    type_add_field(types, type, unit_name(unit, "count"), types->integer);
    return type;
}

Type *type_map(Types *types, Type *key, Type *value)
{
    return keyed(types, TYPE_MAP, key, value);
}

Type *type_set(Types *types, Type *key)
{
    return keyed(types, TYPE_SET, key, types->nothing);
}

Type *type_tuple(Types *types, Type *const *items, uint32_t count)
{
    bool is_new;
    Type *type = intern(types, TYPE_TUPLE, 0, items, count, &is_new);
    for (uint32_t i = 0; is_new && i < count; i++)
        type_add_field(types, type, NULL, items[i]);
    return type;
}

Type *type_function(Types *types, Type *const *parameters, uint32_t count, Type *result)
{
    if (result->kind == TYPE_ERROR)
        return result;
    bool is_new;
    Type *type = intern(types, TYPE_FUNCTION, result->id, parameters, count, &is_new);
    if (is_new) {
        type->element = result;
        type_count_in(type, result);
        for (uint32_t i = 0; i < count; i++)
            LIST_PUSH(&types->unit->arena, type->parameters, parameters[i]);
    }
    return type;
}

bool type_is_integer(const Type *type)
{
    return type->kind == TYPE_NUMBER && !number_is_real(type->number);
}

bool type_is_real(const Type *type)
{
    return type->kind == TYPE_NUMBER && number_is_real(type->number);
}

bool type_is_keyed(const Type *type)
{
    return type->kind == TYPE_MAP || type->kind == TYPE_SET;
}

bool type_is_sequence(const Type *type)
{
    return type->kind == TYPE_ARRAY || type->kind == TYPE_FIXED;
}

bool type_is_function(const Type *type)
{
    return type->kind == TYPE_FUNCTION || type->kind == TYPE_CALLABLE;
}

bool type_is_composite(const Type *type)
{
    return type->kind == TYPE_TUPLE || type->kind == TYPE_CLASS || type->kind == TYPE_ENUM ||
           type->kind == TYPE_INTERFACE;
}

bool type_is_open(const Type *type)
{
    return type->kind == TYPE_FUNCTION || type->kind == TYPE_INTERFACE ||
           type->kind == TYPE_GENERATOR;
}

bool type_is_generator(const Type *type)
{
    return type->kind == TYPE_GENERATOR || type->kind == TYPE_FRAME;
}

bool type_is_bottom(const Type *type)
{
    return type->kind == TYPE_ERROR || type->kind == TYPE_NEVER || type->kind == TYPE_UNDECIDED;
}

bool type_widens(const Type *from, const Type *to)
{
    if (from->kind != TYPE_NUMBER || to->kind != TYPE_NUMBER)
        return false;
    if (from == to)
        return true;
    if (type_is_real(from))
        return to->number == NUMBER_DOUBLE;
    if (type_is_real(to))
        return number_bits(from->number) < number_bits(to->number);
    return number_bits(from->number) < number_bits(to->number) &&
           (number_is_signed(to->number) || !number_is_signed(from->number));
}

uint32_t type_part_count(const Type *type)
{
    return type_is_sequence(type) ? 1 : type->fields.count + type->cases.count;
}

Type *type_part(const Type *type, uint32_t index)
{
    if (type_is_sequence(type))
        return type->element;
    return type->cases.count > 0 ? type->cases.items[index]->payload
                                 : type->fields.items[index]->type;
}

static Type *search_unmarked(Types *types, Type *type, TypeTest *test, const void *context)
{
    if (type->mark == types->mark)
        return NULL;
    type->mark = types->mark;
    if (test(type, context))
        return type;
    for (uint32_t i = 0; i < type_part_count(type); i++) {
        Type *found = search_unmarked(types, type_part(type, i), test, context);
        if (found)
            return found;
    }
    return NULL;
}

Type *type_search(Types *types, Type *type, TypeTest *test, const void *context)
{
    types->mark++;
    return search_unmarked(types, type, test, context);
}

static bool has_kind(const Type *type, const void *kind)
{
    return type->kind == *(const TypeKind *)kind;
}

Type *type_find_kind(Types *types, Type *type, TypeKind kind)
{
    return type_search(types, type, has_kind, &kind);
}

static bool is_same(const Type *type, const void *other)
{
    return type == other;
}

bool type_contains(Types *types, Type *type, const Type *part)
{
    return type_search(types, type, is_same, part) != NULL;
}

static bool is_declared(const Type *type, const void *unused)
{
    (void)unused;
    return type->definition != NULL;
}

bool type_holds_declared(Types *types, Type *type)
{
    return type->kind != TYPE_NUMBER && type_search(types, type, is_declared, NULL);
}

bool type_contains_itself(Types *types, Type *type)
{
    types->mark++;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        if (search_unmarked(types, type_part(type, i), is_same, type))
            return true;
    return false;
}

/* Searches the parts of a type's zero value. */
static Type *search_zero(Types *types, Type *type, TypeTest *test, const void *context)
{
    if (type->mark == types->mark)
        return NULL;
    type->mark = types->mark;
    if (test(type, context))
        return type;
    if (type->kind == TYPE_FIXED)
        return type->length > 0 ? search_zero(types, type->element, test, context) : NULL;
    if (type->cases.count > 0)
        return search_zero(types, type_part(type, type->zero_case), test, context);
    Type *found = NULL;
    for (uint32_t i = 0; i < type->fields.count && !found; i++)
        found = search_zero(types, type_part(type, i), test, context);
    return found;
}

bool type_embeds(Types *types, Type *type, const Type *part)
{
    types->mark++;
    return search_zero(types, type, is_same, part) != NULL;
}

static bool is_resource(const Type *type, const void *unused)
{
    (void)unused;
    return type->is_resource;
}

const Type *type_without_zero(Types *types, Type *type)
{
    types->mark++;
    return search_zero(types, type, is_resource, NULL);
}

Type *type_resource_in(Types *types, Type *type)
{
    Type *resource = type_search(types, type, is_resource, NULL);
    return resource ? resource : type;
}

static void write_name(const Types *types, Buffer *out, const Type *type);

static void write_number(const Types *types, Buffer *out, const Type *type)
{
    if (type_is_real(type)) {
        buffer_put(out, type->number == NUMBER_FLOAT ? "float" : "double");
        return;
    }
    buffer_put(out, number_is_signed(type->number) ? "int" : "uint");
    if (number_bits(type->number) != number_bits(types->integer->number))
        buffer_format(out, "%u", number_bits(type->number));
}

static void write_with_suffix(const Types *types, Buffer *out, const Type *element,
                              const char *suffix)
{
    bool wrap = element->kind == TYPE_FUNCTION;
    buffer_put(out, wrap ? "(" : "");
    write_name(types, out, element);
    buffer_format(out, "%s%s", wrap ? ")" : "", suffix);
}

static void write_list(const Types *types, Buffer *out, const Type *type, const char *brackets)
{
    bool is_tuple = type->kind == TYPE_TUPLE;
    uint32_t count = is_tuple ? type->fields.count : type->parameters.count;
    buffer_put_char(out, brackets[0]);
    for (uint32_t i = 0; i < count && out->length <= LONGEST_NAME; i++) {
        buffer_put(out, i > 0 ? ", " : "");
        const Type *part = is_tuple ? type->fields.items[i]->type : type->parameters.items[i];
        if (!is_tuple && part->kind == TYPE_FIXED && type_is_unit(part->element))
            buffer_format(out, "%llu", (unsigned long long)part->length);
        else
            write_name(types, out, part);
    }
    buffer_put_char(out, brackets[1]);
}

static const char *own_word(const Types *types, const Type *type)
{
    const Wording *wording = types->wording;
    if (type == types->integer && wording->integer)
        return wording->integer;
    switch (type->kind) {
    case TYPE_NUMBER:
        return wording->numbers[type->number];
    case TYPE_BOOL:
        return wording->boolean;
    case TYPE_STRING:
        return wording->string;
    case TYPE_UNKNOWN:
        return wording->unknown;
    default:
        return type_is_unit(type) ? wording->nothing : NULL;
    }
}

static void write_name(const Types *types, Buffer *out, const Type *type)
{
    if (out->length > LONGEST_NAME)
        return;
    if (types->wording && own_word(types, type)) {
        buffer_put(out, own_word(types, type));
        return;
    }
    switch (type->kind) {
    case TYPE_ERROR:
    case TYPE_UNKNOWN:
        buffer_put(out, "_");
        break;
    case TYPE_NEVER:
        buffer_put(out, "nothing");
        break;
    case TYPE_BARE_CASE:
        buffer_put(out, "a case");
        break;
    case TYPE_BOOL:
        buffer_put(out, "bool");
        break;
    case TYPE_NUMBER:
        write_number(types, out, type);
        break;
    case TYPE_STRING:
        buffer_put(out, "string");
        break;
    case TYPE_TUPLE:
        write_list(types, out, type, "()");
        break;
    case TYPE_CLASS:
    case TYPE_ENUM:
    case TYPE_INTERFACE:
    case TYPE_C_POINTER:
    case TYPE_C_STRUCT:
        buffer_put(out, type->name->text);
        if (type->parameters.count > 0)
            write_list(types, out, type, "<>");
        break;
    case TYPE_OPTIONAL:
        if (type->element->kind == TYPE_UNKNOWN)
            buffer_put(out, "null");
        else
            write_with_suffix(types, out, type->element, "?");
        break;
    case TYPE_ARRAY:
        write_with_suffix(types, out, type->element, "[]");
        break;
    case TYPE_FIXED:
        write_with_suffix(types, out, type->element, "[");
        buffer_format(out, "%llu]", (unsigned long long)type->length);
        break;
    case TYPE_MAP:
    case TYPE_SET:
        buffer_put(out, type->kind == TYPE_MAP ? "Map<" : "Set<");
        write_name(types, out, type->key);
        if (type->kind == TYPE_MAP) {
            buffer_put(out, ", ");
            write_name(types, out, type->element);
        }
        buffer_put(out, ">");
        break;
    case TYPE_POINTER:
        write_with_suffix(types, out, type->element, "*");
        break;
    case TYPE_FUNCTION:
        write_list(types, out, type, "()");
        buffer_put(out, " -> ");
        write_name(types, out, type->element);
        break;
    case TYPE_GENERATOR:
        buffer_put(out, "Generator<");
        write_name(types, out, type->element);
        buffer_put(out, ">");
        break;
    case TYPE_FRAME:
        buffer_format(out, "%s's generator of ", type->name->text);
        write_name(types, out, type->element);
        break;
    case TYPE_UNDECIDED:
    case TYPE_CALLABLE:
        buffer_put(out, "function");
        break;
    }
}

const char *type_name(Types *types, const Type *type)
{
    Buffer out = {0};
    write_name(types, &out, type);
    if (out.length > LONGEST_NAME) {
        out.length = LONGEST_NAME;
        buffer_put(&out, "...");
    }
    return buffer_finish(&out, &types->unit->arena);
}

bool type_is_boxed(const Type *type)
{
    return type->kind == TYPE_OPTIONAL && type->cases.items[CASE_SOME]->boxed;
}
