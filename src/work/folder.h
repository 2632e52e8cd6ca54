/* The work folder beside a results file. docs/file-format.md lists what is in it. */
#ifndef SP_WORK_FOLDER_H
#define SP_WORK_FOLDER_H

#include "disk/files.h"
#include "params/params.h"

typedef struct {
    sp_path results;
    sp_path root;
    bool is_divided; /* runs and checkpoints lie in subfolders, by the start of their identity */
} sp_folder;

/* Only works out the names. A results file that is a symbolic link is followed. */
sp_status sp_folder_locate(const char *results, sp_folder *folder, sp_error *error);
/* Also makes sure that the results file can be written when its time comes. */
sp_status sp_folder_create(const sp_folder *folder, sp_error *error);

/* Divides the folder if it is to hold many runs. Needs the lock. */
sp_status sp_folder_expect(sp_folder *folder, double runs, sp_error *error);
/* Whether an entry of runs/ or checkpoints/ is one of those subfolders. */
bool sp_folder_is_division(const char *name);

sp_path sp_folder_path(const sp_folder *folder, const char *name);

typedef enum { SP_SAVED_RUN, SP_SAVED_CHECKPOINT, SP_SAVED_PREVIOUS } sp_saved_kind;

/* The name of a run's file within the folder. */
typedef struct {
    char text[64];
} sp_saved_name;

sp_saved_name sp_saved_name_of(const sp_folder *folder, sp_saved_kind kind, const sp_run_id *id);

/* Saves a file safely. Unless `backup` is NULL, the file that was there takes that name. */
sp_status sp_folder_save(const sp_folder *folder, const char *name, const char *backup,
                         sp_bytes bytes, sp_error *error);
/* A name in tmp/ that no other process uses. */
sp_path sp_folder_temporary(const sp_folder *folder, const char *name);
/* Where the results file is written, so that a rename gives it its name. Needs the lock. */
sp_path sp_folder_results_temporary(const sp_folder *folder);
/* Removes what dead jobs were writing. Needs the lock. */
void sp_folder_clear_temporaries(const sp_folder *folder);
void sp_folder_remove(const sp_folder *folder, const char *name);

/* Moves a damaged file to damaged/, and says so together with `why` and what happens `next`. */
sp_status sp_folder_set_aside(const sp_folder *folder, const char *path, const char *why,
                              const char *next, const sp_warnings *warnings, sp_error *error);
/* Keeps a copy of the results file in replaced/, whose path is `kept`. */
sp_status sp_folder_keep_results(const sp_folder *folder, sp_path *kept, sp_error *error);

#endif
