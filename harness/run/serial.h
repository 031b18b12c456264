/* A serial port, open for reading at 8N1. */
#ifndef SERIAL_H
#define SERIAL_H

#include <glib.h>
#include <stdbool.h>

struct serial {
    struct sp_port *port; /* NULL for a terminal that libserialport does not take */
    int descriptor;
};

bool serial_open(struct serial *serial, const char *device, int baud, GError **error);
void serial_close(struct serial *serial);
/* Lines of "device  description". */
char *serial_list(void);

#endif
