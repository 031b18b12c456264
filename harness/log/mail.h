/* The parts of a mail that are encoded for transport. */
#ifndef MAIL_H
#define MAIL_H

#include <glib.h>

/* Undoes quoted-printable in place, if a record in the text is written so. */
void mail_unquote(GString *text);
/* GString *: each part in base64, decoded. */
GPtrArray *mail_attachments(const GString *text);

#endif
