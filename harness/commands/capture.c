/* The command that receives a run from a real PC. */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/console.h"
#include "base/error.h"
#include "commands/command.h"
#include "log/load.h"
#include "log/record.h"
#include "log/save.h"
#include "run/serial.h"

enum {
    DEFAULT_BAUD = 9600,
    DEFAULT_PATIENCE = 600,
    POLL_MILLISECONDS = 200,
    HINT_SECONDS = 30,
    NOISE_ENOUGH = 200,
    NOISE_KEPT = 64 * 1024,
};

struct capture {
    const char *device;
    FILE *out;
    GString *records;
    GString *unread; /* since the last record */
    gint64 heard_at; /* when that came */
    bool hinted, ended;
};

static bool take_records(struct capture *capture, GError **error)
{
    struct scanner scanner = scanner_over(capture->unread->str, capture->unread->len);
    struct record record;
    const char *taken = capture->unread->str;

    while (!capture->ended && scanner_next(&scanner, &record)) {
        const size_t start = capture->records->len;
        g_autofree char *progress =
            g_strdup_printf("%u %.*s", record.number, (int)record.body_size, record.body);

        record_append_found(capture->records, &record);
        progress_show(NULL);
        if (fputs(capture->records->str + start, capture->out) < 0 || fflush(capture->out) != 0)
            return fail(error, "cannot save the log: %s", g_strerror(errno));
        progress_show(progress);
        capture->heard_at = g_get_monotonic_time();
        capture->hinted = false;
        capture->ended = record_is(&record, "end") || record_is(&record, "fatal");
        taken = scanner.at;
    }
    const size_t surplus = capture->unread->len - MIN(capture->unread->len, NOISE_KEPT);
    g_string_erase(capture->unread, 0,
                   (gssize)MAX((size_t)(taken - capture->unread->str), surplus));
    return true;
}

static char *diagnose(const struct capture *capture)
{
    const GString *const unread = capture->unread;
    if (capture->records->len > 0)
        return g_strdup("the run has stopped; if the PC has hung, press its reset button");
    if (unread->len == 0)
        return g_strdup(
            "silence: not one byte has come; check the port, and that the cable is a null modem");
    return g_strdup_printf("%zu bytes have come, but no record: %s", unread->len,
                           log_diagnose_noise(unread->str, unread->len));
}

static bool receive(struct capture *capture, int descriptor, int patience, GError **error)
{
    while (!capture->ended) {
        struct pollfd waiting = {descriptor, POLLIN, 0};
        char piece[4096];
        if (poll(&waiting, 1, POLL_MILLISECONDS) > 0) {
            const ssize_t got = read(descriptor, piece, sizeof piece);
            if (got == 0 || (got < 0 && errno != EAGAIN))
                return fail(error, "%s has gone away before the end of the run", capture->device);
            g_string_append_len(capture->unread, piece, MAX(got, 0));
            if (!take_records(capture, error))
                return false;
        }

        const gint64 quiet = (g_get_monotonic_time() - capture->heard_at) / G_USEC_PER_SEC;
        const bool noisy = capture->records->len == 0 && capture->unread->len >= NOISE_ENOUGH &&
                           log_is_noise(capture->unread->str, capture->unread->len);
        g_autofree char *diagnosis = diagnose(capture);
        if (quiet >= patience)
            return fail(error, "%s: %s; giving up after %d s", capture->device, diagnosis,
                        patience);
        if (!capture->hinted && (noisy || quiet >= HINT_SECONDS)) {
            complain("%s: %s; still waiting", capture->device, diagnosis);
            capture->hinted = true;
        }
    }
    return true;
}

static enum status capture_run(const char *device, int baud, int patience, const char *path)
{
    g_autoptr(GString) records = g_string_new(NULL);
    g_autoptr(GString) unread = g_string_new(NULL);
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;
    struct serial serial;

    if ((path && !save_check_is_no_disk(path, &error)) ||
        !serial_open(&serial, device, baud, &error))
        return trouble(error);
    struct capture capture = {.device = device,
                              .out = path ? fopen(path, "ab") : stdout,
                              .records = records,
                              .unread = unread,
                              .heard_at = g_get_monotonic_time()};
    if (capture.out) {
        complain("listening on %s at %d baud; boot the disk now", device, baud);
        receive(&capture, serial.descriptor, patience, &error);
    } else {
        fail(&error, "cannot write %s: %s", path, g_strerror(errno));
    }
    progress_show(NULL);
    serial_close(&serial);
    if (path && capture.out)
        fclose(capture.out);
    if (error || !logs_add_text(logs, path ? path : device, records, &error))
        return trouble(error);
    return logs_report_problems(logs) ? STATUS_SAME : STATUS_TROUBLE;
}

static enum status perform_capture(const struct command *command, char **arguments)
{
    g_autofree char *path = NULL;
    int baud = DEFAULT_BAUD;
    int patience = DEFAULT_PATIENCE;
    const GOptionEntry options[] = {
        OPTION_TEXT("log", &path, "FILE", "Add the log to this file, not to standard output"),
        OPTION_NUMBER("baud", &baud, "RATE", "The disk's baud rate (9600)"),
        OPTION_NUMBER("timeout", &patience, "SECONDS",
                      "Give up after this long with no record (600)"),
        {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 0, 1);

    if (!operands)
        return STATUS_TROUBLE;
    if (patience < 1) {
        complain("--timeout takes a number of seconds above 0");
        return STATUS_TROUBLE;
    }
    if (operands[0])
        return capture_run(operands[0], baud, patience, path);
    g_autofree char *ports = serial_list();
    fputs(ports, stdout);
    complain(*ports ? "name one of these ports: pcquirks capture DEVICE"
                    : "this computer has no serial port");
    return STATUS_SAME;
}

const struct command command_capture = {
    "capture", "[DEVICE]", "Receive a run from a real PC's serial port",
    "With no DEVICE, lists the ports. Each record is saved as it comes, through any reboots.\n"
    "Exit status: 0 for a complete run, 2 for trouble.",
    perform_capture};
