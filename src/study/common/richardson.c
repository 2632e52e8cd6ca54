#include "study/common/richardson.h"

#include <float.h>

/* Below this order the error falls too slowly to extrapolate. */
static const double lowest_order = 0.5;
/* Round-off is estimated roughly: an error this much above it that stops falling is put down to it.
 */
static const double round_off_margin = 1e3;
/* Successive changes with a smaller cosine between them have different causes. */
static const double least_alignment = 0.5;
/* A bar is this many times the error at the observed order. It also allows for this share of the
 * last change being of first order, which the logarithms at scri make it in the end. */
static const double order_margin = 1.5, hidden_share = 0.6;
/* A limit is in doubt by at least this share of what extrapolating has changed. */
static const double least_doubt = 0.5;
/* Noise of this share of a change moves the observed order by a few tenths. */
static const double notable_noise = 0.1;

static double change(const sp_sequence *s, int i, size_t sample)
{
    return s->values[i][sample] - s->values[i - 1][sample];
}

double sp_sequence_residual(const sp_sequence *s, int i, size_t sample)
{
    return s->vanishes ? s->values[i][sample] : change(s, i, sample);
}

double sp_sequence_residual_norm(const sp_sequence *s, int i, size_t first, size_t end)
{
    double squares = 0;
    for (size_t k = first; k < end; k++)
        squares += pow(sp_sequence_residual(s, i, k), 2);
    return sqrt(squares / (double)(end - first));
}

static double spacing_to(const sp_sequence *s, int i, double order)
{
    return pow((double)s->points[0] / s->points[i], order);
}

double sp_sequence_residual_scale(const sp_sequence *s, int i, double order)
{
    return spacing_to(s, i, order) - (s->vanishes ? 0 : spacing_to(s, i - 1, order));
}

static double residual_noise(const sp_sequence *s, int i)
{
    return s->noise[i] + (s->vanishes ? 0 : s->noise[i - 1]);
}

/* The order at which the residual of resolution i - 1 is `ratio` times that of i. */
static double order_from_ratio(const sp_sequence *s, int i, double ratio)
{
    /* Far beyond any real order, and such that no midpoint is zero, where the scales vanish. */
    const double lowest = -20, highest = 41;
    double low = lowest, high = highest;
    for (int step = 1; step < DBL_MANT_DIG; step++) {
        const double p = (low + high) / 2;
        if (sp_sequence_residual_scale(s, i - 1, p) / sp_sequence_residual_scale(s, i, p) < ratio)
            low = p;
        else
            high = p;
    }
    return low > lowest && high < highest ? low : NAN;
}

static bool has_order(const sp_sequence *s, int i)
{
    return i >= (s->vanishes ? 1 : 2);
}

/* The cosine between successive residuals: near 1 when one term dominates the error. */
static double alignment(const sp_sequence *s, int i, size_t first, size_t end)
{
    double product = 0;
    for (size_t k = first; k < end; k++)
        product += sp_sequence_residual(s, i - 1, k) * sp_sequence_residual(s, i, k);
    return product / (double)(end - first) / sp_sequence_residual_norm(s, i - 1, first, end) /
           sp_sequence_residual_norm(s, i, first, end);
}

double sp_sequence_order(const sp_sequence *s, int i, size_t first, size_t end)
{
    if (!has_order(s, i))
        return NAN;
    const double coarse = sp_sequence_residual_norm(s, i - 1, first, end);
    const double fine = sp_sequence_residual_norm(s, i, first, end);
    const double order = order_from_ratio(s, i, coarse / fine);
    if (coarse > residual_noise(s, i - 1) && fine > residual_noise(s, i))
        return order;
    /* A function that keeps its shape and falls at the nominal order is not round-off. */
    const double same_order = 0.3, same_shape = 0.99;
    const bool clean = end - first > 2 && fabs(order - s->order) < same_order &&
                       alignment(s, i, first, end) > same_shape;
    return clean ? order : NAN;
}

/* The RMS of resolution i plus `weight` times its change, less `other` if there is one. */
static double combined_norm(const sp_sequence *s, int i, double weight, const double *other)
{
    double squares = 0;
    for (size_t k = 0; k < s->length; k++)
        squares += pow(
            s->values[i][k] + (weight ? weight * change(s, i, k) : 0) - (other ? other[k] : 0), 2);
    return sqrt(squares / (double)s->length);
}

/* A single number keeps its sign. */
static double size(const sp_sequence *s, int i, double weight)
{
    if (s->length > 1)
        return combined_norm(s, i, weight, NULL);
    return s->values[i][0] + (weight ? weight * change(s, i, 0) : 0);
}

static double weight_at(const sp_sequence *s, int i, double order)
{
    return 1 / (pow((double)s->points[i] / s->points[i - 1], order) - 1);
}

static double largest_change(const sp_sequence *s, int i)
{
    double largest = 0;
    for (size_t k = 0; k < s->length; k++)
        largest = fmax(largest, fabs(change(s, i, k)));
    return largest;
}

/* From the changes that led to resolution i - 1 and to i, in any norm. */
static double bar_from(const sp_sequence *s, int i, double before, double last)
{
    /* A change that falls faster than the scheme can does so by a chance cancellation. */
    const double least = before * sp_sequence_residual_scale(s, i, s->order) /
                         sp_sequence_residual_scale(s, i - 1, s->order);
    const double order = order_from_ratio(s, i, before / last);
    const double weight =
        fmax(order_margin * weight_at(s, i, fmax(1, order)), hidden_share * weight_at(s, i, 1));
    return weight * fmax(last, least) + residual_noise(s, i);
}

double sp_sequence_bar(const sp_sequence *s, int i)
{
    return i < 2 ? NAN : bar_from(s, i, largest_change(s, i - 1), largest_change(s, i));
}

static double rms_bar(const sp_sequence *s, int i)
{
    return bar_from(s, i, sp_sequence_residual_norm(s, i - 1, 0, s->length),
                    sp_sequence_residual_norm(s, i, 0, s->length));
}

/* An order above the scheme's or far below it, or a change of shape, shows errors that compete. */
static bool has_one_cause(const sp_sequence *s, int i, double order)
{
    const double most_excess = 0.5, least_share = 0.6, same_shape = 0.95;
    return order <= s->order + most_excess && order >= least_share * s->order &&
           alignment(s, i, 0, s->length) >= same_shape;
}

/* The error is what a lower order would change: the nominal one, or half an order less. */
static void extrapolate(const sp_sequence *s, int i, sp_judgement *j)
{
    const double order = j->order > s->order + 1 ? s->order : j->order;
    const double lower_order = fmin(fmax(order - 0.5, order / 2), s->order);
    j->weight = weight_at(s, i, order);
    const double doubt = fmax(weight_at(s, i, lower_order) - j->weight,
                              fabs(j->weight - weight_at(s, i, fmax(j->order, s->order))));
    j->limit.value = size(s, i, j->weight);
    j->limit.error = fmax(doubt, least_doubt * j->weight) * j->difference + s->noise[i] +
                     j->weight * (s->noise[i] + s->noise[i - 1]);
    if (!s->vanishes && !has_one_cause(s, i, j->order))
        j->limit.error = fmax(j->limit.error, rms_bar(s, i));
    if (j->order > s->order + 1)
        sp_note_add(&j->note, "the order is above the nominal %d, at which it was extrapolated",
                    s->order);
    else if (j->order < s->order - 1)
        sp_note_add(&j->note, "the order is below the nominal %d", s->order);
}

/* A change within the fits' errors shows no order, but still bounds the grid's error. */
static void extrapolate_unseen(const sp_sequence *s, int i, sp_judgement *j)
{
    const double cautious_order = fmin(2, s->order / 2.0);
    j->weight = weight_at(s, i, s->order);
    j->limit.value = size(s, i, j->weight);
    j->limit.error = (weight_at(s, i, cautious_order) - j->weight) * j->difference + s->noise[i] +
                     j->weight * residual_noise(s, i);
    sp_note_add(&j->note, "the fits' errors hide the order: extrapolated at the nominal %d",
                s->order);
}

static void judge_order(const sp_sequence *s, int i, sp_judgement *j)
{
    const double residual = sp_sequence_residual_norm(s, i, 0, s->length);
    const double noise = residual_noise(s, i);
    const double order = sp_sequence_order(s, i, 0, s->length);
    if (s->noise_kind == SP_NOISE_FIT && (residual <= 2 * noise || isnan(order))) {
        extrapolate_unseen(s, i, j);
        return;
    }
    if (s->noise_kind == SP_NOISE_BRACKET && residual <= 2 * noise) {
        sp_note_add(&j->note, "the change is within the brackets' widths: lower the tolerance");
        return;
    }
    if (residual <= noise && isnan(order)) {
        sp_note_add(&j->note, "at round-off");
        return;
    }
    const bool aligned = alignment(s, i, 0, s->length) > least_alignment;
    j->order = s->length > 1 || aligned ? order : NAN;
    if (j->order >= lowest_order && aligned)
        extrapolate(s, i, j);
    else if (s->noise_kind == SP_NOISE_ROUND_OFF && residual <= round_off_margin * noise)
        sp_note_add(&j->note, "not converging, probably at round-off");
    else if (j->order >= lowest_order)
        sp_note_add(&j->note, "not converging pointwise: the error falls but changes shape");
    else
        sp_note_add(&j->note, "not converging: the %s",
                    s->length == 1 && !aligned ? "changes alternate in sign"
                                               : "error does not fall");
    if (s->noise_kind == SP_NOISE_BRACKET && isfinite(j->order) && noise > notable_noise * residual)
        sp_note_add(&j->note, "the brackets' widths limit the order: lower the tolerance");
}

/* The distance from the limit, or without one from the finest resolution, and the doubt in that. */
static double estimate_error(const sp_sequence *s, int i, const sp_judgement judgements[])
{
    const int last = s->count - 1;
    const sp_judgement *finest = &judgements[last];
    if (s->vanishes)
        return fabs(judgements[i].value);
    if (isfinite(finest->limit.value))
        return combined_norm(s, last, finest->weight, s->values[i]) + finest->limit.error;
    if (last < 2)
        return NAN;
    return combined_norm(s, last, 0, s->values[i]) + rms_bar(s, last);
}

void sp_sequence_judge(const sp_sequence *s, sp_judgement judgements[])
{
    for (int i = 0; i < s->count; i++) {
        sp_judgement *j = &judgements[i];
        *j = (sp_judgement){size(s, i, 0), NAN, NAN, NAN, SP_UNMEASURED, NAN, {""}};
        if (i > 0)
            j->difference = combined_norm(s, i, 0, s->values[i - 1]);
        if (has_order(s, i))
            judge_order(s, i, j);
    }
    for (int i = 0; i < s->count; i++)
        judgements[i].error = estimate_error(s, i, judgements);
    if (s->count > 0)
        sp_note_add(&judgements[s->count - 1].note, "%s", s->note.text);
}

void sp_sequence_report(const sp_sequence *s, const sp_judgement judgements[], sp_table *table)
{
    /* With no resolution at all, one row still carries the note. */
    const sp_judgement none = {NAN, NAN, NAN, NAN, SP_UNMEASURED, NAN, s->note};
    for (int i = 0; i < s->count || i == 0; i++) {
        const sp_judgement *j = s->count ? &judgements[i] : &none;
        sp_table_add_row(table);
        sp_table_set_text(table, "quantity", s->name);
        sp_table_set_number(table, "points", s->count ? (double)s->points[i] : NAN);
        sp_table_set_number(table, "value", j->value);
        sp_table_set_number(table, "difference", j->difference);
        sp_table_set_number(table, "error", j->error);
        sp_table_set_number(table, "observed_order", j->order);
        sp_report_measured(table, "extrapolated", j->limit);
        sp_table_set_text(table, "note", j->note.text);
        sp_table_set_number(table, "nominal_order", s->count ? (double)s->order : NAN);
    }
}
