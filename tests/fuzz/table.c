/* libFuzzer target, run by `make fuzz`. Any text gives bad input with its source, or rows that read
 * back the same from their tidy text, and that can be interpolated. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "profile/rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require_round_trip(const char *text, const sp_rows *rows)
{
    char *tidy = NULL;
    sp_rows again;
    sp_error error;
    if (sp_rows_tidy(text, "t", &tidy, &error) || sp_rows_parse(tidy, "t", &again, &error) ||
        again.areal != rows->areal || again.count != rows->count ||
        memcmp(again.items, rows->items, (size_t)rows->count * sizeof *rows->items) != 0)
        abort();
    sp_rows_free(&again);
    free(tidy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    sp_rows rows;
    sp_error error;
    if (sp_rows_parse(text, "table.txt", &rows, &error) == SP_OK) {
        require_round_trip(text, &rows);
        sp_rows_find_doubt(&rows, size % 2, 0);
    } else if (error.status != SP_BAD_INPUT ||
               strstr(error.message, "table.txt") != error.message) {
        abort();
    }
    sp_rows_free(&rows);
    free(text);
    return 0;
}
