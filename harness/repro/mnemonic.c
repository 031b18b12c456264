#include "repro/mnemonic.h"

#include <stdbool.h>
#include <string.h>

char *mnemonic_narrowed(const char *text)
{
    g_autoptr(GRegex) wide = g_regex_new("\\bx([abcd]x|[sd]i)\\b|\\b(j)x(cxz)\\b", 0, 0, NULL);
    return g_regex_replace(wide, text, -1, 0, "\\1\\2\\3", 0, NULL);
}

/* Such as "FADD m32fp", and not "an alias of FXCH ST1" or "MOVQ MM6, MM7, in its store form". */
static bool is_a_manuals_name(const char *name)
{
    return name && g_ascii_isupper(*name) && !strstr(name, ", in ");
}

char *mnemonic_of(const struct instruction *instruction)
{
    static const struct {
        const char *in_a_manual, *for_nasm;
    } operands[] = {
        {"m16int", "word [bx]"}, {"m32int", "dword [bx]"}, {"m64int", "qword [bx]"},
        {"m32fp", "dword [bx]"}, {"m64fp", "qword [bx]"},  {"m80fp", "tword [bx]"},
        {"m16", "[bx]"},         {"m32", "[bx]"},          {"m64", "[bx]"},
    };

    if (!g_str_has_prefix(instruction->text, "db ") || !is_a_manuals_name(instruction->name))
        return mnemonic_narrowed(instruction->text);
    g_autofree char *lower = g_ascii_strdown(instruction->name, -1);
    GString *const text = g_string_new(lower);
    for (size_t at = 0; at < G_N_ELEMENTS(operands); at++)
        g_string_replace(text, operands[at].in_a_manual, operands[at].for_nasm, 1);
    if (strstr(instruction->text, "MODRM_OPERAND") && !strchr(text->str, '['))
        g_string_append(text, " [bx]");
    return g_string_free(text, FALSE);
}
