#ifndef SP_DISK_CRC32_H
#define SP_DISK_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* The CRC-32 of zlib. Start from 0, or go on from the checksum of the bytes before. */
uint32_t sp_crc32(uint32_t crc, const void *data, size_t size);

#endif
