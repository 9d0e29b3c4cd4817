/* The loop of langer-nucleation for V = φ²/2 − φ⁴/4: a hybrid Monte Carlo move, a sample followed by Forest–Ruth steps, and the
   time of each escape. It is in single precision, as Ripen's kernel is, and the compiler can vectorise its loops over sites.
   Usage: langer temperature samples */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rng.h"

enum { SITES = 200, STEPS = 200, BURN_IN = 1000 };
static const float SPACING = 0.25f, STEP = 0.05f, WEIGHT = 1.3512071919596578f;

/* Sites 0 and SITES + 1 are copies of the other ends. */
typedef float Field[SITES + 2];

static float temperature;

static void close_ring(float *phi) {
  phi[0] = phi[SITES];
  phi[SITES + 1] = phi[1];
}

static inline float force(const float *phi, int i) {
  return (phi[i + 1] - 2 * phi[i] + phi[i - 1]) * (1 / (SPACING * SPACING)) + phi[i] * (phi[i] * phi[i] - 1);
}

static void drift(float *restrict phi, const float *restrict pi, float h) {
  for (int i = 1; i <= SITES; i++) phi[i] += h * pi[i];
  close_ring(phi);
}

static void kick(const float *restrict phi, float *restrict pi, float h) {
  for (int i = 1; i <= SITES; i++) pi[i] += h * force(phi, i);
}

/* The last drift of a step is joined to the first of the next. */
static void evolve(float *phi, float *pi, int steps, Field *history) {
  const float outer = WEIGHT * STEP, inner = (1 - 2 * WEIGHT) * STEP, between = (1 - WEIGHT) * STEP / 2;
  for (int step = 0; step < steps; step++) {
    if (history) drift(memcpy(history[step], phi, sizeof(Field)), pi, step ? outer / 2 : 0);
    drift(phi, pi, step ? outer : outer / 2);
    kick(phi, pi, outer);
    drift(phi, pi, between);
    kick(phi, pi, inner);
    drift(phi, pi, between);
    kick(phi, pi, outer);
  }
  drift(phi, pi, outer / 2);
}

static double energy(const float *phi, const float *pi) {
  double sum = 0;
  for (int i = 1; i <= SITES; i++) {
    float rise = (phi[i + 1] - phi[i]) / SPACING, square = phi[i] * phi[i];
    sum += (pi[i] * pi[i] + rise * rise + square) / 2 - square * square / 4;
  }
  return SPACING * sum;
}

static void draw_momenta(float *pi) {
  for (int i = 1; i <= SITES; i += 2) {
    float radius = sqrtf(-2 * temperature / SPACING * logf(1 - uniform())), angle = 2 * M_PI * uniform();
    pi[i] = radius * cosf(angle);
    pi[i + 1] = radius * sinf(angle);
  }
}

static int is_inside(const float *start) {
  Field phi, next;
  memcpy(phi, start, sizeof phi);
  for (;;) {
    int beyond_top = 0, escaped = 0;
    for (int i = 1; i <= SITES; i++) {
      beyond_top |= fabsf(phi[i]) >= 1;
      escaped |= !(fabsf(phi[i]) <= 5);
    }
    if (escaped || !beyond_top) return !escaped;
    for (int i = 1; i <= SITES; i++) next[i] = phi[i] + SPACING * SPACING / 4 * force(phi, i);
    close_ring(next);
    memcpy(phi, next, sizeof phi);
  }
}

static void move(float *field) {
  Field phi, pi;
  double error = 0;
  memcpy(phi, field, sizeof phi);
  for (int part = 0; part < 2; part++) {
    draw_momenta(pi);
    error -= energy(phi, pi);
    evolve(phi, pi, 10 + random_bits() % 20, NULL);
    error += energy(phi, pi);
  }
  if (uniform() < exp(-error / temperature) && is_inside(phi)) memcpy(field, phi, sizeof phi);
}

/* The last step at which a sample from this field is inside; −1 if it ends inside. */
static int escape_step(const float *field) {
  static Field history[STEPS];
  Field phi, pi, momenta;
  draw_momenta(momenta);
  evolve(memcpy(phi, field, sizeof phi), memcpy(pi, momenta, sizeof pi), STEPS, NULL);
  if (is_inside(phi)) return -1;
  evolve(memcpy(phi, field, sizeof phi), momenta, STEPS, history);
  int step = STEPS - 1;
  while (step > 0 && !is_inside(history[step])) step--;
  return step;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  temperature = atof(argv[1]);
  long samples = atof(argv[2]), early = 0;
  Field field = {0};
  seed_rng(1);
  for (int taken = 0; taken < BURN_IN; taken++) move(field);
  double start = cpu_seconds();
  for (long sample = 0; sample < samples; sample++) {
    move(field);
    int step = escape_step(field);
    early += step >= 0 && step < 2 / STEP;
  }
  printf("{\"samplesPerSecond\": %g, \"earlyRate\": %g}\n", samples / (cpu_seconds() - start),
         early / (2 * SITES * SPACING * samples));
}
