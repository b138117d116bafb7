/* What staging asks of a file system, which is only what NFS, Lustre and FAT all offer: mkdir, and
 * a plain rename. It uses no links and no file locks. Folders are descriptors; a function that
 * returns an int gives an errno value, or 0. */
#ifndef SPT_RESULT_FOLDER_H
#define SPT_RESULT_FOLDER_H

#include <stdbool.h>
#include <stddef.h>

/* A subfolder, never through a symbolic link; negative on failure. */
int spt_folder_open(int parent, const char *name);

/* Calls `visit` on each name in the folder but "." and "..". */
typedef void spt_name_visitor(int folder, const char *name, void *context);
int spt_folder_visit(int folder, spt_name_visitor *visit, void *context);

/* Removes a subfolder and the files in it. */
void spt_folder_discard(int parent, const char *name);

/* Whether there is anything of that name; and whether it is a folder. */
bool spt_folder_has(int folder, const char *name);
bool spt_folder_has_folder(int folder, const char *name);

/* Appends to a file and flushes it to the disk. */
int spt_file_append(int folder, const char *name, const char *bytes, size_t length);

int spt_file_copy(int from, const char *name, int to, const char *new_name);
int spt_file_move(int from, const char *name, int to, const char *new_name);

#endif
