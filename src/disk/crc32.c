#include "disk/crc32.h"

#include <zlib.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the file format's checksums are taken over little-endian numbers"
#endif

uint32_t sp_crc32(uint32_t crc, const void *data, size_t size)
{
    /* zlib starts afresh when it is given NULL, as an empty array may be. */
    return size == 0 ? crc : (uint32_t)crc32_z(crc, data, size);
}
