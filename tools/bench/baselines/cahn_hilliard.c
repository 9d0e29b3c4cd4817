// Ternary Cahn–Hilliard on a periodic square, by Euler's explicit step on the five-point Laplacian, in double precision.
// usage: cahn_hilliard SIDE STEPS
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double THETA = 0.3, CRITICAL = 1, GAMMA = 0.5, STEP = 0.01;

// The Laplacian of one row. Its ends are done apart, so that the compiler can vectorise the rest.
static inline void laplacian(const double *restrict field, int side, int y, double *restrict out) {
  const double *row = field + y * side, *south = field + (y + side - 1) % side * side, *north = field + (y + 1) % side * side;
  out[0] = row[side - 1] + row[1] + south[0] + north[0] - 4 * row[0];
  for (int x = 1; x < side - 1; x++) out[x] = row[x - 1] + row[x + 1] + south[x] + north[x] - 4 * row[x];
  out[side - 1] = row[side - 2] + row[0] + south[side - 1] + north[side - 1] - 4 * row[side - 1];
}

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  const int side = atoi(argv[1]), steps = atoi(argv[2]), cells = side * side;
  double *u1 = malloc(8 * cells), *u2 = malloc(8 * cells), *u3 = malloc(8 * cells);
  double *w1 = malloc(8 * cells), *w2 = malloc(8 * cells), *bend1 = malloc(8 * side), *bend2 = malloc(8 * side);
  for (int cell = 0; cell < cells; cell++) {
    u1[cell] = 1.0 / 3 + 0.05 * (2 * drand48() - 1);
    u2[cell] = 1.0 / 3 + 0.05 * (2 * drand48() - 1);
    u3[cell] = 1 - u1[cell] - u2[cell];
  }

  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (int step = 0; step < steps; step++) {
    for (int y = 0; y < side; y++) {
      laplacian(u1, side, y, bend1);
      laplacian(u2, side, y, bend2);
      for (int x = 0, cell = y * side; x < side; x++, cell++) {
        // Two logarithms do for three.
        const double inverse = 1 / u3[cell], log1 = log(u1[cell] * inverse), log2 = log(u2[cell] * inverse);
        w1[cell] = THETA / 3 * (2 * log1 - log2) - CRITICAL * u1[cell] - GAMMA * bend1[x];
        w2[cell] = THETA / 3 * (2 * log2 - log1) - CRITICAL * u2[cell] - GAMMA * bend2[x];
      }
    }
    for (int y = 0; y < side; y++) {
      laplacian(w1, side, y, bend1);
      laplacian(w2, side, y, bend2);
      for (int x = 0, cell = y * side; x < side; x++, cell++) {
        u1[cell] += STEP * bend1[x];
        u2[cell] += STEP * bend2[x];
        u3[cell] = 1 - u1[cell] - u2[cell];
      }
    }
  }
  clock_gettime(CLOCK_MONOTONIC, &end);

  double mean = 0;
  for (int cell = 0; cell < cells; cell++) mean += u1[cell] / cells;
  const double seconds = end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec);
  printf("{\"stepsPerSecond\": %g, \"mean\": %g}\n", steps / seconds, mean);
}
