#include "disk/payload.h"

#include <string.h>

#include "base/files.h"
#include "disk/fat.h"
#include "disk/pack.h"

static uint32_t fold_carry(uint32_t sum)
{
    return (sum & UINT16_MAX) + (sum >> 16);
}

/* Fletcher's sum, as payload_sum in boot/transfer.inc makes it. */
static uint32_t sum_of(const uint8_t *bytes, size_t sectors)
{
    uint32_t sum = 0;
    uint32_t sum_of_sums = 0;
    for (size_t word = 0; word < sectors * SECTOR_SIZE; word += 2) {
        sum = fold_carry(sum + get16(bytes + word));
        sum_of_sums = fold_carry(sum_of_sums + sum);
    }
    return sum_of_sums << 16 | sum;
}

/* As add_blocks in lib/base/asm.inc makes it. */
static uint16_t word_sum_of(const uint8_t *bytes, size_t size)
{
    uint16_t sum = 0;
    for (size_t word = 0; word < size; word += 2)
        sum = (uint16_t)(sum + get16(bytes + word));
    return sum;
}

/* Pads the bytes with zeros to a whole sector. Returns how many sectors they take. */
static size_t append_sectors(GByteArray *out, const uint8_t *bytes, size_t size)
{
    static const uint8_t zeros[SECTOR_SIZE];
    const size_t sectors = sectors_for(size);
    g_byte_array_append(out, bytes, (guint)size);
    g_byte_array_append(out, zeros, (guint)(sectors * SECTOR_SIZE - size));
    return sectors;
}

_Static_assert(SECTOR_SIZE % SUM_BLOCK == 0, "whole sectors must be whole blocks");

/* Appends the piece, and describes it in that entry of the stage's header. */
static void add_piece(GByteArray *out, size_t number, const struct asset *piece)
{
    const size_t blocks = (asset_size(piece) + SUM_BLOCK - 1) / SUM_BLOCK;
    g_autoptr(GByteArray) padded = g_byte_array_new();
    append_sectors(padded, (const uint8_t *)piece->start, asset_size(piece));
    g_autoptr(GByteArray) packed = pack(padded->data, blocks * SUM_BLOCK);
    const size_t start = out->len;
    const size_t sectors = append_sectors(out, packed->data, packed->len);
    uint8_t *const entry = out->data + STAGE_PIECES + number * PIECE_SIZE;

    put16(entry + PIECE_SECTORS, sectors);
    put16(entry + PIECE_UNPACKED, sectors_for(asset_size(piece)));
    put32(entry + PIECE_SUM, sum_of(out->data + start, sectors));
    put16(entry + PIECE_PACKED_SUM, word_sum_of(out->data + start, sectors * SECTOR_SIZE));
    put16(entry + PIECE_BLOCKS, blocks);
    put16(entry + PIECE_WORD_SUM, word_sum_of(padded->data, blocks * SUM_BLOCK));
}

static void make_payload(struct payload *payload)
{
    const struct asset *const stage = asset_find("stage.bin");
    GByteArray *const out = g_byte_array_new();
    size_t pieces = 0;

    payload->stage_sectors =
        (uint16_t)append_sectors(out, (const uint8_t *)stage->start, asset_size(stage));
    add_piece(out, pieces++, asset_find("tier.bin"));
    for (const struct asset *asset = assets; asset->name; asset++)
        if (g_str_has_prefix(asset->name, PAYLOAD_BANK_PREFIX))
            add_piece(out, pieces++, asset);
    g_strlcpy((char *)out->data + STAGE_BUILD_ID, program_build, STAGE_BUILD_ID_SIZE);
    put16(out->data + STAGE_BALANCE,
          (uint16_t)-word_sum_of(out->data, (size_t)payload->stage_sectors * SECTOR_SIZE));
    payload->stage_sum = sum_of(out->data, payload->stage_sectors);
    payload->bytes = out;
}

const struct payload *payload_get(void)
{
    static struct payload payload;
    static gsize once;
    if (g_once_init_enter(&once)) {
        make_payload(&payload);
        g_once_init_leave(&once, 1);
    }
    return &payload;
}

size_t payload_bank_count(void)
{
    size_t count = 0;
    for (const struct asset *asset = assets; asset->name; asset++)
        if (g_str_has_prefix(asset->name, PAYLOAD_BANK_PREFIX))
            count++;
    return count;
}
