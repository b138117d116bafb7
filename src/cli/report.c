#include "cli/report.h"

#include "cli/terminal.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

typedef spt_status text_maker(const spt_result *result, char **text, spt_error *error);

static spt_status print(text_maker *make, const spt_result *result, spt_error *error)
{
    char *text = NULL;
    const spt_status status = make(result, &text, error);
    if (status == SPT_OK) {
        (void)fputs(text, stdout);
    }
    spt_string_free(text);
    return status;
}

spt_status cli_report(const spt_result *result, const cli_request *request, spt_error *error)
{
    spt_status status = print(request->json ? spt_result_json : spt_result_summary, result, error);
    if (status == SPT_OK && request->verbose && !request->json) {
        status = print(spt_result_details, result, error);
    }
    /* So that the notes follow the answer where both streams go to one place. main checks for a
     * failure. */
    (void)fflush(stdout);
    const char *note = NULL;
    for (size_t i = 0; (note = spt_result_note(result, i)) != NULL; i++) {
        cli_say("note: ", note);
    }
    return status;
}

static const char *separator(const char *folder)
{
    return folder[strlen(folder) - 1] == '/' ? "" : "/";
}

/* When a file was last written, in seconds; negative if there is no such file. */
static double written(const char *folder, const char *name)
{
    char path[PATH_MAX];
    struct stat about;
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= PATH_MAX || stat(path, &about) != 0) {
        return -1;
    }
    return (double)about.st_mtim.tv_sec + 1e-9 * (double)about.st_mtim.tv_nsec;
}

static const char *data_file_of(const spt_result *result)
{
    const spt_job_info *job = NULL;
    for (size_t i = 0; (job = spt_job_at(i)) != NULL; i++) {
        if (strcmp(job->name, spt_result_text(result, "job")) == 0) {
            return job->data_file;
        }
    }
    return NULL;
}

void cli_report_files(const char *folder, const spt_result *result)
{
    static const char *const images[] = {"figure.png", "figure.pdf", "figure.svg", "figure.tikz"};
    const char *slash = separator(folder);
    if (result != NULL) {
        (void)printf("Result: %s%sresult.json", folder, slash);
        const char *table = data_file_of(result);
        if (table != NULL) {
            (void)printf(", %s%s%s", folder, slash, table);
        }
        double count = 0;
        if (spt_result_number(result, "sweep/entries", &count, NULL) == SPT_OK) {
            (void)printf(", %s%ssweep.csv, and each value's in %s%s000", folder, slash, folder,
                         slash);
            if (count > 1) {
                (void)printf(" to %03.0f", count - 1);
            }
        }
        (void)puts(written(folder, "inner-1.dat") >= 0 ? ", and the curves as .dat files" : "");
    }
    /* An image older than the script is left from an earlier plot. */
    const double script = written(folder, "figure.gp");
    (void)printf("Figure: ");
    for (size_t i = 0; i < sizeof images / sizeof images[0]; i++) {
        if (written(folder, images[i]) >= script) {
            (void)printf("%s%s%s, ", folder, slash, images[i]);
        }
    }
    (void)printf("%s%sfigure.gp\n", folder, slash);
}
