#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    long size;
    bool *columns, *rising, *falling;
} Board;

static void mark(Board *board, long row, long column, bool is_taken)
{
    board->columns[column] = is_taken;
    board->rising[row + column] = is_taken;
    board->falling[row - column + board->size] = is_taken;
}

static long count_from(Board *board, long row)
{
    const long size = board->size;
    if (row == size)
        return 1;
    long count = 0;
    for (long column = 0; column < size; column++) {
        if (board->columns[column] || board->rising[row + column] ||
            board->falling[row - column + size])
            continue;
        mark(board, row, column, true);
        count += count_from(board, row + 1);
        mark(board, row, column, false);
    }
    return count;
}

int main(void)
{
    for (size_t size = 8; size <= 13; size++) {
        Board board = {(long)size, calloc(size, 1), calloc(2 * size, 1), calloc(2 * size, 1)};
        printf("%ld\n", count_from(&board, 0));
        free(board.columns);
        free(board.rising);
        free(board.falling);
    }
    return 0;
}
