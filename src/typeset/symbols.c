#include "typeset/symbols.h"

#include <string.h>

#include "base/error.h"

typedef struct {
    const char *name, *latex;
} symbol;

/* docs/analysis.md lists these. */
static const symbol columns[] = {
    /* Keys. */
    {"amplitude", "$A$"},
    {"pulse_amplitude", "$A$"},
    {"pulse_frequency", "$\\omega_0$"},
    {"center", "$r_c$"},
    {"width", "$\\sigma$"},
    {"mass", "$M$"},
    {"charge", "$Q$"},
    {"k_cmc", "$K_\\mathrm{CMC}$"},
    {"c_cmc", "$C_\\mathrm{CMC}$"},
    {"kappa1", "$\\kappa_1$"},
    {"kappa2", "$\\kappa_2$"},
    {"multipole", "$\\ell$"},
    {"field_charge", "$q$"},
    {"frequency", "$\\omega_0$"},
    {"points", "$N$"},
    {"t_final", "$t_\\mathrm{final}$"},
    /* Runs. */
    {"t_end", "$t_\\mathrm{end}$"},
    {"initial_mass", "$M_\\mathrm{initial}$"},
    {"final_mass", "$M_\\mathrm{final}$"},
    {"horizon_time", "$t_\\mathrm{AH}$"},
    {"lifetime", "$\\tau_\\mathrm{AH}$"},
    {"settled_mass", "$M_\\mathrm{BH}$"},
    {"horizon_mass", "$M_\\mathrm{AH}$"},
    {"max_ricci", "$|\\mathcal{R}|_\\mathrm{max}$"},
    /* Thresholds. */
    {"parameter", "$p$"},
    {"lower", "$p_-$"},
    {"upper", "$p_+$"},
    {"threshold", "$p_*$"},
    {"bracket_width", "$p_+ - p_-$"},
    {"discretisation_error", "$\\delta_N p_*$"},
    {"gamma", "$\\gamma$"},
    {"gamma_mass", "$\\gamma_M$"},
    {"lifetime_exponent", "$\\sigma$"},
    {"charge_exponent", "$\\gamma_Q$"},
    {"echo_period", "$\\Delta$"},
    /* Tails. */
    {"exponent", "$n$"},
    {"tail_exponent", "$n$"},
    {"final_index", "$n_\\mathrm{end}$"},
    {"asymptotic_exponent", "$n_\\infty$"},
    {"tail_amplitude", "$a$"},
    {"predicted_amplitude", "$a_\\mathrm{pred}$"},
    {"ringing_frequency", "$\\mathrm{Re}\\,M\\omega$"},
    {"ringing_damping", "$-\\mathrm{Im}\\,M\\omega$"},
    /* Convergence. */
    {"observed_order", "order"},
    {"extrapolated", "$N\\to\\infty$"},
};

static const symbol of_modes[] = {
    {"mode", "$n$"},
    {"frequency", "$\\mathrm{Re}\\,M\\omega$"},
    {"damping", "$-\\mathrm{Im}\\,M\\omega$"},
    {"amplitude", "$A_n$"},
    {"phase", "$\\varphi_n$"},
    {"bondi_time", "$u_0$"},
};

static const symbol fields[] = {
    {"bondi_mass", "$M_\\mathrm{Bondi}$"},
    {"hamiltonian", "$\\mathcal{H}$"},
    {"momentum", "$\\mathcal{M}_r$"},
    {"z", "$Z_r$"},
    {"chi", "$\\chi$"},
    {"gamma_rr", "$\\gamma_{rr}$"},
    {"a_rr", "$A_{rr}$"},
    {"delta_k", "$\\Delta K$"},
    {"lambda", "$\\Lambda^r$"},
    {"theta", "$\\Theta$"},
    {"alpha", "$\\alpha$"},
    {"beta", "$\\beta^r$"},
    {"b", "$B^r$"},
    {"phi", "$\\Phi/\\Omega$"},
    {"pi", "$\\partial_t\\Phi/\\Omega$"},
    {"phi_scri", "$\\Phi/\\Omega$ at scri"},
};

static const char *find(const symbol *symbols, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (!strcmp(name, symbols[i].name))
            return symbols[i].latex;
    return NULL;
}

const char *sp_symbol_of_column(const char *name)
{
    return find(columns, SP_LENGTH(columns), name);
}

const char *sp_symbol_of_mode(const char *name)
{
    return find(of_modes, SP_LENGTH(of_modes), name);
}

const char *sp_symbol_of_quantity(const char *name)
{
    const char *field = find(fields, SP_LENGTH(fields), name);
    return field ? field : sp_symbol_of_column(name);
}
