/* Replaces the files of a folder without ever showing half of one. New files are written to a
 * hidden subfolder and flushed, and only then moved into place.  */
#ifndef SPT_RESULT_STAGE_H
#define SPT_RESULT_STAGE_H

#include "base/text.h"
#include "spectrace.h"

#define SPT_RESULT_FILE "result.json"

enum { SPT_WRITER_NAME = 96 };

typedef struct spt_stage {
    const char *path;             /* of the folder; borrowed */
    int folder;                   /* descriptors: of the folder, */
    int hidden;                   /* of its hidden subfolder, */
    int staging;                  /* and of this writer's own folder in that, */
    char writer[SPT_WRITER_NAME]; /* which has this name */
    bool has_result;              /* a result.json is staged */
    spt_text names;               /* of the other staged files, each ended by NUL */
} spt_stage;

/* Makes the folder if need be. Call spt_stage_close whether or not this succeeds. */
spt_status spt_stage_open(spt_stage *stage, const char *path, spt_error *error);

/* Stages `text` as a file, and empties `text` even on failure. */
spt_status spt_stage_put(spt_stage *stage, const char *name, spt_text *text, spt_error *error);

/* Stages a file that another program has made in the subfolder. */
spt_status spt_stage_adopt(spt_stage *stage, const char *name, spt_error *error);

/* Moves the staged files into place. If they include a result.json, all that was derived from the
 * earlier one is removed first, so that no instant shows parts of two results.
 * On failure the folder is put back as it was. */
spt_status spt_stage_commit(spt_stage *stage, spt_error *error);

/* Reports that the file `name` could not be written, for this errno value. */
spt_status spt_stage_fail(const spt_stage *stage, const char *name, int cause, spt_error *error);

/* Discards what was not committed. */
void spt_stage_close(spt_stage *stage);

#endif
