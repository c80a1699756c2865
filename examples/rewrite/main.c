/* Checks the ISBNs on its command line. Nothing here shows that isbn.c comes from a script. */
#include "isbn.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        int digit = isbn_check_digit(argv[i]);
        if (isbn_is_valid(argv[i]))
            printf("%s is valid\n", argv[i]);
        else if (digit < 0)
            printf("%s is too short\n", argv[i]);
        else
            printf("%s should have %d as its 13th and last digit\n", argv[i], digit);
    }
    return 0;
}
