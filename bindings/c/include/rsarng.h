// The RSA-exponentiation random number generator of Datephanyawat and Beale. It is not cryptographic.
//
// Every number, whether word or double, single or bulk, uses up one word of a generator's stream.

#ifndef RSARNG_H
#define RSARNG_H

// Generated from rsarng's Rust source: do not edit.

#include <stddef.h>
#include <stdint.h>

// One stream of random numbers. Generators share nothing, and each serves one thread at a time.
typedef struct rsarng_generator rsarng_generator;

// Saves a jump on each call into the shared library.
#if defined(__GNUC__) && !defined(__clang__) && defined(__has_attribute)
#if __has_attribute(noplt)
#define RSARNG_DIRECT __attribute__((noplt))
#endif
#endif
#ifndef RSARNG_DIRECT
#define RSARNG_DIRECT
#endif

// The number of streams.
#define RSARNG_STREAMS 13079424

#define RSARNG_SEEDING_HASHED 0

#define RSARNG_SEEDING_SHARED 1

#define RSARNG_SEEDING_REFERENCE 2

#define RSARNG_WORD_TOP 0

#define RSARNG_WORD_LOW 1

#define RSARNG_WORD_DOUBLE 2

#define RSARNG_WORD_CIPHER 3

#define RSARNG_WINDOW_SIZE 512

// How a call ended. A call that fails leaves its generator as it was.
typedef enum rsarng_status {
  RSARNG_OK = 0,
  // A pointer is null or misaligned.
  RSARNG_ERROR_POINTER = 1,
  // An option or a size is not accepted.
  RSARNG_ERROR_ARGUMENT = 2,
  // A saved state is damaged, cut short, foreign or too new.
  RSARNG_ERROR_STATE = 3,
  // The system has no more memory or threads.
  RSARNG_ERROR_RESOURCES = 4,
  // A bug in rsarng. After this one, the generator can only be freed.
  RSARNG_ERROR_INTERNAL = 5,
} rsarng_status;

// The options of `rsarng stream`. Start from rsarng_default_options and change fields.
typedef struct rsarng_options {
  // Any number.
  uint64_t seed;
  // Below RSARNG_STREAMS. Each stream has a modulus of its own.
  uint64_t stream;
  // One of RSARNG_SEEDING_*.
  uint64_t seeding;
  // The MPI size for reference seeding, where the stream is the rank. Otherwise 1.
  uint64_t ranks;
  // From 1 to 2^20. A lane takes 16 bytes.
  uint64_t lanes;
  // The exponents mod p and mod q.
  uint64_t exponents[2];
  // {0, 0} keeps the stream's primes, {p, q} replaces them, and {p, 0} is a prime modulus.
  uint64_t primes[2];
  // Replaces the multiplier of the skips, unless 0.
  uint64_t multiplier;
  // Replaces the pseudorandom skips, unless 0.
  uint64_t constant_skip;
  // Takes one word in turn from this many streams.
  uint64_t interleave;
  // One of RSARNG_WORD_*, for rsarng_fill_raw. With LOW, the u32 functions give low words too.
  uint64_t word;
  // Mirrors each 32-bit word, unless 0.
  uint64_t reverse_bits;
} rsarng_options;

// The start of every generator, for the inline functions below. Programs do not use it themselves.
typedef struct rsarng_window {
  // The same words of the stream in both forms, each made when first asked for.
  double doubles[RSARNG_WINDOW_SIZE];
  uint32_t words[RSARNG_WINDOW_SIZE];
  size_t next;
  // RSARNG_WINDOW_SIZE if that form has been made, else 0.
  size_t doubles_end;
  size_t words_end;
} rsarng_window;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The options of `rsarng stream --seed SEED --stream STREAM`.
struct rsarng_options rsarng_default_options(uint64_t seed, uint64_t stream);

// Makes the generator of `rsarng stream --seed SEED --stream STREAM`. This and the other functions
// that make a generator set *out to NULL when they fail.
enum rsarng_status rsarng_create(uint64_t seed, uint64_t stream, rsarng_generator **out);

// Makes any form of the generator.
enum rsarng_status rsarng_create_with(const struct rsarng_options *options, rsarng_generator **out);

// Makes a copy, which goes on to give the same numbers as the original.
enum rsarng_status rsarng_clone(const rsarng_generator *generator, rsarng_generator **out);

// Exchanges the contents of two generators, which keep their addresses.
enum rsarng_status rsarng_swap(rsarng_generator *one, rsarng_generator *other);

// Gives 1 if two generators will give the same words, and otherwise 0. On failure the result is 0.
int rsarng_equal(const rsarng_generator *one, const rsarng_generator *other);

// Frees a generator. Like free, it does nothing with NULL.
void rsarng_free(rsarng_generator *generator);

// Says what is unwise in the generator's options, or is "". The text lasts as long as the
// generator. On failure the result is NULL.
const char *rsarng_warning(const rsarng_generator *generator);

// The bytes that rsarng_save writes, which depend on the options alone. On failure the result is 0.
size_t rsarng_state_size(const rsarng_generator *generator);

// Writes the state, in the format of `--save-state`, to a buffer with room for `size` bytes.
enum rsarng_status rsarng_save(const rsarng_generator *generator, void *buffer, size_t size);

// Makes a generator, with one thread, from the state at the start of a buffer of `size` bytes.
// More data may follow the state.
enum rsarng_status rsarng_restore(const void *buffer, size_t size, rsarng_generator **out);

// The next 32-bit word. On failure the result is 0, and rsarng_last_status tells why.
RSARNG_DIRECT uint32_t rsarng_next_u32(rsarng_generator *generator);

// The next double in [0, 1). On failure the result is NaN, and rsarng_last_status tells why.
RSARNG_DIRECT double rsarng_next_double(rsarng_generator *generator);

// The same as `count` calls of rsarng_next_u32, but faster.
enum rsarng_status rsarng_fill_u32(rsarng_generator *generator, uint32_t *out, size_t count);

// The same as `count` calls of rsarng_next_double, but faster.
enum rsarng_status rsarng_fill_double(rsarng_generator *generator, double *out, size_t count);

// Floats in [0, 1), each the leading 24 bits of the next 32-bit word.
enum rsarng_status rsarng_fill_float(rsarng_generator *generator, float *out, size_t count);

// The next `size` bytes that `rsarng stream` writes. If they end inside a word, the rest of that
// word is dropped.
enum rsarng_status rsarng_fill_raw(rsarng_generator *generator, void *out, size_t size);

// Passes over `count` words. There is no jump-ahead, so the time grows with `count`.
enum rsarng_status rsarng_discard(rsarng_generator *generator, uint64_t count);

// Shares large fills and discards among `count` threads, from 1 to 1024, the caller's included.
// The numbers do not change.
enum rsarng_status rsarng_set_threads(rsarng_generator *generator, size_t count);

// The status of this thread's last failed call, or RSARNG_OK if none has failed.
enum rsarng_status rsarng_last_status(void);

// The cause of this thread's last failed call, or "". The next failure overwrites the text.
const char *rsarng_last_message(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#ifdef __cplusplus
#define RSARNG_WINDOW(generator) reinterpret_cast<rsarng_window *>(generator)
#else
#define RSARNG_WINDOW(generator) ((rsarng_window *)(void *)(generator))
#endif

// As with getc, the single draws are macros too, and make no call when a number is ready.
static inline uint32_t rsarng_inline_u32(rsarng_generator *generator) {
  rsarng_window *window = RSARNG_WINDOW(generator);
  if (window && window->next < window->words_end) return window->words[window->next++];
  return rsarng_next_u32(generator);
}

static inline double rsarng_inline_double(rsarng_generator *generator) {
  rsarng_window *window = RSARNG_WINDOW(generator);
  if (window && window->next < window->doubles_end) return window->doubles[window->next++];
  return rsarng_next_double(generator);
}

#define rsarng_next_u32(generator) rsarng_inline_u32(generator)
#define rsarng_next_double(generator) rsarng_inline_double(generator)

#endif  /* RSARNG_H */
