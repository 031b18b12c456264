#include "run/ini.h"

#include <string.h>

static bool is_comment(const char *line)
{
    return *line == '#' || *line == ';';
}

/* A comment mark between spaces ends a value, unless it is quoted. */
static void cut_remark(char *value)
{
    char quote = '\0';
    for (char *at = value; *at; at++) {
        if (*at == '\\' && at[1])
            at++;
        else if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else if (!quote && at > value && is_comment(at) && g_ascii_isspace(at[-1]) &&
                 g_ascii_isspace(at[1]))
            at[0] = at[1] = '\0';
    }
}

static void lower_case(char *text, size_t length)
{
    for (size_t at = 0; at < length; at++)
        text[at] = g_ascii_tolower(text[at]);
}

/* No shell's rules apply to a value of one word, so its quotes come off here. */
static char *tidy_word(const char *key, char *value)
{
    static const char *const one_word[] = {"like", "serial", "size", NULL};

    if (!g_strv_contains(one_word, key))
        return value;
    const size_t length = strlen(g_strstrip(value));
    if (strcmp(key, "serial") == 0)
        lower_case(value, length);
    if (length > 1 && (*value == '"' || *value == '\'') && value[length - 1] == *value) {
        value[length - 1] = '\0';
        value++;
    }
    return value;
}

static void append_line(GString *out, char *line, size_t number)
{
    char *const equals = *line == '[' ? NULL : strchr(line, '=');
    if (!equals) {
        cut_remark(line);
        g_string_append_printf(out, "%s\n", g_strchomp(line));
        return;
    }
    const bool adds = equals > line && equals[-1] == '+';
    equals[adds ? -1 : 0] = '\0';
    g_strchomp(line);
    lower_case(line, strcspn(line, ".")); /* a file's name follows the dot, and its case matters */
    if (!g_str_has_prefix(line, "file.") && strcmp(line, "about") != 0)
        cut_remark(equals + 1);
    const char *const value = tidy_word(line, equals + 1);
    if (adds)
        g_string_append_printf(out, "%s" INI_ADDS "%zu=%s\n", line, number, value);
    else
        g_string_append_printf(out, "%s=%s\n", line, value);
}

GString *ini_tidy(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GString) whole = g_string_new(NULL);
    GString *const out = g_string_new(NULL);

    for (size_t at = 0; lines[at]; at++) {
        if (whole->len == 0 && is_comment(g_strchug(lines[at])))
            continue;
        g_string_append(whole, g_strchomp(lines[at]));
        if (g_str_has_suffix(lines[at], "\\") && lines[at + 1]) {
            whole->str[whole->len - 1] = ' ';
            continue;
        }
        append_line(out, whole->str, at);
        g_string_truncate(whole, 0);
    }
    return out;
}

char *ini_find_path(const char *word, const char *home, bool is_program)
{
    if (g_str_has_prefix(word, "~/"))
        return g_build_filename(g_get_home_dir(), word + 1, NULL);
    const bool is_path = strchr(word, '/') || (!is_program && strchr(word, '.'));
    if (!home || !is_path || g_path_is_absolute(word) || g_file_test(word, G_FILE_TEST_EXISTS))
        return g_strdup(word);
    g_autofree char *beside = g_build_filename(home, word, NULL);
    return g_strdup(g_file_test(beside, G_FILE_TEST_EXISTS) ? beside : word);
}
