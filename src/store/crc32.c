#include "store/crc32.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the file format's checksums are taken over little-endian numbers"
#endif

static uint32_t shift_byte(uint32_t crc)
{
    for (int bit = 0; bit < 8; bit++)
        crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
}

/* table[k][b] is the effect of byte b followed by k zero bytes. It is linear in b, which makes it
 * cheap enough to build for each call. */
static void fill_tables(uint32_t table[8][256])
{
    for (int k = 0; k < 8; k++) {
        table[k][0] = 0;
        for (uint32_t bit = 1; bit < 256; bit *= 2) {
            const uint32_t effect = shift_byte(k ? table[k - 1][bit] : bit);
            for (uint32_t low = 0; low < bit; low++)
                table[k][bit + low] = effect ^ table[k][low];
        }
    }
}

uint32_t sp_crc32(uint32_t crc, const void *data, size_t size)
{
    const unsigned char *byte = data;
    crc = ~crc;
    if (size >= 128) {
        uint32_t table[8][256];
        fill_tables(table);
        for (; size >= 8; size -= 8, byte += 8)
            crc = table[7][byte[0] ^ (crc & 0xff)] ^ table[6][byte[1] ^ (crc >> 8 & 0xff)] ^
                  table[5][byte[2] ^ (crc >> 16 & 0xff)] ^ table[4][byte[3] ^ (crc >> 24)] ^
                  table[3][byte[4]] ^ table[2][byte[5]] ^ table[1][byte[6]] ^ table[0][byte[7]];
    }
    for (; size > 0; size--)
        crc = shift_byte(crc ^ *byte++);
    return ~crc;
}
