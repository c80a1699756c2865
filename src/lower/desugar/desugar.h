/* The passes that take the source's conveniences out of the typed tree. */
#ifndef TANGOR_LOWER_DESUGAR_DESUGAR_H
#define TANGOR_LOWER_DESUGAR_DESUGAR_H

#include "lower/pipeline.h"

/* Runs the desugaring passes, up to and including `last`, on every checked function. */
void desugar_program(Program *program, Pass last);

#endif
