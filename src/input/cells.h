/* The cells of a table's lines. */
#ifndef SPT_INPUT_CELLS_H
#define SPT_INPUT_CELLS_H

#include "input/scan.h"

typedef enum spt_cell_kind { SPT_CELL_EMPTY, SPT_CELL_NUMBER, SPT_CELL_TEXT } spt_cell_kind;

typedef struct spt_table_cell {
    spt_cell_kind kind;
    const char *start;
    const char *end;
    double complex value;
} spt_table_cell;

/* ';', ',' or ' ', which stands for any run of spaces and tabs. */
char spt_find_separator(const char *text);

/* Reads the cell at *at, which starts as the line's start; false when the line is over.
 * The marks of a number are noted. */
bool spt_next_cell(const spt_line *line, char separator, const char **at, spt_marks *marks,
                   spt_table_cell *cell);

#endif
