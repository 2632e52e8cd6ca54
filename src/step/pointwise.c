#include <string.h>

#include "step/pointwise_body.h"

/* About the cube root of the precision, which suits central differences. */
static const double difference_share = 1e-5;

sp_unknowns sp_unknowns_of(const sp_model *model)
{
    sp_unknowns unknowns = {0};
    for (sp_field field = 0; field < sp_field_count(model); field++)
        if (sp_model_evolves(model, field))
            unknowns.fields[unknowns.count++] = field;
    return unknowns;
}

static void take_from_lane(const double *rows, int row, int lane, int lanes, void *tables,
                           size_t bytes)
{
    const size_t entries = bytes / sizeof(double);
    for (size_t k = 0; k < entries; k++)
        memcpy((char *)tables + k * sizeof(double), &rows[(row * entries + k) * lanes + lane],
               sizeof(double));
}

/* The rates with one sum changed. The shift's value moves every field. */
static void evaluate_changed(const sp_mesh *mesh, const point_tables *tables, point_sums *sums,
                             differenced_row row, sp_field field, int kind, double change,
                             double *rates)
{
    const double kept = sums->of[field][kind];
    sums->of[field][kind] += change;
    if (field == SP_BETA && kind == SP_SUM_CENTRE)
        take_fields(mesh, tables, sums, &row);
    else
        take_field(mesh, tables, sums, field, shift_of(tables, sums), &row);
    evaluate(mesh, tables, &row, rates);
    sums->of[field][kind] = kept;
}

/* A change of that sum which matters about as much as the terms already there. The equations divide
 * by chi, gamma and the lapse, which may be tiny. */
static double natural_change(const point_tables *tables, const differenced_row *row, sp_field field,
                             int kind)
{
    const bool divisor = field == SP_CHI || field == SP_GAMMA || field == SP_ALPHA;
    const double size = divisor ? row->u[field].value : 1 + real_abs(row->u[field].value);
    const double first = size * (tables->row.at.inv_r - tables->row.at.w) / tables->row.first_scale;
    return kind == SP_SUM_FIRST ? first : size;
}

static point_tables tables_at(const sp_mesh *mesh, int index)
{
    const sp_block *block = sp_mesh_block_of(mesh, index);
    const int j = index - block->first, row = j % block->rows, lane = j / block->rows;
    point_tables tables;
    take_from_lane(block->tables, row, lane, mesh->kernel->lanes, &tables.row, sizeof tables.row);
    take_from_lane(block->hats, row, lane, mesh->kernel->lanes, &tables.hat, sizeof tables.hat);
    return tables;
}

/* Double precision serves at scri too: an error here only slows Newton's method. */
void sp_point_slopes(const sp_mesh *mesh, const sp_unknowns *unknowns, int index, double *slopes)
{
    const int n = unknowns->count;
    const point_tables tables = tables_at(mesh, index);
    point_sums sums;
    differenced_row row = {0};
    gather_sums(mesh, index, &sums);
    take_fields(mesh, &tables, &sums, &row);
    for (int kind = 0; kind < SP_SUM_KINDS; kind++) {
        for (int column = 0; column < n; column++) {
            const sp_field field = unknowns->fields[column];
            if (!sp_sum_is_used(mesh, field, kind))
                continue;
            const double change = difference_share * natural_change(&tables, &row, field, kind);
            double above[SP_MOST_FIELDS], below[SP_MOST_FIELDS];
            evaluate_changed(mesh, &tables, &sums, row, field, kind, change, above);
            evaluate_changed(mesh, &tables, &sums, row, field, kind, -change, below);
            for (int i = 0; i < n; i++)
                slopes[(kind * n + i) * n + column] =
                    (above[unknowns->fields[i]] - below[unknowns->fields[i]]) / (2 * change);
        }
    }
}
