/* What shim.c shares with single.c. */

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

#include <unif01.h>

/* Points *block at more numbers and returns how many, or 0 if there are no more. */
typedef size_t refill_fn(void *context, const void **block);

struct source {
    refill_fn *refill;
    void *context;
    bool doubles; /* otherwise uint32_t */
};

/* The generator's state. */
struct reader {
    const char *next, *end;
    struct source source;
    jmp_buf ended;
};

/* Calls use(generator, argument). Returns false if the source ended first. */
bool shim_with_generator(const struct source *source, const char *name,
                         void (*use)(unif01_Gen *, const void *), const void *argument);
