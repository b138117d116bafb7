#include "bounds/window_error.h"

double spt_diagonal_supremum(const spt_band *band, int k)
{
    const size_t length = 2 * (size_t)band->d + 1;
    double largest = 0;
    for (size_t slot = 0; slot < band->layout.slots; slot++) {
        largest = fmax(largest, cabs(band->entries[slot * length + (size_t)(band->d + k)]));
    }
    return largest;
}

static double squared_sine(double angle)
{
    return sin(angle) * sin(angle);
}

/* s_j^2, for the half sine wave w on `columns` points. Where w and its shift overlap, their
 * difference is a cosine wave; j points stick out at each end. No term cancels another. */
double spt_squared_shift(int64_t columns, int j)
{
    if (j >= columns) {
        return 2;
    }
    const double length = (double)columns + 1;
    const double angle = M_PI / length;
    double ends = 0;
    for (int i = 1; i < j; i++) {
        ends += 2 * squared_sine(i * angle);
    }
    const double cosines = (length - j + 1) / 2 - sin((j - 1) * angle) / (2 * sin(angle));
    return (ends + 4 * squared_sine(j * angle / 2) * cosines) / (length / 2);
}

spt_quadratic spt_quadratic_make(const spt_band *band, int64_t columns)
{
    spt_quadratic bound = {0, 0};
    for (int j = 1; j <= spt_max(band->lower, band->upper); j++) {
        const double alpha = spt_diagonal_supremum(band, j) + spt_diagonal_supremum(band, -j);
        const double square = spt_squared_shift(columns, j);
        bound.gamma += alpha * sqrt(square);
        bound.beta += alpha * square / 2;
    }
    return bound;
}

double spt_quadratic_excess(spt_quadratic bound, double e)
{
    const double added = 2 * e * bound.beta + bound.gamma * bound.gamma;
    return added > 0 ? added / (sqrt(e * e + added) + e) : 0;
}

double spt_quadratic_floor(spt_quadratic bound, double value)
{
    const double rest = (value - bound.gamma) * (value + bound.gamma);
    return rest > 0 ? rest / (sqrt(rest + bound.beta * bound.beta) + bound.beta) : 0;
}
