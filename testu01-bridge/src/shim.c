/* Shows a Rust source of numbers to TestU01 as a unif01_Gen. shim.rs declares this interface. */

#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <bbattery.h>

#include "shim.h"

enum { STATUS_INVALID = 3 };
enum battery { SMALLCRUSH, CRUSH, BIGCRUSH, RABBIT, ALPHABIT };

static void say(const char *line)
{
    /* Only what a signal handler may call. */
    ssize_t written = write(STDOUT_FILENO, line, strlen(line));
    (void)written;
}

static void refill(struct reader *reader, size_t size)
{
    const void *block = NULL;
    size_t count = reader->source.refill(reader->source.context, &block);
    /* A generator has no way to say that it is empty, and invented numbers would be tested as
       real ones. The jump crosses only C frames, and leaks what the test had allocated. */
    if (count == 0)
        longjmp(reader->ended, 1);
    /* Nobody is reading: do not go on for hours. */
    if (ferror(stdout))
        _exit(STATUS_INVALID);
    reader->next = block;
    reader->end = reader->next + count * size;
}

static inline const void *take(struct reader *reader, size_t size)
{
    if (reader->next == reader->end)
        refill(reader, size);
    reader->next += size;
    return reader->next - size;
}

static unsigned long word_bits(void *unused, void *reader)
{
    (void)unused;
    return *(const uint32_t *)take(reader, sizeof(uint32_t));
}

static double word_u01(void *unused, void *reader)
{
    return (uint32_t)word_bits(unused, reader) / unif01_NORM32;
}

static double double_u01(void *unused, void *reader)
{
    (void)unused;
    return *(const double *)take(reader, sizeof(double));
}

/* The doubles are below 1 and the scaling is exact, so this is below 2^32. */
static unsigned long double_bits(void *unused, void *reader)
{
    return (uint32_t)(double_u01(unused, reader) * unif01_NORM32);
}

static void write_state(void *reader)
{
    (void)reader;
    puts(" not shown");
}

bool shim_with_generator(const struct source *source, const char *name,
                         void (*use)(unif01_Gen *, const void *), const void *argument)
{
    /* TestU01 reads on past the name's first NUL. */
    char padded[120] = {0};
    snprintf(padded, sizeof padded - 1, "%s", name);
    struct reader reader = {.source = *source};
    unif01_Gen generator = {
        .state = &reader,
        .name = padded,
        .GetU01 = source->doubles ? double_u01 : word_u01,
        .GetBits = source->doubles ? double_bits : word_bits,
        .Write = write_state,
    };
    if (setjmp(reader.ended))
        return false;
    use(&generator, argument);
    return true;
}

/* TestU01 reports its errors by exit(1), which would read as FAIL, and a crash gives no verdict. */

static volatile sig_atomic_t running;

static void on_exit_call(void)
{
    if (running) {
        fflush(stdout);
        say("\nINVALID: TestU01 stopped with the error above\n");
        _exit(STATUS_INVALID);
    }
}

static void on_crash(int number)
{
    (void)number;
    say("\nINVALID: TestU01 or the generator crashed\n");
    _exit(STATUS_INVALID);
}

/* Says whether TestU01 may be at work, so that an exit is its own. */
void shim_watch(bool working)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    static bool watching;
    running = working;
    if (watching)
        return;
    watching = true;
    /* On the stack that Rust's runtime keeps for overflows. */
    struct sigaction crash = {.sa_handler = on_crash, .sa_flags = SA_ONSTACK};
    for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
        sigaction(crashes[i], &crash, NULL);
    atexit(on_exit_call);
}

struct request {
    enum battery battery;
    int *repeats;
    double bits;
};

static void run_battery(unif01_Gen *generator, const void *argument)
{
    const struct request *r = argument;
    switch (r->battery) {
    case SMALLCRUSH: bbattery_RepeatSmallCrush(generator, r->repeats); break;
    case CRUSH: bbattery_RepeatCrush(generator, r->repeats); break;
    case BIGCRUSH: bbattery_RepeatBigCrush(generator, r->repeats); break;
    case RABBIT: bbattery_RepeatRabbit(generator, r->bits, r->repeats); break;
    case ALPHABIT: bbattery_RepeatAlphabit(generator, r->bits, 0, 32, r->repeats); break;
    }
}

/* Runs test i where repeats[i] is 1. Returns the number of results, or -1 if the source ended. */
int shim_run(const struct source *source, const char *name, int battery, int *repeats, double bits)
{
    struct request request = {battery, repeats, bits};
    shim_watch(true);
    bool finished = shim_with_generator(source, name, run_battery, &request);
    shim_watch(false);
    fflush(stdout);
    return finished ? bbattery_NTests : -1;
}

/* Has TestU01 write the report of a battery with no tests to the descriptor. Call it first. */
void shim_banner(int descriptor)
{
    static int none[201];
    struct request request = {SMALLCRUSH, none, 0};
    struct source unused = {0};
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    int saved = dup(STDOUT_FILENO);
    if (saved < 0)
        return;
    if (dup2(descriptor, STDOUT_FILENO) >= 0) {
        shim_with_generator(&unused, "", run_battery, &request);
        fflush(stdout);
        dup2(saved, STDOUT_FILENO);
    }
    close(saved);
}

double shim_result(int index, const char **name)
{
    *name = bbattery_TestNames[index];
    return bbattery_pVal[index];
}

struct draws {
    size_t pairs;
    uint32_t *bits;
    double *u01;
};

static void draw(unif01_Gen *generator, const void *argument)
{
    const struct draws *draws = argument;
    for (size_t i = 0; i < draws->pairs; i++) {
        draws->bits[i] = unif01_StripB(generator, 0, 32);
        draws->u01[i] = unif01_StripD(generator, 0);
    }
}

/* For tests: draws by turns in the two ways that TestU01's own tests do. */
bool shim_draw(const struct source *source, size_t pairs, uint32_t *bits, double *u01)
{
    struct draws draws = {pairs, bits, u01};
    return shim_with_generator(source, "", draw, &draws);
}
