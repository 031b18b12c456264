/* The three readers on seeded mutations of sound input. readers.c has the properties. */
#include "base/files.h"
#include "disk/fat.h"
#include "disk/image.h"
#include "tests/readers.h"
#include "tests/unit/unit.h"

enum { SEED = 8087, ROUNDS = 400, CHANGES_MAX = 8, PIECE_MAX = 80, SAMPLE_SIZE = 3000 };

static size_t below(GRand *random, size_t limit)
{
    return (size_t)g_rand_int_range(random, 0, (gint32)MAX(limit, 1));
}

/* Changes fall within the first `span` bytes. */
static void mutate(GRand *random, GString *text, size_t span)
{
    const size_t at = below(random, MIN(span, text->len));
    const size_t size = below(random, MIN(text->len - at, PIECE_MAX));
    g_autofree char *piece = g_memdup2(text->str + at, size + 1);

    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        g_string_erase(text, (gssize)at, (gssize)size);
        break;
    case 1:
        g_string_insert_len(text, (gssize)below(random, text->len), piece, (gssize)size);
        break;
    case 2:
        g_string_truncate(text, below(random, text->len) + 1);
        break;
    default:
        if (text->len > 0)
            text->str[at] = (char)g_rand_int(random);
    }
}

static void try_mutations(void (*read)(const uint8_t *, size_t), const GString *sound, size_t span)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (size_t round = 0; round < ROUNDS; round++) {
        g_autoptr(GString) text = g_string_new_len(sound->str, (gssize)sound->len);
        for (size_t changes = below(random, CHANGES_MAX); changes > 0; changes--)
            mutate(random, text, span);
        /* An exact copy, so that the sanitizer sees a read past the end. */
        g_autofree uint8_t *exact = g_memdup2(text->str, MAX(text->len, 1));
        read(exact, text->len);
    }
}

TEST(the_log_reader_keeps_its_promises)
{
    g_autoptr(GString) log =
        sample_text("fact cpu class=486; fact fpu kind=487; case tag.valid ftw=3FFF;"
                    "skip tag.mmx needs=mmx; try a20.open; lost a20.open how=hang");
    g_string_append(log, log->str);
    try_mutations(read_as_log, log, log->len);
}

TEST(the_disk_reader_stays_inside_the_image)
{
    g_autoptr(GString) settings = g_string_new("");
    g_autoptr(GString) disk = image_build("360k", settings, NULL);
    try_mutations(read_as_disk, disk, BPB_HEADS);
    try_mutations(read_as_disk, disk, SAMPLE_SIZE);
}

TEST(the_rule_reader_accepts_or_names_a_reason)
{
    g_autoptr(GString) rules = g_string_new(asset_find("names.rules")->start);
    g_string_append(rules, asset_find("gate.rules")->start);
    try_mutations(read_as_rules, rules, rules->len);
}

TEST(junk_between_records_changes_nothing)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    g_autoptr(GString) clean = sample_text("fact cpu class=486; case tag.valid ftw=3FFF");
    g_auto(GStrv) lines = g_strsplit(clean->str, "\r\n", -1);

    for (size_t round = 0; round < ROUNDS; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (char **line = lines; *line; line++) {
            for (size_t count = below(random, PIECE_MAX); count > 0; count--)
                g_string_append_c(text, (char)g_rand_int(random));
            g_string_append(text, *line);
        }
        g_autoptr(GPtrArray) runs = log_parse("t", text, NULL);
        g_autoptr(GString) again = log_text(runs->pdata[0]);
        assert_string_equal(again->str, clean->str);
    }
}

int test_properties(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_log_reader_keeps_its_promises),
        cmocka_unit_test(the_disk_reader_stays_inside_the_image),
        cmocka_unit_test(the_rule_reader_accepts_or_names_a_reason),
        cmocka_unit_test(junk_between_records_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
