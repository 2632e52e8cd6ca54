/* The first half of a kernel: the stencils, for a few rows at a time. */
#ifndef SP_KERNEL_KERNEL_TILE_H
#define SP_KERNEL_KERNEL_TILE_H

#include "kernel/discrete.h"
#include "kernel/kernel.h"

SP_INLINE const real *fields_of(const sp_rows *rows, const sp_model *model, int row)
{
    return (const real *)rows->fields + (size_t)row * sp_field_count(model);
}

SP_INLINE const row_tables *tables_of(const sp_rows *rows, int row)
{
    return (const row_tables *)rows->tables + row;
}

SP_INLINE point point_of(const sp_rows *rows, const sp_model *model, int row, const jet *u)
{
    return point_from(model, &tables_of(rows, row)->at, (const harmonic_site *)rows->hats + row, u);
}

/* Each model's loops are compiled twice: plain, and extended by a potential or as a test field. */
SP_INLINE bool is_extended(const sp_model *model)
{
    return model->potential || model->test_field != sp_matter_of(model)->weightless;
}

/* A copy that no store can seem to change, whose matter the compiler knows. */
SP_INLINE sp_model with_matter(const sp_model *model, int matter, bool extended)
{
    sp_model copy = *model;
    copy.matter = matter;
    /* Not through the copy: gcc would fold the flags later, and fuse other multiplications. */
    const sp_matter_traits *traits = &sp_field_tables[matter].traits;
    if (!extended || !traits->scalar)
        copy.potential = NULL;
    if (!extended || traits->weightless || !traits->scalar)
        copy.test_field = extended || traits->weightless;
    return copy;
}

SP_INLINE void difference_row(const sp_rows *rows, const sp_model *model, int row,
                              differenced_row *restrict out, int order, bool off_centered)
{
    const real *fields = fields_of(rows, model, row);
    const row_tables *tables = tables_of(rows, row);
    const real beta = fields[SP_BETA] + tables->beta.value;
    FOR_EACH_STEPPED_FIELD (field, model) {
        const stencil_sums sums =
            sp_model_freezes(model, field)
                ? (stencil_sums){0}
                : apply_stencils(&fields[field], sp_field_count(model), order);
        take_sums(model, field, &sums, tables, beta, out, order, off_centered);
    }
}

#define DIFFERENCE_CASE(order, off_centered)                                             \
    case (order) + (off_centered):                                                       \
        for (int i = 0; i < count; i++)                                                  \
            difference_row(&rows, &model, first_row + i, &tile[i], order, off_centered); \
        break;

SP_INLINE void difference_rows(sp_rows rows, sp_model model, int first_row, int count,
                               differenced_row *restrict tile)
{
    switch (rows.order + rows.off_centered) {
        DIFFERENCE_CASE(2, false)
        DIFFERENCE_CASE(2, true)
        DIFFERENCE_CASE(4, false)
        DIFFERENCE_CASE(4, true)
        DIFFERENCE_CASE(6, false)
        DIFFERENCE_CASE(6, true)
        DIFFERENCE_CASE(8, false)
        DIFFERENCE_CASE(8, true)
    }
}

/* One copy for each model, which all its loops call. */
#define DEFINE_TILE(name, unused)                                                                \
    static __attribute__((noinline)) void name##_tile(const sp_rows *rows, int first_row,        \
                                                      int count, differenced_row *restrict tile) \
    {                                                                                            \
        difference_rows(*rows, with_matter(rows->model, SP_MATTER_##name, false), first_row,     \
                        count, tile);                                                            \
    }
SP_MATTER_MODELS(DEFINE_TILE, )

SP_INLINE void difference_tile(const sp_rows *rows, const sp_model *model, int first_row, int count,
                               differenced_row *restrict tile)
{
    FOR_THE_MODEL(model, MATTER_DOES, tile(rows, first_row, count, tile));
}

#endif
