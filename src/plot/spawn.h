/* Runs another program, with no shell in between. */
#ifndef SPT_PLOT_SPAWN_H
#define SPT_PLOT_SPAWN_H

enum { SPT_LAST_LINE = 400 };

typedef struct spt_child_exit {
    int cause;  /* an errno value if the program could not start, else 0 */
    int status; /* as waitpid gives it; 0 if the host program reaps its children itself */
    char last_line[SPT_LAST_LINE]; /* of its output; not blank unless all of that was */
} spt_child_exit;

/* Finds the program on the PATH, runs it in the folder with this descriptor, and waits for it. */
spt_child_exit spt_spawn(char *const *arguments, char *const *environment, int folder);

#endif
