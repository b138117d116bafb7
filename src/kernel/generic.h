/* The kernels, written once for any vector type. An instruction set's file defines
 *
 *   NAME, LANES, TILE (vectors across a tile of a product), TARGET (a function attribute), vec,
 *   splat, load, store, load_some, store_some, madd (a b + c), msub (c - a b), root, total, nudge
 *
 * and then includes this file, which defines `table`. nudge moves a number away from zero by
 * SPT_TINY. */
#ifndef SPT_KERNEL_GENERIC_H
#define SPT_KERNEL_GENERIC_H

#include "kernel/generic_cholesky.h"
#include "kernel/generic_lanes.h"
#include "kernel/generic_reflections.h"
#include "kernel/generic_rotations.h"
#include "kernel/generic_solves.h"
#include "kernel/generic_sums.h"

static const spt_kernels table = {.name = NAME,
                                  .granule =
                                      (int)LANES > (int)TILE_ROWS ? (int)LANES : (int)TILE_ROWS,
                                  .lanes = &lane_table,
                                  .rotate = rotate,
                                  .shift_through = shift_through,
                                  .solve = solve,
                                  .solve_adjoint = solve_adjoint,
                                  .reflect = reflect,
                                  .rotate_hyperbolic = rotate_hyperbolic,
                                  .eliminate = eliminate,
                                  .subtract_product = subtract_product,
                                  .add_blocks = add_blocks,
                                  .copy_block = copy_block,
                                  .combine = combine};

#endif
