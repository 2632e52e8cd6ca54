#include "cli/piped_table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Cuts the first cell off the line, which is NULL after its last. */
static char *take_cell(char **line)
{
    char *cell = *line, *comma = strchr(cell, ',');
    *line = comma ? comma + 1 : NULL;
    if (comma)
        *comma = '\0';
    return cell;
}

static sp_status read_names(char *line, sp_table *table, sp_error *error)
{
    while (line) {
        const char *name = take_cell(&line);
        if (!*name || sp_table_find(table, name))
            return sp_fail(error, SP_BAD_INPUT, "each column needs a name of its own");
        sp_table_add_column(table, name);
    }
    return SP_OK;
}

static sp_status read_row(char *line, sp_table *table, sp_error *error)
{
    sp_table_add_row(table);
    size_t count = 0;
    for (; line && count < table->column_count; count++) {
        char *cell = take_cell(&line), *end = cell;
        const double number = *cell ? strtod(cell, &end) : NAN;
        if (*end)
            return sp_fail(error, SP_BAD_INPUT, "'%.60s' is not a number", cell);
        sp_table_set_number(table, table->columns[count].name, number);
    }
    if (line || count < table->column_count)
        return sp_fail(error, SP_BAD_INPUT, "a row needs a cell for each of the %zu names",
                       table->column_count);
    return SP_OK;
}

sp_status sp_piped_table_read(FILE *stream, sp_table *table, sp_error *error)
{
    char *line = NULL;
    size_t room = 0, number = 0;
    sp_status status = SP_OK;
    while (status == SP_OK && getline(&line, &room, stream) >= 0) {
        line[strcspn(line, "\r\n")] = '\0';
        status = number++ ? read_row(line, table, error) : read_names(line, table, error);
    }
    free(line);
    if (table->out_of_memory)
        return sp_out_of_memory(error);
    if (status != SP_OK)
        return sp_error_prefix(error, "line %zu of standard input", number);
    return ferror(stream) ? sp_fail(error, SP_IO_ERROR, "cannot read standard input") : SP_OK;
}
