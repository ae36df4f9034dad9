// Usage: PROGRAM FLOATS MILLISECONDS, with that many f64 on standard input.
// For 0 milliseconds it writes them back after one run. Otherwise it prints the least milliseconds that a run takes.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PAGE_BYTES = 4096 };
static const double BATCH_MILLISECONDS = 0.02;

void run(double *image);

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  size_t floats = strtoul(arguments[1], NULL, 10);
  double milliseconds = atof(arguments[2]);
  double *image = aligned_alloc(PAGE_BYTES, (floats * sizeof(double) / PAGE_BYTES + 1) * PAGE_BYTES);
  if (!image || fread(image, sizeof(double), floats, stdin) != floats) return 1;
  run(image);
  if (milliseconds == 0) return fwrite(image, sizeof(double), floats, stdout) != floats;

  double best = 1e300;
  long batch = 1;
  for (double start = now(), deadline = start + milliseconds; start < deadline;) {
    for (long k = 0; k < batch; k++) run(image);
    double end = now();
    if ((end - start) / batch < best) best = (end - start) / batch;
    if (end - start < BATCH_MILLISECONDS) batch *= 2;
    start = end;
  }
  printf("%.9g\n", best);
  return 0;
}
