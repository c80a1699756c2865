/* Warnings about a program that has no errors. docs/warnings.md says what each kind promises. */
#ifndef TANGOR_CHECK_WARNINGS_WARNINGS_H
#define TANGOR_CHECK_WARNINGS_WARNINGS_H

#include "check/context.h"

/* Reads the syntax trees and the typed trees, and changes neither. */
void warn_of_program(Checker *checker, const ModuleList *library, const ModuleList *modules);

#endif
