#include "check/types/c_types.h"

#include "check/types/annotations.h"
#include "check/types/crossing.h"

#include <string.h>

/* Of typedefs that stand for each other. */
enum { LONGEST_CHAIN = 1000 };

const char *c_reason(const Ast *declaration)
{
    const Foreign *foreign = declaration->declaration.foreign;
    return foreign ? foreign->reason : NULL;
}

static const CShape *faulty(Checker *checker)
{
    return c_shape_unavailable(&checker->program->types, NULL);
}

static const CShape *refuse(Checker *checker, Span span, const char *what, const char *hint)
{
    Unit *unit = checker->program->unit;
    diag_hint(unit, diagnose(unit, E_C_TYPE, span, "%s cannot cross the boundary to C", what), "%s",
              hint);
    return faulty(checker);
}

static CShape *named_after(Checker *checker, const CShape *shape, const Ast *declaration)
{
    CShape *named = c_shape_copy(&checker->program->types, shape);
    named->name = *c_spelling(declaration) ? c_spelling(declaration) : NULL;
    named->word = declaration->name->text;
    named->header = declaration->declaration.header;
    named->name_is_const = shape->is_const;
    named->name_is_volatile = shape->is_volatile;
    return named;
}

/* Several modules may declare one struct, some with its fields and some without. */
static const CShape *struct_shape(Checker *checker, const Ast *ast)
{
    Program *program = checker->program;
    const char *spelling = c_spelling(ast);
    Type *type = *spelling ? table_find(&checker->c_structs, spelling, strlen(spelling)) : NULL;
    if (!type) {
        type = type_new(&program->types, TYPE_C_STRUCT);
        type->name = ast->name;
        type->span = ast->mark;
        table_add(&checker->c_structs, program->arena, spelling, strlen(spelling), type);
    }
    CShape *shape = named_after(checker, &(CShape){.kind = C_STRUCT, .type = type}, ast);
    if (c_struct_is_opaque(type))
        type->shape = shape;
    if (!(ast->flags & AST_OPAQUE))
        LIST_PUSH(program->arena, type->c_declarations, ast);
    return shape;
}

bool c_struct_is_opaque(const Type *record)
{
    return record->c_declarations.count == 0;
}

static const CShape *typedef_shape(Checker *checker, Symbol *symbol)
{
    if (symbol->is_checking || checker->c_typedefs >= LONGEST_CHAIN) {
        diagnose(checker->program->unit, E_INFINITE_TYPE, symbol->span,
                 "%s contains itself, so a value of it would never end", symbol->name->text);
        return faulty(checker);
    }
    symbol->is_checking = true;
    checker->c_typedefs++;
    const CShape *shape = c_shape_written(checker, symbol->definition->ast->type, NULL);
    checker->c_typedefs--;
    symbol->is_checking = false;
    return named_after(checker, shape, symbol->definition->ast);
}

static const CShape *declared_shape(Checker *checker, Symbol *symbol)
{
    const Ast *ast = symbol->definition->ast;
    if (c_reason(ast))
        return named_after(checker, c_shape_unavailable(&checker->program->types, c_reason(ast)),
                           ast);
    return ast->kind == AST_C_STRUCT ? struct_shape(checker, ast) : typedef_shape(checker, symbol);
}

static const CShape *symbol_shape(Checker *checker, Symbol *symbol)
{
    if (!symbol->shape)
        symbol->shape = declared_shape(checker, symbol);
    if (symbol->shape->type || !(symbol->shape->is_context || symbol->shape->is_initialiser))
        return symbol->shape;
    /* These two built-in shapes get a type only if they are used. */
    Types *types = &checker->program->types;
    CShape *typed = c_shape_copy(types, symbol->shape);
    if (typed->is_context) {
        typed->type = c_shape_pointer(types, typed->target)->type;
    } else {
        typed->type = type_new(types, TYPE_C_STRUCT);
        typed->type->name = symbol->name;
        typed->type->shape = typed;
    }
    return symbol->shape = typed;
}

static const CShape *string_shape(Checker *checker, Type *type)
{
    Types *types = &checker->program->types;
    const CShape *letter = c_shape_const(types, c_shape_named(types, "c_char"));
    return c_shape_copy(
        types, &(CShape){.kind = C_STRING, .word = "string", .type = type, .target = letter});
}

/* One of the script's own types. */
static const CShape *plain_shape(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    Type *type = annotation_type(checker, ast, bindings);
    if (type_is_bottom(type))
        return faulty(checker);
    if (type_is_unit(type) || type->kind == TYPE_UNKNOWN)
        return c_shape_named(types, "c_void");
    if ((type->kind == TYPE_OPTIONAL ? type->element : type) == types->string)
        return string_shape(checker, type);
    const CShape *shape = c_shape_of_type(types, type);
    return shape ? shape
                 : refuse(checker, ast->span, type_name(types, type),
                          "beside C's own types there can be numbers, bools and strings");
}

/* The script's type for an alias has lost any `const`, and any name such as `long`. */
static const CShape *alias_shape(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Symbol *alias = ast->symbol;
    if (alias->is_checking || ast->list.count > 0)
        return plain_shape(checker, ast, bindings);
    alias->is_checking = true;
    const CShape *shape = c_shape_written(checker, alias->definition->ast->type, NULL);
    alias->is_checking = false;
    return shape;
}

static const CShape *named_shape(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    Symbol *symbol = ast->symbol;
    if (!annotation_names_c_type(ast))
        return plain_shape(checker, ast, bindings);
    if (!symbol_is_c_type(symbol))
        return alias_shape(checker, ast, bindings);
    if (ast->list.count != symbol->arity) {
        diagnose(types->unit, E_INVALID_TYPE, ast->span,
                 symbol->arity > 0 ? "this type is written '%s<Type>'"
                                   : "%s takes no types in '< >'",
                 ast->name->text);
        return faulty(checker);
    }
    if (symbol->arity == 0)
        return symbol_shape(checker, symbol);
    const CShape *inner = c_shape_written(checker, ast->list.items[0], bindings);
    if (symbol->is_c_place && inner->kind != C_STRING) {
        CShape *place =
            c_shape_copy(types, inner->kind == C_ANY ? inner : c_shape_pointer(types, inner));
        place->is_place = true;
        return place;
    }
    if (inner->kind == C_STRING || inner->kind == C_ANY)
        return refuse(checker, ast->span,
                      arena_format(&types->unit->arena, "a pointer to %s", inner->word),
                      "C's text is 'CPtr<c_char>', and a pointer to anything is 'CPtr<c_void>'");
    if (!symbol->is_c_volatile)
        return c_shape_pointer(types, inner);
    CShape *changing = c_shape_copy(types, inner);
    changing->is_volatile = true;
    return changing;
}

/* C passes an array or a function as a pointer, and ignores a `const` on a parameter itself. */
static const CShape *parameter_shape(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    const CShape *shape = c_shape_written(checker, ast, bindings);
    if (shape->kind == C_ARRAY)
        return c_shape_pointer(types, ast->kind == AST_TYPE_ARRAY && !ast->value
                                          ? c_shape_const(types, shape->target)
                                          : shape->target);
    if (shape->kind == C_FUNCTION)
        return c_shape_pointer(types, shape);
    if (shape->kind == C_STRING)
        return c_shape_pointer(types, shape->target);
    if (shape->kind == C_VOID)
        return refuse(checker, ast->span, "a parameter without a value", "leave it out");
    return shape;
}

static const CShape *function_shape(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    CShape *shape = c_shape_copy(types, &(CShape){.kind = C_FUNCTION});
    shape->target = c_shape_written(checker, ast->type, bindings);
    if (shape->target->kind == C_STRING)
        shape->target = c_shape_pointer(types, shape->target->target);
    const CShape *obstacle = shape->target;
    FOR_EACH (Ast, item, ast->list) {
        const CShape *parameter = parameter_shape(checker, item, bindings);
        LIST_PUSH(checker->program->arena, shape->parameters, parameter);
        if (parameter->kind == C_UNAVAILABLE || parameter->kind == C_ANY)
            obstacle = parameter;
    }
    if (obstacle->kind == C_ANY)
        return refuse(checker, ast->span, "a function of 'c_any'", "only a macro can take that");
    return obstacle->kind == C_UNAVAILABLE ? c_shape_unavailable(types, obstacle->reason) : shape;
}

static const CShape *array_shape(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    const CShape *element = c_shape_written(checker, ast->type, bindings);
    if (element->kind == C_STRING)
        element = c_shape_pointer(types, element->target);
    if (element->kind == C_VOID || element->kind == C_FUNCTION || element->kind == C_ANY)
        return refuse(checker, ast->span, "this array", "its elements must be values");
    const Type *fixed = ast->value ? fixed_type(checker, ast->value, types->nothing) : NULL;
    if (fixed && fixed->kind == TYPE_ERROR)
        return faulty(checker);
    return c_shape_array(types, element, fixed ? fixed->length : 0);
}

static const CShape *unqualified_shape(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    switch (ast->kind) {
    case AST_TYPE_NAME:
        return named_shape(checker, ast, bindings);
    case AST_TYPE_ARRAY:
        return array_shape(checker, ast, bindings);
    case AST_TYPE_FUNCTION:
        return function_shape(checker, ast, bindings);
    case AST_TYPE_POINTER:
        return c_shape_pointer(&checker->program->types,
                               c_shape_written(checker, ast->type, bindings));
    default:
        return plain_shape(checker, ast, bindings);
    }
}

const CShape *c_shape_written(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    const CShape *shape = unqualified_shape(checker, ast, bindings);
    return ast->flags & AST_CONST ? c_shape_const(&checker->program->types, shape) : shape;
}

const CShape *c_shape_declared(Checker *checker, const Ast *declaration)
{
    if (c_reason(declaration))
        return c_shape_unavailable(&checker->program->types, c_reason(declaration));
    const CShape *shape = c_shape_written(checker, declaration->type, NULL);
    if (shape->kind == C_VOID || shape->kind == C_ANY)
        return refuse(checker, declaration->type->span, "this type", "it has no values");
    if (shape->kind == C_STRING && !(declaration->flags & AST_CONST))
        return refuse(checker, declaration->type->span, "a string that can change",
                      "write 'CPtr<c_char>', and read it with 'c_string'");
    return shape->kind == C_FUNCTION ? c_shape_pointer(&checker->program->types, shape) : shape;
}

Type *c_annotation_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    const CShape *shape = c_shape_written(checker, ast, bindings);
    const char *name = ast->name->text;
    const CShape *element = shape;
    while (element->kind == C_ARRAY)
        element = element->target;
    if (shape->type && (element->kind != C_STRUCT ||
                        (element->type->shape->name && !c_struct_is_opaque(element->type))))
        return shape->type;
    if (shape->kind != C_UNAVAILABLE)
        diag_hint(types->unit,
                  diagnose(types->unit, E_C_OPAQUE, ast->span,
                           "a script cannot hold a value of %s, whose size is not known", name),
                  "point at it: 'CPtr<%s>'", name);
    else if (shape->reason)
        diagnose(types->unit, E_C_UNAVAILABLE, ast->span, "'%s' cannot be used: %s", name,
                 shape->reason);
    return types->error;
}

static int32_t find_partner(Checker *checker, const CSignature *signature, const Ast *partner,
                            const CShape *own)
{
    for (uint32_t i = 0; i < signature->parameters.count; i++) {
        const CParameter *other = &signature->parameters.items[i];
        if (other->name != partner->name || other->shape->kind != C_POINTER)
            continue;
        if (other->shape->target->kind == C_FUNCTION
                ? own->kind == C_POINTER && own->target->kind == C_VOID
                : c_shape_is_integer(own))
            return (int32_t)i;
    }
    Unit *unit = checker->program->unit;
    diag_hint(unit,
              diagnose(unit, E_INVALID_DECLARATION, partner->span,
                       "this parameter cannot be 'for' '%s'", partner->name->text),
              "an integer is for a pointer parameter, and a 'CPtr<c_void>' for a callback");
    return -1;
}

static const CShape *written_parameter(Checker *checker, const Ast *parameter)
{
    Unit *unit = checker->program->unit;
    if (parameter->value)
        diagnose(unit, E_INVALID_DECLARATION, parameter->value->span,
                 "a parameter of this C function cannot have a default");
    if (parameter->type)
        return parameter_shape(checker, parameter->type, NULL);
    diag_hint(unit,
              diagnose(unit, E_MISSING_TYPE, parameter->span,
                       "C needs to know the type of this parameter"),
              "write it after the name, as in 'n: c_int'; a macro may take 'c_any'");
    return faulty(checker);
}

/* An array without a length is a pointer, and then a `size_t` for it. */
static bool brings_length(const Ast *parameter)
{
    return parameter->type && parameter->type->kind == AST_TYPE_ARRAY && !parameter->type->value;
}

static void add_parameters(Checker *checker, CSignature *signature, const AstList *written)
{
    Arena *arena = checker->program->arena;
    FOR_EACH (Ast, parameter, *written) {
        CParameter own = {parameter->name, written_parameter(checker, parameter), -1,
                          parameter->flags & AST_SCOPED};
        LIST_PUSH(arena, signature->parameters, own);
        if (brings_length(parameter)) {
            CParameter length = {NULL, c_shape_named(&checker->program->types, "c_size_t"),
                                 (int32_t)signature->parameters.count - 1, false};
            LIST_PUSH(arena, signature->parameters, length);
        }
    }
    CParameter *own = signature->parameters.items;
    FOR_EACH (Ast, parameter, *written) {
        if (parameter->body)
            own->partner = find_partner(checker, signature, parameter->body, own->shape);
        signature->written_count += own->partner < 0;
        own += 1 + brings_length(parameter);
    }
}

static const CShape *result_shape(Checker *checker, const Ast *function)
{
    if (!function->type)
        return c_shape_named(&checker->program->types, "c_void");
    const CShape *shape = c_shape_written(checker, function->type, NULL);
    const Foreign *foreign = function->declaration.foreign;
    if (shape->kind == C_ARRAY || shape->kind == C_FUNCTION)
        return refuse(checker, function->type->span, "this result", "C returns a CPtr to it");
    if (foreign && foreign->release && shape->kind != C_STRING)
        diag_hint(checker->program->unit,
                  diagnose(checker->program->unit, E_INVALID_DECLARATION, function->type->span,
                           "'drop' frees a result that is copied, which only a string is"),
                  "keep a pointer in a 'resource' whose 'drop' frees it");
    return shape;
}

const CSignature *c_signature_of(Checker *checker, Definition *function)
{
    if (function->c_signature)
        return function->c_signature;
    const Ast *ast = function->ast;
    CSignature *signature = ARENA_NEW(checker->program->arena, CSignature);
    add_parameters(checker, signature, &ast->list);
    signature->result = result_shape(checker, ast);
    signature->is_variadic = ast->flags & AST_VARIADIC;
    if (!ast->declaration.header)
        require_c_name(&(Context){.unit = checker->program->unit},
                       unit_name(checker->program->unit, c_spelling(ast)), ast->mark, false);
    return function->c_signature = signature;
}

const CSignature *c_signature_of_shape(Checker *checker, const CShape *function)
{
    CSignature *signature = ARENA_NEW(checker->program->arena, CSignature);
    FOR_EACH (const CShape, shape, function->parameters)
        LIST_PUSH(checker->program->arena, signature->parameters,
                  ((CParameter){NULL, shape, -1, false}));
    signature->result = function->target;
    signature->written_count = function->parameters.count;
    return signature;
}

void c_check_declarations(Checker *checker, const Definition *module)
{
    FOR_EACH (Symbol, symbol, module->members) {
        Definition *definition = symbol->definition;
        if (symbol->kind == SYMBOL_C_NAME) {
            c_shape_declared(checker, definition->ast);
        } else if (symbol->kind == SYMBOL_FUNCTION && definition->speaks_c) {
            c_signature_of(checker, definition);
        } else if (symbol_is_c_type(symbol)) {
            symbol_shape(checker, symbol);
            FOR_EACH (Ast, field, definition->ast->list)
                c_shape_declared(checker, field);
        }
    }
}
