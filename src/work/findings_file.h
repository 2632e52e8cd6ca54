/* One point's findings, on their way from the rank that made them to the results file. */
#ifndef SP_WORK_FINDINGS_FILE_H
#define SP_WORK_FINDINGS_FILE_H

#include "study/study.h"
#include "work/folder.h"

sp_status sp_findings_file_save(const sp_folder *folder, size_t point, const sp_findings *findings,
                                sp_error *error);
/* The caller frees the findings, also after an error. */
sp_status sp_findings_file_load(const sp_folder *folder, size_t point, sp_findings *findings,
                                sp_error *error);

#endif
