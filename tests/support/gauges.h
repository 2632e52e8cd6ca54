/* Every slicing with every shift, as settings for params_from. */
#ifndef SP_TESTS_GAUGES_H
#define SP_TESTS_GAUGES_H

#define WITH_EVERY_SHIFT(slicing)                                                \
    "slicing=" slicing " shift=fixed", "slicing=" slicing " shift=gamma_driver", \
        "slicing=" slicing " shift=integrated_driver", "slicing=" slicing " shift=harmonic"

static const char *const every_gauge[] = {
    WITH_EVERY_SHIFT("harmonic"), WITH_EVERY_SHIFT("one_plus_log"), WITH_EVERY_SHIFT("matched"),
    "slicing=harmonic_conformal", "slicing=harmonic_physical"};

static const char *const every_formulation[] = {"gbssn", "z4c", "ccz4"};

#endif
