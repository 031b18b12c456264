/* Boots the disk in an emulator and follows its serial output. If the emulator dies, hangs or
 * forgets the run, it is started again on a disk that says how far the run had come; the disk
 * itself then records the loss, so the log stays the guest's own. */
#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "files.h"
#include "image.h"
#include "process.h"
#include "record.h"
#include "run.h"
#include "text.h"

enum {
    POLL_MICROSECONDS = 1000,
    READ_PIECE = 64 * 1024,
    MESSAGE_LINES = 4,
    MESSAGE_BYTES = 2000,
    BOOT_STALLS = 3, /* a POST may take this many times as long as a case */
};

enum ending { STILL_GOING, ENDED, CRASHED, EXITED, HUNG, FORGOT, OUT_OF_TIME, INTERRUPTED };

struct session {
    struct run *run;
    const char *directory;
    char *program;
    GString *settings;
    char *image_path, *serial_path, *messages_path;
    gint64 deadline;
    size_t variant;
    uint32_t last;   /* the number of the last record taken */
    uint32_t missed; /* a number that never came */
    char step[RECORD_MAX]; /* the step of the start-up that the last record names, or "" */
    struct process process;
};

/* A step that the run has died in must be left out whenever the emulator is started again. */
static void follow_start_up(struct session *session, const struct record *record)
{
    g_autofree char *body = g_strndup(record->body, record->body_size);
    g_auto(GStrv) words = text_words(body);

    g_strlcpy(session->step, record_is(record, "step") && words[1] ? words[1] : "",
              sizeof session->step);
    if (text_glob_match("fact start step=* how=reboot", body))
        settings_add(session->settings, "without", strchr(words[2], '=') + 1, NULL);
}

static enum ending take_record(struct session *session, const struct record *record)
{
    GString *const log = session->run->log;
    g_autoptr(GString) line = g_string_new(NULL);

    record_append_found(line, record);
    if (record->number <= session->last) {
        const bool repeated = strstr(log->str, line->str) && !record_is(record, "begin");
        return repeated ? STILL_GOING : FORGOT;
    }
    if (record->number != session->last + 1 && !session->missed)
        session->missed = session->last + 1;
    session->last = record->number;
    g_string_append(log, line->str);
    follow_start_up(session, record);
    return record_is(record, "end") ? ENDED : STILL_GOING;
}

/* Takes the whole lines of `unread`. */
static enum ending take_lines(struct session *session, GString *unread)
{
    size_t size = unread->len;
    while (size > 0 && unread->str[size - 1] != '\n' && unread->str[size - 1] != '\r')
        size--;
    struct scanner scanner = scanner_over(unread->str, size);
    struct record record;
    enum ending ending = STILL_GOING;
    g_autofree char *progress = NULL;

    while (ending == STILL_GOING && scanner_next(&scanner, &record)) {
        ending = take_record(session, &record);
        g_free(progress);
        progress = g_strdup_printf("%s: %u %.*s", session->run->setup->name, record.number,
                                   (int)record.body_size, record.body);
    }
    if (progress)
        progress_show(progress);
    g_string_erase(unread, 0, (gssize)MAX(size, unread->len - MIN(unread->len, READ_PIECE)));
    return ending;
}

static enum ending follow(struct session *session, int serial)
{
    g_autoptr(GString) unread = g_string_new(NULL);
    const gint64 stall = (gint64)session->run->stall * G_USEC_PER_SEC;
    gint64 stalls_at = g_get_monotonic_time() + BOOT_STALLS * stall;
    char piece[READ_PIECE];

    for (;;) {
        const uint32_t before = session->last;
        const bool dead = process_has_ended(&session->process); /* first: it may have last words */
        const ssize_t got = read(serial, piece, sizeof piece);
        g_string_append_len(unread, piece, MAX(got, 0));
        const enum ending ending = take_lines(session, unread);
        const gint64 now = g_get_monotonic_time();

        if (ending != STILL_GOING)
            return ending;
        if (signals_pending())
            return INTERRUPTED;
        if (now > session->deadline)
            return OUT_OF_TIME;
        if (session->last != before)
            stalls_at = now + stall;
        if (now > stalls_at)
            return HUNG;
        if (dead && got <= 0)
            return CRASHED;
        if (got < READ_PIECE)
            g_usleep(POLL_MICROSECONDS);
    }
}

static char **environment_for(const struct setup *setup)
{
    g_auto(GStrv) pairs = setup_words(setup, "environment");
    char **environment = g_get_environ();

    for (char **pair = pairs; pair && *pair; pair++) {
        g_auto(GStrv) halves = g_strsplit(*pair, "=", 2);
        if (g_strv_length(halves) == 2)
            environment = g_environ_setenv(environment, halves[0], halves[1], TRUE);
    }
    return environment;
}

static bool write_image(const struct session *session, const char *lost, GError **error)
{
    const char *const size = setup_value(session->run->setup, "size");
    g_autoptr(GString) settings = g_string_new(session->settings->str);
    g_autofree char *place = g_strdup_printf("%u", session->last);

    /* A journal that starts in mid-run could not be resumed from, so the disk's is off. */
    if (lost && !(settings_add(settings, "resume", place, error) &&
                  settings_add(settings, "lost", lost, error) &&
                  settings_add(settings, "journal", "off", error)))
        return false;
    g_autoptr(GString) image = image_build(size ? size : "1440k", settings, error);
    /* Bochs locks its images by a file that a kill leaves behind. */
    g_autofree char *lock = g_strconcat(session->image_path, ".lock", NULL);
    unlink(lock);
    unlink(session->image_path);
    return image && file_write(session->image_path, image->str, image->len, error);
}

static bool boot(struct session *session, const char *lost, enum ending *ending, GError **error)
{
    const struct setup *const setup = session->run->setup;
    const bool on_stdout = g_strcmp0(setup_value(setup, "serial"), "stdout") == 0;
    g_auto(GStrv) command =
        setup_command(setup, session->variant, session->directory, session->run->extra);
    g_auto(GStrv) environment = environment_for(setup);

    g_free(command[0]);
    command[0] = g_strdup(session->program);
    unlink(session->serial_path);
    if (!write_image(session, lost, error) || !file_write(session->serial_path, "", 0, error) ||
        !process_start(&session->process, command, environment,
                       on_stdout ? session->serial_path : session->messages_path,
                       session->messages_path, error))
        return false;
    const int serial = open(session->serial_path, O_RDONLY | O_CLOEXEC);
    *ending = follow(session, serial);
    process_stop(&session->process);
    if (serial >= 0)
        close(serial);
    if (*ending == CRASHED && session->process.wait_status == 0)
        *ending = EXITED;
    return true;
}

/* The emulator's last few lines, which usually name the cause. */
static char *last_words(const struct session *session)
{
    g_autoptr(GString) bytes = file_read_start(session->messages_path, MEBIBYTE, NULL);
    const size_t size = bytes ? MIN(bytes->len, MESSAGE_BYTES) : 0;
    g_autofree char *text = text_from_editor(size ? bytes->str + bytes->len - size : "", size);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GString *const words = g_string_new(NULL);
    size_t taken = 0;

    for (guint at = g_strv_length(lines); at-- > 0 && taken < MESSAGE_LINES;) {
        if (lines[at][strspn(lines[at], "= \t")]) {
            g_string_prepend(words, lines[at]);
            g_string_prepend(words, " | ");
            taken++;
        }
    }
    return g_string_free(words, FALSE);
}

static bool give_up(const struct session *session, enum ending ending, GError **error)
{
    const char *const name = session->run->setup->name;
    const char *const what = ending == HUNG ? "hung" : ending == FORGOT ? "rebooted" : "ended";
    g_autofree char *words = last_words(session);

    if (ending == INTERRUPTED)
        return fail(error, "%s: interrupted", name);
    if (ending == OUT_OF_TIME)
        return fail(error, "%s: the run did not end within %d s (see --timeout)", name,
                    session->run->timeout);
    if (session->last == 0)
        return fail(error, "%s: the emulator %s before the disk sent any record%s", name, what,
                    words);
    return fail(error, "%s: the emulator %s after record %u, and again when restarted%s", name,
                what, session->last, words);
}

static bool boot_until_the_end(struct session *session, GError **error)
{
    static const char *const losses[] = {
        [CRASHED] = "crash", [EXITED] = "exit", [HUNG] = "hang", [FORGOT] = "reboot"};
    g_autoptr(GError) first_failure = NULL;
    const char *lost = NULL;

    for (;;) {
        const uint32_t before = session->last;
        enum ending ending;
        if (!boot(session, lost, &ending, error))
            return false;
        if (ending == ENDED)
            return !session->missed || fail(error, "%s: record %u never arrived whole",
                                            session->run->setup->name, session->missed);
        if (ending == OUT_OF_TIME || ending == INTERRUPTED || (before && session->last == before))
            return give_up(session, ending, error);
        if (session->last > 0) {
            lost = losses[ending];
            if (*session->step)
                settings_add(session->settings, "without", session->step, NULL);
            complain("%s: %s after record %u; starting the emulator again",
                     session->run->setup->name, lost, session->last);
            continue;
        }
        if (ending == HUNG || ++session->variant == setup_variant_count(session->run->setup)) {
            give_up(session, ending, error);
            /* Of several ways to start it, the one that suits this build may be either. */
            if (first_failure)
                g_prefix_error(error, "%s; and, started in another way, ", first_failure->message);
            return false;
        }
        if (!first_failure)
            give_up(session, ending, &first_failure);
    }
}

static bool gather_settings(const struct run *run, GString *settings, GError **error)
{
    g_autofree char *label = g_strndup(run->setup->name, LABEL_MAX);
    g_auto(GStrv) pairs = setup_words(run->setup, "settings");

    return settings_add(settings, "label", label, error) &&
           settings_add(settings, "emulated", "yes", error) &&
           settings_add(settings, "extra", "on", error) &&
           settings_add_pairs(settings, pairs, error) &&
           settings_add_choices(settings, run->choices, error);
}

bool run_emulator(struct run *run, const char *directory)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    if (!gather_settings(run, settings, &run->error))
        return false;
    g_autofree char *program = setup_find_program(run->setup, run->program, &run->error);
    g_autofree char *image_path = g_build_filename(directory, SETUP_IMAGE_NAME, NULL);
    g_autofree char *serial_path = g_build_filename(directory, SETUP_SERIAL_NAME, NULL);
    g_autofree char *messages_path = g_build_filename(directory, "messages", NULL);
    struct session session = {
        .run = run,
        .directory = directory,
        .program = program,
        .settings = settings,
        .image_path = image_path,
        .serial_path = serial_path,
        .messages_path = messages_path,
        .deadline = g_get_monotonic_time() + (gint64)run->timeout * G_USEC_PER_SEC,
    };
    return program && setup_write_files(run->setup, directory, &run->error) &&
           boot_until_the_end(&session, &run->error);
}
