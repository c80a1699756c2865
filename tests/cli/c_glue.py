"""What only a C compiler, or another target's header, shows of the glue."""

from cli.sandbox import SILENCE, STRICT_GCC, Sandbox

HEADER = """#pragma once
typedef struct { const int id; const char name[4]; short *kept; } rec;
static inline const rec *same(const rec *r) { return r; }
static inline int ask(int (*f)(const char *)) { return f("a"); }
"""

EXPORTS = """import "h.h"
export class Two { r: h.rec; s: string }
class Hidden { r: h.rec; m: Map<int, int> }
export fun flat(r: h.rec) -> h.rec = r
export fun copied(t: Two, o: h.rec?) -> Two = t
export fun changed(t: Two*, rs: h.rec[]) -> h.rec? = { t.r = rs[0]; rs[0] }
export fun hide(r: h.rec) -> Hidden? = new Hidden { r, m: [:] }
export fun show(x: Hidden?) -> h.rec[] = [x.value.r]
"""


def test_a_struct_with_a_const_field_crosses_every_way(box: Sandbox) -> None:
    box.write("h.h", HEADER)
    box.write("x.tg", EXPORTS)
    emit = "tangor emit x.tg -o x.c --header x.h"
    assert box.shell(emit) == SILENCE
    for compiler in ("gcc", "g++"):
        assert box.shell(f"{compiler} -Wall -Wextra -fsyntax-only x.c") == SILENCE


def test_a_field_is_named_in_place_once_its_header_is_included(box: Sandbox) -> None:
    box.write("h.h", "typedef struct { short x; struct { long y[2]; } in; } pt;\nextern pt *at;\n")
    box.write("x.tg", 'import "h.h"\nh.at.x = h.at.x\n')
    assert "tg_get_x(" in box.tangor("emit", "x.tg").stdout
    box.write("x.tg", 'import "h.h"\nvar p: h.pt\np.x = h.at.x\nprint(p.in_.y[1])\n')
    made = box.tangor("emit", "--unchecked", "x.tg").stdout
    assert "p_.x = " in made
    assert ")->x" in made
    assert "(int64_t)p_.in.y[1]" in made


def test_an_import_does_not_rename_the_cases_of_an_exported_enum(box: Sandbox) -> None:
    box.write("h.h", HEADER)
    box.write("x.tg", 'import "h.h"\nexport enum E { Some(r: h.rec) }\nexport fun f(e: E) = e\n')
    assert box.tangor("emit", "x.tg", "-o", "x.c", "--header", "x.h") == SILENCE
    assert "} Some;" in box.shell("cat x.h").stdout


def test_a_list_in_new_takes_the_type_of_its_array(box: Sandbox) -> None:
    box.write("h.h", "typedef struct { unsigned long long words[1]; } wide;\n")
    box.write("x.tg", f'import "h.h"\nprint(new h.wide {{ words: [{2**64 - 1}] }}.words[0])\n')
    assert box.shell("tangor emit x.tg -o x.c && tcc -run x.c").stdout == str(2**64 - 1)


def test_the_glue_casts_no_qualifier_away(box: Sandbox) -> None:
    box.write("h.h", HEADER)
    use = "var r = new h.rec { id: 1 }\nexit(h.same(r).name[0] + uint8(h.ask(fun(s) = s[0])))\n"
    box.write("x.tg", f'import "h.h"\n{use}var p = &h.same(c_cast(r)).id\n')
    assert box.shell("tangor emit x.tg -o x.c && gcc -Wcast-qual -fsyntax-only x.c") == SILENCE


def test_a_kept_pointer_is_refused_where_the_sizes_differ(box: Sandbox) -> None:
    box.write("h.h", "typedef WORD word;\ntypedef struct { word *kept; } rec;\n")
    box.write("x.tg", 'import "h.h"\nvar r: h.rec\nvar n = 7i64\nr.kept = &n\nprint(*r.kept)\n')
    assert box.tangor("emit", "x.tg", "-o", "x.c", "--", "-DWORD=long") == SILENCE
    assert box.shell("tcc -DWORD=long x.c -o x && ./x").stdout == "7"
    narrow = box.shell("tcc -DWORD=int x.c -o x && ./x")
    assert narrow.status == 70
    assert "C cannot keep a pointer to int64, since its word has another size" in narrow.stderr


def test_an_enum_with_a_negative_and_a_large_constant_is_signed(box: Sandbox) -> None:
    box.write("h.h", "enum a { A = -1, B = 0xFFFFFFFF };\nenum b { C = 1LL << 40, D = -1 };\n")
    assert box.tangor("bind", "h.h").stdout.count('" = c_longlong') == 2


def test_each_parameter_of_a_plain_export_must_suit_its_callback(box: Sandbox) -> None:
    box.write("h.h", "void ask(void (*answer)(short, short));\n")
    for parameters, status in {"c_short, b: c_short": 0, "double, b: c_short": 1}.items():
        use = f'export "reply" fun reply(a: {parameters}) {{ }}\nexport fun go() = h.ask(reply)\n'
        box.write("x.tg", f'import "h.h"\n{use}')
        outcome = box.tangor("emit", "x.tg", "-o", "x.c", "--header", "x.h")
        assert (outcome.status, outcome.stderr.count("[c-callback]")) == (status, status)


def test_a_struct_is_kept_off_a_heap_that_cannot_align_it(box: Sandbox) -> None:
    box.write("h.h", "typedef struct { int n; } __attribute__((aligned(64))) line;\n")
    uses = {
        "var held: h.line[2]": False,
        "var held: h.line[]\nheld.push(new h.line {})": True,
        "enum E { A, B(l: h.line, e: E) }\nvar held = E.B(new h.line {}, E.A)": True,
    }
    for use, is_refused in uses.items():
        box.write("x.tg", f'import "h.h"\n{use}\nprint(held)\n')
        said = box.shell("tangor emit x.tg -o x.c && gcc -fsyntax-only x.c")
        assert "too_aligned_for_the_heap" in said.stderr if is_refused else said == SILENCE


def test_a_signed_number_goes_into_a_bit_field_with_no_warning(box: Sandbox) -> None:
    box.write("h.h", "typedef struct { unsigned wide : 31; } bits;\n")
    box.write("x.tg", 'import "h.h"\nprint(new h.bits { wide: int16(len(args())) }.wide)\n')
    assert box.shell(f"tangor emit x.tg -o x.c && {STRICT_GCC} -fsyntax-only x.c") == SILENCE
