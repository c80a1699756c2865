ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/src -I$(srcdir) $(TREE_SITTER_CFLAGS) $(JANSSON_CFLAGS) \
	$(CHECK_CFLAGS) -D_XOPEN_SOURCE=700
AM_CFLAGS = $(LANGUAGE_FLAGS) $(WARNING_FLAGS) $(PROBE_FLAGS)
ARFLAGS = cr

compiler_libraries = libtangor.a libgrammars.a
noinst_LIBRARIES = $(compiler_libraries)

### The command

bin_PROGRAMS = tangor
tangor_SOURCES = src/cli/main.c
tangor_LDADD = $(compiler_libraries) $(TREE_SITTER_LIBS) $(JANSSON_LIBS)
dist_man_MANS = docs/tangor.1

### For the builds of projects that embed a script

aclocaldir = $(datadir)/aclocal
dist_aclocal_DATA = integration/tangor.m4

cmakedir = $(datadir)/cmake/Tangor
dist_cmake_DATA = integration/TangorConfig.cmake
cmake_DATA = integration/TangorConfigVersion.cmake

pkgconfigdir = $(datadir)/pkgconfig

### For shells

bash_completiondir = $(datadir)/bash-completion/completions
zsh_completiondir = $(datadir)/zsh/vendor-completions
fish_completiondir = $(datadir)/fish/vendor_completions.d

# The prefix may be given as late as this. A command for another machine cannot be asked for its
# completions, so then they are left out.
install-data-local: tangor$(EXEEXT)
	$(MKDIR_P) '$(DESTDIR)$(pkgconfigdir)'
	{ echo 'tangor=$(bindir)/tangor$(EXEEXT)'; echo 'Version: $(VERSION)'; \
		cat $(srcdir)/integration/tangor.pc.in; } >'$(DESTDIR)$(pkgconfigdir)/tangor.pc'
if !CROSS_COMPILING
	$(MKDIR_P) '$(DESTDIR)$(bash_completiondir)' '$(DESTDIR)$(zsh_completiondir)' \
		'$(DESTDIR)$(fish_completiondir)'
	./tangor completions bash >'$(DESTDIR)$(bash_completiondir)/tangor'
	./tangor completions zsh >'$(DESTDIR)$(zsh_completiondir)/_tangor'
	./tangor completions fish >'$(DESTDIR)$(fish_completiondir)/tangor.fish'
endif

uninstall-local:
	rm -f '$(DESTDIR)$(pkgconfigdir)/tangor.pc' '$(DESTDIR)$(bash_completiondir)/tangor' \
		'$(DESTDIR)$(zsh_completiondir)/_tangor' '$(DESTDIR)$(fish_completiondir)/tangor.fish'

### The compiler

libtangor_a_SOURCES = \
	$(system_interface) \
	$(base_sources) \
	$(read_sources) \
	$(format_sources) \
	$(ir_sources) \
	$(analysis_sources) \
	$(check_sources) \
	$(lower_sources) \
	$(emit_sources) \
	$(workspace_sources) \
	$(lsp_sources) \
	$(cli_sources) \
	runtime/files.h
nodist_libtangor_a_SOURCES = manual_files.c runtime_files.c

if WINDOWS
libtangor_a_SOURCES += $(windows_system)
# As much stack as POSIX hosts give the first thread.
tangor_LDFLAGS = -Wl,--stack,8388608
else
libtangor_a_SOURCES += $(posix_system)
endif

system_interface = \
	src/system/child.h \
	src/system/files.h \
	src/system/interrupt.h \
	src/system/limits.c \
	src/system/memory.h \
	src/system/names.h \
	src/system/process.h

posix_system = \
	src/system/posix/child.c \
	src/system/posix/files.c \
	src/system/posix/interrupt.c \
	src/system/posix/posix.h \
	src/system/posix/process.c

windows_system = \
	src/system/windows/child.c \
	src/system/windows/files.c \
	src/system/windows/interrupt.c \
	src/system/windows/process.c \
	src/system/windows/text.c \
	src/system/windows/win32.h

base_sources = \
	src/base/arena.c \
	src/base/arena.h \
	src/base/arena_poison.h \
	src/base/arena_pool.c \
	src/base/arena_pool.h \
	src/base/arrays.h \
	src/base/buffer.c \
	src/base/buffer.h \
	src/base/c_definitions.c \
	src/base/c_definitions.h \
	src/base/c_words.c \
	src/base/c_words.h \
	src/base/codes.h \
	src/base/diag.c \
	src/base/diag.h \
	src/base/diag_json.c \
	src/base/diag_json.h \
	src/base/diag_print.c \
	src/base/diag_print.h \
	src/base/files.c \
	src/base/files.h \
	src/base/headers.h \
	src/base/names.c \
	src/base/names.h \
	src/base/operators.c \
	src/base/operators.h \
	src/base/source.c \
	src/base/source.h \
	src/base/suggestion.c \
	src/base/suggestion.h \
	src/base/table.c \
	src/base/table.h \
	src/base/target.c \
	src/base/target.h \
	src/base/tests.h \
	src/base/text.h \
	src/base/unicode.c \
	src/base/unicode.h \
	src/base/unit.c \
	src/base/unit.h \
	src/base/warnings.h \
	src/base/wording.c \
	src/base/wording.h

read_sources = \
	src/read/allowances.c \
	src/read/allowances.h \
	src/read/ascii_first.h \
	src/read/ast.c \
	src/read/ast.h \
	src/read/brane/catalogue.c \
	src/read/brane/container.c \
	src/read/brane/containers.h \
	src/read/brane/declarations.c \
	src/read/brane/expressions.c \
	src/read/brane/parallel.c \
	src/read/brane/reader.c \
	src/read/brane/reader.h \
	src/read/brane/statements.c \
	src/read/brane/syntax_errors.c \
	src/read/brane/wording.c \
	src/read/brane/yaml.c \
	src/read/brane/yaml.h \
	src/read/c/bind.c \
	src/read/c/bind.h \
	src/read/c/declarators.c \
	src/read/c/definitions.c \
	src/read/c/definitions.h \
	src/read/c/expansion.c \
	src/read/c/expressions.c \
	src/read/c/header.c \
	src/read/c/header.h \
	src/read/c/hold.c \
	src/read/c/hold.h \
	src/read/c/import.c \
	src/read/c/import.h \
	src/read/c/macros.c \
	src/read/c/origins.c \
	src/read/c/origins.h \
	src/read/c/parser.c \
	src/read/c/parser.h \
	src/read/c/remarks.c \
	src/read/c/remarks.h \
	src/read/c/specifiers.c \
	src/read/c/spelling.c \
	src/read/c/spelling.h \
	src/read/c/tokens.c \
	src/read/c/tokens.h \
	src/read/c/types.c \
	src/read/c/types.h \
	src/read/c/values.c \
	src/read/comments.c \
	src/read/comments.h \
	src/read/compose.c \
	src/read/compose.h \
	src/read/damage.c \
	src/read/damage.h \
	src/read/dump_concrete.c \
	src/read/failure.c \
	src/read/failure.h \
	src/read/glossary.h \
	src/read/grammar.c \
	src/read/grammar.h \
	src/read/kalmar/assignments.c \
	src/read/kalmar/banks.c \
	src/read/kalmar/calls.c \
	src/read/kalmar/conditions.c \
	src/read/kalmar/constants.c \
	src/read/kalmar/control.c \
	src/read/kalmar/glossary.c \
	src/read/kalmar/host.c \
	src/read/kalmar/operands.c \
	src/read/kalmar/reader.c \
	src/read/kalmar/reader.h \
	src/read/kalmar/scripts.c \
	src/read/kalmar/syntax_errors.c \
	src/read/language.c \
	src/read/language.h \
	src/read/lexer.c \
	src/read/lexer.h \
	src/read/library.c \
	src/read/library.h \
	src/read/loader.c \
	src/read/loader.h \
	src/read/numerals.c \
	src/read/numerals.h \
	src/read/parser.c \
	src/read/parser.h \
	src/read/read.h \
	src/read/recovery.c \
	src/read/recovery.h \
	src/read/repair.c \
	src/read/repair.h \
	src/read/rules.h \
	src/read/shark/copies.c \
	src/read/shark/declarations.c \
	src/read/shark/expressions.c \
	src/read/shark/glossary.c \
	src/read/shark/names.c \
	src/read/shark/nodes.c \
	src/read/shark/places.c \
	src/read/shark/program.c \
	src/read/shark/reader.c \
	src/read/shark/reader.h \
	src/read/shark/recursion.c \
	src/read/shark/statements.c \
	src/read/shark/syntax_errors.c \
	src/read/shark/values.c \
	src/read/syntax.c \
	src/read/syntax.h \
	src/read/tangor/control.c \
	src/read/tangor/declarations.c \
	src/read/tangor/expressions.c \
	src/read/tangor/externs.c \
	src/read/tangor/foreign_syntax.c \
	src/read/tangor/formats.c \
	src/read/tangor/habits.h \
	src/read/tangor/literals.c \
	src/read/tangor/patterns.c \
	src/read/tangor/reader.c \
	src/read/tangor/reader.h \
	src/read/tangor/strings.c \
	src/read/tangor/symbols.c \
	src/read/tangor/syntax_errors.c \
	src/read/tangor/syntax_errors.h \
	src/read/tangor/syntax_hints.c \
	src/read/tangor/tests.c \
	src/read/tangor/types.c \
	src/read/words.c \
	src/read/words.h

format_sources = \
	src/format/document.c \
	src/format/document.h \
	src/format/format.c \
	src/format/format.h \
	src/format/layout.c \
	src/format/layout.h \
	src/format/lists.c \
	src/format/print.c \
	src/format/shapes.c \
	src/format/shapes.h \
	src/format/verify.c \
	src/format/verify.h \
	src/format/writer.c \
	src/format/writer.h

ir_sources = \
	src/ir/boundary.c \
	src/ir/boundary.h \
	src/ir/build.c \
	src/ir/build.h \
	src/ir/c_shapes.c \
	src/ir/c_shapes.h \
	src/ir/dump.c \
	src/ir/dump.h \
	src/ir/failure.c \
	src/ir/failure.h \
	src/ir/glue.h \
	src/ir/tree.c \
	src/ir/tree.h \
	src/ir/types.c \
	src/ir/types.h \
	src/ir/verify.c \
	src/ir/verify.h

analysis_sources = \
	src/analysis/constants.c \
	src/analysis/constants.h \
	src/analysis/effect_index.c \
	src/analysis/effect_index.h \
	src/analysis/effects.c \
	src/analysis/effects.h \
	src/analysis/failures.c \
	src/analysis/failures.h \
	src/analysis/lifetimes.c \
	src/analysis/lifetimes.h \
	src/analysis/paths.c \
	src/analysis/paths.h \
	src/analysis/reach.c \
	src/analysis/reach.h \
	src/analysis/suspension.c \
	src/analysis/suspension.h

check_sources = \
	src/check/body/assertions.c \
	src/check/body/assignments.c \
	src/check/body/body.h \
	src/check/body/c_stores.c \
	src/check/body/calls.c \
	src/check/body/catches.c \
	src/check/body/control.c \
	src/check/body/expressions.c \
	src/check/body/finish.c \
	src/check/body/functions.c \
	src/check/body/generators.c \
	src/check/body/isolation.c \
	src/check/body/labels.c \
	src/check/body/laws.c \
	src/check/body/learning.c \
	src/check/body/limits.c \
	src/check/body/match.c \
	src/check/body/modules.c \
	src/check/body/optionals.c \
	src/check/body/places.c \
	src/check/body/records.c \
	src/check/body/subscripts.c \
	src/check/body/tests.c \
	src/check/body/unrolled.c \
	src/check/body/variables.c \
	src/check/check.c \
	src/check/check.h \
	src/check/context.c \
	src/check/context.h \
	src/check/infer/budgets.c \
	src/check/infer/budgets.h \
	src/check/infer/dispatch.c \
	src/check/infer/dispatch.h \
	src/check/infer/externs.c \
	src/check/infer/externs.h \
	src/check/infer/gaps.c \
	src/check/infer/gaps.h \
	src/check/infer/guesses.c \
	src/check/infer/guesses.h \
	src/check/infer/instances.c \
	src/check/infer/instances.h \
	src/check/names/attributes.c \
	src/check/names/c_names.c \
	src/check/names/definitions.c \
	src/check/names/foreign_names.c \
	src/check/names/foreign_names.h \
	src/check/names/imported_names.c \
	src/check/names/labels.c \
	src/check/names/module_hints.c \
	src/check/names/module_hints.h \
	src/check/names/precedence.c \
	src/check/names/resolve.c \
	src/check/names/resolver.h \
	src/check/names/scopes.c \
	src/check/names/symbols.c \
	src/check/names/symbols.h \
	src/check/names/type_names.c \
	src/check/notations/notations.h \
	src/check/notations/regex.c \
	src/check/operations/arguments.c \
	src/check/operations/arguments.h \
	src/check/operations/builtins.c \
	src/check/operations/builtins.h \
	src/check/operations/c_arguments.c \
	src/check/operations/c_builtins.c \
	src/check/operations/c_callbacks.c \
	src/check/operations/c_calls.c \
	src/check/operations/c_formats.c \
	src/check/operations/c_glue.c \
	src/check/operations/c_glue.h \
	src/check/operations/c_integers.c \
	src/check/operations/c_places.c \
	src/check/operations/callables.c \
	src/check/operations/callables.h \
	src/check/operations/calls.c \
	src/check/operations/calls.h \
	src/check/operations/cases.c \
	src/check/operations/cases.h \
	src/check/operations/coerce.c \
	src/check/operations/coerce.h \
	src/check/operations/compare.c \
	src/check/operations/compare.h \
	src/check/operations/convert.c \
	src/check/operations/convert.h \
	src/check/operations/formats.c \
	src/check/operations/formats.h \
	src/check/operations/generics.c \
	src/check/operations/generics.h \
	src/check/operations/interfaces.c \
	src/check/operations/interfaces.h \
	src/check/operations/iterators.c \
	src/check/operations/iterators.h \
	src/check/operations/join.c \
	src/check/operations/join.h \
	src/check/operations/members.c \
	src/check/operations/members.h \
	src/check/operations/narrowing.c \
	src/check/operations/narrowing.h \
	src/check/operations/no_value.c \
	src/check/operations/no_value.h \
	src/check/operations/operators.c \
	src/check/operations/operators.h \
	src/check/operations/overloads.c \
	src/check/operations/overloads.h \
	src/check/operations/parts.c \
	src/check/operations/parts.h \
	src/check/operations/raises.c \
	src/check/operations/raises.h \
	src/check/operations/samples.c \
	src/check/operations/samples.h \
	src/check/operations/show.c \
	src/check/operations/show.h \
	src/check/operations/text.c \
	src/check/operations/text.h \
	src/check/operations/unions.c \
	src/check/operations/unions.h \
	src/check/operations/values.c \
	src/check/operations/values.h \
	src/check/rules/declarations.c \
	src/check/rules/exports.c \
	src/check/rules/generators.c \
	src/check/rules/implied_exports.c \
	src/check/rules/notations.c \
	src/check/rules/pointers.c \
	src/check/rules/pointers.h \
	src/check/rules/presence.c \
	src/check/rules/presence.h \
	src/check/rules/receivers.c \
	src/check/rules/resources.c \
	src/check/rules/rules.h \
	src/check/rules/volatiles.c \
	src/check/types/annotations.c \
	src/check/types/annotations.h \
	src/check/types/c_types.c \
	src/check/types/c_types.h \
	src/check/types/containers.c \
	src/check/types/containers.h \
	src/check/types/coverage.c \
	src/check/types/coverage.h \
	src/check/types/crossing.c \
	src/check/types/crossing.h \
	src/check/types/unify.c \
	src/check/types/unify.h \
	src/check/warnings/arms.c \
	src/check/warnings/bytes.c \
	src/check/warnings/catches.c \
	src/check/warnings/dropped.c \
	src/check/warnings/entries.c \
	src/check/warnings/latent.c \
	src/check/warnings/mentions.c \
	src/check/warnings/mentions.h \
	src/check/warnings/side_effects.c \
	src/check/warnings/survey.c \
	src/check/warnings/survey.h \
	src/check/warnings/unit_value.c \
	src/check/warnings/unreachable.c \
	src/check/warnings/unused.c \
	src/check/warnings/unused_definitions.c \
	src/check/warnings/unused_imports.c \
	src/check/warnings/unused_variables.c \
	src/check/warnings/warnings.c \
	src/check/warnings/warnings.h \
	src/check/warnings/wrapping.c

lower_sources = \
	src/lower/cc65/bytes.c \
	src/lower/cc65/copies.c \
	src/lower/cc65/inlining.c \
	src/lower/cc65/operands.c \
	src/lower/cc65/rewrite.c \
	src/lower/cc65/rewrite.h \
	src/lower/cc65/rows.c \
	src/lower/cc65/statics.c \
	src/lower/desugar/arguments.c \
	src/lower/desugar/assignments.c \
	src/lower/desugar/catches.c \
	src/lower/desugar/chains.c \
	src/lower/desugar/closures.c \
	src/lower/desugar/collections.c \
	src/lower/desugar/compound.c \
	src/lower/desugar/desugar.c \
	src/lower/desugar/desugar.h \
	src/lower/desugar/flash.c \
	src/lower/desugar/generators.c \
	src/lower/desugar/incomplete.c \
	src/lower/desugar/interpolation.c \
	src/lower/desugar/links.c \
	src/lower/desugar/loops.c \
	src/lower/desugar/optionals.c \
	src/lower/desugar/parts.c \
	src/lower/desugar/patterns.c \
	src/lower/desugar/pointers.c \
	src/lower/desugar/resumable.c \
	src/lower/desugar/rom.c \
	src/lower/desugar/rules.h \
	src/lower/desugar/sections.c \
	src/lower/desugar/unfold.c \
	src/lower/desugar/unrolled.c \
	src/lower/desugar/volatiles.c \
	src/lower/desugar/yields.c \
	src/lower/flatten/expiry.c \
	src/lower/flatten/joins.c \
	src/lower/flatten/logic.c \
	src/lower/flatten/operands.c \
	src/lower/flatten/order.c \
	src/lower/flatten/order.h \
	src/lower/flatten/positions.c \
	src/lower/lower.c \
	src/lower/lower.h \
	src/lower/optimise/bounds.c \
	src/lower/optimise/boxes.c \
	src/lower/optimise/branches.c \
	src/lower/optimise/depth.c \
	src/lower/optimise/entries.c \
	src/lower/optimise/facts.c \
	src/lower/optimise/facts.h \
	src/lower/optimise/fusion.c \
	src/lower/optimise/handles.c \
	src/lower/optimise/hints.c \
	src/lower/optimise/hoist.c \
	src/lower/optimise/lookups.c \
	src/lower/optimise/ranges.c \
	src/lower/optimise/unrolling.c \
	src/lower/ownership/advice.c \
	src/lower/ownership/cuts.c \
	src/lower/ownership/flow.c \
	src/lower/ownership/flow.h \
	src/lower/ownership/lending.c \
	src/lower/ownership/moves.c \
	src/lower/ownership/ownership.c \
	src/lower/ownership/places.c \
	src/lower/ownership/releases.c \
	src/lower/ownership/sources.c \
	src/lower/ownership/stores.c \
	src/lower/ownership/views.c \
	src/lower/passes.c \
	src/lower/passes.h \
	src/lower/pipeline.c \
	src/lower/pipeline.h \
	src/lower/resources/drops.c \
	src/lower/resources/facts.c \
	src/lower/resources/frames.c \
	src/lower/resources/holders.c \
	src/lower/resources/loans.c \
	src/lower/resources/reports.c \
	src/lower/resources/resources.c \
	src/lower/resources/resources.h \
	src/lower/resources/tracker.h \
	src/lower/resources/uses.c \
	src/lower/target/failures.c \
	src/lower/target/flags.c \
	src/lower/target/layout.c \
	src/lower/target/plain_exports.c \
	src/lower/target/signatures.c \
	src/lower/target/tautologies.c \
	src/lower/target/tidy.c

emit_sources = \
	emit/actions.c \
	emit/arithmetic.c \
	emit/blocks.c \
	emit/c_types.c \
	emit/cc65.c \
	emit/code.c \
	emit/conditions.c \
	emit/conditions.h \
	emit/conversions.c \
	emit/copies.c \
	emit/drops.c \
	emit/emit.c \
	emit/emit.h \
	emit/emitter.h \
	emit/entries.c \
	emit/entries.h \
	emit/expressions.c \
	emit/externs.c \
	emit/frames.c \
	emit/functions.c \
	emit/glue.c \
	emit/glue.h \
	emit/glue_calls.c \
	emit/glue_places.c \
	emit/halves.c \
	emit/halves.h \
	emit/handles.c \
	emit/helpers.c \
	emit/interface.c \
	emit/items.c \
	emit/items.h \
	emit/literals.c \
	emit/marks.c \
	emit/marks.h \
	emit/names.c \
	emit/nesting.c \
	emit/notes.c \
	emit/outer_types.c \
	emit/parts.c \
	emit/parts.h \
	emit/piece_text.c \
	emit/piece_text.h \
	emit/pieces.c \
	emit/pieces.h \
	emit/plain_exports.c \
	emit/repeats.c \
	emit/repeats.h \
	emit/resources.c \
	emit/shared_header.c \
	emit/shields.c \
	emit/statements.c \
	emit/streams.c \
	emit/tables.c \
	emit/temporaries.c \
	emit/types.c \
	emit/units.c \
	emit/units.h \
	emit/wrappers.c

workspace_sources = \
	src/workspace/completion.c \
	src/workspace/definition.c \
	src/workspace/describe.c \
	src/workspace/describe.h \
	src/workspace/entities.c \
	src/workspace/entities.h \
	src/workspace/excerpt.c \
	src/workspace/facts.c \
	src/workspace/facts.h \
	src/workspace/formatting.c \
	src/workspace/hints.c \
	src/workspace/hover.c \
	src/workspace/index.c \
	src/workspace/index.h \
	src/workspace/outline.c \
	src/workspace/overlay.c \
	src/workspace/overlay.h \
	src/workspace/project.c \
	src/workspace/project.h \
	src/workspace/query.h \
	src/workspace/references.c \
	src/workspace/references.h \
	src/workspace/rename.c \
	src/workspace/signatures.c \
	src/workspace/sites.c \
	src/workspace/sites.h \
	src/workspace/translate.c \
	src/workspace/translate.h \
	src/workspace/workspace.c \
	src/workspace/workspace.h

lsp_sources = \
	src/lsp/assistance.c \
	src/lsp/diagnostics.c \
	src/lsp/documents.c \
	src/lsp/editing.c \
	src/lsp/lifecycle.c \
	src/lsp/lsp.h \
	src/lsp/navigation.c \
	src/lsp/server.c \
	src/lsp/server.h \
	src/lsp/transport.c \
	src/lsp/transport.h \
	src/lsp/values.c \
	src/lsp/values.h

cli_sources = \
	src/cli/answers.c \
	src/cli/answers.h \
	src/cli/build.c \
	src/cli/build.h \
	src/cli/c64.c \
	src/cli/c64.h \
	src/cli/cache.c \
	src/cli/cache.h \
	src/cli/cc65_macros.c \
	src/cli/cc65_macros.h \
	src/cli/command.c \
	src/cli/command.h \
	src/cli/compiler.c \
	src/cli/compiler.h \
	src/cli/completions.c \
	src/cli/completions.h \
	src/cli/depfile.c \
	src/cli/depfile.h \
	src/cli/diagnostics.c \
	src/cli/diagnostics.h \
	src/cli/explain.c \
	src/cli/explain.h \
	src/cli/file.c \
	src/cli/file.h \
	src/cli/fingerprint.c \
	src/cli/fingerprint.h \
	src/cli/flags.c \
	src/cli/flags.h \
	src/cli/formatting.c \
	src/cli/formatting.h \
	src/cli/forms.c \
	src/cli/forms.h \
	src/cli/launch.c \
	src/cli/launch.h \
	src/cli/launcher.c \
	src/cli/launcher.h \
	src/cli/linkage.c \
	src/cli/linkage.h \
	src/cli/options.c \
	src/cli/options.h \
	src/cli/output.c \
	src/cli/output.h \
	src/cli/path.c \
	src/cli/path.h \
	src/cli/probe.c \
	src/cli/probe.h \
	src/cli/quick.c \
	src/cli/quick.h \
	src/cli/report.c \
	src/cli/report.h \
	src/cli/serve.c \
	src/cli/serve.h \
	src/cli/sha256.c \
	src/cli/sha256.h \
	src/cli/side_files.c \
	src/cli/side_files.h \
	src/cli/test.c \
	src/cli/test.h \
	src/cli/test_process.c \
	src/cli/test_process.h \
	src/cli/toolchain.c \
	src/cli/toolchain.h \
	src/cli/translation.c \
	src/cli/translation.h \
	src/cli/units.c \
	src/cli/units.h \
	src/cli/unlinked.c \
	src/cli/unlinked.h \
	src/cli/walk.c \
	src/cli/walk.h \
	src/cli/words.c \
	src/cli/words.h

### The runtime, which the compiler carries as text

runtime_sources = \
	runtime/arrays.tg \
	runtime/boundary.c \
	runtime/brane.tg \
	runtime/c.tg \
	runtime/c64.c \
	runtime/compare.tg \
	runtime/context.c \
	runtime/decimal.c \
	runtime/digits.c \
	runtime/errors.c \
	runtime/failures.tg \
	runtime/foreign.c \
	runtime/format.c \
	runtime/formats.tg \
	runtime/hashes.c \
	runtime/input.c \
	runtime/integers.c \
	runtime/interfaces.tg \
	runtime/iterators.tg \
	runtime/kalmar/blocks.tg \
	runtime/kalmar/host.tg \
	runtime/kalmar/scheduler.tg \
	runtime/kalmar/values.tg \
	runtime/kalmar/views.tg \
	runtime/laws.tg \
	runtime/maps.tg \
	runtime/memory.c \
	runtime/numbers.tg \
	runtime/os/base.c \
	runtime/os/files.c \
	runtime/os/forks.c \
	runtime/os/processes.c \
	runtime/output.c \
	runtime/pages.c \
	runtime/parse.c \
	runtime/prelude/ascii.tg \
	runtime/prelude/bases.tg \
	runtime/prelude/bits.tg \
	runtime/prelude/bytes.tg \
	runtime/prelude/c_sharing.tg \
	runtime/prelude/counting.tg \
	runtime/prelude/decoding.tg \
	runtime/prelude/extremes.tg \
	runtime/prelude/grouping.tg \
	runtime/prelude/ordering.tg \
	runtime/prelude/os.tg \
	runtime/prelude/overflow.tg \
	runtime/prelude/range.tg \
	runtime/prelude/searching.tg \
	runtime/prelude/sets.tg \
	runtime/prelude/streams.tg \
	runtime/prelude/text.tg \
	runtime/reals.c \
	runtime/screen.c \
	runtime/shark.tg \
	runtime/show.tg \
	runtime/stack.c \
	runtime/std/_brane/branches.tg \
	runtime/std/_brane/calls.tg \
	runtime/std/_brane/commits.tg \
	runtime/std/_brane/datasets.tg \
	runtime/std/_brane/values.tg \
	runtime/std/_brane/yaml.tg \
	runtime/std/_brane/yaml_scalars.tg \
	runtime/std/collections/deque.tg \
	runtime/std/collections/heap.tg \
	runtime/std/csv/cells.tg \
	runtime/std/csv/decode.tg \
	runtime/std/csv/encode.tg \
	runtime/std/csv/numbers.tg \
	runtime/std/csv/reader.tg \
	runtime/std/csv/scanner.tg \
	runtime/std/csv/separator.tg \
	runtime/std/encoding/binary.tg \
	runtime/std/encoding/text.tg \
	runtime/std/flags/command_line.tg \
	runtime/std/flags/help.tg \
	runtime/std/flags/values.tg \
	runtime/std/fs/errors.tg \
	runtime/std/fs/files.tg \
	runtime/std/fs/folders.tg \
	runtime/std/fs/status.tg \
	runtime/std/fs/streams.tg \
	runtime/std/json/decode.tg \
	runtime/std/json/encode.tg \
	runtime/std/json/errors.tg \
	runtime/std/json/tokens.tg \
	runtime/std/json/value.tg \
	runtime/std/math/constants.tg \
	runtime/std/math/integers.tg \
	runtime/std/math/libm.tg \
	runtime/std/path.tg \
	runtime/std/process/calls.tg \
	runtime/std/process/child.tg \
	runtime/std/process/commands.tg \
	runtime/std/random.tg \
	runtime/std/regex/program.tg \
	runtime/std/regex/regex.tg \
	runtime/std/regex/search.tg \
	runtime/std/regex/sets.tg \
	runtime/std/regex/syntax.tg \
	runtime/std/time/calendar.tg \
	runtime/std/time/clocks.tg \
	runtime/std/time/format.tg \
	runtime/std/time/parse.tg \
	runtime/std/unicode/case.tg \
	runtime/std/unicode/categories.tg \
	runtime/std/unicode/search.tg \
	runtime/std/unicode/tables.tg \
	runtime/strings.c \
	runtime/strings.tg \
	runtime/system.c \
	runtime/system.tg \
	runtime/target.c \
	runtime/tests.tg \
	runtime/trims.c \
	runtime/units.c \
	runtime/walk.c \
	runtime/windows.c

runtime_files.c: $(runtime_sources) build-aux/embed-runtime Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/build-aux/embed-runtime runtime $(srcdir) $(runtime_sources) >$@.new
	$(AM_V_at)mv $@.new $@

# The pages that `tangor explain` quotes.
manual_pages = docs/errors.md docs/warnings.md

manual_files.c: $(manual_pages) build-aux/embed-runtime Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/build-aux/embed-runtime manual $(srcdir) $(manual_pages) >$@.new
	$(AM_V_at)mv $@.new $@

CLEANFILES = manual_files.c runtime_files.c

### The grammars

# The generator's output is not held to our warnings. Each finds its headers beside itself.
libgrammars_a_CFLAGS = $(LANGUAGE_FLAGS) $(PROBE_FLAGS)
libgrammars_a_CPPFLAGS = -I$(srcdir) -include $(srcdir)/src/read/ascii_first.h
libgrammars_a_SOURCES = \
	grammar/brane/src/parser.c \
	grammar/kalmar/src/parser.c \
	grammar/shark/src/parser.c \
	grammar/shark/src/scanner.c \
	grammar/tangor/src/parser.c \
	grammar/tangor/src/scanner.c

if MAINTAINER_MODE
generate_parser = $(AM_V_GEN)cd $(@D)/.. && $(TREE_SITTER) generate --abi 14

$(srcdir)/grammar/brane/src/parser.c: $(srcdir)/grammar/brane/grammar.js
	$(generate_parser)

$(srcdir)/grammar/kalmar/src/parser.c: $(srcdir)/grammar/kalmar/grammar.js
	$(generate_parser)

$(srcdir)/grammar/shark/src/parser.c: $(srcdir)/grammar/shark/grammar.js
	$(generate_parser)

$(srcdir)/grammar/tangor/src/parser.c: $(srcdir)/grammar/tangor/grammar.js
	$(generate_parser)
endif

### Tests

# Each Check suite is a program with one source file, named after it with ".c" added.
unit_tests = \
	tests/unit/base_containers \
	tests/unit/base_diag \
	tests/unit/base_operators \
	tests/unit/base_source \
	tests/unit/cli_parts \
	tests/unit/emit_pieces \
	tests/unit/fixes \
	tests/unit/format \
	tests/unit/fuzz_target \
	tests/unit/library_warnings \
	tests/unit/read_c \
	tests/unit/read_errors \
	tests/unit/read_loader \
	tests/unit/read_recovery \
	tests/unit/read_tangor \
	tests/unit/runtime_errors \
	tests/unit/runtime_integers \
	tests/unit/runtime_memory \
	tests/unit/runtime_reals \
	tests/unit/runtime_strings \
	tests/unit/runtime_system \
	tests/unit/wording \
	tests/unit/workspace \
	tests/unit/workspace_query

LDADD = $(compiler_libraries) $(TREE_SITTER_LIBS) $(JANSSON_LIBS) $(CHECK_LIBS)

# TESTFLAGS go to the runner, as in: make check TESTFLAGS='programs --only strings/'
run_tests = $(PYTHON) -B $(srcdir)/tests/run.py $(TESTFLAGS)

if USE_VALGRIND
run_tests += --valgrind
endif

if CAN_TEST
check_PROGRAMS = $(unit_tests) tests/formatting/prove tests/fuzz/sampler tests/grammar/print_tree

check-local: tangor$(EXEEXT) $(check_PROGRAMS)
	@$(run_tests)
else
check-local:
	@echo 'The tests need Check and Python 3.10. Install them, then configure again.' >&2; false
endif

check-toolchains: tangor$(EXEEXT)
	@$(run_tests) --toolchains $(TOOLCHAINS)

update-expected: tangor$(EXEEXT)
	@$(run_tests) expected --update

mostlyclean-local:
	find . \( -name '*.gcda' -o -name '*.gcno' \) -exec rm {} +

.PHONY: check-toolchains update-expected

### Benchmarks

EXTRA_PROGRAMS = bench/floor
CLEANFILES += bench/floor$(EXEEXT)

# BENCHFLAGS go to the runner, as in: make bench BENCHFLAGS='run --only sieve'
bench: tangor$(EXEEXT) bench/floor$(EXEEXT)
	@$(PYTHON) -B $(srcdir)/bench/run.py $(BENCHFLAGS)

.PHONY: bench

### Fuzzing

fuzz_sources = tests/fuzz/mutate.c tests/fuzz/target.c tests/fuzz/target.h
promise_sources = tests/fuzz/formatting.c tests/fuzz/formatting.h
target_sources = $(fuzz_sources) $(promise_sources) tests/fuzz/clock.c tests/fuzz/editor.c \
	tests/fuzz/editor.h tests/fuzz/engine.h tests/fuzz/fuzzer.c tests/fuzz/header.c \
	tests/fuzz/replies.c tests/fuzz/shortcuts.c
shortcuts = -Wl,--wrap=syntax_parse,--wrap=grammar_of,--wrap=system_run_on_stack

tests_formatting_prove_SOURCES = tests/formatting/prove.c $(promise_sources)
tests_unit_fuzz_target_SOURCES = tests/unit/fuzz_target.c $(fuzz_sources)
tests_fuzz_sampler_SOURCES = tests/fuzz/sampler.c tests/fuzz/faults.c $(target_sources)
tests_fuzz_sampler_LDFLAGS = $(shortcuts) \
	-Wl,--wrap=emit_program,--wrap=format_source,--wrap=c_bind,--wrap=transport_send

EXTRA_PROGRAMS += tests/fuzz/fuzzer
CLEANFILES += tests/fuzz/fuzzer$(EXEEXT)
tests_fuzz_fuzzer_SOURCES = $(target_sources)
tests_fuzz_fuzzer_LDFLAGS = -fsanitize=fuzzer $(shortcuts)

# FUZZFLAGS go to the runner, as in: make fuzz FUZZFLAGS='kalmar --seconds 60'
if CAN_FUZZ
fuzz: tangor$(EXEEXT) tests/fuzz/fuzzer$(EXEEXT)
	@$(PYTHON) -B $(srcdir)/tests/fuzz.py $(FUZZFLAGS)
else
fuzz:
	@echo 'Configure with --enable-fuzzer CC=clang first.' >&2; false
endif

.PHONY: fuzz

### The playground

playground_inputs = $(base_sources) $(read_sources) $(format_sources) $(ir_sources) \
	$(analysis_sources) $(check_sources) $(lower_sources) $(emit_sources) \
	$(libgrammars_a_SOURCES) src/workspace/translate.c runtime_files.c

playground: runtime_files.c
	@$(MAKE) -f $(srcdir)/playground/build.mk srcdir='$(srcdir)' sources='$(playground_inputs)'

clean-local:
	rm -rf playground/dist

.PHONY: playground

### Other hosts

HOSTS = linux windows

# The builds need sources that are not configured. The copy keeps its times, so they can go on.
hosts: distdir
	rm -rf hosts.d/source && $(MKDIR_P) hosts.d && mv $(distdir) hosts.d/source
	MAKE='$(MAKE)' hosts.d/source/build-aux/build-hosts hosts.d/source hosts.d $(HOSTS)

binaries:
	$(MAKE) $(AM_MAKEFLAGS) hosts HOSTS='linux windows'
	hosts.d/source/build-aux/pack-binaries hosts.d/source hosts.d $(distdir)

distclean-local:
	rm -rf hosts.d

.PHONY: hosts binaries

### The distribution

EXTRA_DIST = \
	$(runtime_sources) \
	src/base/codes.def \
	CONTRIBUTING.md \
	LICENSE \
	NEWS.md \
	README.md \
	bench/editing.py \
	bench/c64 \
	bench/building.py \
	bench/formats.py \
	bench/library \
	bench/limits.py \
	bench/measure.py \
	bench/passes.py \
	bench/programs \
	bench/run.py \
	bench/running.py \
	bench/small.py \
	bench/translating.py \
	build-aux/build-dependencies \
	build-aux/build-hosts \
	build-aux/embed-runtime \
	build-aux/need-packages \
	build-aux/pack-binaries \
	build-aux/reference.py \
	build-aux/sizes \
	build-aux/unicode.py \
	debian \
	docs \
	editors \
	examples \
	grammar \
	playground/.npmrc \
	playground/build.mk \
	playground/build.ts \
	playground/examples.ts \
	playground/package-lock.json \
	playground/package.json \
	playground/src \
	playground/test \
	playground/translator \
	playground/tsconfig.json \
	integration/tangor.pc.in \
	quickstart \
	tests/boundary \
	tests/cli \
	tests/differential \
	tests/editor \
	tests/embed \
	tests/expected \
	tests/formatting \
	tests/fuzz \
	tests/fuzz.py \
	tests/fuzzing \
	tests/harness \
	tests/hosts \
	tests/hunt.py \
	tests/on_windows.py \
	tests/hunt_boundary.py \
	tests/hunt_c64.py \
	tests/plant.py \
	tests/planting \
	tests/released.py \
	tests/scramble.py \
	tests/split.py \
	tests/sweep.py \
	tests/mutants.py \
	tests/linear \
	tests/oracles \
	tests/passes \
	tests/programs \
	tests/run.py \
	tests/toolchains \
	tests/unit/snippet.h \
	tests/unit/suite.h

# Whole folders are shipped, so what a build left in them is taken out again.
dist-hook:
	chmod -R u+w $(distdir)
	find $(distdir) \( -name '*.o' -o -name '*.gc??' -o -name .deps -o -name .dirstamp \
		-o -name __pycache__ -o -name node_modules -o -name dist -o -name '*.vsix' \) \
		-prune -exec rm -r {} +
	cd $(distdir)/tests && rm -f formatting/prove$(EXEEXT) fuzz/fuzzer$(EXEEXT) fuzz/sampler$(EXEEXT)
