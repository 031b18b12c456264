#include "run.h"

#include "files.h"
#include "text.h"

bool run_perform(struct run *run)
{
    run->log = g_string_new(NULL);
    g_autofree char *directory = directory_make_private(&run->error);
    if (!directory)
        return false;
    const bool complete =
        setup_is_host(run->setup) ? run_host(run, directory) : run_emulator(run, directory);
    directory_remove(directory);
    progress_show(NULL);
    return complete;
}

void run_clear(struct run *run)
{
    if (run->log)
        g_string_free(g_steal_pointer(&run->log), TRUE);
    g_clear_error(&run->error);
}
