/* The formatter: Tangor's one layout. It keeps no state between calls. */
#ifndef TANGOR_FORMAT_FORMAT_H
#define TANGOR_FORMAT_FORMAT_H

#include "base/source.h"

/* Adds a source's formatted text to `out`, in UTF-8 with "\n" line ends like the source's own. The
   result has been parsed again, and has the same tree and comments. No import is read. Like the
   readers, it recurses as deep as the tree, so call it through `workspace_run_deep`.

   False means that `out` is as it was, and that the unit has been given errors: the source's
   syntax errors, or one that says why it cannot be formatted. */
bool format_source(Unit *unit, const Source *source, Buffer *out);

#endif
