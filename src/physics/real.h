/* The number type of the equations: a plain double, SP_LANES grid points at once, or with SP_WIDE
 * one number of at least that many bits. A file makes its choice before it includes any physics
 * header. */
#ifndef SP_PHYSICS_REAL_H
#define SP_PHYSICS_REAL_H

#include <float.h>
#include <math.h>
#include <stdint.h>

#define SP_INLINE static inline __attribute__((always_inline))

#ifndef SP_WIDE
typedef double real_constant;
#elif LDBL_MANT_DIG < SP_WIDE && defined(__SIZEOF_FLOAT128__)
__extension__ typedef __float128 real_constant;
#else
typedef long double real_constant;
#endif

/* A fraction to the precision of `real`. */
#define RATIO(numerator, denominator) ((real_constant)(numerator) / (denominator))

#ifndef SP_LANES

typedef real_constant real;
#define REAL_LANES 1
#define REAL_LANE(x, lane) (x)

/* For a wide number, one step of Newton's method doubles the digits. */
SP_INLINE real real_sqrt(real x)
{
    const real root = sqrt((double)x);
    return sizeof root == sizeof(double) || root == 0 ? root : (root + x / root) / 2;
}

SP_INLINE real real_abs(real x)
{
    return x < 0 ? -x : x;
}

SP_INLINE real real_load(const real *address)
{
    return *address;
}

SP_INLINE real real_max(real a, real b)
{
    return a > b ? a : b;
}

SP_INLINE real real_min(real a, real b)
{
    return a < b ? a : b;
}

#else

#ifdef __AVX__
#include <immintrin.h>
#endif

typedef double real __attribute__((vector_size(SP_LANES * sizeof(double))));
typedef int64_t real_bits __attribute__((vector_size(sizeof(real))));
#define REAL_LANES SP_LANES
#define REAL_LANE(x, lane) (x)[lane]

SP_INLINE real real_sqrt(real x)
{
#if SP_LANES == 8 && defined(__AVX512F__)
    return _mm512_sqrt_pd(x);
#elif SP_LANES == 4 && defined(__AVX__)
    return _mm256_sqrt_pd(x);
#else
    for (int lane = 0; lane < SP_LANES; lane++)
        x[lane] = sqrt(x[lane]);
    return x;
#endif
}

SP_INLINE real real_abs(real x)
{
    return (real)((real_bits)x & INT64_MAX);
}

SP_INLINE real real_select(real_bits a_wins, real a, real b)
{
    return (real)((a_wins & (real_bits)a) | (~a_wins & (real_bits)b));
}

SP_INLINE real real_max(real a, real b)
{
#if SP_LANES == 8 && defined(__AVX512F__)
    return _mm512_max_pd(a, b);
#elif SP_LANES == 4 && defined(__AVX__)
    return _mm256_max_pd(a, b);
#else
    return real_select(a > b, a, b);
#endif
}

SP_INLINE real real_min(real a, real b)
{
#if SP_LANES == 8 && defined(__AVX512F__)
    return _mm512_min_pd(a, b);
#elif SP_LANES == 4 && defined(__AVX__)
    return _mm256_min_pd(a, b);
#else
    return real_select(a < b, a, b);
#endif
}

/* Into a register: gcc would otherwise read the memory again for each use. */
SP_INLINE real real_load(const real *address)
{
    real value = *address;
#if (SP_LANES == 8 && defined(__AVX512F__)) || (SP_LANES == 4 && defined(__AVX__))
    __asm__("" : "+v"(value));
#endif
    return value;
}

#endif

/* For the stencils of the deviations, in which nothing large cancels. */
#ifdef SP_WIDE
typedef double plain_real;
#else
typedef real plain_real;
#endif

SP_INLINE real real_at_most(real x, double limit)
{
    return real_min(limit - (real){0}, x);
}

SP_INLINE real square(real x)
{
    return x * x;
}

#endif
