#include "support/differences.h"

sp_jet jet_of_samples(const double samples[SAMPLE_COUNT], double spacing)
{
    static const double weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    const double *f = samples + MIDDLE_SAMPLE;
    sp_jet jet = {.value = f[0]};
    for (int i = 1; i <= MIDDLE_SAMPLE; i++) {
        jet.d1 += weights[i - 1] * (f[i] - f[-i]) / spacing;
        jet.d2 += 2 * weights[i - 1] / i * ((f[i] - f[0]) + (f[-i] - f[0])) / (spacing * spacing);
    }
    return jet;
}

double noise_of_samples(const double samples[SAMPLE_COUNT])
{
    static const double weights[SAMPLE_COUNT] = {1, -8, 28, -56, 70, -56, 28, -8, 1};
    double sum = 0;
    for (int i = 0; i < SAMPLE_COUNT; i++)
        sum += weights[i] * (samples[i] - samples[MIDDLE_SAMPLE]);
    return sum / 256;
}
