#include "read/c/spelling.h"

#include "base/buffer.h"

#include <ctype.h>
#include <string.h>

static bool is_among(const char *word, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (word[0] == words[i][0] && strcmp(word, words[i]) == 0)
            return true;
    return false;
}

static bool is_keyword(const char *word)
{
    static const char *const keywords[] = {
        "_",      "break", "class",  "const", "continue", "else",   "enum", "export",
        "extern", "false", "for",    "fun",   "if",       "import", "in",   "match",
        "new",    "null",  "return", "self",  "true",     "var",    "while"};
    return is_among(word, keywords, COUNT_OF(keywords));
}

/* The declarations are written in these, so the header must not hide them. */
static bool is_own_type(const char *word)
{
    static const char *const types[] = {
        "CPtr",          "bool",          "string",     "int8",        "int16",      "int32",
        "int64",         "uint8",         "uint16",     "uint32",      "uint64",     "c_char",
        "c_schar",       "c_uchar",       "c_short",    "c_ushort",    "c_int",      "c_uint",
        "c_long",        "c_ulong",       "c_longlong", "c_ulonglong", "c_size_t",   "c_ptrdiff_t",
        "c_long_double", "c_void",        "c_any",      "c_unknown",   "c_volatile", "c_place",
        "c_literal",     "c_initialiser", "float",      "double"};
    return is_among(word, types, COUNT_OF(types));
}

const char *spell_word(Arena *arena, const char *word)
{
    if (is_keyword(word))
        return arena_format(arena, "%s_", word);
    char *copy = NULL;
    for (size_t i = 0; word[i]; i++) {
        if (word[i] != '$' && !(word[i] & 0x80))
            continue;
        copy = copy ? copy : arena_format(arena, "%s_", word);
        copy[i] = '_';
    }
    return copy ? copy : word;
}

static const char *make_up(Speller *speller, const char *wanted)
{
    const CHeader *header = speller->header;
    const char *name = wanted;
    size_t length = strlen(wanted);
    unsigned *tries = table_find(&speller->made_up, wanted, length);
    if (!tries) {
        tries = ARENA_NEW(header->arena, unsigned);
        table_add(&speller->made_up, header->arena, wanted, length, tries);
        if (!table_find(&header->words, wanted, length) && !is_own_type(wanted))
            return wanted;
    }
    name = arena_format(header->arena, "%s_%u", wanted, ++*tries + 1);
    return make_up(speller, name);
}

static bool is_tagged(const CDeclaration *declaration)
{
    return declaration->kind >= DECLARES_STRUCT && declaration->kind <= DECLARES_ENUM;
}

bool spell_is_redundant(const CDeclaration *declaration)
{
    if (declaration->kind != DECLARES_TYPEDEF || declaration->is_macro)
        return false;
    const CType *meaning = declaration->type->target;
    const CDeclaration *named = meaning ? meaning->declaration : NULL;
    if (!named || !is_tagged(named) || meaning->is_const)
        return false;
    return named->name ? named->name->tag == named && named->name == declaration->name
                       : named->naming == declaration;
}

/* C keeps tags apart from other names. */
static bool tag_clashes(const CDeclaration *tagged)
{
    const CDeclaration *ordinary = tagged->name->ordinary;
    if (tagged->name->tag != tagged)
        return true;
    if (ordinary && ordinary->kind == DECLARES_TYPEDEF)
        return !spell_is_redundant(ordinary) || ordinary->type->target->declaration != tagged;
    const CDeclaration *other = c_word_meaning(tagged->name);
    return other && other->kind != DECLARES_FUNCTION;
}

static const char *choose_name(Speller *speller, const CDeclaration *declaration)
{
    static const char *const tags[] = {[DECLARES_STRUCT] = "struct", "union", "enum"};
    Arena *arena = speller->header->arena;
    const CWord *word =
        declaration->naming && !declaration->name ? declaration->naming->name : declaration->name;
    if (!word) {
        LIST_PUSH(arena, speller->nameless, declaration);
        return make_up(speller, arena_format(arena, "%.100s", speller->context));
    }
    const char *name = spell_word(arena, word->text);
    if (is_tagged(declaration) && declaration->name && tag_clashes(declaration))
        name = arena_format(arena, "%s_%s", tags[declaration->kind], name);
    else if (is_own_type(name))
        name = arena_format(arena, "%s_", name);
    return name == word->text ? name : make_up(speller, name);
}

const char *spell_name(Speller *speller, const CDeclaration *declaration)
{
    if (spell_is_redundant(declaration))
        declaration = declaration->type->target->declaration;
    const char *name = table_find(&speller->names, &declaration, sizeof declaration);
    if (name)
        return name;
    name = choose_name(speller, declaration);
    if (!declaration->name || name != declaration->name->text)
        table_add(&speller->names, speller->header->arena, &declaration, sizeof declaration,
                  (void *)name);
    return name;
}

const char *spell_obstacle(const CType *type)
{
    if (!type)
        return NULL;
    type = c_plain(type);
    if (type->kind == C_EXOTIC)
        return type->spelling;
    if (type->kind == C_ARRAY && c_plain(type->target)->kind == C_ARRAY &&
        c_plain(type->target)->length <= 0)
        return "an array of arrays of unknown length";
    if (type->kind == C_FUNCTION && type->is_variadic)
        return "a variadic function";
    const char *obstacle = NULL;
    FOR_EACH (const CMember, parameter, type->parameters)
        obstacle = obstacle ? obstacle : spell_obstacle(parameter->type);
    return obstacle || type->kind == C_POINTER ? obstacle : spell_obstacle(type->target);
}

static const char *spell_number(const CType *type)
{
    static const char *const names[][2] = {{"bool"},
                                           {"c_char"},
                                           {"c_schar", "c_uchar"},
                                           {"c_short", "c_ushort"},
                                           {"c_int", "c_uint"},
                                           {"c_long", "c_ulong"},
                                           {"c_longlong", "c_ulonglong"},
                                           {"float"},
                                           {"double"},
                                           {"c_long_double"}};
    return names[type->rank][type->is_unsigned];
}

static const char *spell_with_const(Speller *speller, const CType *type, const char *text)
{
    bool says_const = type->kind == C_TYPEDEF && type->target->is_const;
    return type->is_const && !says_const ? arena_format(speller->header->arena, "const %s", text)
                                         : text;
}

static const char *spell_pointer(Speller *speller, const CType *target)
{
    Arena *arena = speller->header->arena;
    if (spell_obstacle(target))
        return "CPtr<c_unknown>";
    const char *text = spell_type(speller, target);
    if (c_plain(target)->kind != C_FUNCTION) {
        text = target->is_volatile ? arena_format(arena, "c_volatile<%s>", text) : text;
        text = spell_with_const(speller, target, text);
    }
    return arena_format(arena, "CPtr<%s>", text);
}

static bool is_void_pointer(const CType *type)
{
    type = type ? c_plain(type) : NULL;
    return type && type->kind == C_POINTER && c_plain(type->target)->kind == C_VOID &&
           !type->target->is_const;
}

static bool is_named_as_context(const CMember *parameter)
{
    static const char *const names[] = {"user",   "userdata",   "userp",   "userptr",
                                        "udata",  "clientdata", "clientp", "closure",
                                        "cookie", "opaque",     "baton",   "privdata"};
    char letters[16] = "";
    size_t count = 0;
    for (const char *at = parameter->name ? parameter->name->text : ""; *at; at++)
        if (*at != '_' && count + 1 < sizeof letters)
            letters[count++] = (char)tolower((unsigned char)*at);
    return is_among(letters, names, COUNT_OF(names));
}

/* Among several `void *`, the only one whose name says that it is the caller's own; or NULL. */
static const CMember *context_parameter(const CType *function)
{
    const CMember *found = NULL;
    uint32_t pointers = 0, named = 0;
    FOR_EACH (const CMember, parameter, function->parameters) {
        if (!is_void_pointer(parameter->type))
            continue;
        pointers++;
        if (is_named_as_context(parameter)) {
            named++;
            found = parameter;
        }
    }
    return pointers > 1 && named == 1 ? found : NULL;
}

static const char *spell_function(Speller *speller, const CType *function)
{
    Buffer text = {0};
    const CMember *handed_back = context_parameter(function);
    FOR_EACH (const CMember, parameter, function->parameters)
        buffer_format(&text, "%s%s", parameter_at > 0 ? ", " : "",
                      parameter == handed_back ? "c_context"
                                               : spell_type(speller, parameter->type));
    bool is_void = c_plain(function->target)->kind == C_VOID;
    Arena *arena = speller->header->arena;
    return arena_format(arena, "(%s) -> %s", buffer_finish(&text, arena),
                        is_void ? "()" : spell_type(speller, function->target));
}

static const char *spell_array(Speller *speller, const CType *array)
{
    Arena *arena = speller->header->arena;
    const char *element = spell_type(speller, array->target);
    if (array->length <= 0)
        return arena_format(arena, "%s[]", element);
    return arena_format(arena, "%s[%lld]", element, (long long)array->length);
}

const char *spell_type(Speller *speller, const CType *type)
{
    if (!type)
        return "c_any";
    switch (type->kind) {
    case C_INTEGER:
    case C_REAL:
        return spell_number(type);
    case C_POINTER:
        return spell_pointer(speller, type->target);
    case C_ARRAY:
        return spell_array(speller, type);
    case C_FUNCTION:
        return spell_function(speller, type);
    case C_ENUM:
        if (!type->declaration->name && !type->declaration->naming)
            return spell_number(type->declaration->base);
        return spell_name(speller, type->declaration);
    case C_RECORD:
    case C_TYPEDEF:
        return spell_name(speller, type->declaration);
    default:
        return "c_void";
    }
}

/* These mean the same on every target, whatever they are made of on this one. */
static const char *portable_meaning(const char *name)
{
    static const char *const meanings[][2] = {
        {"int8_t", "int8"},        {"int16_t", "int16"},         {"int32_t", "int32"},
        {"int64_t", "int64"},      {"uint8_t", "uint8"},         {"uint16_t", "uint16"},
        {"uint32_t", "uint32"},    {"uint64_t", "uint64"},       {"size_t", "c_size_t"},
        {"uintptr_t", "c_size_t"}, {"ptrdiff_t", "c_ptrdiff_t"}, {"intptr_t", "c_ptrdiff_t"},
        {"ssize_t", "c_ptrdiff_t"}};
    for (size_t i = 0; i < COUNT_OF(meanings); i++)
        if (strcmp(name, meanings[i][0]) == 0)
            return meanings[i][1];
    return NULL;
}

const char *spell_meaning(Speller *speller, const CDeclaration *declaration)
{
    if (declaration->kind == DECLARES_ENUM)
        return spell_number(declaration->base);
    const CType *meaning = declaration->is_macro ? declaration->type : declaration->type->target;
    const char *portable = portable_meaning(declaration->name->text);
    if (portable && c_is_integer(meaning))
        return portable;
    return spell_with_const(speller, meaning, spell_type(speller, meaning));
}
