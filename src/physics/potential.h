/* A scalar field's potential V(phi, R), where R is the areal radius: the Lagrangian gains -V. For a
 * complex field phi is the modulus. params/potential.h makes one from the user's formula. */
#ifndef SP_PHYSICS_POTENTIAL_H
#define SP_PHYSICS_POTENTIAL_H

#include <stddef.h>

#include "physics/stress.h"
#include "profile/tape.h"

enum { SP_INPUT_PHI, SP_INPUT_RADIUS, SP_POTENTIAL_INPUTS };

struct sp_potential {
    sp_tape tape;
    int value, by_phi, by_radius, by_phi2; /* the steps of V and its derivatives */
    int first_order_steps;                 /* so many give all but by_phi2 */
    bool fades;                            /* some term is too strong for scri */
};

/* Functions have double precision even for a wide `real`, which is enough: nothing near scri
 * cancels against them. */
SP_INLINE real tape_function(const sp_tape_step *step, real x)
{
    for (int lane = 0; lane < REAL_LANES; lane++) {
        const double argument = (double)REAL_LANE(x, lane);
        REAL_LANE(x, lane) =
            step->op == SP_OP_CALL ? step->function(argument) : pow(argument, step->number);
    }
    return x;
}

#define FOR_EACH_SLOT(slot, width) \
    _Pragma("GCC unroll 4") for (int slot = 0; (slot) < (width); (slot)++)

/* Computes the steps before `count` for `width` sets of inputs, in values[step * width + slot].
 * Several at once share the cost of reading the tape, and hide each other's latency. */
SP_INLINE void run_tape(const sp_tape *tape, int count, ptrdiff_t width, real *values)
{
    for (int i = SP_POTENTIAL_INPUTS; i < count; i++) {
        const sp_tape_step *step = &tape->steps[i];
        const real *a = values + step->a * width, *b = values + step->b * width;
        real *result = values + i * width;
        if (step->op == SP_OP_MULTIPLY)
            FOR_EACH_SLOT (slot, width)
                result[slot] = a[slot] * b[slot];
        else if (step->op == SP_OP_NUMBER)
            FOR_EACH_SLOT (slot, width)
                result[slot] = step->number - (real){0};
        else if (step->op == SP_OP_ADD)
            FOR_EACH_SLOT (slot, width)
                result[slot] = a[slot] + b[slot];
        else if (step->op == SP_OP_SUBTRACT)
            FOR_EACH_SLOT (slot, width)
                result[slot] = a[slot] - b[slot];
        else if (step->op == SP_OP_DIVIDE)
            FOR_EACH_SLOT (slot, width)
                result[slot] = a[slot] / b[slot];
        else
            for (int slot = 0; slot < width; slot++)
                result[slot] = tape_function(step, a[slot]);
    }
}

typedef struct {
    real value, by_phi, by_log_radius; /* V, dV/dphi and R dV/dR */
    real by_phi2;                      /* zero unless it was asked for */
} potential_jet;

/* From one slot of the tape's values. */
SP_INLINE potential_jet potential_from(const sp_potential *v, const real *values, ptrdiff_t width,
                                       bool second)
{
    return (potential_jet){values[v->value * width], values[v->by_phi * width],
                           values[SP_INPUT_RADIUS * width] * values[v->by_radius * width],
                           second ? values[v->by_phi2 * width] : (real){0}};
}

SP_INLINE potential_jet potential_of(const sp_potential *v, real phi, real radius, bool second)
{
    real values[SP_TAPE_CAPACITY];
    values[SP_INPUT_PHI] = phi;
    values[SP_INPUT_RADIUS] = radius;
    run_tape(&v->tape, second ? v->tape.count : v->first_order_steps, 1, values);
    return potential_from(v, values, 1, second);
}

/* The field that V takes, from the two parts of a rescaled one. A modulus stays above zero, so that
 * dV/dphi can be divided by it. */
SP_INLINE real potential_argument(const sp_model *model, real re, real im)
{
    const double least_square = 1e-120;
    return sp_matter_of(model)->charged ? real_sqrt(square(re) + square(im) + least_square) : re;
}

/* V at a point of the slice. All is zero without a potential. */
typedef struct {
    potential_jet v;
    real field; /* rescaled */
} local_potential;

SP_INLINE real potential_field_at(const point *p)
{
    const real imag = sp_matter_of(p->model)->charged ? p->u[SP_PHI_IMAG].value : (real){0};
    return potential_argument(p->model, p->u[SP_PHI].value, imag);
}

SP_INLINE real areal_radius_at(const point *p)
{
    return p->at->inv_omega / real_sqrt(inverse_area(p));
}

SP_INLINE local_potential potential_at(const point *p, bool second)
{
    if (!p->model->potential)
        return (local_potential){0};
    const real field = potential_field_at(p);
    return (local_potential){
        potential_of(p->model->potential, p->at->omega * field, areal_radius_at(p), second), field};
}

/* The density is V, the radial pressure -V, and the tangential one -V - (R / 2) dV/dR, with which
 * the stress is conserved. */
SP_INLINE stress with_potential(const point *p, stress t, const local_potential *here)
{
    if (!p->model->potential)
        return t;
    const real rescale = square(p->at->inv_omega);
    const real density = rescale * here->v.value, tension = rescale * here->v.by_log_radius;
    t.density += density;
    t.attraction -= 2.0 * density + tension;
    t.anisotropy += 0.5 * tension / p->h_rr;
    t.inward += density;
    t.outward += density;
    return t;
}

/* The wave operator on the physical field is dV/dphi. */
SP_INLINE void add_potential_force(const point *p, const local_potential *here, real *rate)
{
    if (!p->model->potential)
        return;
    const real force = square(p->alpha * p->at->inv_omega) * p->at->inv_omega * here->v.by_phi;
    if (sp_matter_of(p->model)->charged) {
        const real stiffness = force / here->field;
        rate[SP_PI] -= stiffness * p->u[SP_PHI].value;
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): a charged model has set it.
        rate[SP_PI_IMAG] -= stiffness * p->u[SP_PHI_IMAG].value;
    } else {
        rate[SP_PI] -= force;
    }
}

/* Adds to the square of the field's highest frequency. */
SP_INLINE real with_potential_frequency2(const point *p, real others, const local_potential *here)
{
    if (!p->model->potential)
        return others;
    return others + square(p->alpha * p->at->inv_omega) * real_abs(here->v.by_phi2);
}

#endif
