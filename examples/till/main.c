/* A shop's till. It reads lines such as "3 tea", and prints a receipt. The rules that change from
   week to week are in pricing.tg. */
#include "pricing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_AT_ONCE = 1000 };

static const struct {
    const char *name;
    int32_t cents;
} stock[] = {{"tea", 240}, {"coffee", 310}, {"scone", 195}, {"jam", 60}};

int32_t stock_price(const char *item)
{
    for (size_t i = 0; i < sizeof stock / sizeof *stock; i++)
        if (strcmp(stock[i].name, item) == 0)
            return stock[i].cents;
    return -1;
}

static bool succeeded(const pricing_state *till, tg_status status)
{
    if (status != TG_OK)
        fprintf(stderr, "till: %s\n", pricing_error(till));
    return status == TG_OK;
}

static bool scan_line(pricing_state *till, char *line)
{
    char *item;
    long count = strtol(line, &item, 10);
    if (item == line || *item != ' ' || count < -MOST_AT_ONCE || count > MOST_AT_ONCE) {
        fprintf(stderr, "till: '%s' is not a count and an item\n", line);
        return false;
    }
    return succeeded(till, pricing_scan(till, item + 1, (int32_t)count));
}

/* A bad line is reported, and the sale goes on without it. */
static bool sell(pricing_state *till)
{
    char line[256];
    const char *receipt;
    bool all_sold = true;
    while (fgets(line, sizeof line, stdin)) {
        line[strcspn(line, "\r\n")] = '\0';
        if (line[0] != '\0' && !scan_line(till, line))
            all_sold = false;
    }
    return succeeded(till, pricing_receipt(till, &receipt)) && fputs(receipt, stdout) != EOF &&
           all_sold;
}

int main(void)
{
    pricing_state till;
    bool ok = succeeded(&till, pricing_init(&till, NULL)) && sell(&till);
    pricing_deinit(&till);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
