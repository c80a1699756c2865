# Builds playground/dist/index.html. `make playground` runs this, and gives it srcdir and sources.

WASM_CC = clang
WASM_CFLAGS = -Os

here = $(srcdir)/playground
out = playground/dist
VPATH = $(srcdir)

# These need tree-sitter's runtime and libyaml. translator/absent.c takes their place.
left_out = src/read/dump_concrete.c src/read/brane/yaml.c
own = playground/translator/main.c playground/translator/absent.c
objects = $(patsubst %.c,$(out)/objects/%.o,$(filter-out $(left_out),$(filter %.c,$(sources))) $(own))

compile = $(WASM_CC) --target=wasm32-wasi $(WASM_CFLAGS)
flags = -std=c11 -ffp-contract=off -I$(srcdir)/src -I$(srcdir) -D_XOPEN_SOURCE=700
$(out)/objects/grammar/%.o: flags += -include $(srcdir)/src/read/ascii_first.h

# With the stack first, an overflow traps and overwrites nothing. The memory is 1 GB at most.
link_flags = -Wl,--strip-all,--stack-first,-z,stack-size=16777216,--max-memory=1073741824

page_sources = $(wildcard $(here)/*.ts $(here)/src/* $(srcdir)/examples/*.* $(srcdir)/examples/*/*)
installed = $(here)/node_modules/.package-lock.json

$(out)/index.html: $(out)/translator.wasm $(page_sources) $(installed)
	npm --prefix $(here) run --silent build -- '$(abspath $<)' '$(abspath $@)'

$(installed): $(here)/package-lock.json
	npm --prefix $(here) ci --silent --no-audit --no-fund --ignore-scripts

$(out)/translator.wasm: $(objects)
	@echo '  WASMLD   $@'
	@$(compile) $(link_flags) $^ -o $@

$(out)/objects/%.o: %.c $(here)/build.mk
	@mkdir -p $(@D)
	$(compile) $(flags) -MMD -MP -c $< -o $@

-include $(objects:.o=.d)
