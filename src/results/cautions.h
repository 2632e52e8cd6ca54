/* What a reader of a campaign's tables could overlook. */
#ifndef SP_RESULTS_CAUTIONS_H
#define SP_RESULTS_CAUTIONS_H

#include "results/catalog.h"

/* The catalog must have its findings. */
void sp_catalog_warn(const sp_catalog *catalog, const sp_warnings *warnings);

#endif
