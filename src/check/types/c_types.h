/* The shapes that declarations give to C's types and functions. Each is worked out when it is first
   used, so a declaration that nothing uses costs nothing here. */
#ifndef TANGOR_CHECK_TYPES_C_TYPES_H
#define TANGOR_CHECK_TYPES_C_TYPES_H

#include "check/context.h"
#include "ir/c_shapes.h"

typedef struct {
    const Name *name; /* or NULL */
    const CShape *shape;
    int32_t partner; /* the parameter whose length or context this is, or -1 */
    bool is_scoped;
} CParameter;

typedef struct CSignature {
    LIST(CParameter) parameters;
    const CShape *result;
    uint32_t written_count; /* of the parameters without a partner, which a call gives */
    bool is_variadic;
} CSignature;

const CShape *c_shape_written(Checker *checker, const Ast *ast, const Bindings *bindings);
/* The script's type for a TYPE_NAME whose symbol is a C type. */
Type *c_annotation_type(Checker *checker, const Ast *ast, const Bindings *bindings);
const CSignature *c_signature_of(Checker *checker, Definition *function);
const CSignature *c_signature_of_shape(Checker *checker, const CShape *function);

/* Why it cannot be used, or NULL. */
const char *c_reason(const Ast *declaration);
/* The shape of a field, variable or constant. */
const CShape *c_shape_declared(Checker *checker, const Ast *declaration);
bool c_struct_is_opaque(const Type *record);
/* Reports the mistakes in all of a module's declarations, whether they are used or not. */
void c_check_declarations(Checker *checker, const Definition *module);

#endif
