#include "base/c_words.h"

#include "base/buffer.h"

#include <string.h>

/* Each list has a space before and after every word, and stays below the 4,095 characters that
   a C11 string literal may have. */
static const char keywords[] =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t"
    " char32_t char8_t class co_await co_return co_yield compl complex concept const const_cast"
    " consteval constexpr constinit continue decltype default delete do double dynamic_cast"
    " else enum explicit export extern false float for friend goto if imaginary inline int long"
    " mutable namespace new noexcept noreturn not not_eq nullptr operator or or_eq private"
    " protected public register reinterpret_cast requires restrict return short signed sizeof"
    " static static_assert static_cast struct switch template this thread_local throw true try"
    " typedef typeid typename typeof typeof_unqual union unsigned using virtual void volatile"
    " wchar_t while xor xor_eq _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Countof"
    " _Decimal32 _Decimal64 _Decimal128 _Defer _Float16 _Float32 _Float32x _Float64 _Float64x"
    " _Float128 _Generic _Imaginary _Maxof _Minof _Noreturn _Pragma _Static_assert _Thread_local"
    /* Compilers' own keywords and macros. */
    " cdecl far fastcall fortran huge i386 interface linux mips near pascal powerpc sparc sun unix"
    " vector pixel defined"
    /* Macros, types and variables of the standard headers, on some system. */
    " assert daylight environ errno math_errhandling offsetof signgam std stderr stdin stdout"
    " sys_errlist sys_nerr timezone tzname u_char u_int u_long u_short uint ulong ushort va_list"
    " fd_set unreachable NULL EOF ";

/* In C++, a line that starts with `import` or `module` may be a directive. */
static const char new_keywords[] = " contract_assert defer import module replaceable_if_eligible"
                                   " trivially_relocatable_if_eligible ";

static const char posix_names[] =
    " close_range copy_file_range get_current_dir_name group_member optarg opterr optind optopt"
    " pthread_kill pthread_sigmask pthread_sigqueue sysv_signal sa_handler sa_sigaction si_addr"
    " si_addr_lsb si_arch si_band si_call_addr si_fd si_int si_lower si_overrun si_pid si_pkey"
    " si_ptr si_status si_stime si_syscall si_timerid si_uid si_upper si_utime si_value"
    " sigev_notify_attributes sigev_notify_function st_atime st_ctime st_mtime d_fileno"
    " name_to_handle_at open_by_handle_at posix_fadvise posix_fallocate sync_file_range ";

/* The few words in small letters that windows.h, term.h and sys/dir.h take for macros. */
static const char plain_macros[] =
    " bell buttons columns direct hangup hyper lines newline pulse small tab tone ";

static const char library_names[] =
    " aligned_alloc at_quick_exit quick_exit call_once timespec_get timespec_getres free_sized"
    " memset_explicit explicit_bzero on_exit secure_getenv posix_memalign posix_openpt"
    " canonicalize_file_name open_memstream obstack_printf obstack_vprintf arc4random_buf"
    " arc4random_uniform clock_gettime clock_settime clock_getres clock_nanosleep clock_adjtime"
    " clock_getcpuclockid timer_create timer_delete timer_settime timer_gettime timer_getoverrun"
    " getdate_err va_start va_end va_arg va_copy fd_mask random_data drand48_data"
    " sigabbrev_np sigdescr_np strerrordesc_np strerrorname_np fmaximum_num fminimum_num"
    " fmaximum_mag fminimum_mag fmaximum_mag_num fminimum_mag_num ";

/* How the names of whole families in some C library, or among the built-ins, begin. */
static const char *const library_families[] = {
    "fdev_", "fmaximum_", "fminimum_", "mingw_", "open_wmem", "program_invocation_", "stdc_"};

static const char macros_and_types[] =
    " BUFSIZ CHAR_BIT CLOCKS_PER_SEC EXIT_FAILURE EXIT_SUCCESS FILENAME_MAX FOPEN_MAX HUGE_VAL"
    " INFINITY INT_MAX INT_MIN INT8_MAX INT8_MIN INT16_MAX INT16_MIN INT32_MAX INT32_MIN"
    " INT64_MAX INT64_MIN INTMAX_MAX INTMAX_MIN INTPTR_MAX INTPTR_MIN LONG_MAX LONG_MIN"
    " L_tmpnam M_E M_PI NAN PTRDIFF_MAX PTRDIFF_MIN RAND_MAX SEEK_CUR SEEK_END SEEK_SET"
    " SIZE_MAX TMP_MAX UINT_MAX UINT8_MAX UINT16_MAX UINT32_MAX UINT64_MAX UINTMAX_MAX"
    " UINTPTR_MAX ULONG_MAX WCHAR_MAX WCHAR_MIN int8_t int16_t int32_t int64_t uint8_t uint16_t"
    " uint32_t uint64_t intptr_t uintptr_t intmax_t uintmax_t size_t ssize_t ptrdiff_t clock_t"
    " time_t timer_t div_t double_t float_t dev_t id_t key_t locale_t mode_t off_t pid_t"
    " register_t ";

/* The functions of the headers that emitted C includes, by signature. */
static const struct {
    const char *signature, *names;
} functions[] = {
    {"(double) double",
     " acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 expm1 fabs floor gamma"
     " j0 j1 lgamma log log10 log1p log2 logb nearbyint rint round sin sinh sqrt tan tanh tgamma"
     " trunc y0 y1 "},
    {"(double, double) double",
     " atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder "},
    {"(double, double, double) double", " fma "},
    {"(double, int32) double", " ldexp scalbn "},
    {"(double, int32*) double", " frexp "},
    {"(double, double*) double", " modf "},
    {"(float) float", " cbrtf ceilf cosf expf fabsf floorf logf roundf sinf sqrtf tanf truncf "},
    {"(float, float) float", " atan2f fmaxf fminf fmodf hypotf powf "},
    {"(int32) int32", " abs putchar "},
    {"(int64) int64", " labs "},
    {"(string) int32", " atoi puts remove system "},
    {"(string) int64", " atol "},
    {"(string) uint64", " strlen "},
    {"(string) double", " atof nan "},
    {"(string, string) int32", " rename strcmp strcoll "},
    {"() int32", " getchar rand "},
    {"() int64", " random "},
    {"() ()", " abort "},
    {"(int32) ()", " exit "},
    {"(uint32) ()", " srand "},
    {"(string) ()", " perror "},
    {"", " atexit bsearch calloc div fclose feof ferror fflush fgetc fgets fopen fprintf fputc"
         " fputs fread free fscanf fseek ftell fwrite getc getenv getline index isinf isnan main"
         " malloc memchr memcmp memcpy memmove memset printf putc qsort realloc rewind scanf select"
         " setbuf signbit snprintf sprintf sscanf strcat strchr strcpy strdup strerror strncmp"
         " strncpy strrchr strstr strtod strtok strtol strtoul tmpfile ungetc "}};

static const char standard_headers[] =
    " assert.h complex.h ctype.h errno.h fenv.h float.h inttypes.h limits.h locale.h math.h"
    " signal.h stdarg.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h time.h unistd.h"
    " wchar.h wctype.h ";

static bool is_listed(const char *list, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = list; length > 0 && (at = strstr(at + 1, word)) != NULL;)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static bool ends_with(const char *word, const char *ending)
{
    size_t length = strlen(word), tail = strlen(ending);
    return length > tail && strcmp(word + length - tail, ending) == 0;
}

#define LETTERS_AND_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

static void spell_gap(Buffer *out)
{
    if (out->length > 0 && out->bytes[out->length - 1] != '_')
        buffer_put_char(out, '_');
}

char *c_spell(Arena *arena, const char *text)
{
    Buffer out = {0};
    for (; *text != '\0'; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte >= 0x80)
            buffer_format(&out, byte >= 0xC0 ? "u%02x" : "%02x", byte);
        else if (byte != '_' && strchr(LETTERS_AND_DIGITS, byte))
            buffer_put_char(&out, *text);
        else
            spell_gap(&out);
    }
    if (out.length > 0 && out.bytes[out.length - 1] == '_')
        out.length--;
    return buffer_finish(&out, arena);
}

const char *c_spell_symbols(Arena *arena, const char *text)
{
    static const char symbols[] = "!$%&*+-/<=>?@^|~ \t\n\r\"#'(),.:;[\\]_`{}";
    static const char *const words[] = {
        "bang",      "dollar",   "percent",    "and",       "star",       "plus",
        "minus",     "slash",    "lt",         "eq",        "gt",         "query",
        "at",        "caret",    "bar",        "tilde",     "space",      "tab",
        "newline",   "return",   "quote",      "hash",      "apostrophe", "lparen",
        "rparen",    "comma",    "dot",        "colon",     "semicolon",  "lbracket",
        "backslash", "rbracket", "underscore", "backquote", "lbrace",     "rbrace"};
    _Static_assert(COUNT_OF(words) == sizeof symbols - 1, "each symbol has a word");
    Buffer out = {0};
    for (; *text != '\0'; text++) {
        const char *found = strchr(symbols, *text);
        if (found)
            buffer_format(&out, "_%s", words[found - symbols]);
    }
    return buffer_finish(&out, arena);
}

bool c_is_identifier(const char *word)
{
    return word[0] != '\0' && (word[0] < '0' || word[0] > '9') &&
           word[strspn(word, LETTERS_AND_DIGITS)] == '\0';
}

bool c_is_reserved(const char *word)
{
    return is_listed(keywords, word) || is_listed(macros_and_types, word);
}

bool c_is_best_avoided(const char *word)
{
    return ends_with(word, "_t") || c_is_reserved(word);
}

bool c_is_new_keyword(const char *word)
{
    return strcmp(word, "contract_assert") == 0;
}

bool c_is_sometimes_taken(const char *word)
{
    return is_listed(new_keywords, word) || is_listed(posix_names, word);
}

bool c_may_be_system_macro(const char *word)
{
    size_t small = strspn(word, "abcdefghijklmnopqrstuvwxyz");
    bool is_coordinate = small == 1 && word[1 + strspn(word + 1, "0123456789")] == '\0';
    return (word[small] != '\0' && !is_coordinate) || is_listed(plain_macros, word);
}

static bool is_of_library_family(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(library_families); i++)
        if (strncmp(word, library_families[i], strlen(library_families[i])) == 0)
            return true;
    return false;
}

bool c_may_be_library_function(const char *word)
{
    return word[0] < 'a' || !strchr(word, '_') || c_may_be_standard_name(word) ||
           is_of_library_family(word);
}

bool c_is_standard_name(const char *word)
{
    return c_is_reserved(word) || is_listed(library_names, word);
}

const char *c_library_signature(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (is_listed(functions[i].names, name))
            return functions[i].signature;
    return NULL;
}

bool c_may_be_standard_name(const char *word)
{
    return ends_with(word, "_P") || ends_with(word, "_r") || ends_with(word, "_l") ||
           ends_with(word, "_s") || ends_with(word, "_unlocked") || ends_with(word, "_t") ||
           c_is_standard_name(word) || c_is_sometimes_taken(word);
}

bool c_is_standard_header(const char *header)
{
    return is_listed(standard_headers, header);
}

bool c_is_freestanding_header(const char *header)
{
    return is_listed(" limits.h stdbool.h stddef.h stdint.h ", header);
}
