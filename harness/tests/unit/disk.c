/* Disk images and their settings. */
#include "disk/fat.h"
#include "disk/image.h"
#include "disk/settings.h"
#include "log/find.h"
#include "tests/unit/unit.h"

static GString *blank_disk(void)
{
    g_autoptr(GString) settings = g_string_new("label=x\r\n");
    return image_build("360k", settings, NULL);
}

TEST(a_log_on_a_disk_reads_as_a_capture_does)
{
    g_autoptr(GString) disk = blank_disk();
    g_autoptr(GString) text = sample_text("case a20.boot mem=wrap");
    char *const head = memmem(disk->str, disk->len, "pcquirks log 1: size", 20);

    /* Across a cluster's end, so that the chain is followed. */
    memcpy(head + 2 * SECTOR_SIZE - 60, text->str, text->len);
    g_autoptr(GPtrArray) runs = runs_in_bytes("d", disk, NULL);
    assert_non_null(runs);
    g_autoptr(GString) again = log_text(runs->pdata[0]);
    assert_string_equal(again->str, text->str);
}

static void assert_disk_refused(GString *image, const char *reason)
{
    g_autoptr(GString) disk = image;
    g_autoptr(GError) error = NULL;
    assert_null(runs_in_bytes("d", disk, &error));
    assert_contains(error->message, reason);
}

TEST(a_disk_with_no_run_says_why)
{
    GString *const renamed = blank_disk();
    *(char *)memmem(renamed->str, renamed->len, LOG_FILE_NAME, ENTRY_NAME_SIZE) = 'X';
    assert_disk_refused(renamed, "no PCQUIRKS.LOG");
    assert_disk_refused(blank_disk(), "holds no run yet");
    assert_disk_refused(g_string_truncate(blank_disk(), 1000), "ends before its directory");
}

TEST(settings_that_the_disk_would_refuse_are_refused_here)
{
    static const char *const bad[][2] = {
        {"baud=9601", "choose from 1200"},
        {"speed=1", "no setting 'speed'"},
        {"label", "NAME=VALUE"},
        {"label=a\nextra=on", "control character"},
        {"label=12345678901234567890123456789012345678901", "longer than 40"},
    };
    for (size_t at = 0; at < G_N_ELEMENTS(bad); at++) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_autoptr(GError) error = NULL;
        g_autofree char *pair = g_strdup(bad[at][0]);
        assert_false(settings_add_pairs(text, (char *const[]){pair, NULL}, &error));
        assert_contains(error->message, bad[at][1]);
    }
}

int test_disk(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_log_on_a_disk_reads_as_a_capture_does),
        cmocka_unit_test(a_disk_with_no_run_says_why),
        cmocka_unit_test(settings_that_the_disk_would_refuse_are_refused_here),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
