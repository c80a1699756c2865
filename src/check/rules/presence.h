/* An optional that was narrowed must hold a value wherever it is opened. The rule rests on the
   effects of calls, so it runs on the desugared tree. */
#ifndef TANGOR_CHECK_RULES_PRESENCE_H
#define TANGOR_CHECK_RULES_PRESENCE_H

#include "ir/build.h"

void check_presence(Program *program);

#endif
