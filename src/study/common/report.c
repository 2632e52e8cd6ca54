#include "study/common/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void sp_note_add(sp_note *note, const char *format, ...)
{
    sp_note remark;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark.text, sizeof remark.text, format, arguments);
    va_end(arguments);
    const size_t used = strlen(note->text);
    snprintf(note->text + used, sizeof note->text - used, "%s%.1000s",
             used && remark.text[0] ? "; " : "", remark.text);
}

void sp_report_measured(sp_table *table, const char *name, sp_measured measured)
{
    char error_name[64];
    snprintf(error_name, sizeof error_name, "%s_error", name);
    sp_table_set_number(table, name, measured.value);
    sp_table_set_number(table, error_name, measured.error);
}

sp_curves sp_curves_open(sp_findings *findings, const char *format, ...)
{
    sp_curves curves = {.arrays = &findings->curves};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(curves.path, sizeof curves.path, format, arguments);
    va_end(arguments);
    return curves;
}

void sp_curves_add(sp_curves *curves, const char *name, const double *values, size_t length)
{
    char path[2 * sizeof curves->path];
    snprintf(path, sizeof path, "%s/%s", curves->path, name);
    if (length == 0 || sp_arrays_find(curves->arrays, path))
        return;
    double *copy = sp_arrays_add(curves->arrays, path, length);
    if (copy)
        memcpy(copy, values, length * sizeof *copy);
    else
        curves->out_of_memory = true;
}

sp_status sp_curves_close(const sp_curves *curves, sp_error *error)
{
    return curves->out_of_memory ? sp_out_of_memory(error) : SP_OK;
}
