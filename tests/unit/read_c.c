/* The reader of C, from preprocessed text to externs. */
#include "read/c/bind.h"
#include "suite.h"

#define DESKTOP "#define __SIZEOF_POINTER__ 8\n#define __SIZEOF_LONG__ 8\n# 1 \"h.h\"\n"
#define SDCC "#define __SDCC 4\n# 1 \"h.h\"\n"

/* Without the `extern "h.h" ` that starts each declaration. */
static const char *bound(const char *text, size_t length)
{
    static const char opening[] = "extern \"h.h\" ";
    Buffer all = {0}, out = {0};
    c_bind(&all, c_header_read(&unit->arena, text, length), "h.h", NULL);
    for (size_t at = 0; at < all.length; at++) {
        if (all.bytes[at] == 'e' && strncmp(all.bytes + at, opening, strlen(opening)) == 0)
            at += strlen(opening);
        buffer_put_char(&out, all.bytes[at]);
    }
    buffer_release(&all);
    return buffer_finish(&out, &unit->arena);
}

/* The text, and how its externs end. */
static const char *const meanings[][2] = {
    {DESKTOP "extern unsigned long int f(const char *__s, long long, ...);",
     "fun f(s: CPtr<const c_char>, _: c_longlong, ...) -> c_ulong"},
    {DESKTOP "void (*signal(int, void (*h)(int)))(int);",
     "fun signal(_: c_int, h: CPtr<(c_int) -> ()>) -> CPtr<(c_int) -> ()>"},
    {DESKTOP "char *f(char *const v[], volatile void *p, int g(void));",
     "fun f(v: CPtr<const CPtr<c_char>>, p: CPtr<c_volatile<c_void>>, g: CPtr<() -> c_int>) -> "
     "string?"},
    {DESKTOP "typedef int T; int f(T, int T2, unsigned T);",
     "fun f(_: T, T2: c_int, T: c_uint) -> c_int"},
    {DESKTOP "__extension__ static __inline int __attribute__((pure)) f(int a) { return (a; "
             "}\n)}\nint g(void) __asm__(\"h\");",
     "fun g() -> c_int"},
    {DESKTOP "int (broken; ) int; short after;", "var after: c_short"},
    {DESKTOP "int m[2][sizeof(long) - 5], *const p = 0;",
     "var m: c_int[3][2]\nconst p: CPtr<c_int>"},
    {DESKTOP "extern int pool[1 << 28];", "var pool: c_int[]"},
    {DESKTOP "extern void driver[];", "const driver: CPtr<c_void>"},
    {DESKTOP "extern const char version[];", "const version: CPtr<const c_char>"},
    {DESKTOP "typedef struct { int in : 3, : 2; union { char c; }; struct { float f; } part; char "
             "tail[]; } S;",
     "class S {\n    in_ as \"in\": c_int : 3\n    c: c_char\n    part: S_part\n    tail: "
     "c_char[]\n}\n"
     "class S_part as \"\" {\n    f: float\n}"},
    {DESKTOP "typedef struct s s; s *f(void);", "class s as \"struct s\"\nfun f() -> CPtr<s>"},
    {DESKTOP "typedef struct s *s;", "class struct_s as \"struct s\"\ntype s = CPtr<struct_s>"},
    {DESKTOP "typedef int int32; int32 match(void);", "fun match_ as \"match\"() -> int32_"},
    {DESKTOP "typedef long int32_t;", "type int32_t = int32"},
    {DESKTOP "typedef int T __attribute__((__mode__(__HI__)));", "type T = c_short"},
    {DESKTOP "typedef int V __attribute__((vector_size(16))); V f(V *);",
     "fun f unavailable \"it returns a vector\""},
    {DESKTOP "double f(_Complex double, __int128 *);",
     "fun f unavailable \"it takes a complex number\""},
    {DESKTOP "long a; __typeof__(a + 1u) b;", "var b: c_long"},
    {DESKTOP "enum e { A = -7 / 2, B, C = '\\n' << 1, D = 0x80000000 };",
     "const A: c_int = -3\nconst B: c_int = -2\nconst C: c_int = 20\nconst D: c_uint = 2147483648"},
    {DESKTOP "#define A (~0ul >> 1)\n#define B (-1 < 1u ? 1 : 2.f)\n#define C (1 / 0)",
     "const A: c_ulong = 9223372036854775807\nconst B: float\nconst C: c_int"},
    {DESKTOP "#define Q(x) #x\n#define A \"v\" Q(1)", "const A: string"},
    {DESKTOP "#define L(x) x ## L\n#define A L(5)",
     "fun L(x: c_literal) -> c_long\nconst A: c_long = 5"},
    {DESKTOP "#define A 1\n#undef A\n#define A 2\n#define B B\n#define GUARD",
     "const A: c_int = 2"},
    {DESKTOP "#define PORT (*(volatile unsigned char *)0x25)", "var PORT: c_uchar"},
    {DESKTOP "long g(int *, int);\n#define F(p, ...) g((p), ## __VA_ARGS__)\n#define G g",
     "fun F(p: CPtr<c_int>, ...) -> c_long\nfun G(_: CPtr<c_int>, _: c_int) -> c_long"},
    {DESKTOP "void g(short);\n#define F(a, b) do { if (b) g(a); } while (0)",
     "fun F(a: c_short, b: c_any)"},
    {DESKTOP "#define POKE(a, v) (*(char *)(a) = (v))", "fun POKE(a: c_any, v: c_char) -> c_char"},
    {DESKTOP "#define BUMP(n) ((n) += 1)", "fun BUMP(n: c_place<c_any>) -> c_any"},
    {DESKTOP "#define W(x) x ## _t",
     "fun W unavailable \"it makes its argument a part of a word\""},
    {DESKTOP "#define D(x) do { int x = 0; } while (0)",
     "fun D unavailable \"it takes a name as its argument\""},
    {DESKTOP "#define AT(r) ((long)&(r))", "fun AT(r: c_place<c_any>) -> c_long"},
    {DESKTOP
     "typedef union { int *a; char *b; } U __attribute__((__transparent_union__)); void f(U u);",
     "fun f(u: CPtr<c_int>)"},
    {DESKTOP "#define Bool unsigned", "type Bool = c_uint"},
    {DESKTOP "struct t { long s; }; struct u { struct t m; };\n#define ms m.s",
     "    m: t\n    ms: c_long\n}"},
    {SDCC "__sfr __at (0x80) P0; __xdata char f(int) __reentrant;\n#define A 40000",
     "var P0: c_uchar\nfun f(_: c_int) -> c_char\nconst A: c_long = 40000"},
};

START_TEST(a_declaration_means_this)
{
    const char *all = bound(meanings[_i][0], strlen(meanings[_i][0]));
    const char *wanted = arena_format(&unit->arena, "%s\n", meanings[_i][1]);
    ck_assert_str_eq(strlen(all) > strlen(wanted) ? all + strlen(all) - strlen(wanted) : all,
                     wanted);
}
END_TEST

/* A start, a part that is repeated, a middle, another such part, and an end. A `@` in a part stands
   for its number, and a `^` for the next. */
static const char *const ordeals[][5] = {
    {"int ", "(", "x", ")", ";"},
    {"int ", "*", "x", "[1]", ";"},
    {"", "struct { ", "int x;", " };", ""},
    {"int f", "(int g", "", ")", ";"},
    {"int a[", "-~sizeof ", "1", " ? 1 : 1", "];"},
    {"", "typeof(", "int", ")", " x;"},
    {"enum ", "e : enum ", "e", "", ";"},
    {"", "int ( { [ ", "", "", ""},
    {"typedef int T0;", "typedef T@ (*T^)(T@, T@);", "", "", ""},
    {"struct S0 { int x; };", "struct S^ { struct S@; struct S@; };",
     "\n#define A ((struct S99 *)0)->y", "", ""},
    {"#define A0 1\n", "#define A^ A@ + A@\n", "", "", ""},
    {"#define F0(x) x x\n", "#define F^(x) F@(F@(x))\n", "", "", ""},
    {"#define E0\n", "#define E^ E@ E@\n", "", "", ""},
    {"#define F(x) x\n#define A ", "F(", "1", ")", ""},
    {"#define F(x) ", "(", "x", ")", ""},
    {"#define A a", " ## a", "", "", ""},
};

static void repeat(Buffer *out, const char *part)
{
    for (unsigned i = 0; i < 5000; i++) {
        for (const char *at = part; *at; at++) {
            if (*at == '@' || *at == '^')
                buffer_format(out, "%u", i + (*at == '^'));
            else
                buffer_put_char(out, *at);
        }
    }
}

START_TEST(no_depth_or_blow_up_stops_the_reader)
{
    Buffer text = {0};
    buffer_put(&text, DESKTOP);
    for (size_t i = 0; i < COUNT_OF(ordeals[_i]); i++)
        (i % 2 ? repeat : buffer_put)(&text, ordeals[_i][i]);
    buffer_put(&text, "\n; short survivor;");
    ck_assert_ptr_nonnull(strstr(bound(text.bytes, text.length), "var survivor: c_short\n"));
    buffer_release(&text);
}
END_TEST

/* The copy has no byte to spare, so that the sanitizers see any reading past its end. */
START_TEST(damaged_text_gives_whole_lines)
{
    const char *text = meanings[_i][0];
    for (size_t at = strlen(DESKTOP) - 2; at < strlen(text); at++) {
        char *copy = memory_resize(NULL, at + 1);
        for (size_t i = 0; i < at; i++)
            copy[i] = text[i];
        copy[at] = "\"'\\(#;}\xFF"[at % 9];
        const char *all = bound(copy, at + 1);
        ck_assert(!*all || all[strlen(all) - 1] == '\n');
        free(copy);
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("c");
    ADD_TABLE_TEST(tests, a_declaration_means_this, meanings);
    ADD_TABLE_TEST(tests, no_depth_or_blow_up_stops_the_reader, ordeals);
    ADD_TABLE_TEST(tests, damaged_text_gives_whole_lines, meanings);
    return run_suite("read", tests);
}
