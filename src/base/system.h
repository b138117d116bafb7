/* What POSIX systems spell in different ways. Each function takes Linux's better way where there is
 * one, and plain POSIX elsewhere. */
#ifndef SPT_BASE_SYSTEM_H
#define SPT_BASE_SYSTEM_H

typedef struct spt_reason {
    char text[128];
} spt_reason;

/* The system's words for a value of errno. */
spt_reason spt_reason_for(int cause);

/* The process's variables; may be NULL. */
char **spt_environment(void);

/* As pipe, with ends that a started program does not inherit. */
int spt_private_pipe(int ends[2]);

/* As fdatasync. */
int spt_flush_data(int file);

/* An empty file that vanishes when it is closed, or -1 with errno set. While it is open, `path`
 * opens it again, perhaps with a shared position. */
enum { SPT_SCRATCH_PATH = 32 };
int spt_scratch_file(char path[SPT_SCRATCH_PATH]);

#endif
