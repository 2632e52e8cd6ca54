/* All stretches of the window lie in the span of its exponentials, and the matrix that moves that
 * span on by one sample has the eigenvalues exp(-i omega dt). GSL decomposes only real matrices, so
 * a complex number is a pair of reals here, and each stretch comes with i times itself. */
#include "study/ringdown/pencil.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

enum { SPAN = 40, STRETCHES = SP_PENCIL_SAMPLES - SPAN + 1, MOST_SIZE = 2 * SP_MOST_POLES };

/* The columns of `vectors`, in order of their share in the window. */
typedef struct {
    int parts, length; /* reals in a sample, and in a stretch */
    double vectors[2 * SPAN][2 * SPAN];
} basis;

static bool find_basis(const sp_window *window, basis *b)
{
    double size = 0;
    for (int i = 0; i < SP_PENCIL_SAMPLES; i++)
        size += cabs(window->values[i]);
    if (!isnormal(size))
        return false;
    b->parts = window->is_complex ? 2 : 1;
    b->length = b->parts * SPAN;
    double stretches[2 * STRETCHES][2 * SPAN], singular[2 * SPAN], work[2 * SPAN];
    for (int row = 0; row < b->parts * STRETCHES; row++) {
        for (int column = 0; column < b->length; column++) {
            const double complex value =
                window->values[row / b->parts + column / b->parts] * (row % b->parts ? I : 1);
            stretches[row][column] = (column % b->parts ? cimag(value) : creal(value)) / size;
        }
    }
    const size_t n = b->length, pitch = 2 * (size_t)SPAN;
    gsl_matrix_view a =
        gsl_matrix_view_array_with_tda(stretches[0], (size_t)b->parts * STRETCHES, n, pitch);
    gsl_matrix_view v = gsl_matrix_view_array_with_tda(b->vectors[0], n, n, pitch);
    gsl_vector_view s = gsl_vector_view_array(singular, n), w = gsl_vector_view_array(work, n);
    return gsl_linalg_SV_decomp(&a.matrix, &v.matrix, &s.vector, &w.vector) == GSL_SUCCESS;
}

/* By least squares, on the first `size` vectors. */
static bool find_shift(const basis *b, size_t size, gsl_matrix *shift)
{
    const size_t rows = b->length - b->parts, pitch = 2 * (size_t)SPAN;
    double copy[2 * SPAN * MOST_SIZE], reflections[MOST_SIZE], misses[2 * SPAN];
    gsl_matrix_const_view before =
        gsl_matrix_const_view_array_with_tda(b->vectors[0], rows, size, pitch);
    gsl_matrix_const_view after =
        gsl_matrix_const_view_array_with_tda(b->vectors[b->parts], rows, size, pitch);
    gsl_matrix_view qr = gsl_matrix_view_array(copy, rows, size);
    gsl_vector_view tau = gsl_vector_view_array(reflections, size);
    gsl_vector_view residual = gsl_vector_view_array(misses, rows);
    gsl_matrix_memcpy(&qr.matrix, &before.matrix);
    gsl_linalg_QR_decomp(&qr.matrix, &tau.vector);
    double sum = 0;
    for (size_t j = 0; j < size; j++) {
        gsl_vector_const_view moved = gsl_matrix_const_column(&after.matrix, j);
        gsl_vector_view column = gsl_matrix_column(shift, j);
        gsl_linalg_QR_lssolve(&qr.matrix, &tau.vector, &moved.vector, &column.vector,
                              &residual.vector);
        sum += gsl_blas_dasum(&column.vector);
    }
    return isfinite(sum);
}

/* A complex signal's eigenvalues come with their conjugates. The stretch of a true one begins with
 * a multiple of (1, -i), and that of its conjugate with one of (1, i). */
static bool is_true_pole(const basis *b, const double complex *eigenvectors, size_t size, size_t j)
{
    double complex first = 0, second = 0;
    for (size_t i = 0; i < size; i++) {
        first += b->vectors[0][i] * eigenvectors[i * size + j];
        second += b->vectors[1][i] * eigenvectors[i * size + j];
    }
    return cimag(first * conj(second)) > 0;
}

static sp_poles find_poles(const basis *b, int terms, double spacing)
{
    const size_t size = (size_t)b->parts * terms;
    double entries[MOST_SIZE * MOST_SIZE];
    double complex factors[MOST_SIZE], eigenvectors[MOST_SIZE * MOST_SIZE];
    gsl_matrix_view shift = gsl_matrix_view_array(entries, size, size);
    sp_poles found = {0};
    if (!find_shift(b, size, &shift.matrix))
        return found;
    gsl_vector_complex_view values = gsl_vector_complex_view_array((double *)factors, size);
    gsl_matrix_complex_view vectors =
        gsl_matrix_complex_view_array((double *)eigenvectors, size, size);
    gsl_eigen_nonsymmv_workspace *work = gsl_eigen_nonsymmv_alloc(size);
    const bool solved = work && gsl_eigen_nonsymmv(&shift.matrix, &values.vector, &vectors.matrix,
                                                   work) == GSL_SUCCESS;
    gsl_eigen_nonsymmv_free(work);
    for (size_t j = 0; solved && j < size && found.count < terms; j++)
        if (factors[j] != 0 && (b->parts == 1 || is_true_pole(b, eigenvectors, size, j)))
            found.omega[found.count++] = I * clog(factors[j]) / spacing;
    return found;
}

void sp_pencil_poles(const sp_window *window, const int *terms, int count, sp_poles *found)
{
    basis b;
    const bool spanned = find_basis(window, &b);
    for (int i = 0; i < count; i++)
        found[i] = spanned ? find_poles(&b, terms[i], window->length / (SP_PENCIL_SAMPLES - 1))
                           : (sp_poles){0};
}

void sp_pencil_coefficients(const sp_window *window, const sp_poles *poles,
                            double complex coefficients[SP_MOST_POLES])
{
    enum { ROWS = 2 * SP_PENCIL_SAMPLES };
    const size_t count = poles->count, size = 2 * count;
    double terms[ROWS * MOST_SIZE], reflections[MOST_SIZE], misses[ROWS];
    double complex scales[SP_MOST_POLES];
    for (size_t j = 0; j < count; j++) {
        /* Each term is 1 where it is largest, since one that stands in for noise may grow. */
        const double top = cimag(poles->omega[j]) > 0 ? window->length : 0;
        scales[j] = cexp(I * poles->omega[j] * top);
        for (size_t i = 0; i < SP_PENCIL_SAMPLES; i++) {
            const double time = window->length * (double)i / (SP_PENCIL_SAMPLES - 1);
            const double complex term = cexp(-I * poles->omega[j] * (time - top));
            double *block = terms + 2 * i * size + 2 * j;
            block[0] = block[size + 1] = creal(term);
            block[1] = -cimag(term);
            block[size] = cimag(term);
        }
    }
    gsl_matrix_view qr = gsl_matrix_view_array(terms, ROWS, size);
    gsl_vector_view tau = gsl_vector_view_array(reflections, size);
    gsl_vector_view residual = gsl_vector_view_array(misses, ROWS);
    gsl_vector_view solution = gsl_vector_view_array((double *)coefficients, size);
    gsl_vector_const_view data = gsl_vector_const_view_array((const double *)window->values, ROWS);
    gsl_linalg_QR_decomp(&qr.matrix, &tau.vector);
    gsl_linalg_QR_lssolve(&qr.matrix, &tau.vector, &data.vector, &solution.vector,
                          &residual.vector);
    for (size_t j = 0; j < count; j++)
        coefficients[j] *= scales[j];
}
