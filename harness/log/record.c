#include "log/record.h"

#include <string.h>

enum {
    CRC_POLYNOMIAL = 0x1021,
    CRC_START = 0xFFFF,
    CRC_SLICES = 8,
    CRC_DIGITS = 4,
    TAIL_SIZE = 2 + CRC_DIGITS, /* " *XXXX" */
    /* How far a record can be spread by the escapes and line breaks that are put into it. */
    SPREAD_MAX = 4 * RECORD_MAX,
    ESCAPE = 0x1B,
};

/* crc_table[n][b] is the CRC of byte b and n zeros, so that eight bytes go in one step. */
static uint16_t crc_table[CRC_SLICES][256];

__attribute__((constructor)) static void fill_crc_table(void)
{
    for (unsigned byte = 0; byte < 256; byte++) {
        uint16_t crc = (uint16_t)(byte << 8);
        for (unsigned slice = 0; slice < CRC_SLICES; slice++) {
            for (unsigned bit = 0; bit < 8; bit++)
                crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0));
            crc_table[slice][byte] = crc;
        }
    }
}

uint16_t record_crc(const char *bytes, size_t size)
{
    const uint8_t *at = (const uint8_t *)bytes;
    uint16_t crc = CRC_START;
    for (; size >= CRC_SLICES; size -= CRC_SLICES, at += CRC_SLICES)
        crc = (uint16_t)(crc_table[7][at[0] ^ crc >> 8] ^ crc_table[6][at[1] ^ (crc & 0xFF)] ^
                         crc_table[5][at[2]] ^ crc_table[4][at[3]] ^ crc_table[3][at[4]] ^
                         crc_table[2][at[5]] ^ crc_table[1][at[6]] ^ crc_table[0][at[7]]);
    while (size-- > 0)
        crc = (uint16_t)(crc << 8 ^ crc_table[0][*at++ ^ crc >> 8]);
    return crc;
}

void record_append_found(GString *log, const struct record *record)
{
    const size_t start = log->len;
    g_string_append_printf(log, "@%u %.*s", record->number, (int)record->body_size, record->body);
    g_string_append_printf(log, " *%04X\r\n", record_crc(log->str + start, log->len - start));
}

void record_append(GString *log, uint32_t number, const char *body)
{
    record_append_found(
        log, &(struct record){.number = number, .body = body, .body_size = strlen(body)});
}

bool record_is(const struct record *record, const char *kind)
{
    const size_t size = strlen(kind);
    return record->body_size >= size && memcmp(record->body, kind, size) == 0 &&
           (record->body_size == size || record->body[size] == ' ');
}

/* The length of "@123 " if the text starts so, else 0. */
static size_t read_number(const char *text, size_t size, uint32_t *number)
{
    size_t at = 1;
    for (*number = 0; at < size && g_ascii_isdigit(text[at]) && *number <= RECORD_NUMBER_MAX; at++)
        *number = *number * 10 + (uint32_t)(text[at] - '0');
    return at < size && text[at] == ' ' && *number >= 1 && *number <= RECORD_NUMBER_MAX ? at + 1
                                                                                        : 0;
}

static bool has_crc(const char *text, size_t covered)
{
    unsigned stated = 0;
    for (size_t at = covered + 2; at < covered + TAIL_SIZE; at++) {
        if (!g_ascii_isxdigit(text[at]) || g_ascii_islower(text[at]))
            return false;
        stated = stated * 16 + (unsigned)g_ascii_xdigit_value(text[at]);
    }
    return text[covered] == ' ' && stated == record_crc(text, covered);
}

/* Without a branch for each byte, so that the compiler can take many at once. */
static bool is_plain(const char *text, size_t size)
{
    uint8_t bad = 0;
    for (size_t at = 0; at < size; at++)
        bad |= (uint8_t)(((uint8_t)(text[at] - ' ') > '~' - ' ') | (text[at] == '@'));
    return !bad;
}

/* The length of the sound record that the text starts with, or 0. */
static size_t parse(const char *text, size_t size, struct record *record)
{
    size = MIN(size, RECORD_MAX);
    const size_t head = read_number(text, size, &record->number);
    const char *const star = head ? memchr(text + head, '*', size - head) : NULL;
    if (!star)
        return 0;
    const size_t covered = (size_t)(star - text) - 1;
    if (covered <= head || covered + TAIL_SIZE > size || !has_crc(text, covered))
        return 0;
    record->body = text + head;
    record->body_size = covered - head;
    return is_plain(record->body, record->body_size) ? covered + TAIL_SIZE : 0;
}

static const char *past_escape(const char *at, const char *end)
{
    if (++at < end && *at == '[')
        for (at++; at < end && *at >= ' ' && *at < '@';)
            at++;
    else if (at < end && (*at == '(' || *at == ')'))
        at++;
    return at < end ? at + 1 : end;
}

/* If a web page's spelling of a character starts here, takes it. */
static bool take_entity(const char **at, const char *end, char *character)
{
    static const struct {
        const char *spelling;
        char character;
    } entities[] = {{"&amp;", '&'},  {"&lt;", '<'},   {"&gt;", '>'},     {"&quot;", '"'},
                    {"&#39;", '\''}, {"&nbsp;", ' '}, {"\xC2\xA0", ' '}, {"\xA0", ' '},
                    {"\t", ' '},     {"\\*", '*'},    {"\\_", '_'}};
    for (size_t which = 0; which < G_N_ELEMENTS(entities); which++) {
        const size_t size = strlen(entities[which].spelling);
        if (**at == entities[which].spelling[0] && (size_t)(end - *at) >= size &&
            memcmp(*at, entities[which].spelling, size) == 0) {
            *at += size;
            *character = entities[which].character;
            return true;
        }
    }
    return false;
}

static const char *past_quote_marks(const char *at, const char *end)
{
    for (const char *next = at; next < end;) {
        char character = *next;
        if (!take_entity(&next, end, &character))
            next++;
        if (character == '>' || character == '|')
            at = next < end && *next == ' ' ? next + 1 : next;
        else if (character != ' ')
            break;
    }
    return at;
}

/* Undoes what terminals and forums do inside a record: colours, control characters, wrapped lines,
 * wider spaces, entities. Only the CRC says whether the result is right. */
static size_t mend(struct scanner *scanner, const char *at, bool break_is_space)
{
    const char *const end = MIN(scanner->end - at, SPREAD_MAX) + at;
    size_t size = 0;

    scanner->mended[size++] = *at++;
    while (at < end && *at != '@' && size < sizeof scanner->mended) {
        char character = *at;
        if (character == ESCAPE) {
            at = past_escape(at, end);
            continue;
        }
        if (!take_entity(&at, end, &character))
            at++;
        if (character == '\n')
            at = past_quote_marks(at, end);
        if (break_is_space && (character == '\r' || character == '\n'))
            character = ' ';
        if (g_ascii_isgraph(character) || (character == ' ' && scanner->mended[size - 1] != ' '))
            scanner->mended[size++] = character;
    }
    return size;
}

struct scanner scanner_over(const char *text, size_t size)
{
    return (struct scanner){.at = text, .end = text + size};
}

bool scanner_next(struct scanner *scanner, struct record *record)
{
    const char *start;
    while ((start = memchr(scanner->at, '@', (size_t)(scanner->end - scanner->at)))) {
        const size_t left = (size_t)(scanner->end - start);
        const size_t size = parse(start, left, record);
        record->start = start;
        scanner->at = start + MAX(size, 1);
        if (size || parse(scanner->mended, mend(scanner, start, false), record) ||
            parse(scanner->mended, mend(scanner, start, true), record))
            return true;
        if (read_number(start, left, &record->number))
            scanner->damage = start;
    }
    scanner->at = scanner->end;
    return false;
}
