#include "disk/settings.h"

#include <string.h>

#include "base/catalog.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "layout.h"

enum { GLOB_MAX = 100, NUMBER_DIGITS_MAX = 5, HEX_DIGITS_MAX = 4 };

#define START_STEP(name, ...) name,
static const char *const step_names[] = {
#include "start.h"
    NULL};

/* These stand in the place of the words, for a number. */
static const char *const decimal_digits[] = {"0123456789"};
static const char *const hex_digits[] = {"0123456789abcdefABCDEF"};

#define SETTING_TEXT(name, variable, example, help, longest) {name, example, help, NULL, longest},
#define SETTING_GLOBS(name, variable, example, help) {name, example, help, NULL, GLOB_MAX},
#define SETTING_NUMBER(name, variable, example, help)                                              \
    {name, example, help, decimal_digits, NUMBER_DIGITS_MAX},
#define SETTING_HEX(name, variable, example, help)                                                 \
    {name, example, help, hex_digits, HEX_DIGITS_MAX},
#define SETTING_STEPS(name, variable, example, help) {name, example, help, step_names, 0},
#define SETTING_CHOICE(name, variable, example, help, first, ...)                                  \
    {name, example, help, (const char *const[]){__VA_ARGS__, NULL}, 0},

static const struct setting {
    const char *name, *example, *help;
    const char *const *words; /* NULL for free text */
    size_t longest;
} settings[] = {
#include "setting_list.h"
};

void choices_clear(struct choices *choices)
{
    g_free(choices->label);
    g_free(choices->note);
    g_free(choices->baud);
    g_free(choices->port);
    g_strfreev(choices->only);
    g_strfreev(choices->skip);
    g_strfreev(choices->pairs);
}

static bool check_hex(const struct setting *setting, const char *value, GError **error)
{
    const size_t digits = strspn(value, *hex_digits);
    if (digits == 0 || digits > setting->longest || value[digits])
        return fail(error, "%s cannot be '%s': give one to four hexadecimal digits, such as %s",
                    setting->name, value, setting->example);
    return true;
}

static bool check_decimal(const struct setting *setting, const char *value, GError **error)
{
    return g_ascii_string_to_unsigned(value, 10, 0, UINT16_MAX, NULL, NULL) ||
           fail(error, "%s cannot be '%s': give a number from 0 to %d", setting->name, value,
                UINT16_MAX);
}

static bool check_word(const struct setting *setting, const char *value, GError **error)
{
    g_autofree char *words = g_strjoinv(", ", (char **)setting->words);
    g_autofree char *lower = g_ascii_strdown(value, -1);
    if (!g_strv_contains(setting->words, lower))
        return fail(error, "%s cannot be '%s': choose from %s", setting->name, value, words);
    return true;
}

static bool check_value(const struct setting *setting, const char *value, GError **error)
{
    if (setting->words == decimal_digits)
        return check_decimal(setting, value, error);
    if (setting->words == hex_digits)
        return check_hex(setting, value, error);
    if (setting->words)
        return check_word(setting, value, error);
    if (strlen(value) > setting->longest)
        return fail(error, "the %s '%s' is longer than %zu bytes", setting->name, value,
                    setting->longest);
    for (const char *at = value; *at; at++)
        if (g_ascii_iscntrl(*at))
            return fail(error, "the %s '%s' has a control character in it", setting->name, value);
    return true;
}

static const struct setting *find_setting(const char *name)
{
    for (size_t at = 0; at < G_N_ELEMENTS(settings); at++)
        if (strcmp(settings[at].name, name) == 0)
            return &settings[at];
    return NULL;
}

/* The disk takes quotes off a value, and a comment off its end, unless there are other quotes
 * around it. */
static const char *quote_for(const char *value)
{
    if (!strpbrk(value, "#;") && *value != '"' && *value != '\'')
        return "";
    return strchr(value, '"') ? "'" : "\"";
}

/* Takes off what settings_add has put on. */
static char *unquote(const char *value)
{
    return *value == '"' || *value == '\'' ? g_strndup(value + 1, strlen(value) - 2)
                                           : g_strdup(value);
}

bool settings_add(GString *text, const char *name, const char *value, GError **error)
{
    const struct setting *const setting = find_setting(name);
    if (!setting)
        return fail(error, "there is no setting '%s'", name);
    if (!value)
        return true;
    if (!check_value(setting, value, error))
        return false;
    const char *const quote = setting->words ? "" : quote_for(value);
    g_string_append_printf(text, "%s=%s%s%s\r\n", name, quote, value, quote);
    return text->len <= SETTINGS_MAX ||
           fail(error, "the settings take more than %d bytes: use fewer globs", SETTINGS_MAX);
}

bool settings_add_pairs(GString *text, char *const *pairs, GError **error)
{
    for (; pairs && *pairs; pairs++) {
        g_auto(GStrv) halves = g_strsplit(*pairs, "=", 2);
        if (g_strv_length(halves) != 2)
            return fail(error, "a setting is NAME=VALUE, not '%s'", *pairs);
        if (!settings_add(text, g_strstrip(halves[0]), g_strstrip(halves[1]), error))
            return false;
    }
    return true;
}

static bool add_each(GString *text, const char *name, char *const *values, GError **error)
{
    for (; values && *values; values++)
        if (!settings_add(text, name, *values, error))
            return false;
    return true;
}

/* `only` and `skip` can also come as pairs, or from a set-up. There, as on a disk, one glob that
 * matches nothing is only worth a warning. */
static bool check_globs(const GString *text, GError **error)
{
    g_auto(GStrv) only = settings_globs(text, "only");
    g_auto(GStrv) skip = settings_globs(text, "skip");
    if (catalog_any_selected(only, skip))
        return true;
    return catalog_check_selection(only, skip, error);
}

bool settings_add_choices(GString *text, const struct choices *choices, GError **error)
{
    return catalog_check_selection(choices->only, choices->skip, error) &&
           settings_add(text, "label", choices->label, error) &&
           settings_add(text, "note", choices->note, error) &&
           settings_add(text, "baud", choices->baud, error) &&
           settings_add(text, "port", choices->port, error) &&
           add_each(text, "only", choices->only, error) &&
           add_each(text, "skip", choices->skip, error) &&
           settings_add_pairs(text, choices->pairs, error) && check_globs(text, error);
}

char *settings_value(const GString *text, const char *name)
{
    g_auto(GStrv) lines = g_strsplit(text->str, "\r\n", -1);
    g_autofree char *prefix = g_strconcat(name, "=", NULL);

    for (guint at = g_strv_length(lines); at-- > 0;) {
        if (g_str_has_prefix(lines[at], prefix)) {
            const char *const value = lines[at] + strlen(prefix);
            return find_setting(name)->words ? g_ascii_strdown(value, -1) : unquote(value);
        }
    }
    return NULL;
}

char **settings_globs(const GString *text, const char *name)
{
    g_auto(GStrv) lines = g_strsplit(text->str, "\r\n", -1);
    g_autofree char *prefix = g_strconcat(name, "=", NULL);
    g_autoptr(GString) all = g_string_new(NULL);

    for (char **line = lines; *line; line++)
        if (g_str_has_prefix(*line, prefix))
            g_string_append_printf(all, " %s", *line + strlen(prefix));
    g_auto(GStrv) globs = text_words(g_strdelimit(g_string_ascii_down(all)->str, ",", ' '));
    return globs[0] ? g_steal_pointer(&globs) : NULL;
}

GPtrArray *settings_idle_globs(const GString *text)
{
    static const char *const names[] = {"only", "skip"};
    GPtrArray *const idle = g_ptr_array_new_with_free_func(g_free);

    for (size_t at = 0; at < G_N_ELEMENTS(names); at++) {
        g_auto(GStrv) globs = settings_globs(text, names[at]);
        for (char **glob = globs; glob && *glob; glob++)
            if (!catalog_any_selected((char *const[]){*glob, NULL}, NULL))
                g_ptr_array_add(idle, g_strdup(*glob));
    }
    return idle;
}

GString *settings_template(void)
{
    GString *const text =
        g_string_new("## Settings for pcquirks: one NAME=VALUE a line, and a later line wins.\r\n"
                     "## To use one, take away its single #.\r\n");
    for (size_t at = 0; at < G_N_ELEMENTS(settings); at++) {
        const struct setting *const setting = &settings[at];
        if (*setting->example)
            g_string_append_printf(text, "## %s\r\n#%s=%s\r\n", setting->help, setting->name,
                                   setting->example);
    }
    return text;
}

static void append_indented(GString *text, const char *sentence)
{
    enum { COLUMNS = 68 };

    while (*sentence) {
        const size_t size = strlen(sentence) <= COLUMNS
                                ? strlen(sentence)
                                : (size_t)(g_strrstr_len(sentence, COLUMNS + 1, " ") - sentence);
        g_string_append_printf(text, "    %.*s\n", (int)size, sentence);
        sentence += size + (sentence[size] == ' ');
    }
}

GString *settings_readme(void)
{
    GString *const text = g_string_new(asset_find("readme.txt")->start);

    for (size_t at = 0; at < G_N_ELEMENTS(settings); at++) {
        if (!*settings[at].example)
            continue;
        g_string_append_printf(text, "\n%s=%s\n", settings[at].name, settings[at].example);
        append_indented(text, settings[at].help);
    }
    g_string_replace(text, "`", "", 0);
    g_string_replace(text, "\n", "\r\n", 0);
    return text;
}
