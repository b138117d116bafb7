/* The search for eigenvalues. A square round the spectrum is split in four until, over each cell,
 * every sheet of the Evans function has no zero or one that can be located. */
#include "spectrum/spectrum.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"
#include "bounds/region.h"
#include "spectrum/argument.h"

/* With more crossings than this, a cell is split before all its sheets are tried. */
enum { MOST_FREE_CROSSINGS = 6 };
/* A cell on which the zeros could not be counted is split, but not its like this often in a row. */
enum { MOST_RETRIES = 3 };
/* Not even the simplest search takes fewer values of the Evans function. Each column of a core adds
 * a zero to some sheet, and with it some 20 more. */
enum { FEWEST_VALUES = 200 };
/* At a simple zero of the gauge that is located to rounding, the gauge is far below this. */
static const double VANISHED_GAUGE = 1e-8;
/* As for a zero of order 4 on the curves. A wider cell leaves the search incomplete. */
static const double WIDEST_GIVEN_UP = 2e-3;

/* A chord of the symbol's polylines. */
typedef struct symbol_chord {
    double complex from, to;
    double complex multiplier; /* at `from` */
    int tail;
} symbol_chord;

typedef struct eigenvalue_search {
    const spt_spectrum_request *request;
    spt_spectrum *spectrum;
    spt_evans_table table;
    spt_multiplier_path *paths;
    symbol_chord *chords; /* a stack: those near a cell follow those near its parent */
    size_t chord_count, chord_capacity;
    bool collinear; /* the curves lie on one straight line, as for Hermitian tails */
} eigenvalue_search;

typedef struct search_cell {
    spt_box box;
    size_t first, end; /* of its chords */
    int retries;
    bool regular; /* f is known not to vanish identically here */
} search_cell;

static double radius_of(spt_box box)
{
    return spt_box_size(box) / M_SQRT2;
}

static bool push_chord(eigenvalue_search *search, symbol_chord chord)
{
    if (!SPT_RESERVE(search->chords, search->chord_capacity, search->chord_count + 1)) {
        search->table.out_of_memory = true;
        return false;
    }
    search->chords[search->chord_count++] = chord;
    return true;
}

/* Replaces the parent's chords by the cell's, and gives their distance from its centre. */
static double select_chords(eigenvalue_search *search, search_cell *cell)
{
    const double complex centre = spt_box_centre(cell->box);
    const double within = radius_of(cell->box) + fmax(search->request->near, search->request->tol);
    double least = INFINITY;
    search->chord_count = cell->end;
    search->table.work += 5 * (double)(cell->end - cell->first);
    for (size_t i = cell->first; i < cell->end; i++) {
        const symbol_chord chord = search->chords[i];
        const double distance = spt_segment_distance(chord.from, chord.to, centre);
        if (distance <= within && push_chord(search, chord)) {
            least = fmin(least, distance);
        }
    }
    cell->first = cell->end;
    cell->end = search->chord_count;
    return least;
}

/* The sheets over a cell that is near a curve. Each sample of the curves in the cell must belong to
 * a crossing, or the corners have missed something. */
static bool find_sheets(eigenvalue_search *search, const search_cell *cell, spt_sheets *sheets)
{
    const double complex *centre =
        spt_evans_table_multipliers(&search->table, spt_box_centre(cell->box));
    const double complex *corners[4];
    for (int k = 0; k < 4; k++) {
        corners[k] = spt_evans_table_multipliers(&search->table, spt_box_corner(cell->box, k));
        if (centre == NULL || corners[k] == NULL) {
            return false;
        }
    }
    /* Between the curves of multipliers that count as one, every point is near to both. */
    const double coincidence = fmin(search->request->near / radius_of(cell->box), 1) / 32;
    const spt_evans *evans = search->table.evans;
    search->table.work += 8.0 * evans->count * evans->count;
    if (!spt_sheets_make(evans, centre, corners, (spt_merging){coincidence, search->collinear},
                         search->paths, sheets)) {
        return false;
    }
    for (size_t i = cell->first; i < cell->end; i++) {
        const symbol_chord *chord = &search->chords[i];
        if (spt_box_contains(&cell->box, chord->from) &&
            !spt_sheets_expect(sheets, chord->tail, chord->multiplier)) {
            return false;
        }
    }
    return search->collinear || sheets->count <= MOST_FREE_CROSSINGS;
}

/* The sheets that may be the Evans function somewhere in the cell. A straight line leaves a corner
 * on each side. */
static int list_sheets(eigenvalue_search *search, spt_box box, const spt_sheets *sheets,
                       spt_sheet list[1U << MOST_FREE_CROSSINGS])
{
    int count = 0;
    for (int k = 0; k < 4 && search->collinear; k++) {
        const double complex *corner =
            spt_evans_table_multipliers(&search->table, spt_box_corner(box, k));
        double clearance = 0;
        list[count] = corner != NULL
                          ? spt_sheets_physical(search->table.evans, sheets, corner, &clearance)
                          : 0;
        int same = 0;
        while (list[same] != list[count]) {
            same++;
        }
        count += same == count;
    }
    for (; !search->collinear && count < 1 << sheets->count; count++) {
        list[count] = (spt_sheet)count;
    }
    return count;
}

/* Lists a zero, unless it lies on another sheet or on the essential spectrum, or is the gauge's. */
static void record(eigenvalue_search *search, const spt_branch *branch, spt_box box, spt_zero zero)
{
    spt_spectrum *spectrum = search->spectrum;
    const double complex *multipliers = spt_evans_table_multipliers(&search->table, zero.z);
    spectrum->complete = spectrum->complete && multipliers != NULL;
    double clearance = 0;
    if (multipliers == NULL ||
        spt_sheets_physical(search->table.evans, branch->sheets, multipliers, &clearance) !=
            branch->sheet ||
        clearance * radius_of(box) <
            fmin(zero.error + 256 * SPT_ROUNDOFF, search->request->near / 4)) {
        return;
    }
    zero.multiplicity -= zero.gauge < VANISHED_GAUGE;
    if (zero.multiplicity == 0) {
        return;
    }
    if (!SPT_RESERVE(spectrum->eigenvalues, spectrum->capacity, spectrum->count + 1)) {
        search->table.out_of_memory = true;
        return;
    }
    spectrum->eigenvalues[spectrum->count++] =
        (spt_eigenvalue){zero.z, zero.error, zero.multiplicity};
}

typedef enum cell_outcome { CELL_SETTLED, CELL_CROWDED, CELL_UNCOUNTED } cell_outcome;

/* With CELL_CROWDED, `zeros` are those that could not be told apart. */
static cell_outcome examine_sheet(eigenvalue_search *search, const search_cell *cell,
                                  const spt_branch *branch, spt_zeros *zeros)
{
    spt_evans_table *table = &search->table;
    const double complex *corner = spt_evans_table_multipliers(table, spt_box_corner(cell->box, 0));
    if (corner == NULL ||
        !spt_sheets_choose(table->evans, branch->sheets, branch->sheet, corner, table->inside)) {
        return CELL_UNCOUNTED;
    }
    if (spt_evans_index(table->evans, table->inside) != 0) {
        return CELL_SETTLED;
    }
    *zeros = spt_count_zeros(branch, cell->box);
    if (zeros->outcome == SPT_ZEROS_EVERYWHERE && !cell->regular) {
        search->spectrum->filled = true;
        return CELL_SETTLED;
    }
    if (zeros->outcome != SPT_ZEROS_COUNTED) {
        return CELL_UNCOUNTED;
    }
    spt_zero zero;
    if (zeros->count > 0) {
        if (!spt_locate_zeros(branch, cell->box, zeros, search->request->resolution, &zero)) {
            return CELL_CROWDED;
        }
        record(search, branch, cell->box, zero);
    }
    return CELL_SETTLED;
}

static bool search_in(eigenvalue_search *search, search_cell cell);

/* Stops at the first failure if the caller has something to fall back on. */
static bool search_quarters(eigenvalue_search *search, search_cell cell)
{
    const spt_box box = cell.box;
    const double x = creal(spt_box_centre(box));
    const double y = cimag(spt_box_centre(box));
    const spt_box quarters[4] = {{box.x0, x, box.y0, y},
                                 {x, box.x1, box.y0, y},
                                 {x, box.x1, y, box.y1},
                                 {box.x0, x, y, box.y1}};
    bool settled = true;
    for (int k = 0; k < 4 && (settled || !cell.regular); k++) {
        cell.box = quarters[k];
        settled = search_in(search, cell) && settled;
    }
    return settled;
}

/* Rounding hides what is in a small cell on the curves. True if `near` can own up to that. */
static bool give_up(eigenvalue_search *search, spt_box box)
{
    const double near = 4 * radius_of(box);
    if (near > WIDEST_GIVEN_UP || spt_evans_table_is_spent(&search->table)) {
        return false;
    }
    search->spectrum->near = fmax(search->spectrum->near, near);
    return true;
}

/* Zeros that rounding does not let be told apart are listed as one, with the cell as their error.
 */
static bool separate(eigenvalue_search *search, search_cell cell, const spt_branch *branch,
                     const spt_zeros *zeros)
{
    const size_t listed = search->spectrum->count;
    const double diameter = 2 * radius_of(cell.box);
    const bool alone = branch->sheets->count == 0;
    cell.retries = 0;
    cell.regular = cell.regular || alone;
    if (diameter > search->request->resolution / 16 && search_quarters(search, cell)) {
        return true;
    }
    if (!alone || spt_evans_table_is_spent(&search->table)) {
        return !alone && give_up(search, cell.box);
    }
    search->spectrum->count = listed;
    record(search, branch, cell.box, (spt_zero){zeros->mean, diameter, zeros->count, 1});
    return true;
}

/* False if some of the cell is left in doubt. */
static bool search_in(eigenvalue_search *search, search_cell cell)
{
    const spt_spectrum_request *request = search->request;
    const double radius = radius_of(cell.box);
    const double error = search->spectrum->symbol.error;
    const double distance = select_chords(search, &cell);
    if (spt_evans_table_is_spent(&search->table)) {
        return false;
    }
    if (distance + radius + error <= request->near) {
        return true;
    }
    spt_sheets sheets = {0};
    if (distance <= radius + error && !find_sheets(search, &cell, &sheets)) {
        /* So small a cell holds a branch point or a flat band, which is on the curves. */
        return radius > request->near / 8 ? search_quarters(search, cell)
                                          : distance + radius <= fmax(request->tol, request->near);
    }
    spt_sheet list[1U << MOST_FREE_CROSSINGS];
    const int count = list_sheets(search, cell.box, &sheets, list);
    const size_t listed = search->spectrum->count;
    for (int i = 0; i < count; i++) {
        const spt_branch branch = {&search->table, &sheets, list[i]};
        spt_zeros zeros;
        const cell_outcome outcome = examine_sheet(search, &cell, &branch, &zeros);
        if (outcome != CELL_SETTLED) {
            search->spectrum->count = listed;
            return outcome == CELL_CROWDED
                       ? separate(search, cell, &branch, &zeros)
                       : ++cell.retries < MOST_RETRIES && search_quarters(search, cell);
        }
    }
    return true;
}

static bool are_collinear(const symbol_chord *chords, size_t count)
{
    double complex along = 0;
    for (size_t i = 0; i < count; i++) {
        const double complex apart = chords[i].from - chords[0].from;
        along = spt_abs2(apart) > spt_abs2(along) ? apart : along;
    }
    const double rounding = 256 * SPT_ROUNDOFF * spt_length(along);
    for (size_t i = 0; i < count; i++) {
        if (fabs(spt_cross(along, chords[i].from - chords[0].from)) > rounding) {
            return false;
        }
    }
    return true;
}

/* The Floquet matrix at an angle has the multiplier exp(i angle). */
static void push_symbol(eigenvalue_search *search)
{
    const spt_symbol *symbol = &search->spectrum->symbol;
    for (size_t c = 0; c < symbol->curves.count; c++) {
        const int tail = c >= symbol->right_curves;
        const spt_points *points = &symbol->curves.at[c].points;
        for (size_t i = 0; i + 1 < points->count; i++) {
            push_chord(search, (symbol_chord){points->at[i], points->at[i + 1],
                                              cexp(I * symbol->angles[tail].at[i]), tail});
        }
    }
    search->collinear = are_collinear(search->chords, search->chord_count);
}

/* Eigenvalues favour the axes and round numbers, which no cell's border should meet. The real axis
 * stays about a third of the way across the cells of every size. */
static spt_box first_cell(double norm)
{
    const double side = 2.4567891 * norm;
    const double x0 = -side * 0.4472135954999579;
    const double y0 = -side * 11 / 24;
    return (spt_box){x0, x0 + side, y0, y0 + side};
}

static spt_status find_eigenvalues(spt_evans *evans, const spt_spectrum_request *request,
                                   spt_spectrum *spectrum, spt_error *error)
{
    const double n = evans->conditions.n + 4;
    const double length = (double)spt_evans_columns(evans);
    if ((FEWEST_VALUES + 20 * length) * (50 + n * n / 8) * (length + n) > request->most_work) {
        spectrum->complete = false;
        return SPT_OK;
    }
    eigenvalue_search search = {.request = request, .spectrum = spectrum};
    search.paths = spt_allocate((size_t)evans->count, sizeof *search.paths);
    bool made = spt_evans_table_make(evans, request->most_work, &search.table);
    if (made && search.paths != NULL) {
        push_symbol(&search);
        const spt_box box = first_cell(fmax(spt_band_norm(evans->band, 0), request->tol));
        const bool settled =
            search_in(&search, (search_cell){box, 0, search.chord_count, 0, false});
        spectrum->complete =
            spectrum->complete && settled && !spt_evans_table_is_spent(&search.table);
    }
    made = made && search.paths != NULL && !search.table.out_of_memory;
    spt_evans_table_free(&search.table);
    free(search.paths);
    free(search.chords);
    return made ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

/* At the distance r from the essential spectrum, solutions decay by at least exp(-r / n) a column,
 * by Bernstein's inequality. For a periodic tail r^2 stands for r, since its curves may have branch
 * points. Cores with this many lengths of decay between them do not feel each other. */
static const double DECAY_LENGTHS = 40;
/* A longer gap parts the cores in any case, since there would be no crossing it. */
static const double LONGEST_GAP = 1000;

static spt_status add_eigenvalues(const spt_band *band, const spt_spectrum_request *request,
                                  spt_spectrum *spectrum, spt_error *error)
{
    const double power = spectrum->symbol.curves.count > 1 ? 2 : 1;
    const double reach = DECAY_LENGTHS * (band->lower + band->upper);
    spt_evans evans;
    SPT_TRY(
        spt_evans_make(band, fmin(reach / pow(request->near, power), LONGEST_GAP), &evans, error));
    if (evans.least_gap < SPT_FAR) {
        spectrum->near = fmax(request->near, pow(reach / (double)evans.least_gap, 1 / power));
    }
    const spt_status status =
        spt_evans_is_trivial(&evans) ? SPT_OK : find_eigenvalues(&evans, request, spectrum, error);
    for (size_t i = 0; i < spectrum->count && evans.least_gap < SPT_FAR; i++) {
        spt_eigenvalue *found = &spectrum->eigenvalues[i];
        const double distance = spt_symbol_distance(&spectrum->symbol, found->z, 1);
        const double lengths =
            DECAY_LENGTHS * pow(distance, power) * (double)evans.least_gap / reach;
        found->error = fmax(found->error, distance * exp(-lengths));
    }
    spt_evans_free(&evans);
    return status;
}

spt_status spt_spectrum_make(const spt_band *band, const spt_spectrum_request *request,
                             spt_spectrum *spectrum, spt_error *error)
{
    *spectrum = (spt_spectrum){.near = request->near};
    SPT_TRY(spt_symbol_trace(band, request->tol / 2, request->most_work, &spectrum->symbol, error));
    spectrum->complete = spectrum->symbol.error <= request->tol / 2;
    const spt_status status =
        isfinite(spectrum->symbol.error) ? add_eigenvalues(band, request, spectrum, error) : SPT_OK;
    if (status != SPT_OK) {
        spt_spectrum_free(spectrum);
    }
    return status;
}

void spt_spectrum_free(spt_spectrum *spectrum)
{
    spt_symbol_free(&spectrum->symbol);
    free(spectrum->eigenvalues);
    *spectrum = (spt_spectrum){0};
}

spt_status spt_spectrum_needs_search(const spt_band *band, bool *needed, spt_error *error)
{
    spt_evans evans;
    SPT_TRY(spt_evans_make(band, LONGEST_GAP, &evans, error));
    *needed = !spt_evans_is_trivial(&evans);
    spt_evans_free(&evans);
    return SPT_OK;
}

spt_status spt_spectrum_fills(const spt_band *band, double complex centre, double radius,
                              bool *filled, spt_error *error)
{
    spt_evans evans;
    SPT_TRY(spt_evans_make(band, LONGEST_GAP, &evans, error));
    spt_evans_table table;
    const bool made = spt_evans_table_make(&evans, INFINITY, &table);
    const spt_box point = {creal(centre), creal(centre), cimag(centre), cimag(centre)};
    const spt_branch branch = {&table, &(spt_sheets){0}, 0};
    *filled = made && spt_count_zeros(&branch, spt_box_widen(point, radius / 2)).outcome ==
                          SPT_ZEROS_EVERYWHERE;
    const bool failed = !made || table.out_of_memory;
    spt_evans_table_free(&table);
    spt_evans_free(&evans);
    return failed ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}
