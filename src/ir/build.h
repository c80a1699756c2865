/* Making functions, variables and nodes. */
#ifndef TANGOR_IR_BUILD_H
#define TANGOR_IR_BUILD_H

#include "ir/tree.h"

Function *function_new(Program *program, const Name *name, Span span);
Variable *function_add_parameter(Program *program, Function *function, const Name *name,
                                 Type *type);
Variable *variable_new(Program *program, const Name *name, Type *type, Span span);

Node *node_new(Program *program, NodeKind kind, Type *type, Span span);
Node *node_unary(Program *program, NodeKind kind, Type *type, Span span, Node *operand);
Node *node_binary(Program *program, NodeKind kind, Type *type, Span span, Node *left, Node *right);
Node *node_of(Program *program, NodeKind kind, Type *type, Span span, Node *const *operands,
              uint32_t count);
/* Gives the node, with this span. */
Node *node_at(Node *node, Span span);
void node_add(Program *program, Node *node, Node *operand);

Node *node_unit(Program *program, Span span);
Node *node_integer(Program *program, Type *type, uint64_t bits, Span span);
Node *node_bool(Program *program, bool value, Span span);
Node *node_text(Program *program, const char *bytes, size_t length, Span span);
/* A text that ends at its first NUL. */
Node *node_string(Program *program, const char *text, Span span);
Node *node_variable(Program *program, Variable *variable, Span span);
Node *node_field(Program *program, Node *record, uint32_t index);
Node *node_index(Program *program, Node *sequence, Node *position);
Node *node_length(Program *program, Node *sequence);
/* The value of the entry at a position in a map. */
Node *node_entry_value(Program *program, Node *map, Node *position);
/* Whether the position that a look-up gave is that of an entry. */
Node *node_is_found(Program *program, const Node *position);
Node *node_payload(Program *program, Node *value, uint32_t index);
/* The value of an optional place that has been tested. */
Node *node_narrowed(Program *program, Node *optional);
Node *node_is(Program *program, Node *value, uint32_t index);
Node *node_wrap(Program *program, Type *type, uint32_t index, Node *payload);
Node *node_address(Program *program, Node *place);
Node *node_move(Program *program, Node *place);
Node *node_dereference(Program *program, Node *pointer);
/* The result has the left operand's type, or is a bool for a comparison. */
Node *node_operator(Program *program, Op op, Node *left, Node *right);
Node *node_not(Program *program, Node *condition);
Node *node_call(Program *program, Function *function, Node *const *arguments, uint32_t count,
                Span span);
Node *node_panic(Program *program, const char *message, Span span);
Node *node_let(Program *program, Variable *variable, Node *value);
/* A NULL `otherwise` is (). */
Node *node_if(Program *program, Type *type, Node *condition, Node *then, Node *otherwise);

Node *node_assign(Program *program, Node *place, Node *value, Span span);
/* A BREAK, CONTINUE or GOTO. */
Node *node_jump(Program *program, NodeKind kind, Span span);
Node *node_for(Program *program, Variable *counter, Node *first, Node *limit, Node *body,
               Span span);
/* A node of type () with up to two operands; the others are NULL. */
Node *statement_new(Program *program, NodeKind kind, Span span, Node *first, Node *second);
Node *declaration_of(Program *program, Variable *variable);
/* The statement that releases what a variable owns. */
Node *release_of(Program *program, Variable *variable, Span span);

Node *block_new(Program *program, Span span);
Node *sequence_new(Program *program, Span span);
/* Appends a step to a sequence or a block, which then has the step's value. */
Node *sequence_add(Program *program, Node *sequence, Node *step);
/* Likewise, but an empty sequence gives way to the step. */
Node *sequence_end(Program *program, Node *sequence, Node *step);
/* Evaluates a value once, into a constant of the sequence, and gives that constant. */
Node *sequence_hold(Program *program, Node *sequence, Node *value);
/* Likewise, but a constant or a simple place stands for itself. */
Node *sequence_pin(Program *program, Node *sequence, Node *value);

Node *join_new(Program *program, Node *first);
/* The pointer through which a step adds to a JOIN. */
Node *join_target(Program *program, const Node *join);

/* Copies a tree, putting a copy of its `replacement` for each variable that has one. */
Node *node_clone(Program *program, const Node *node);
/* Puts `value` for `variable` throughout a tree, in place. */
void node_substitute(Program *program, Node *node, const Variable *variable, const Node *value);

#endif
