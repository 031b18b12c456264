#include "run/line.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/files.h"
#include "layout.h"

static bool listen_locally(struct line *line, GError **error)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;

    line->listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (line->listener < 0 || bind(line->listener, (struct sockaddr *)&address, size) != 0 ||
        listen(line->listener, 1) != 0 ||
        getsockname(line->listener, (struct sockaddr *)&address, &size) != 0)
        return fail(error, "cannot listen on 127.0.0.1: %s", g_strerror(errno));
    line->port = ntohs(address.sin_port);
    return true;
}

/* Open for writing too, so that it outlasts each emulator. */
static bool open_pipe(struct line *line, const char *path, GError **error)
{
    if (mkfifo(path, S_IRUSR | S_IWUSR) != 0)
        return fail(error, "cannot make %s: %s", path, g_strerror(errno));
    line->pipe = g_strdup(path);
    line->descriptor = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    return line->descriptor >= 0 || fail(error, "cannot open %s: %s", path, g_strerror(errno));
}

bool line_open(struct line *line, const char *kind, const char *path, GError **error)
{
    *line = (struct line){.descriptor = -1, .listener = -1, .ram = -1};
    if (g_strcmp0(kind, "tcp") == 0)
        return listen_locally(line, error);
    if (g_strcmp0(kind, "pipe") == 0)
        return open_pipe(line, path, error);
    if (g_strcmp0(kind, "pty") != 0)
        return true;
    return terminal_pair_open(&line->terminal, error) &&
           (symlink(line->terminal.path, path) == 0 ||
            fail(error, "cannot make %s: %s", path, g_strerror(errno)));
}

static void drop_descriptor(struct line *line)
{
    if (line->descriptor >= 0)
        close(line->descriptor);
    line->descriptor = -1;
}

static void drop_ram(struct line *line)
{
    if (line->ram >= 0)
        close(line->ram);
    line->ram = -1;
    line->ram_taken = 0;
}

static bool restart_port(struct line *line, const char *path, GError **error)
{
    char byte;

    if (line->terminal.path || line->pipe) {
        while (line_read(line, &byte, 1) > 0)
            continue;
        return true;
    }
    drop_descriptor(line);
    if (line->listener >= 0)
        return true;
    unlink(path);
    if (!file_write_scratch(path, "", 0, error))
        return false;
    line->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return true;
}

bool line_restart(struct line *line, const char *path, const char *ram_path, GError **error)
{
    drop_ram(line);
    if (!restart_port(line, path, error))
        return false;
    if (!ram_path)
        return true;
    unlink(ram_path);
    line->ram = open(ram_path, O_RDONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return line->ram >= 0 || fail(error, "cannot make %s: %s", ram_path, g_strerror(errno));
}

/* Reads what is new in RAM_LOG, without its padding. */
static size_t read_ram(struct line *line, char *bytes, size_t size)
{
    enum { PARAGRAPH = 16 };
    uint16_t count;

    if (pread(line->ram, &count, sizeof count, RAM_LOG) != sizeof count ||
        GUINT16_FROM_LE(count) <= line->ram_taken)
        return 0;
    const size_t wanted = MIN(GUINT16_FROM_LE(count) - line->ram_taken, size / PARAGRAPH);
    const ssize_t got = pread(line->ram, bytes, wanted * PARAGRAPH,
                              RAM_LOG + ((off_t)line->ram_taken + 1) * PARAGRAPH);
    size_t kept = 0;
    for (ssize_t at = 0; at < got; at++)
        if (bytes[at])
            bytes[kept++] = bytes[at];
    line->ram_taken += (uint32_t)MAX(got, 0) / PARAGRAPH;
    return kept;
}

size_t line_read(struct line *line, char *bytes, size_t size)
{
    /* Until RAM is full, only a `fatal` record goes to the port. RAM is read after that is seen. */
    if (line->ram >= 0 && line->ram_taken < RAM_LOG_FULL) {
        int waiting = 0;
        ioctl(line->descriptor, FIONREAD, &waiting);
        const size_t from_ram = read_ram(line, bytes, size);
        if (from_ram > 0 || waiting == 0)
            return from_ram;
    }
    if (line->listener >= 0 && line->descriptor < 0)
        line->descriptor = accept4(line->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    const int descriptor = line->terminal.path ? line->terminal.ours : line->descriptor;
    const ssize_t got = descriptor < 0 ? -1 : read(descriptor, bytes, size);

    if (got == 0 && line->listener >= 0) /* an emulator may connect afresh after a reset */
        drop_descriptor(line);
    return (size_t)MAX(got, 0);
}

void line_close(struct line *line)
{
    drop_descriptor(line);
    drop_ram(line);
    if (line->listener >= 0)
        close(line->listener);
    terminal_pair_close(&line->terminal);
    if (line->pipe) /* with no reader, it would hold up a kept command */
        unlink(line->pipe);
    g_free(line->pipe);
}
