#include "log/mail.h"

#include <string.h>

#include "base/text.h"

#define QUOTED_BEGIN " begin format=3D"
#define BASE64_HEADER "\nContent-Transfer-Encoding: base64"

enum { HEADERS_WITHIN = 64 * 1024 };

void mail_unquote(GString *text)
{
    if (!memmem(text->str, MIN(text->len, HEADERS_WITHIN), QUOTED_BEGIN, strlen(QUOTED_BEGIN)))
        return;
    size_t size = 0;
    for (size_t at = 0; at < text->len; at++) {
        const char *const next = text->str + at + 1;
        if (text->str[at] != '=') {
            text->str[size++] = text->str[at];
        } else if (g_ascii_isxdigit(next[0]) && g_ascii_isxdigit(next[1])) {
            text->str[size++] =
                (char)(g_ascii_xdigit_value(next[0]) << 4 | g_ascii_xdigit_value(next[1]));
            at += 2;
        } else { /* a soft line break */
            at += next[0] == '\r';
            at += text->str[at + 1] == '\n';
        }
    }
    g_string_truncate(text, size);
}

static const char *past_headers(const char *at)
{
    while ((at = strchr(at, '\n'))) {
        at++;
        if (at[*at == '\r'] == '\n')
            return at;
    }
    return NULL;
}

GPtrArray *mail_attachments(const GString *text)
{
    GPtrArray *const parts = g_ptr_array_new_with_free_func(text_free);
    const char *at = text->str;

    while ((at = strcasestr(at, BASE64_HEADER)) && (at = past_headers(at + 1))) {
        const size_t size = strspn(at, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "+/=\r\n");
        g_autofree char *encoded = g_strndup(at, size);
        gsize length;
        g_autofree guchar *bytes = g_base64_decode(encoded, &length);
        g_ptr_array_add(parts, g_string_new_len((const char *)bytes, (gssize)length));
        at += size;
    }
    return parts;
}
