/* The passes, by name and in order. `--dump=NAME` shows the program after one. */
#ifndef TANGOR_LOWER_PIPELINE_H
#define TANGOR_LOWER_PIPELINE_H

#include "ir/build.h"

#define PASSES(X)                         \
    X(NONE, "typed")                      \
    /* Desugaring. */                     \
    X(VOLATILE, "volatile")               \
    X(CHAINS, "chains")                   \
    X(PARTS, "parts")                     \
    X(INCOMPLETE, "incomplete")           \
    X(SECTIONS, "sections")               \
    X(ARGUMENTS, "arguments")             \
    X(POINTERS, "pointers")               \
    X(INTERPOLATION, "interpolation")     \
    X(COLLECTIONS, "collections")         \
    X(OPTIONALS, "optionals")             \
    X(MATCH, "match")                     \
    X(ASSIGNMENTS, "assignments")         \
    X(LOOPS, "loops")                     \
    X(GENERATORS, "generators")           \
    X(CONSTANTS, "constants")             \
    X(ROM, "rom")                         \
    /* With the whole program in view. */ \
    X(RESOURCES, "resources")             \
    X(CLOSURES, "closures")               \
    X(CATCHES, "catches")                 \
    X(RESUMABLE, "resumable")             \
    X(LAYOUT, "layout")                   \
    X(FUSION, "fusion")                   \
    X(ENTRIES, "entries")                 \
    X(COMPOUND, "compound")               \
    X(JOINS, "joins")                     \
    X(ORDER, "order")                     \
    /* On statements. */                  \
    X(BOUNDS, "bounds")                   \
    X(HOIST, "hoist")                     \
    X(DEPTH, "depth")                     \
    X(OWNERSHIP, "ownership")             \
    X(LOOKUPS, "lookups")                 \
    X(BOXES, "boxes")                     \
    X(HANDLES, "handles")                 \
    X(INLINING, "inlining")               \
    X(BYTES, "bytes")                     \
    X(STATICS, "statics")                 \
    X(OPERANDS, "operands")               \
    X(TIDY, "tidy")                       \
    X(TAUTOLOGIES, "tautologies")         \
    X(HINTS, "hints")                     \
    X(SIGNATURES, "signatures")           \
    X(FAILURES, "failures")

typedef enum {
#define X(pass, name) PASS_##pass,
    PASSES(X)
#undef X
        PASS_COUNT,
    PASS_LAST = PASS_COUNT - 1
} Pass;

const char *pass_name(Pass pass);
/* PASS_COUNT if there is none. */
Pass pass_named(const char *name);
/* If the settings ask for it, aborts unless these functions are as that pass must leave them. */
void pass_verify(Program *program, const FunctionList *functions, Pass pass);

#endif
