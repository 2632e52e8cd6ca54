/* What a file system can be trusted with. */
#ifndef SP_WORK_FILE_SYSTEM_H
#define SP_WORK_FILE_SYSTEM_H

#include "work/folder.h"

/* Whether this process may join others in writing that file, which exists, through MPI-IO. */
bool sp_file_suits_mpi_io(const char *path);

/* Makes the next reading of a file come from its disk or server, and not from this node's cache. */
sp_status sp_file_drop_cache(const char *path, const char *shown, sp_error *error);

/* Warns if a results file of about that size would not fit. */
void sp_folder_check_room(const sp_folder *folder, double bytes, const sp_warnings *warnings);

#endif
