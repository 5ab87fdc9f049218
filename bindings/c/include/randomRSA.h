// The interface of Datephanyawat and Beale's own library, with the same numbers, on top of rsarng.
//
// There is one generator for the process, and any thread may call. A function that returns a status
// returns 0, or changes nothing and returns 1. Each cause of failure is printed once on stderr.

#ifndef RANDOMRSA_H
#define RANDOMRSA_H

// Generated from rsarng's Rust source: do not edit.

#include <stddef.h>
#include <stdint.h>

// The number of lanes.
#define RSAVECTORSIZE 16384

#define DEFAULTEXPONENT 5

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The next number in [0, 1), or NaN if seeding has failed and left the generator unseeded.
double randomRSA(void);

// The next `count` numbers.
int vrandomRSA(double *out, long count);

// The numbers drawn so far. Nothing resets it.
long randomRSA_randsreturned(void);

// Seeds from the clock in microseconds, and from the rank and size that mpirun or srun has put in
// the environment. The first use of an unseeded generator does this, unless a seeding has failed.
int randomRSA_init(void);

// Seeds as rank 0 of 1.
int randomRSA_init_seed(uint64_t seed);

// Seeds as `rsarng stream --seeding reference` does. Seeding keeps the exponent.
int randomRSA_init_seed_MPI(uint64_t seed, int rank, int size);

int randomRSA_get_exponent(uint32_t *e);

// Takes an odd exponent from 3 to 257. This and the other two setters take one step with the new
// value, and start at the first number of that step.
int randomRSA_set_exponent(uint32_t e);

// The two primes and their product.
int randomRSA_get_primes(uint32_t *p, uint32_t *q, uint64_t *n);

// Takes safe primes with p > q > 2^31.
int randomRSA_set_primes(uint32_t p, uint32_t q);

// The modulus of the skips, 2^63 - 25.
int randomRSA_get_skipprime(uint64_t *Q);

// The multiplier of the skips.
int randomRSA_get_primitiveroot(uint32_t *a);

// Takes any primitive root mod 2^63 - 25.
int randomRSA_set_primitiveroot(uint32_t a);

// Returns RSAVECTORSIZE.
int randomRSA_vectorsize(void);

// The whole state. Each of the two arrays holds RSAVECTORSIZE numbers.
int randomRSA_get_state(uint32_t *p,
                        uint32_t *q,
                        uint32_t *e,
                        uint32_t *a,
                        uint32_t *index,
                        uint32_t *hash,
                        uint64_t *messages,
                        uint64_t *skips);

// Continues from what randomRSA_get_state gave, in this process or another. The arrays are only read.
int randomRSA_set_state(uint32_t p,
                        uint32_t q,
                        uint32_t e,
                        uint32_t a,
                        uint32_t index,
                        uint32_t hash,
                        uint64_t *messages,
                        uint64_t *skips);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* RANDOMRSA_H */
