#include <stdio.h>
#include <stdlib.h>

static double **matrix_new(long size)
{
    double **matrix = malloc((size_t)size * sizeof *matrix);
    for (long i = 0; i < size; i++)
        matrix[i] = calloc((size_t)size, sizeof **matrix);
    return matrix;
}

static void matrix_delete(double **matrix, long size)
{
    for (long i = 0; i < size; i++)
        free(matrix[i]);
    free(matrix);
}

static double **filled(long size, long seed)
{
    double **matrix = matrix_new(size);
    for (long i = 0; i < size; i++)
        for (long j = 0; j < size; j++)
            matrix[i][j] = (double)((i * seed + j) % 17) / 16;
    return matrix;
}

static double **product(double **a, double **b, long size)
{
    double **c = matrix_new(size);
    for (long i = 0; i < size; i++) {
        for (long j = 0; j < size; j++) {
            double sum = 0;
            for (long k = 0; k < size; k++)
                sum += a[i][k] * b[k][j];
            c[i][j] = sum;
        }
    }
    return c;
}

int main(void)
{
    double trace = 0;
    for (long round = 1; round <= 20; round++) {
        double **a = filled(250, round), **b = filled(250, round + 1), **c = product(a, b, 250);
        for (long i = 0; i < 250; i++)
            trace += c[i][i];
        matrix_delete(a, 250);
        matrix_delete(b, 250);
        matrix_delete(c, 250);
    }
    printf("%.2f\n", trace);
    return 0;
}
