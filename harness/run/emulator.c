/* Boots the disk in an emulator and follows its serial output. If the emulator dies, hangs or
 * forgets the run, it is started again on a disk that says how far the run had come; the disk
 * itself then records the loss, so the log stays the guest's own. */
#include "run/emulator.h"

#include <string.h>
#include <unistd.h>

#include "base/console.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "disk/image.h"
#include "layout.h"
#include "run/post_mortem.h"

enum {
    POLL_MICROSECONDS = 1000,
    READ_PIECE = 64 * 1024,
    BOOT_STALLS = 3, /* a POST may take this many times as long as a case */
};

/* Why one start of the emulator is over. */
enum ending { ENDED, FORGOT, CRASHED, EXITED, HUNG, OUT_OF_TIME, INTERRUPTED };

static bool start_plainly(struct session *session, char **command, char **environment,
                          GError **error)
{
    const bool on_stdout = g_strcmp0(session->line_kind, "stdout") == 0;
    const char *const output = on_stdout ? session->serial_path : session->messages_path;
    return process_start(&session->process, command, environment, PROCESS_NO_INPUT, output,
                         session->messages_path, error);
}

const struct driver driver_plain = {.start = start_plainly};

static gint64 stall_clock(const struct session *session)
{
    const struct driver *const driver = session->driver;
    return driver->stall_clock ? driver->stall_clock(session) : g_get_monotonic_time();
}

/* Takes the records that have come. `heard` says whether the serial line had any bytes. */
static enum progress listen_once(struct session *session, GString *unread, bool emulator_has_ended,
                                 bool *heard)
{
    char piece[READ_PIECE];
    const uint32_t before = session->transcript.last;
    const size_t got = line_read(&session->line, piece, sizeof piece);

    g_string_append_len(unread, piece, (gssize)got);
    const enum progress progress = transcript_take(&session->transcript, unread);
    *heard = got > 0;
    session->port_spoke |= session->transcript.last != before;
    if (progress != RUN_GOES_ON || !session->driver->poll)
        return progress;
    return session->driver->poll(session, emulator_has_ended);
}

static void show_progress(const struct session *session)
{
    g_autofree char *text =
        g_strdup_printf("%s: %u %s", session->run->setup->name, session->transcript.last,
                        session->transcript.last_body);
    progress_show(text);
}

static enum ending follow(struct session *session)
{
    const struct driver *const driver = session->driver;
    const gint64 stall = (gint64)session->run->stall * G_USEC_PER_SEC;
    g_autoptr(GString) unread = g_string_new(NULL);
    gint64 stalls_at = stall_clock(session) + BOOT_STALLS * stall;

    for (;;) {
        const uint32_t before = session->transcript.last;
        const bool dead = process_has_ended(&session->process); /* first: it may have last words */
        bool heard;
        const enum progress progress = listen_once(session, unread, dead, &heard);

        if (progress != RUN_GOES_ON)
            return progress == RUN_ENDED ? ENDED : FORGOT;
        if (signals_pending())
            return INTERRUPTED;
        if (g_get_monotonic_time() > session->deadline)
            return OUT_OF_TIME;
        if (session->transcript.last != before) {
            show_progress(session);
            stalls_at = stall_clock(session) + stall;
        }
        if (dead && !heard)
            return CRASHED;
        if (stall_clock(session) > stalls_at) {
            if (!driver->recover || !driver->recover(session))
                return HUNG;
            stalls_at = stall_clock(session) + BOOT_STALLS * stall;
        }
        if (!heard)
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

/* A journal that starts in mid-run could not be resumed from, so the disk's is off. */
static bool add_checkpoint(struct session *session, GString *settings, const char *lost,
                           GError **error)
{
    g_autofree char *record = g_strdup_printf("%u", session->transcript.last);
    g_auto(GStrv) steps = transcript_fatal_steps(&session->transcript);

    for (char **step = steps; *step; step++)
        settings_add(session->settings, "without", *step, NULL);
    g_string_assign(settings, session->settings->str);
    return settings_add(settings, "resume", record, error) &&
           settings_add(settings, "lost", lost, error) &&
           settings_add(settings, "journal", "off", error);
}

static bool write_image(struct session *session, const char *lost, GError **error)
{
    g_autoptr(GString) settings = g_string_new(session->settings->str);

    if (lost && !session->port_spoke) /* the log is on this disk, which goes on by itself */
        return true;
    if (lost && !add_checkpoint(session, settings, lost, error))
        return false;
    if (session->ram_path && !settings_add(settings, "ram_log", "on", error))
        return false;
    g_autoptr(GString) image = image_build(session->image_size, settings, error);
    /* Bochs locks its images by a file that a kill leaves behind. */
    g_autofree char *lock = g_strconcat(session->image_path, ".lock", NULL);
    unlink(lock);
    unlink(session->image_path);
    return image && file_write_scratch(session->image_path, image->str, image->len, error);
}

static bool boot(struct session *session, const char *lost, enum ending *ending, GError **error)
{
    const struct setup *const setup = session->run->setup;
    const struct placeholders placeholders = {session->directory, session->line.port};
    g_auto(GStrv) command =
        setup_command(setup, session->variant, &placeholders,
                      session->shortcut ? session->shortcut : session->run->extra);
    g_auto(GStrv) variables = setup_words(setup, "environment");
    g_auto(GStrv) environment = environment_for(setup);

    g_free(command[0]);
    command[0] = g_strdup(session->program);
    if (session->run->keep && !post_mortem_script(session->directory, command, variables, error))
        return false;
    if (!write_image(session, lost, error) ||
        !line_restart(&session->line, session->serial_path, session->ram_path, error) ||
        !session->driver->start(session, command, environment, error))
        return false;
    *ending = follow(session);
    process_stop(&session->process);
    if (*ending == CRASHED && session->process.wait_status == 0)
        *ending = EXITED;
    return !session->driver->stopped || session->driver->stopped(session, error);
}

static bool give_up(const struct session *session, enum ending ending, GError **error)
{
    static const char *const verbs[] = {
        [CRASHED] = "ended", [EXITED] = "ended", [HUNG] = "hung", [FORGOT] = "rebooted"};
    const char *const name = session->run->setup->name;
    g_autofree char *status =
        post_mortem_status(ending == CRASHED ? session->process.wait_status : 0);
    g_autofree char *output = post_mortem_output(session->messages_path);
    g_autofree char *cause = g_strconcat(*status ? "," : "", status, output, NULL);

    if (ending == INTERRUPTED)
        return fail(error, "%s: interrupted", name);
    if (ending == OUT_OF_TIME)
        return fail(error, "%s: the run did not end within %d s (see --timeout)", name,
                    session->run->timeout);
    if (session->transcript.last > 0)
        return fail(error, "%s: the emulator %s after record %u, and again when restarted%s", name,
                    verbs[ending], session->transcript.last, cause);
    if (ending == HUNG && session->driver->never_booted)
        return fail(error, "%s: the disk was never booted: %s%s", name,
                    session->driver->never_booted, cause);
    return fail(error, "%s: the emulator %s before the disk sent any record%s", name, verbs[ending],
                cause);
}

/* Only a case that may not come back is announced, so any other is known by the one before it. */
static void report_loss(const struct session *session, enum ending ending, const char *lost)
{
    g_auto(GStrv) last = text_words(session->transcript.last_body);
    g_autofree char *status =
        post_mortem_status(ending == CRASHED ? session->process.wait_status : 0);
    g_autofree char *words = post_mortem_output(session->messages_path);
    g_autofree char *kept =
        g_strdup_printf("%s.%u", session->messages_path, session->transcript.last);
    const bool announced = last[0] && (strcmp(last[0], "try") == 0 || strcmp(last[0], "step") == 0);

    complain("%s: %s after record %u, in %s%s%s; starting the emulator again%s",
             session->run->setup->name, lost, session->transcript.last,
             announced ? "" : "the case after ", last[0] && last[1] ? last[1] : "the start", status,
             words);
    if (session->run->keep)
        file_copy(session->messages_path, kept, NULL);
}

/* No record has come. Moves on to another way to start the emulator, or fails if none is left. */
static bool choose_another_way(struct session *session, enum ending ending, GError **first_failure,
                               GError **error)
{
    const struct driver *const driver = session->driver;

    if (session->shortcut) {
        g_clear_pointer(&session->shortcut, g_strfreev);
        g_clear_pointer(&session->ram_path, g_free);
        return true;
    }
    if (ending == HUNG && driver->try_another_way && driver->try_another_way(session))
        return true;
    if (ending != HUNG && session->variant + 1 < setup_variant_count(session->run->setup)) {
        if (!*first_failure)
            give_up(session, ending, first_failure);
        session->variant++;
        return true;
    }
    give_up(session, ending, error);
    /* Of several ways to start it, the one that suits this build may be either. */
    if (*first_failure)
        g_prefix_error(error, "%s; and, started in another way, ", (*first_failure)->message);
    return false;
}

static bool check_whole(const struct session *session, GError **error)
{
    if (session->transcript.fatal)
        return fail(error, "%s: the run could not go on (%s)", session->run->setup->name,
                    session->transcript.fatal);
    if (session->transcript.missed)
        return fail(error, "%s: record %u never arrived whole", session->run->setup->name,
                    session->transcript.missed);
    return true;
}

static bool boot_until_the_end(struct session *session, GError **error)
{
    static const char *const losses[] = {
        [CRASHED] = "crash", [EXITED] = "exit", [HUNG] = "hang", [FORGOT] = "reboot"};
    g_autoptr(GError) first_failure = NULL;
    const char *lost = NULL;

    for (;;) {
        const uint32_t before = session->transcript.last;
        enum ending ending;

        if (!boot(session, lost, &ending, error))
            return false;
        if (ending == ENDED)
            return check_whole(session, error);
        if (ending == OUT_OF_TIME || ending == INTERRUPTED)
            return give_up(session, ending, error);
        if (session->transcript.last == 0) {
            if (!choose_another_way(session, ending, &first_failure, error))
                return false;
            continue;
        }
        if (session->transcript.last == before)
            return give_up(session, ending, error);
        lost = losses[ending];
        report_loss(session, ending, lost);
    }
}

/* A name that is too long is cut between two characters. */
static bool add_cut(GString *settings, const char *name, const char *text, size_t longest,
                    GError **error)
{
    g_autofree char *cut = g_strndup(text, longest);
    const char *end;
    if (strlen(text) > longest && g_utf8_validate(text, -1, NULL) &&
        !g_utf8_validate(cut, -1, &end))
        cut[end - cut] = '\0';
    return settings_add(settings, name, cut, error);
}

static bool gather_settings(const struct session *session, GError **error)
{
    GString *const settings = session->settings;
    g_auto(GStrv) pairs = setup_words(session->run->setup, "settings");

    if (!add_cut(settings, "label", session->label, LABEL_MAX, error))
        return false;
    if (session->note && !add_cut(settings, "note", session->note, NOTE_MAX, error))
        return false;
    return settings_add(settings, "emulated", "yes", error) &&
           settings_add(settings, "extra", "on", error) &&
           settings_add_pairs(settings, pairs, error) &&
           settings_add_choices(settings, session->run->choices, error);
}

/* A kept command is to print its log, so its RAM is not shared. */
static void take_shortcut(struct session *session)
{
    const struct setup *const setup = session->run->setup;
    g_auto(GStrv) sharing = setup_words(setup, "shared_ram");
    g_auto(GStrv) words = setup_words(setup, "shortcut");
    g_autoptr(GStrvBuilder) shortcut = g_strv_builder_new();

    if (!words)
        return;
    g_strv_builder_addv(shortcut, (const char **)words);
    if (sharing && !session->run->keep) {
        session->ram_path = g_build_filename(session->directory, "ram", NULL);
        for (char **word = sharing; *word; word++) {
            g_autoptr(GString) filled = g_string_new(*word);
            g_string_replace(filled, "{ram}", session->ram_path, 0);
            g_strv_builder_add(shortcut, filled->str);
        }
    }
    session->shortcut = g_strv_builder_end(shortcut);
}

static bool prepare(struct session *session, GError **error)
{
    const struct run *const run = session->run;
    const bool has_extra = run->extra && *run->extra;

    if (session->driver->open && !session->driver->open(session, error))
        return false;
    if (!gather_settings(session, error))
        return false;
    if (!run->program && !has_extra)
        take_shortcut(session);
    session->program = setup_find_program(run->setup, run->program, error);
    if (!session->program ||
        !line_open(&session->line, session->line_kind, session->serial_path, error))
        return false;
    const struct placeholders placeholders = {session->directory, session->line.port};
    return setup_write_files(run->setup, &placeholders, error);
}

bool run_emulator(struct run *run, const char *directory, const struct driver *driver)
{
    const char *const size = setup_value(run->setup, "size");
    g_autoptr(GString) settings = g_string_new(NULL);
    g_autofree char *image_path = g_build_filename(directory, SETUP_IMAGE_NAME, NULL);
    g_autofree char *serial_path = g_build_filename(directory, SETUP_SERIAL_NAME, NULL);
    g_autofree char *messages_path = g_build_filename(directory, "messages", NULL);
    struct session session = {
        .run = run,
        .directory = directory,
        .image_path = image_path,
        .serial_path = serial_path,
        .messages_path = messages_path,
        .driver = driver,
        .label = run->setup->name,
        .image_size = size ? size : "1440k",
        .line_kind = setup_value(run->setup, "serial"),
        .settings = settings,
        .deadline = g_get_monotonic_time() + (gint64)run->timeout * G_USEC_PER_SEC,
        .transcript = {.log = run->log},
        .line = {.descriptor = -1, .listener = -1, .ram = -1},
    };
    const bool complete =
        prepare(&session, &run->error) && boot_until_the_end(&session, &run->error);

    /* A kept disk runs from the start, so that it meets the same trouble again. */
    if (run->keep && session.port_spoke)
        write_image(&session, NULL, NULL);
    if (driver->close)
        driver->close(&session);
    line_close(&session.line);
    g_free(session.transcript.last_body);
    g_free(session.transcript.fatal);
    g_free(session.program);
    g_strfreev(session.shortcut);
    g_free(session.ram_path);
    return complete;
}
