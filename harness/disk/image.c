#include "disk/image.h"

#include <string.h>

#include "base/catalog.h"
#include "base/error.h"
#include "base/files.h"
#include "disk/fat.h"
#include "disk/payload.h"
#include "disk/settings.h"

#define DISK_ID "PCQ1"
#define README_NAME "README  TXT"

enum {
    FAT_COUNT = 2,
    HEADS = 2,
    EXTENDED_BPB = 0x29,
    FILE_DATE = (2026 - 1980) << 9 | 1 << 5 | 1,
    PARTITION_ACTIVE = 0x80,
    PARTITION_FAT12 = 0x01,
    PARTITION_SECTORS = 12,
    ROM_OTHER_SECTORS = 8, /* the boot sector, the FATs, the directory and the settings */
    OTHER_SECTORS =
        56, /* the FATs, the directory, the settings, README.TXT, and some for the user's notes */
};

static const struct disk_format {
    const char *name;
    uint16_t sectors, track_sectors, root_entries, fat_sectors;
    uint8_t cluster_sectors, media;
    /* At most. It must end within the 2,016 sectors that 16 heads and 63 sectors a track leave of a
     * disk. */
    uint16_t log_sectors;
} formats[] = {
    {"360k", 720, 9, 112, 2, 2, 0xFD, 720},
    {"720k", 1440, 9, 112, 3, 2, 0xF9, 1440},
    {"1200k", 2400, 15, 224, 7, 1, 0xF9, 1700},
    {"1440k", 2880, 18, 224, 9, 1, 0xF0, 1700},
    {IMAGE_ROM, ROM_FORM_SECTORS, ROM_FORM_TRACK, 16, 1, 1, 0xF0, 0},
};

struct builder {
    uint8_t *disk;
    struct volume volume;
    size_t entries;
    size_t cluster; /* the first free one */
};

/* Without its terminating zero. */
static void put_text(uint8_t *at, const char *text)
{
    while (*text)
        *at++ = (uint8_t)*text++;
}

static void write_boot_sector(uint8_t *disk, const struct disk_format *format)
{
    const uint8_t last_cylinder = (uint8_t)(format->sectors / HEADS / format->track_sectors - 1);
    /* One partition that is the whole disk, for a BIOS that boots a USB stick only if it has one.
     */
    const uint8_t partition[] = {
        PARTITION_ACTIVE, 0, 1, 0, PARTITION_FAT12, HEADS - 1, (uint8_t)format->track_sectors,
        last_cylinder};

    memcpy(disk, asset_find("bootsect.bin")->start, SECTOR_SIZE);
    put_text(disk + BPB_OEM, "MSDOS5.0"); /* DOS trusts the BPB only under a name that it knows */
    put16(disk + BPB_SECTOR_SIZE, SECTOR_SIZE);
    disk[BPB_CLUSTER_SECTORS] = format->cluster_sectors;
    put16(disk + BPB_RESERVED, 1);
    disk[BPB_FAT_COUNT] = FAT_COUNT;
    put16(disk + BPB_ROOT_ENTRIES, format->root_entries);
    put16(disk + BPB_SECTORS, format->sectors);
    disk[BPB_MEDIA] = format->media;
    put16(disk + BPB_FAT_SECTORS, format->fat_sectors);
    put16(disk + BPB_TRACK_SECTORS, format->track_sectors);
    put16(disk + BPB_HEADS, HEADS);
    disk[BPB_EXTENDED] = EXTENDED_BPB;
    put_text(disk + BPB_LABEL, "PCQUIRKS   ");
    put_text(disk + BPB_TYPE, "FAT12   ");
    put16(disk + BOOT_TRACK_SECTORS, format->track_sectors);
    put16(disk + BOOT_HEADS, HEADS);
    put_text(disk + BOOT_DISK_ID, DISK_ID);
    memcpy(disk + PARTITION_TABLE, partition, sizeof partition);
    put32(disk + PARTITION_TABLE + PARTITION_SECTORS, format->sectors);
}

static void link_cluster(struct builder *builder, size_t cluster, size_t next)
{
    for (size_t copy = 0; copy < FAT_COUNT; copy++) {
        uint8_t *const at = builder->disk + builder->volume.fat + copy * builder->volume.fat_size +
                            cluster + cluster / 2;
        put16(at, get16(at) | next << (cluster % 2 * 4));
    }
}

/* Returns where the file's bytes go. They follow one another. */
static uint8_t *add_file(struct builder *builder, const char *name, uint8_t attributes, size_t size)
{
    const struct volume *const volume = &builder->volume;
    uint8_t *const entry = builder->disk + volume->root + builder->entries++ * ENTRY_SIZE;
    const size_t first = builder->cluster;

    put_text(entry, name);
    entry[ENTRY_ATTRIBUTES] = attributes;
    put16(entry + ENTRY_DATE, FILE_DATE);
    put16(entry + ENTRY_CLUSTER, size ? first : 0);
    put32(entry + ENTRY_BYTES, size);
    builder->cluster += (size + volume->cluster_size - 1) / volume->cluster_size;
    for (size_t cluster = first; cluster < builder->cluster; cluster++)
        link_cluster(builder, cluster,
                     cluster + 1 < builder->cluster ? cluster + 1 : LAST_OF_CHAIN);
    return builder->disk + volume->data + (first - FIRST_CLUSTER) * volume->cluster_size;
}

static void add_payload(struct builder *builder)
{
    const struct payload *const payload = payload_get();
    /* A defragmenter leaves a system file where the boot sector expects it. */
    uint8_t *const start = add_file(builder, "PCQUIRKSSYS", ATTRIBUTE_SYSTEM | ATTRIBUTE_READ_ONLY,
                                    payload->bytes->len);

    memcpy(start, payload->bytes->data, payload->bytes->len);
    put16(builder->disk + BOOT_STAGE_LBA, (size_t)(start - builder->disk) / SECTOR_SIZE);
    put16(builder->disk + BOOT_STAGE_SECTORS, payload->stage_sectors);
    put32(builder->disk + BOOT_STAGE_SUM, payload->stage_sum);
}

static bool is_rom(const struct disk_format *format)
{
    return format->log_sectors == 0;
}

/* The sectors that the payload and the file system leave. Negative if they do not fit. */
static ptrdiff_t free_sectors(const struct disk_format *format)
{
    const ptrdiff_t others = is_rom(format) ? ROM_OTHER_SECTORS : OTHER_SECTORS;
    return format->sectors - others - (ptrdiff_t)(payload_get()->bytes->len / SECTOR_SIZE);
}

/* What is left once a disk has a log file with room for one whole run. */
static ptrdiff_t spare_sectors(const struct disk_format *format)
{
    const size_t one_run = catalog_cases()->len * RUN_ROOM_PER_CASE / 64 + RUN_ROOM_BESIDES;
    return free_sectors(format) - (is_rom(format) ? 0 : (ptrdiff_t)(LOG_HEAD_COPIES + one_run));
}

static void add_log(struct builder *builder, size_t sectors)
{
    uint8_t *const log = add_file(builder, LOG_FILE_NAME, 0, sectors * SECTOR_SIZE);
    g_autofree char *head =
        g_strdup_printf("pcquirks log 1: size=%04zX run=%04X machine=0000 exact=0000 facts=0000 "
                        "fatal=00000000 reach=0000 writes=0000",
                        sectors, LOG_HEAD_COPIES);

    memset(log, ' ', sectors * SECTOR_SIZE);
    for (size_t sector = 1; sector <= sectors; sector++)
        put_text(log + sector * SECTOR_SIZE - 2, "\r\n");
    for (size_t copy = 0; copy < LOG_HEAD_COPIES; copy++)
        put_text(log + copy * SECTOR_SIZE, head);
}

static const struct disk_format *find_format(const char *size, GError **error)
{
    for (size_t at = 0; at < G_N_ELEMENTS(formats); at++)
        if (g_ascii_strcasecmp(formats[at].name, size) == 0)
            return &formats[at];
    fail(error, "the size cannot be '%s': choose from 360k, 720k, 1200k, 1440k, rom", size);
    return NULL;
}

static GString *make_disk(const struct disk_format *format, const GString *settings)
{
    GString *const image =
        g_string_set_size(g_string_new(NULL), (size_t)format->sectors * SECTOR_SIZE);
    uint8_t *const disk = memset(image->str, 0, image->len);

    write_boot_sector(disk, format);
    struct builder builder = {disk, fat_volume(disk), 0, FIRST_CLUSTER};
    link_cluster(&builder, 0, 0xF00U | format->media);
    link_cluster(&builder, 1, LAST_OF_CHAIN);
    add_file(&builder, "PCQUIRKS   ", ATTRIBUTE_LABEL, 0);
    add_payload(&builder);
    memcpy(add_file(&builder, "PCQUIRKSCFG", 0, settings->len), settings->str, settings->len);
    if (!is_rom(format)) {
        g_autoptr(GString) readme = settings_readme();
        add_log(&builder, (size_t)MIN(format->log_sectors, free_sectors(format)));
        memcpy(add_file(&builder, README_NAME, 0, readme->len), readme->str, readme->len);
    }
    put32(disk + BPB_SERIAL, g_str_hash(settings->str) ^ g_str_hash(program_build));
    return image;
}

/* Nobody edits a ROM, and a simulated core would pay for reading them. */
static GString *without_comments(const GString *settings)
{
    g_auto(GStrv) lines = g_strsplit(settings->str, "\n", -1);
    GString *const kept = g_string_new(NULL);

    for (char **line = lines; *line; line++)
        if (**line && **line != '#')
            g_string_append_printf(kept, "%s\n", *line);
    return kept;
}

/* The firmware may have to send a `fatal` record before the stage has read the settings. */
static void tell_firmware(uint8_t *firmware, const GString *settings)
{
    enum { UART_TOP_RATE = 115200, USUAL_RATE = 9600 };
    g_autofree char *byte_port = settings_value(settings, "byte_port");
    g_autofree char *port = settings_value(settings, "port");
    g_autofree char *baud = settings_value(settings, "baud");
    const uint64_t rate = baud ? g_ascii_strtoull(baud, NULL, 10) : 0;

    put16(firmware + FIRMWARE_BYTE_PORT, byte_port ? g_ascii_strtoull(byte_port, NULL, 16) : 0);
    if (!port || g_ascii_strcasecmp(port, "com1") == 0)
        put16(firmware + FIRMWARE_DIVISOR, UART_TOP_RATE / (rate ? rate : USUAL_RATE));
}

/* A disk with no log, and after it the firmware that boots it. */
static GString *make_rom(const struct disk_format *format, const GString *chosen, GError **error)
{
    const struct asset *const firmware = asset_find("bios-rom.bin");
    g_autoptr(GString) settings = without_comments(chosen);

    if (!settings_add(settings, "bios", "rom", error) ||
        !settings_add(settings, "journal", "off", error))
        return NULL;
    GString *const rom = g_string_append_len(make_disk(format, settings), firmware->start,
                                             (gssize)asset_size(firmware));
    tell_firmware((uint8_t *)rom->str + rom->len - ROM_FORM_FIRMWARE, settings);
    return rom;
}

GString *image_build(const char *size, const GString *settings, GError **error)
{
    const struct disk_format *const format = find_format(size, error);
    if (!format)
        return NULL;
    if (spare_sectors(format) < 0) {
        fail(error, "the size %s has no room for the suite", format->name);
        return NULL;
    }
    return is_rom(format) ? make_rom(format, settings, error) : make_disk(format, settings);
}

ptrdiff_t image_spare_bytes(const char *size)
{
    return spare_sectors(find_format(size, NULL)) * SECTOR_SIZE;
}

/* Releases differ in how much of the ROM the disk takes, but something always follows it. */
bool image_is_rom(const GString *bytes)
{
    const uint8_t *const disk = (const uint8_t *)bytes->str;
    return fat_is_disk(disk, bytes->len) && get16(disk + BPB_TRACK_SECTORS) == ROM_FORM_TRACK &&
           bytes->len > (size_t)get16(disk + BPB_SECTORS) * SECTOR_SIZE &&
           memcmp(disk + BOOT_DISK_ID, DISK_ID, strlen(DISK_ID)) == 0;
}

bool image_wrote(const struct fat_file *file)
{
    return file->in_root &&
           (g_str_has_prefix(file->name, "PCQUIRKS") ||
            g_str_has_prefix(file->name, README_NAME)) &&
           file->written == (uint32_t)FILE_DATE << 16;
}
