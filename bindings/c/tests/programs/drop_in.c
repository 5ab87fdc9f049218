// Makes the calls that its arguments name, and prints their results. data/drop-in.tsv holds what
// the authors' library printed for the calls down to `restore`.
#define _POSIX_C_SOURCE 200809L
#include <inttypes.h>
#include <pthread.h>
#include <randomRSA.h>
#include <string.h>
#include <time.h>

#include "check.h"

enum { THREADS = 4, EACH = 30000 };

static struct {
  uint32_t p, q, e, a, index, hash;
  uint64_t messages[RSAVECTORSIZE], skips[RSAVECTORSIZE];
} saved;

static char **arguments;

// The library calls this in place of the system's, so that every run repeats. CLOCK is in microseconds.
int clock_gettime(clockid_t clock, struct timespec *now) {
  const char *text = getenv("CLOCK");
  CHECK(clock == CLOCK_REALTIME && text);
  uint64_t microseconds = strtoull(text, NULL, 10);
  now->tv_sec = microseconds / 1000000;
  now->tv_nsec = microseconds % 1000000 * 1000;
  return 0;
}

static uint64_t number(void) { return strtoull(*arguments++, NULL, 10); }

static void many(long count) {
  double *out = malloc(count * sizeof *out);
  CHECK(!vrandomRSA(out, count));
  printf("%.17g ", out[count - 1]);
  free(out);
}

static void show(void) {
  uint32_t p, q, e, a;
  uint64_t n, skip_prime;
  CHECK(!randomRSA_get_primes(&p, &q, &n) && !randomRSA_get_exponent(&e));
  CHECK(!randomRSA_get_primitiveroot(&a) && !randomRSA_get_skipprime(&skip_prime));
  CHECK(skip_prime == 9223372036854775783u && randomRSA_vectorsize() == 16384);
  printf("%" PRIu32 ",%" PRIu32 ",%" PRIu64 ",%" PRIu32 ",%" PRIu32 " ", p, q, n, e, a);
}

static void save(void) {
  CHECK(!randomRSA_get_state(&saved.p, &saved.q, &saved.e, &saved.a, &saved.index, &saved.hash,
                             saved.messages, saved.skips));
  printf("%" PRIu32 ",%" PRIu32 ",%" PRIu64 ",%" PRIu64 " ", saved.index, saved.hash,
         saved.messages[0], saved.skips[RSAVECTORSIZE - 1]);
}

static int restore(uint32_t error) {
  return randomRSA_set_state(saved.p, saved.q, saved.e, saved.a, saved.index, saved.hash + error,
                             saved.messages, saved.skips);
}

static void transfer(const char *mode) {
  FILE *file = fopen("state", mode);
  CHECK(file);
  CHECK(*mode == 'w' ? fwrite(&saved, sizeof saved, 1, file) : fread(&saved, sizeof saved, 1, file));
  CHECK(!fclose(file));
}

static void misuse(void) {
  uint32_t x = 77;
  double out;
  CHECK(vrandomRSA(NULL, 1) == 1 && vrandomRSA(&out, -1) == 1 && vrandomRSA(NULL, 0) == 0);
  CHECK(randomRSA_get_exponent(NULL) == 1 && randomRSA_get_primes(&x, &x, NULL) == 1);
  CHECK(randomRSA_get_skipprime(NULL) == 1 && randomRSA_get_primitiveroot(NULL) == 1);
  CHECK(randomRSA_get_state(&x, &x, &x, &x, &x, NULL, saved.messages, saved.skips) == 1);
  CHECK(randomRSA_get_state(&x, &x, &x, &x, &x, &x, saved.messages, NULL) == 1);
  CHECK(randomRSA_set_state(0, 0, 0, 0, 0, 0, NULL, saved.skips) == 1);
  CHECK(x == 77);
}

static void *draw(void *out) {
  for (double *next = out; next < (double *)out + EACH; next += 10) {
    next[0] = randomRSA();
    CHECK(!vrandomRSA(next + 1, 9));
  }
  return NULL;
}

static int ascending(const void *x, const void *y) {
  return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

// Threads that draw at once get, between them, the very numbers that one thread gets.
static void threads(uint64_t seed) {
  static double together[THREADS * EACH], alone[THREADS * EACH];
  pthread_t running[THREADS];
  CHECK(!randomRSA_init_seed(seed) && !vrandomRSA(alone, THREADS * EACH));
  CHECK(!randomRSA_init_seed(seed));
  for (int i = 0; i < THREADS; i++) CHECK(!pthread_create(&running[i], NULL, draw, &together[i * EACH]));
  for (int i = 0; i < THREADS; i++) CHECK(!pthread_join(running[i], NULL));
  qsort(together, THREADS * EACH, sizeof(double), ascending);
  qsort(alone, THREADS * EACH, sizeof(double), ascending);
  CHECK(!memcmp(together, alone, sizeof alone));
}

static void mpi(void) {
  uint64_t seed = number(), rank = number(), size = number();
  randomRSA_init_seed_MPI(seed, (int)rank, (int)size);
}

static void primes(void) {
  uint64_t p = number(), q = number();
  randomRSA_set_primes(p, q);
}

int main(int argc, char **argv) {
  for (arguments = argv + 1; arguments < argv + argc;) {
    const char *call = *arguments++;
    if (!strcmp(call, "seed")) CHECK(!randomRSA_init_seed(number()));
    else if (!strcmp(call, "mpi")) mpi();
    else if (!strcmp(call, "primes")) primes();
    else if (!strcmp(call, "one")) printf("%.17g ", randomRSA());
    else if (!strcmp(call, "many")) many(number());
    else if (!strcmp(call, "exponent")) printf("%d ", randomRSA_set_exponent(number()));
    else if (!strcmp(call, "count")) printf("%ld ", randomRSA_randsreturned());
    else if (!strcmp(call, "show")) show();
    else if (!strcmp(call, "save")) save();
    else if (!strcmp(call, "restore")) printf("%d ", restore(number()));
    else if (!strcmp(call, "root")) printf("%d ", randomRSA_set_primitiveroot(number()));
    else if (!strcmp(call, "init")) printf("%d ", randomRSA_init());
    else if (!strcmp(call, "write")) transfer("wb");
    else if (!strcmp(call, "read")) transfer("rb");
    else if (!strcmp(call, "misuse")) misuse();
    else if (!strcmp(call, "threads")) threads(number());
    else CHECK(!"a known call");
  }
  printf("\n");
  return 0;
}
