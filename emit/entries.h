/* What the files share that write the functions for a host to call. */
#ifndef TANGOR_EMIT_ENTRIES_H
#define TANGOR_EMIT_ENTRIES_H

#include "emit/emitter.h"

typedef struct {
    Emitter *emitter;
    Code *code;
    const char *prefix;
    const char *frame, *enter, *leave;
    const char **givers; /* by held type */
} Entries;

/* The function that the host calls, while it is being written. */
typedef struct {
    Emitter *emitter;
    const Entries *entries; /* NULL for a plain export */
    Function *function;
    Boundary names;
    const char *frame, *value, *location;
    const char *ok; /* the flag of an export that has copies to drop, however it ends; or NULL */
    Code declarations, statements;
    Code write_backs, drops; /* what follows the call */
} Wrapper;

/* Where the host's form of a value is. An array has a length beside its elements. */
typedef struct {
    const char *value, *length;
} Outer;

/* entries.c */
/* The call that tells whether the stack has room for the large frames that a function leads to. */
const char *room_check(Emitter *emitter, const Function *function, const char *state);

/* wrappers.c */
Wrapper wrapper_open(Emitter *emitter, const Entries *entries, Function *function);
void wrapper_close(Wrapper *wrapper);
/* Writes a call that gives false if the export has failed. */
void wrapper_attempt(Wrapper *wrapper, const char *call);
/* Makes it a run-time error for the condition not to hold. */
void wrapper_require(Wrapper *wrapper, const char *condition, const char *message);
/* Declares a local that stands for the parameter at this position. */
const char *wrapper_local(Wrapper *wrapper, uint32_t position, Type *type);
/* Turns the arguments into the script's values, and calls its function. */
void wrapper_call(Wrapper *wrapper);
/* The flat value that the call gave, as the host's type. */
const char *wrapper_result(const Wrapper *wrapper);
void write_export(const Entries *entries, Function *function);

/* conversions.c */
/* The parts of a host's value that stands alone, and not as a field or a parameter. */
Outer outer_whole(Emitter *emitter, const Type *type, const char *place);
/* A call that copies between the two places, and gives false if it fails. */
const char *conversion_call(Emitter *emitter, Type *type, Direction direction, const char *state,
                            const char *inner, Outer outer, const char *location);

/* handles.c */
void write_handle_functions(Emitter *emitter);
/* The argument for the parameter at this position. */
const char *pass_handle(Wrapper *wrapper, uint32_t position);
void deliver_handle(Wrapper *wrapper);

#endif
