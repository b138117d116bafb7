#include "plot/gnuplot.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/system.h"
#include "plot/page.h"
#include "plot/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Bytes: of an image's end, in which its last marker lies; and of its name. */
enum { TAIL = 400, NAME = 16 };

static spt_status cannot_start(const spt_stage *stage, int cause, spt_error *error)
{
    if (cause == ENOENT) {
        return SPT_FAIL(error, SPT_NO_GNUPLOT,
                        "gnuplot is not installed, so there is no image; install it (on Debian: "
                        "apt install gnuplot-nox), then run 'gnuplot " SPT_SCRIPT_FILE
                        "' in %.800s",
                        stage->path);
    }
    if (cause == ENOMEM) {
        return SPT_OUT_OF_MEMORY(error);
    }
    return SPT_FAIL(error, SPT_FAILED, "cannot start gnuplot: %s", spt_reason_for(cause).text);
}

/* The beginnings of the variables that change what gnuplot does: its own, those of the libraries
 * behind its terminals, and the locale's. Others stay, since a wrapper or a module may need them.
 * So do Fontconfig's, since the user's fonts may be the only ones. */
static const char *const SETTINGS[] = {"GNUTERM=",    "GNUPLOT",   "GNUHELP=", "FIT_",
                                       "GDFONTPATH=", "LUA_",      "PANGO",    "CAIRO_",
                                       "LANG=",       "LANGUAGE=", "LC_"};

/* Those of them by which a gnuplot that was moved after it was built finds its own files. */
static const char *const PLACES[] = {"GNUPLOT_LUA_DIR=", "GNUPLOT_DRIVER_DIR=", "LUA_"};

static bool is_among(const char *variable, const char *const *beginnings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strncmp(variable, beginnings[i], strlen(beginnings[i])) == 0) {
            return true;
        }
    }
    return false;
}

/* Runs the script without the user's settings; `withheld` says whether a place was among them. */
static spt_child_exit run_script(int folder, bool keep_places, bool *withheld)
{
    char program[] = "gnuplot";
    char defaults[] = "-d"; /* without gnuplotrc and ~/.gnuplot */
    char script[] = SPT_SCRIPT_FILE;
    char locale[] = "LC_ALL=C.UTF-8";
    char *const *inherited = spt_environment();
    size_t count = 0;
    while (inherited != NULL && inherited[count] != NULL) {
        count++;
    }
    char **environment = spt_allocate(count + 2, sizeof *environment);
    if (environment == NULL) {
        return (spt_child_exit){.cause = ENOMEM};
    }
    size_t kept = 0;
    environment[kept++] = locale;
    for (size_t i = 0; i < count; i++) {
        const bool place = is_among(inherited[i], PLACES, SPT_COUNT(PLACES));
        *withheld = *withheld || (place && !keep_places);
        if (place ? keep_places : !is_among(inherited[i], SETTINGS, SPT_COUNT(SETTINGS))) {
            environment[kept++] = inherited[i];
        }
    }
    const spt_child_exit outcome =
        spt_spawn((char *const[]){program, defaults, script, NULL}, environment, folder);
    free(environment);
    return outcome;
}

static spt_status run(const spt_stage *stage, spt_error *error)
{
    bool withheld = false;
    spt_child_exit outcome = run_script(stage->staging, false, &withheld);
    if (outcome.cause == 0 && outcome.status != 0 && withheld) {
        outcome = run_script(stage->staging, true, &withheld);
    }
    if (outcome.cause != 0) {
        return cannot_start(stage, outcome.cause, error);
    }
    if (WIFSIGNALED(outcome.status) && WTERMSIG(outcome.status) == SIGXFSZ) {
        return SPT_FAIL(error, SPT_IO, "%.800s: the figure is past the limit on file size",
                        stage->path);
    }
    if (outcome.status != 0) {
        return SPT_FAIL(error, SPT_FAILED, "gnuplot could not draw %.500s/" SPT_SCRIPT_FILE ": %s",
                        stage->path,
                        outcome.last_line[0] != '\0' ? outcome.last_line : "it gave no reason");
    }
    return SPT_OK;
}

/* gnuplot does not notice a full disk, so look for the end that each format must have. */
static spt_status check_image(const spt_stage *stage, int format, const char *name,
                              spt_error *error)
{
    static const char *const endings[SPT_FORMATS] = {"IEND", "%%EOF", "</svg>",
                                                     "\\end{tikzpicture}"};
    const int file = openat(stage->staging, name, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return SPT_FAIL(error, SPT_FAILED, "gnuplot did not write %.800s/%s", stage->path, name);
    }
    char tail[TAIL];
    const off_t size = lseek(file, 0, SEEK_END);
    const ssize_t got = pread(file, tail, sizeof tail, size > TAIL ? size - TAIL : 0);
    (void)close(file);
    if (got <= 0 || memmem(tail, (size_t)got, endings[format], strlen(endings[format])) == NULL) {
        return SPT_FAIL(error, SPT_IO, "%.800s/%s: the image is cut short; is the disk full?",
                        stage->path, name);
    }
    return SPT_OK;
}

spt_status spt_gnuplot_run(spt_stage *stage, const bool formats[SPT_FORMATS], spt_error *error)
{
    SPT_TRY(run(stage, error));
    char names[SPT_FORMATS][NAME];
    for (int format = 0; format < SPT_FORMATS; format++) {
        (void)spt_format(names[format], NAME, "figure.%s", spt_format_names[format]);
        if (formats[format]) {
            SPT_TRY(check_image(stage, format, names[format], error));
        }
    }
    for (int format = 0; format < SPT_FORMATS; format++) {
        if (formats[format]) {
            SPT_TRY(spt_stage_adopt(stage, names[format], error));
        }
    }
    return SPT_OK;
}
