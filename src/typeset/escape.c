#include "typeset/escape.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static int put(const char *text, size_t length, FILE *stream)
{
    if (stream)
        fwrite(text, 1, length, stream);
    int width = 0;
    for (size_t i = 0; i < length; i++)
        width += ((unsigned char)text[i] & 0xC0) != 0x80; /* not the tail of a UTF-8 character */
    return width;
}

static int put_all(const char *text, FILE *stream)
{
    return put(text, strlen(text), stream);
}

/* A spreadsheet would run a cell that starts like a formula; an apostrophe before it stops that. */
static int write_csv_text(const char *text, FILE *stream)
{
    double number = 0;
    sp_error error;
    const char first = text[strspn(text, " \t\r\n")];
    const bool like_formula =
        first && strchr("=+-@", first) && sp_text_to_number(text, &number, &error) != SP_OK;
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    int width = put_all(quote, stream);
    width += put_all(like_formula ? "'" : "", stream);
    for (; *text; text++)
        width += *text == '"' ? put_all("\"\"", stream) : put(text, 1, stream);
    return width + put_all(quote, stream);
}

static int write_markdown_character(const char *c, const char *start, FILE *stream)
{
    const bool inside_word =
        c > start && isalnum((unsigned char)c[-1]) && isalnum((unsigned char)c[1]);
    if (*c == '<' || *c == '>' || *c == '&')
        return put_all(*c == '<' ? "&lt;" : *c == '>' ? "&gt;" : "&amp;", stream);
    const bool special = strchr("\\`*[]|~$", *c) || (*c == '_' && !inside_word);
    const int width = put_all(special ? "\\" : "", stream);
    return width + put(c, 1, stream);
}

/* [ and * would be read as arguments of the \\ before them, and -- as a dash. pdfLaTeX knows
 * accented Latin letters, but no Greek. */
/* clang-format off */
static const char *const latex_forms[][2] = {
    {"\\", "\\textbackslash{}"}, {"~", "\\textasciitilde{}"}, {"^", "\\textasciicircum{}"},
    {"<", "\\textless{}"}, {">", "\\textgreater{}"}, {"|", "\\textbar{}"},
    {"{", "\\{"}, {"}", "\\}"}, {"$", "\\$"}, {"&", "\\&"}, {"#", "\\#"}, {"%", "\\%"},
    {"_", "\\_"}, {"[", "{[}"}, {"*", "{*}"}, {"`", "{`}"}, {"--", "-{}-{}"},
    {"α", "$\\alpha$"}, {"β", "$\\beta$"}, {"γ", "$\\gamma$"}, {"δ", "$\\delta$"},
    {"ε", "$\\epsilon$"}, {"ζ", "$\\zeta$"}, {"η", "$\\eta$"}, {"θ", "$\\theta$"},
    {"κ", "$\\kappa$"}, {"λ", "$\\lambda$"}, {"μ", "$\\mu$"}, {"ν", "$\\nu$"},
    {"ξ", "$\\xi$"}, {"π", "$\\pi$"}, {"ρ", "$\\rho$"}, {"σ", "$\\sigma$"},
    {"τ", "$\\tau$"}, {"φ", "$\\phi$"}, {"χ", "$\\chi$"}, {"ψ", "$\\psi$"},
    {"ω", "$\\omega$"}, {"Γ", "$\\Gamma$"}, {"Δ", "$\\Delta$"}, {"Θ", "$\\Theta$"},
    {"Λ", "$\\Lambda$"}, {"Π", "$\\Pi$"}, {"Σ", "$\\Sigma$"}, {"Φ", "$\\Phi$"},
    {"Ψ", "$\\Psi$"}, {"Ω", "$\\Omega$"}, {"≤", "$\\le$"}, {"≥", "$\\ge$"},
    {"≈", "$\\approx$"}, {"∞", "$\\infty$"}, {"−", "$-$"}};
/* clang-format on */

/* Moves `c` to the last byte that it has used. */
static int write_latex_character(const char **c, FILE *stream)
{
    for (size_t i = 0; i < SP_LENGTH(latex_forms); i++) {
        const size_t length = strlen(latex_forms[i][0]);
        if (!strncmp(*c, latex_forms[i][0], length)) {
            *c += length - 1;
            return put_all(latex_forms[i][1], stream);
        }
    }
    return put(*c, 1, stream);
}

int sp_write_text(const char *text, sp_format format, FILE *stream)
{
    if (format == SP_FORMAT_CSV)
        return write_csv_text(text, stream);
    int width = 0;
    for (const char *c = text; *c; c++) {
        if (iscntrl((unsigned char)*c))
            width += put_all(" ", stream);
        else if (format == SP_FORMAT_MARKDOWN)
            width += write_markdown_character(c, text, stream);
        else if (format == SP_FORMAT_LATEX)
            width += write_latex_character(&c, stream);
        else
            width += put(c, 1, stream);
    }
    return width;
}

void sp_write_latex_paragraph(const char *text, FILE *stream)
{
    enum { LONGEST_WORD = 18, PIECE = 6 };
    size_t word_length = 0, written = 0;
    for (const char *c = text; *c; c++) {
        if (c == text || c[-1] == ' ') {
            word_length = strcspn(c, " ");
            written = 0;
        }
        const bool starts_character = ((unsigned char)*c & 0xC0) != 0x80;
        if (starts_character && word_length > LONGEST_WORD && ++written % PIECE == 0)
            fputs("\\allowbreak{}", stream);
        if (iscntrl((unsigned char)*c))
            fputc(' ', stream);
        else
            write_latex_character(&c, stream);
    }
}

int sp_write_number(const char *digits, sp_format format, FILE *stream)
{
    if (format != SP_FORMAT_LATEX)
        return put_all(digits, stream);
    char math[3 * SP_NUMBER_TEXT_SIZE];
    const char *exponent = strchr(digits, 'e');
    if (strstr(digits, "inf"))
        snprintf(math, sizeof math, "$%s\\infty$", *digits == '-' ? "-" : "");
    else if (exponent)
        snprintf(math, sizeof math, "$%.*s\\times10^{%ld}$", (int)(exponent - digits), digits,
                 strtol(exponent + 1, NULL, 10));
    else
        snprintf(math, sizeof math, "$%s$", digits);
    return put_all(math, stream);
}
