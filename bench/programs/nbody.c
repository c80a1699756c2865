#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    double x, y, z, vx, vy, vz, mass;
} Body;

static void advance(Body *bodies, size_t count, double dt)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i + 1; j < count; j++) {
            double dx = bodies[i].x - bodies[j].x;
            double dy = bodies[i].y - bodies[j].y;
            double dz = bodies[i].z - bodies[j].z;
            double squared = dx * dx + dy * dy + dz * dz;
            double pull = dt / (squared * sqrt(squared));
            bodies[i].vx -= dx * bodies[j].mass * pull;
            bodies[i].vy -= dy * bodies[j].mass * pull;
            bodies[i].vz -= dz * bodies[j].mass * pull;
            bodies[j].vx += dx * bodies[i].mass * pull;
            bodies[j].vy += dy * bodies[i].mass * pull;
            bodies[j].vz += dz * bodies[i].mass * pull;
        }
    }
    for (size_t i = 0; i < count; i++) {
        bodies[i].x += dt * bodies[i].vx;
        bodies[i].y += dt * bodies[i].vy;
        bodies[i].z += dt * bodies[i].vz;
    }
}

int main(void)
{
    size_t count = 6;
    Body *bodies = malloc(count * sizeof *bodies);
    bodies[0] = (Body){.mass = 40};
    for (int n = 1; n <= 5; n++) {
        double radius = 4.0 * n;
        bodies[n] = (Body){.x = radius, .z = 0.1 * n, .vy = sqrt(40 / radius), .mass = 0.01 / n};
    }
    for (int step = 0; step < 3000000; step++)
        advance(bodies, count, 0.001);
    printf("%.6f\n", bodies[1].x + bodies[5].y);
    free(bodies);
    return 0;
}
