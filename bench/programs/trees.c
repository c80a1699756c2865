#include "twins.h"

typedef struct Tree {
    struct Tree *left, *right;
} Tree;

/* Nodes come from blocks, and those that are free are linked through `left`. */
static Tree *unused;

static void release(Tree *tree)
{
    tree->left = unused;
    unused = tree;
}

static Tree *acquire(void)
{
    if (!unused) {
        Tree *block = present(malloc(4096 * sizeof *block));
        for (int i = 4095; i >= 0; i--)
            release(&block[i]);
    }
    Tree *tree = unused;
    unused = tree->left;
    return tree;
}

static Tree *grow(int depth)
{
    Tree *tree = acquire();
    tree->left = depth == 0 ? NULL : grow(depth - 1);
    tree->right = depth == 0 ? NULL : grow(depth - 1);
    return tree;
}

static long size(const Tree *tree)
{
    return 1 + (tree->left ? size(tree->left) : 0) + (tree->right ? size(tree->right) : 0);
}

static void fell(Tree *tree)
{
    if (tree->right)
        fell(tree->right);
    if (tree->left)
        fell(tree->left);
    release(tree);
}

int main(void)
{
    Tree *lasting = grow(18);
    long total = 0;
    for (int round = 0; round < 1200; round++) {
        Tree *tree = grow(14);
        total += size(tree);
        fell(tree);
    }
    printf("%ld\n", total + size(lasting));
    fell(lasting);
    return 0;
}
