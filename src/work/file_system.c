#include "work/file_system.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <math.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>
#include <unistd.h>

/* Open MPI adds to a path within 256 bytes, and aborts on one of 226. */
enum { LONGEST_MPI_PATH = 180 };

/* Their clients write back whole pages, so two nodes that share one overwrite each other. */
static bool caches_on_clients(int file)
{
    const uint32_t cifs = 0xff534d42, smb2 = 0xfe534d42, fuse = 0x65735546;
    const uint32_t kinds[] = {NFS_SUPER_MAGIC, AFS_FS_MAGIC, V9FS_MAGIC, cifs, smb2, fuse};
    struct statfs system;
    if (fstatfs(file, &system) != 0)
        return true;
    for (size_t i = 0; i < SP_LENGTH(kinds); i++)
        if ((uint32_t)system.f_type == kinds[i])
            return true;
    return false;
}

/* ROMIO aborts where it cannot lock. A lock for reading never meets another rank's. */
static bool has_locks(int file)
{
    return fcntl(file, F_SETLK, &(struct flock){.l_type = F_RDLCK, .l_len = 1}) == 0;
}

bool sp_file_suits_mpi_io(const char *path)
{
    /* ROMIO takes all before a colon for the name of a file system. */
    if (strchr(path, ':') || strlen(path) > LONGEST_MPI_PATH)
        return false;
    const int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return false;
    const bool suits = !caches_on_clients(file) && has_locks(file);
    close(file);
    return suits;
}

sp_status sp_file_drop_cache(const char *path, const char *shown, sp_error *error)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return sp_file_failure(error, "write", shown);
    const sp_status status =
        fsync(file) == 0 || errno == EINVAL ? SP_OK : sp_file_failure(error, "write", shown);
    posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
    close(file);
    return status;
}

void sp_folder_check_room(const sp_folder *folder, double bytes, const sp_warnings *warnings)
{
    double room = INFINITY;
    struct statvfs disk;
    if (statvfs(sp_path_parent(folder->results.text).text, &disk) == 0 && disk.f_blocks > 0)
        room = (double)disk.f_bavail * (double)disk.f_frsize;
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        room = fmin(room, (double)limit.rlim_cur);
    if (room < bytes)
        sp_warn(warnings,
                "%s may take %.3g MB, but its disk or the limit on file size leaves only %.3g MB; "
                "make room before the runs end",
                folder->results.text, bytes / 1e6, room / 1e6);
}
