#include <stdio.h>
#include <stdlib.h>

typedef struct Tree {
    struct Tree *left, *right;
} Tree;

static Tree *grow(int depth)
{
    Tree *tree = malloc(sizeof *tree);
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
    if (tree->left)
        fell(tree->left);
    if (tree->right)
        fell(tree->right);
    free(tree);
}

int main(void)
{
    Tree *lasting = grow(18);
    long total = 0;
    for (int round = 0; round < 400; round++) {
        Tree *tree = grow(14);
        total += size(tree);
        fell(tree);
    }
    printf("%ld\n", total + size(lasting));
    fell(lasting);
    return 0;
}
