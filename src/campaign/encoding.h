/* Text files as editors save them, turned into UTF-8 with Unix line ends. */
#ifndef SP_CAMPAIGN_ENCODING_H
#define SP_CAMPAIGN_ENCODING_H

#include "base/error.h"

/* Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. A byte that is not UTF-8 is
 * taken as Windows-1252, which contains Latin-1, and sets `guessed`. The caller frees the text. */
sp_status sp_encoding_decode(const char *bytes, size_t size, const char *source, char **text,
                             bool *guessed, sp_error *error);

#endif
