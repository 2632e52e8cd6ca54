/* A table is read as its writer meant, or refused with the true cause. */
#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>

#include "profile/rows.h"

enum { TEXT_SIZE = 1 << 16 };

/* Rows with the radius 10 to 21 and the value 0.25, in a style where @ is the radius, ~ that from
 * the top down, and $ the row's number. */
static sp_status read_style(const char *head, const char *row, char **tidy, sp_error *error)
{
    char text[TEXT_SIZE], *end = stpcpy(text, head);
    for (int i = 0; i < SP_MIN_TABLE_ROWS; i++)
        for (const char *c = row; *c; c++)
            end += *c == '@'   ? snprintf(end, 3, "%d", 10 + i)
                   : *c == '~' ? snprintf(end, 3, "%d", 21 - i)
                   : *c == '$' ? snprintf(end, 3, "%d", i)
                               : snprintf(end, 2, "%c", *c);
    return sp_rows_tidy(text, "t", tidy, error);
}

static void a_table_reads_the_same_in_any_style(void **state)
{
    (void)state;
    static const char *const styles[][2] = {
        {"R,phi\n", "~,0.25\n"},
        {"R\tphi\n", "~\t.25\t\n\n"},
        {"R;phi\n", "~,0;0,25\n"},
        {"R phi\n", "~,0 0,25\n"},
        {"\"R\",\"phi\"\n", "\"~\",\"0,25\"\n"},
        {"12\nA table of phi against R, 2027\n\nR, PHI\n# R is in units of M, and phi has none\n",
         "~, 2.5D-01 ! fine\n"},
        {"# made by savetxt\n# R phi\n", "~,2.5e-1\n"},
        {",R,phi\n", "$,~,0.25\n"},
        {"phi  error  R [M]\n", "0.25+000 0 ~.\n"},
        {"| R | phi |\n|---|---|\n", "| ~ | 2.5*^-1 |\n"},
        {"| # | R | phi |\n|---|---|---|\n", "| $ | ~ | 2.5`20.*^-1 |\n"},
        {",R,note,phi\n", "$,~,,0.25\n"},
        {"\tR\tnote\tphi\n", "$\t~\t\t0.25\n"},
        {"R,phi,note\n", "~,0.25,\n"},
        {"R,phi,,\nkm,,,\n", "~,0.25,,\n,,,left over\n"},
        {"R,my note,phi,phi error,phi (exact)\n", "~,a b,0.25,1,2\n"},
        {"R,error %,link,phi\n", "~,5%,http://a#b,0.25\n"},
        {"R,phi,err # a remark, with a comma\n", "~,0.25,#DIV/0! # also, here\n"},
        {"x,R,phi\n", "#N/A,~,0.25\n"},
        {"\"# a remark, quoted\",,\nx,R,phi\n", "\"#$\",~,0.25\n\"# a, b\",,\n"},
        {"R,note,phi\n", "~,\"a \"\"b\"\",\n1,2,3\",0.25\n"},
        {" R x phi\n", "@.0 0 0.25\n"},
        {"R\t\tphi\n", "@\t\t0.25\n@.00000000\t0.25\n"},
        {"R (solar mass)  phi(R)\n", "~ 0.25\n"},
        {"# R phi x\n# phi vs R\n", "~ 0.25 0\n"},
        {"# columns: R phi\n# phi R x\n", "~ 0.25\n# R phi\n"},
        {"# r phi\nR phi\n", "~ 0.25\nR phi\n"},
        {"#,R,phi\n", "$,~,0.25\n"},
        {"     R   phi\n", "1$   @  0.25\n"},
        {"      R  phi\n", "[$,] ~ 0.25\n"},
        {"\"R\" \"note\" \"phi\"\n", "\"row $\" ~ \"a \\\"b\\\" c\" 0.25\n"},
        {"\"R\",\"phi\",\"note\"\n", "\"$\",~,0.25,\"\"\n"},
        {"R phi\n", "@ 0.25000000000000006\n@ 0.25\n"}};
    char *plain = NULL, *tidy = NULL;
    sp_error error;
    assert_ok(read_style("R phi\n", "@ 0.25\n", &plain, &error), error);
    assert_memory_equal(plain, "R phi\n10 0.25\n11 0.25\n", 22);
    for (size_t i = 0; i < SP_LENGTH(styles); i++) {
        if (read_style(styles[i][0], styles[i][1], &tidy, &error) != SP_OK)
            fail_msg("%s%s%s", styles[i][0], styles[i][1], error.message);
        assert_string_equal(tidy, plain);
        free(tidy);
    }
    free(plain);
}

static void round_off_leaves_a_table_within_its_range(void **state)
{
    (void)state;
    char *tidy = NULL;
    sp_error error;
    assert_ok(
        read_style("r phi\n-1e-17 1\n1.0000000000000002 3.1*^-400\n", "0.@ 0.25\n", &tidy, &error),
        error);
    assert_contains(tidy, "r phi\n0 1\n0.1 0.25\n");
    assert_contains(tidy, "\n0.21 0.25\n1 0\n");
    free(tidy);
}

static void faulty_text_is_refused_with_its_cause(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"", "@ 1\n", "no header"},
        {"# phi against R\n", "@ 0.25 1\n", "no header"},
        {"R,d phi\n", "$,@,1\n", "no header"},
        {"r R phi\n", "0 @ 1\n", ":1: keep one column"},
        {"r,R,phi,x\n", "0,@,1,1\n", "keep one column"},
        {"R phi\n0 1\n", "@ nan\n", ":3: 'nan' is not a number"},
        {"R,note,phi\n0,\"a\nb\",1\n", "@,a b c,NA\n", ":4: 'NA' is not a number"},
        {"    R  phi\n", "$  @  NaN\n", ":2: 'NaN' is not a number"},
        {"R,phi\n0,1\n1.5,\n", "", ":3: the cell of phi is empty"},
        {",R,phi,x\n", "$,,1,2\n", "the cell of R is empty"},
        {"R,phi\n", "@,25%\n", "'25%' is not a number"},
        {"R,phi\n", "#N/A,1\n", "spreadsheet"},
        {"R;phi\n0,5;1\n1.5;0\n", "", "both points and commas"},
        {"R,phi\n", "@,0,2,5\n", "the header has 2 columns, but '10,0,2,5' has 4"},
        {"R phi x\n", "@,0.25\n", "the header has 3 columns, but '10,0.25' has 2"},
        {"R phi\n", "@ 0.~ 0\n", "name every column"},
        {"# columns: R phi\n", "@.5 0.@ 0\n", "name every column"},
        {"R note phi\n", "@  0.25\n", "a cell is empty"},
        {"     R note   phi\n", "$   @       0.25\n", "another must be empty"},
        {" x R note phi\n", "$ 0.$ @  0.25\n", "another must be empty"},
        {"\"R\" \"note\" \"phi\"\n", "\"$\" @  0.25\n", "another must be empty"},
        {"\tR\tfield phi\n", "$\t@\t0.25\n", "a space in it"},
        {"R,phi,note\n", "$,@,0.25,\n", "two ways"},
        {"# R phi\n# phi R\n", "@ 0.@\n", "two ways"},
        {"# R phi\n0 1\n# r phi\n", "0.@ 1\n", ":3: this second header differs"},
        {"R phi\n0 1\nphi R\n", "1 @\n", "second header"},
        {"0 1\n1 1\n2 1\nR phi\n", "@ 1\n", ":4: there are rows above this header"},
        {"r phi\n", "@ 1\n", "call the column R"},
        {"R phi\n", "-@ 1\n", "negative"},
        {"R phi\n", "1 @\n", "two rows have the radius 1,"}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        char *tidy = NULL;
        sp_error error;
        if (read_style(cases[i][0], cases[i][1], &tidy, &error) != SP_BAD_INPUT)
            fail_msg("%s%sis taken for\n%s", cases[i][0], cases[i][1], tidy);
        assert_contains(error.message, cases[i][2]);
    }
}

typedef enum { QUOTES_AS_NEEDED, QUOTES_ALWAYS, QUOTES_NEVER } quoting;

typedef struct {
    const char *name, *before_header, *after_header;
    const char *label_name; /* of the column that numbers the rows; NULL if it has none */
    const char *label;      /* what stands around a row's number; NULL without those */
    const char *exponent, *missing;
    quoting quotes;
    int width;
    char separator, point;
    bool only_numbers;
} writer;

static const writer writers[] = {
    {"pandas to_csv", "", "", "", "", "e", "", QUOTES_AS_NEEDED, 0, ',', '.', false},
    {"pandas, index=False", "", "", NULL, NULL, "e", "", QUOTES_AS_NEEDED, 0, ',', '.', false},
    {"pandas, sep='\\t'", "", "", "", "", "e", "", QUOTES_AS_NEEDED, 0, '\t', '.', false},
    {"pandas, sep=' '", "", "", "", "", "e", "", QUOTES_AS_NEEDED, 0, ' ', '.', false},
    {"pandas, read and written", "", "", "Unnamed: 0", "", "e", "", QUOTES_AS_NEEDED, 0, ',', '.',
     false},
    {"pandas to_string", "", "", "", "", "e", "NaN", QUOTES_NEVER, 26, ' ', '.', false},
    {"NumPy savetxt", "# t = 0\n# ", "", NULL, NULL, "e", "nan", QUOTES_NEVER, 0, ' ', '.', true},
    {"NumPy, delimiter=','", "# ", "", NULL, NULL, "e", "nan", QUOTES_NEVER, 0, ',', '.', true},
    {"R write.csv", "", "", "", "\"", "e", "NA", QUOTES_ALWAYS, 0, ',', '.', false},
    {"R write.csv2", "", "", "", "\"", "e", "NA", QUOTES_ALWAYS, 0, ';', ',', false},
    {"R write.table", "", "", NULL, "\"", "e", "NA", QUOTES_ALWAYS, 0, ' ', '.', false},
    {"R, quote=FALSE", "", "", NULL, "", "e", "NA", QUOTES_NEVER, 0, '\t', '.', false},
    {"Mathematica CSV", "", "", NULL, NULL, "*^", "", QUOTES_ALWAYS, 0, ',', '.', false},
    {"Mathematica Table", "", "", NULL, NULL, "*^", "Indeterminate", QUOTES_NEVER, 0, '\t', '.',
     false},
    {"gnuplot set table", "# ",
     "\n# Curve 0 of 1, 30 points\n# Curve title: \"phi(R)\"\n# x y type\n", NULL, NULL, "e", "NaN",
     QUOTES_NEVER, 12, ' ', '.', true},
    {"spreadsheet", "Initial data,,\n,,\n", "", NULL, NULL, "E", "#N/A", QUOTES_AS_NEEDED, 0, ',',
     '.', false},
    {"spreadsheet in German", "sep=;\n", "", NULL, NULL, "E", "", QUOTES_AS_NEEDED, 0, ';', ',',
     false},
    {"spreadsheet in French", "", "", NULL, NULL, "E", "", QUOTES_AS_NEEDED, 0, ',', ',', false},
    {"spreadsheet, copied", "", "", NULL, NULL, "E", "", QUOTES_AS_NEEDED, 0, '\t', ',', false}};

enum { MOST_COLUMNS = 40, ROWS = 30 };
typedef enum { RADIUS, PHI, NUMBERS, COUNTS, GAPS, TEXTS, EMPTY, CONTENT_COUNT } content;

typedef struct {
    const writer *writer;
    uint64_t *seed;
    FILE *stream;
    bool hides_columns; /* blanks separate the cells, and one is empty or has a blank in it */
} pen;

static int pick(uint64_t *seed, int count)
{
    return (int)random_uniform(seed, 0, count);
}

static void put_cell(pen *out, const char *text, bool is_text, bool is_first)
{
    const writer *by = out->writer;
    const bool needs_quotes = strchr(text, by->separator) || strpbrk(text, "\"\n");
    const bool quoted =
        by->quotes == QUOTES_ALWAYS ? is_text : by->quotes == QUOTES_AS_NEEDED && needs_quotes;
    if (!is_first)
        fputc(by->separator, out->stream);
    out->hides_columns |= !quoted && by->separator == ' ' && (!*text || strchr(text, ' '));
    if (!quoted) {
        fprintf(out->stream, "%*s", by->width, strchr(text, '\n') ? "two_lines" : text);
        return;
    }
    fputc('"', out->stream);
    for (; *text; text++)
        fprintf(out->stream, "%s%c", *text == '"' ? "\"" : "", *text);
    fputc('"', out->stream);
}

static void put_number(pen *out, double number, bool is_first)
{
    char plain[32], text[40], *point = NULL;
    snprintf(plain, sizeof plain, "%.17g", number);
    if ((point = strchr(plain, '.')))
        *point = out->writer->point;
    const char *exponent = strchr(plain, 'e');
    snprintf(text, sizeof text, "%.*s%s%s", (int)strcspn(plain, "e"), plain,
             exponent ? out->writer->exponent : "", exponent ? exponent + 1 : "");
    put_cell(out, text, false, is_first);
}

static void put_row(pen *out, const content *columns, int count, int number, sp_row row)
{
    static const char *const texts[] = {"ok",        "a b",        "1, 2; 3", "",      "it's",
                                        "say \"3\"", "two\nlines", "5%",      "see#3", "x|y"};
    const writer *by = out->writer;
    if (by->label)
        fprintf(out->stream, "%s%d%s", by->label, number, by->label);
    for (int i = 0; i < count; i++) {
        const bool is_first = i == 0 && !by->label;
        if (columns[i] == TEXTS || columns[i] == EMPTY)
            put_cell(out, columns[i] == EMPTY ? "" : texts[pick(out->seed, SP_LENGTH(texts))], true,
                     is_first);
        else if (columns[i] == GAPS && pick(out->seed, 2))
            put_cell(out, by->missing, false, is_first);
        else
            put_number(out,
                       columns[i] == RADIUS   ? row.radius
                       : columns[i] == PHI    ? row.phi
                       : columns[i] == COUNTS ? number
                                              : random_uniform(out->seed, -1, 1),
                       is_first);
    }
    fputc('\n', out->stream);
}

static void put_header(pen *out, const content *columns, int count)
{
    static const char *const names[] = {"x", "dphi", "t", "phi2", "my note", "d phi", "error (%)"};
    enum { PLAIN_NAMES = 4 };
    const writer *by = out->writer;
    fputs(by->before_header, out->stream);
    if (by->label_name)
        put_cell(out, by->label_name, true, true);
    out->hides_columns = false;
    for (int i = 0; i < count; i++) {
        const char *other =
            names[pick(out->seed, by->only_numbers ? PLAIN_NAMES : SP_LENGTH(names))];
        put_cell(out,
                 columns[i] == RADIUS ? "R"
                 : columns[i] == PHI  ? "phi"
                                      : other,
                 true, i == 0 && !by->label_name);
    }
    fprintf(out->stream, "\n%s", by->after_header);
}

/* Returns whether the text hides its columns. The caller frees it. */
static bool write_table(const writer *by, uint64_t *seed, const sp_row *rows, char **text)
{
    content columns[MOST_COLUMNS];
    const int count = pick(seed, 20) ? 2 + pick(seed, 4) : MOST_COLUMNS, radius = pick(seed, count);
    for (int i = 0; i < count; i++)
        columns[i] = NUMBERS + pick(seed, (by->only_numbers ? TEXTS : CONTENT_COUNT) - NUMBERS);
    columns[radius] = RADIUS;
    columns[(radius + 1 + pick(seed, count - 1)) % count] = PHI;
    size_t size = 0;
    pen out = {by, seed, open_memstream(text, &size), false};
    put_header(&out, columns, count);
    for (int i = 0, number = pick(seed, 2); i < ROWS; i++, number += 1 + (i == ROWS / 2))
        put_row(&out, columns, count, number, rows[i]);
    fclose(out.stream);
    /* A label may then as well be the first cell of a row that ends with its separator. */
    const bool ends_empty = columns[count - 1] == EMPTY && by->quotes == QUOTES_NEVER;
    return out.hides_columns || (ends_empty && by->label && !by->label_name);
}

static bool are_equal(const sp_row *read, const sp_row *meant)
{
    for (int i = 0; i < ROWS; i++)
        if (read[i].radius != meant[i].radius || read[i].phi != meant[i].phi)
            return false;
    return true;
}

static void tables_read_back_as_programs_write_them(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 200 * SP_LENGTH(writers); trial++) {
        const writer *by = &writers[trial % SP_LENGTH(writers)];
        const double spacing = pick(&seed, 3) ? random_uniform(&seed, 0.01, 2) : 1;
        sp_row meant[ROWS];
        for (int i = 0; i < ROWS; i++)
            meant[i] = (sp_row){i * spacing, exp(-i * i / 25.0)};
        char *text = NULL;
        const bool hides_columns = write_table(by, &seed, meant, &text);
        sp_rows rows;
        sp_error error;
        if (sp_rows_parse(text, "t", &rows, &error) != SP_OK) {
            if (!hides_columns ||
                !(strstr(error.message, "column") || strstr(error.message, "not a number")))
                fail_msg("%s wrote\n%.600s\nwhich is refused: %s", by->name, text, error.message);
        } else if (rows.count != ROWS || !are_equal(rows.items, meant)) {
            fail_msg("%s wrote\n%.600s\nwhich is misread", by->name, text);
        }
        sp_rows_free(&rows);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_reads_the_same_in_any_style),
        cmocka_unit_test(round_off_leaves_a_table_within_its_range),
        cmocka_unit_test(faulty_text_is_refused_with_its_cause),
        cmocka_unit_test(tables_read_back_as_programs_write_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
