#include "profile/rows.h"

#include <math.h>

#include "numerics/interpolate.h"

/* A spline's third derivative would jump, and spoil differences of order 4 and above. */
enum { STENCIL = 10, LESSER_STENCIL = 8 };

/* Rows far closer together than the gap that is to be bridged would magnify their rounding, so a
 * stencil passes over those within this share of that gap. It is under a quarter, so that a grid
 * whose spacing halves keeps all its rows even when one is left out. */
static const double least_spacing = 0.2;

/* Where two grids were joined, rows may differ only by rounding. Twins are this share of the next
 * gap apart, or less, which allows for radii of six digits. */
static const double twin_share = 0.01;

static double second_radius(const sp_rows *rows)
{
    const sp_row *row = rows->items;
    const bool is_twin =
        row[1].radius - row[0].radius < twin_share * (row[2].radius - row[1].radius);
    return row[1 + is_twin].radius;
}

bool sp_rows_reach_origin(const sp_rows *rows)
{
    const double spacings_allowed = 1.5, first = rows->items[0].radius;
    return first <= spacings_allowed * (second_radius(rows) - first);
}

/* Beyond its ends the table is reflected. It is mirrored in an even origin and in scri, where it
 * has no slope, and elsewhere turned about its last point, which keeps the slope. Every stencil is
 * then centred, and does not amplify noise. */
static sp_row row_at(const sp_rows *rows, bool even, int index)
{
    const sp_row *items = rows->items;
    if (index >= 0 && index < rows->count)
        return items[index];
    if (index < 0 && even && sp_rows_reach_origin(rows)) {
        const bool first_is_own_image = items[0].radius < second_radius(rows) / STENCIL;
        const sp_row original = items[first_is_own_image ? -index : -index - 1];
        return (sp_row){-original.radius, original.phi};
    }
    const int end = index < 0 ? 0 : rows->count - 1;
    const sp_row original = items[2 * end - index];
    const bool at_scri = !rows->areal && items[end].radius == 1;
    return (sp_row){2 * items[end].radius - original.radius,
                    at_scri ? original.phi : 2 * items[end].phi - original.phi};
}

static int count_rows_below(const sp_rows *rows, double radius)
{
    int low = 0, high = rows->count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (rows->items[middle].radius < radius)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The nearest row from `index` toward `last` that is at least `distance` away; or else `last`. */
static int next_apart(const sp_rows *rows, bool even, int index, int last, double distance)
{
    const double radius = row_at(rows, even, index).radius;
    int near = index, far = last;
    for (int probe = index + (last > index ? 1 : -1); probe != near && probe != far;
         probe = near + (far - near) / 2)
        *(fabs(row_at(rows, even, probe).radius - radius) < distance ? &near : &far) = probe;
    return far;
}

/* From as many rows up to `below` as from `above` on. */
static double interpolate(const sp_rows *rows, bool even, double radius, int below, int above,
                          int stencil)
{
    double radii[STENCIL] = {0}, values[STENCIL], weights[STENCIL];
    const double distance =
        least_spacing * (row_at(rows, even, above).radius - row_at(rows, even, below).radius);
    int ends[2] = {below, above};
    for (int i = 0; i < stencil; i++) {
        /* The table is reflected only once, and the rest of the stencil must find room too. */
        const int side = i % 2, reach = rows->count - 1 - (stencil - 1 - i) / 2;
        if (i >= 2)
            ends[side] = next_apart(rows, even, ends[side], side ? rows->count - 1 + reach : -reach,
                                    distance);
        const sp_row row = row_at(rows, even, ends[side]);
        radii[i] = row.radius;
        values[i] = row.phi;
    }
    sp_lagrange_weights(radii, stencil, radius, weights);
    return sp_dot(weights, values, stencil);
}

double sp_rows_at(const sp_rows *rows, bool even, double radius)
{
    const int above = count_rows_below(rows, radius);
    if (above == rows->count)
        return rows->items[above - 1].phi;
    if (above == 0 && !(even && sp_rows_reach_origin(rows)))
        return rows->items[0].phi;
    return interpolate(rows, even, radius, above - 1, above, STENCIL);
}

/* Whether a row has a twin whose phi differs by a good part of this. */
static bool has_twin_at_odds(const sp_rows *rows, bool even, int index, double size)
{
    const sp_row before = row_at(rows, even, index - 1), row = rows->items[index];
    const sp_row after = row_at(rows, even, index + 1);
    const double gaps[2] = {row.radius - before.radius, after.radius - row.radius};
    return fmin(gaps[0], gaps[1]) < twin_share * fmax(gaps[0], gaps[1]) &&
           fabs((gaps[0] < gaps[1] ? before : after).phi - row.phi) > size / 2;
}

sp_rows_doubt sp_rows_find_doubt(const sp_rows *rows, bool even, double least_radius)
{
    sp_rows_doubt worst = {0};
    for (int i = 0; i + 1 < rows->count; i++) {
        const sp_row row = rows->items[i];
        if (rows->items[i + 1].radius <= least_radius)
            continue;
        /* The first shows noise and a wrong row; the second, too wide a gap. */
        const double without_row = interpolate(rows, even, row.radius, i - 1, i + 1, STENCIL);
        const double middle = (row.radius + rows->items[i + 1].radius) / 2;
        const double across_gap = interpolate(rows, even, middle, i, i + 1, STENCIL) -
                                  interpolate(rows, even, middle, i, i + 1, LESSER_STENCIL);
        const double size = fmax(fabs(without_row - row.phi), fabs(across_gap));
        if (!(size <= worst.size))
            worst = (sp_rows_doubt){isnan(size) ? INFINITY : size, row.radius,
                                    has_twin_at_odds(rows, even, i, size)};
    }
    return worst;
}
