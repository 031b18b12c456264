/* Records, and logs as people capture them. */
#include "base/text.h"
#include "tests/unit/unit.h"

/* The example in the specification of format 1. Its CRCs were not made by this program. */
static const char clean[] = "@1 begin format=1 build=3f9c2e1 label=deskpro-386 *B512\r\n"
                            "@2 fact cpu class=486 vendor=intel *48A5\r\n"
                            "@3 case a20.boot mem=flat *CFB5\r\n"
                            "@4 skip pending.ne1.emms needs=mmx *13CE\r\n"
                            "@5 try reset.kbc *305D\r\n"
                            "@6 case reset.kbc back=resume fpu=kept *FF55\r\n"
                            "@7 try irq13.deliver *3917\r\n"
                            "@8 lost irq13.deliver how=crash *B896\r\n"
                            "@9 end *8340\r\n";

static GString *replaced(const char *old, const char *new)
{
    GString *const text = g_string_new(clean);
    assert_true(g_string_replace(text, old, new, 0) > 0);
    return text;
}

/* These take the text. */
static void assert_reads_clean(GString *capture)
{
    g_autoptr(GString) text = capture;
    g_autoptr(GPtrArray) runs = log_parse("t", text, NULL);
    assert_non_null(runs);
    assert_int_equal(runs->len, 1);
    assert_int_equal(((struct log *)runs->pdata[0])->problems->len, 0);
    g_autoptr(GString) again = log_text(runs->pdata[0]);
    assert_string_equal(again->str, clean);
}

static void assert_problem(GString *capture, size_t sound_records, const char *problem)
{
    g_autoptr(GString) text = capture;
    g_autoptr(GPtrArray) runs = log_parse("t", text, NULL);
    const struct log *const log = runs->pdata[0];
    assert_int_equal(log->entries->len, sound_records);
    assert_int_equal(log->problems->len, 1);
    assert_string_equal(log->problems->pdata[0], problem);
}

static void assert_refused(GString *capture, const char *reason)
{
    g_autoptr(GString) text = capture;
    g_autoptr(GError) error = NULL;
    assert_null(log_parse("t", text, &error));
    assert_contains(error->message, reason);
}

TEST(crc_gives_the_published_check_value)
{
    assert_int_equal(record_crc("123456789", 9), 0x29B1);
}

TEST(the_specified_example_reads_and_writes_back)
{
    assert_reads_clean(g_string_new(clean));
}

TEST(what_surrounds_or_wraps_a_record_does_not_matter)
{
    static const char *const changes[][2] = {
        {"\r\n", "\n"},
        {"\r\n", "\r"},
        {"\r\n", "\r\r\n"},
        {"\r\n", ""},
        {"\r\n", "\\r\\n"},
        {"\r\n", "<br>\x1A"},
        {"@", "[12:00:01.5] user@1 host> @"},
        {"@", "\xEF\xBB\xBF\xDB\xB0\033[@"},
        {" case ", " \033[1;32mcase\033[0m\033(B "},
        {"resume", "res\r\nume"},
        {" fpu=", "\nfpu="},
        {"*", "\x11\x13*"},
        {" ", "\xC2\xA0"},
        {" ", "&nbsp;"},
        {" ", "\t"},
        {" ", "  "},
        {"*", "\\*"},
        {"@5 try reset.kbc *305D\r\n", "@5 try reset.kbc *305D\r\n@5 try reset.kbc *305D\r\n"},
        {"@6 case", "@6 case reset.k@6 case"},
    };
    for (size_t at = 0; at < G_N_ELEMENTS(changes); at++)
        assert_reads_clean(replaced(changes[at][0], changes[at][1]));
}

TEST(utf16_reads_in_either_order)
{
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE"};
    for (size_t at = 0; at < G_N_ELEMENTS(encodings); at++) {
        gsize size;
        g_autofree char *wide = g_convert(clean, -1, encodings[at], "UTF-8", NULL, &size, NULL);
        assert_reads_clean(g_string_new_len(wide, (gssize)size));
    }
}

TEST(damage_is_reported_with_its_place)
{
    assert_problem(replaced("@3 case a20.boot mem=flat *CFB5\r\n", ""), 8,
                   "before line 3: record 3 is missing or damaged");
    assert_problem(replaced("mem=flat", "mem=flau"), 8, "line 3: record 3 is damaged");
    assert_problem(replaced("@1 begin", "@1 begim"), 8, "line 1: record 1 is damaged");
    assert_problem(replaced("@9 end *8340", "@9 end *83"), 8,
                   "line 8: the run is cut short after record 8. No case had been announced, so "
                   "the log does not show the cause");
}

TEST(no_flipped_bit_passes_for_another_log)
{
    for (size_t bit = 0; bit < (sizeof clean - 1) * 8; bit++) {
        g_autoptr(GString) text = g_string_new(clean);
        text->str[bit / 8] = (char)(text->str[bit / 8] ^ 1 << bit % 8);
        g_autoptr(GPtrArray) runs = log_parse("t", text, NULL);
        const struct log *const log = runs->pdata[runs->len - 1];
        g_autoptr(GString) again = log_text(log);
        assert_true(log->problems->len > 0 || strcmp(again->str, clean) == 0);
    }
}

TEST(text_with_no_record_says_what_it_is)
{
    assert_refused(g_string_new(""), "t is empty");
    assert_refused(g_string_new("\xF8\x80\x78\xFE\x86\x98\xE0"), "looks like a wrong baud rate");
    assert_refused(g_string_new("Dear Sir,\n"), "no pcquirks log");
    assert_refused(g_string_new("\n@1 begin *0000\n"), "line 2: a damaged record");
}

TEST(a_later_format_is_refused_and_later_kinds_are_not)
{
    g_autoptr(GPtrArray) logs = logs_new();
    GString *const later = g_string_new(NULL);
    record_append(later, 1, "begin format=2");
    assert_refused(later, "log format 2");
    const struct log *const log = sample_log(logs, "timing x y=1; case new.case novel=1");
    assert_int_equal(log->problems->len, 0);
    assert_string_equal(entry_value(log_result(log, "new.case"), "novel"), "1");
}

TEST(runs_are_told_apart_and_limited)
{
    g_autoptr(GString) text = g_string_new_len(clean, strstr(clean, "@5") - clean);
    g_string_append(g_string_append(text, clean), clean);
    g_autoptr(GPtrArray) runs = log_parse("t", text, NULL);
    assert_int_equal(runs->len, 3);
    assert_int_equal(((struct log *)runs->pdata[0])->problems->len, 1);
    assert_int_equal(((struct log *)runs->pdata[2])->problems->len, 0);

    GString *const many = g_string_new(NULL);
    for (size_t at = 0; at <= LOG_RUNS_MAX; at++)
        g_string_append(many, clean);
    assert_refused(many, "more than 1000 runs");
}

TEST(values_decode_only_to_what_is_printable)
{
    g_autofree char *shown = text_of_value("caf%C3%A9%20%1B[2J%0A%00%E2%80%AE%9B%");
    g_autofree char *encoded = text_to_value("a b%*@\xC3\xA9");
    assert_string_equal(shown, "café %1B[2J%0A%00%E2%80%AE%9B%");
    assert_string_equal(encoded, "a%20b%25%2A%40%C3%A9");
}

TEST(edited_text_reads_as_plain_text)
{
    static const struct {
        const char *bytes;
        size_t size;
    } files[] = {{"\xEF\xBB\xBF\xC3\xA9\r\nb", 8},
                 {"\xC3\xA9\rb\x1Ajunk", 9},
                 {"\xFF\xFE\xE9\0\n\0b\0", 8},
                 {"\0\xE9\0\n\0b", 6}};
    for (size_t at = 0; at < G_N_ELEMENTS(files); at++) {
        g_autofree char *text = text_from_editor(files[at].bytes, files[at].size);
        assert_string_equal(text, "é\nb");
    }
}

int test_log(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crc_gives_the_published_check_value),
        cmocka_unit_test(the_specified_example_reads_and_writes_back),
        cmocka_unit_test(what_surrounds_or_wraps_a_record_does_not_matter),
        cmocka_unit_test(utf16_reads_in_either_order),
        cmocka_unit_test(damage_is_reported_with_its_place),
        cmocka_unit_test(no_flipped_bit_passes_for_another_log),
        cmocka_unit_test(text_with_no_record_says_what_it_is),
        cmocka_unit_test(a_later_format_is_refused_and_later_kinds_are_not),
        cmocka_unit_test(runs_are_told_apart_and_limited),
        cmocka_unit_test(values_decode_only_to_what_is_printable),
        cmocka_unit_test(edited_text_reads_as_plain_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
