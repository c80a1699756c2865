/* Careless macros, with names that the script and the runtime use too. */
#define larger(a, b) a > b ? a : b
#define width 80
#define len 1
#define data 2
#define at 3
#define i 4
