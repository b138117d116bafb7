#include "plot/pen.h"

#include "base/memory.h"

#include <inttypes.h>
#include <math.h>

/* Navy through blue, teal and green to a pale yellow. */
static const spt_colour STOPS[] = {0x1B2456, 0x2F5597, 0x4687BD, 0x63B4BE, 0xAAD9B4, 0xF5F2C0};

/* Dark violet through blue and green to amber. */
static const spt_colour LINE_STOPS[] = {0x2E0A4F, 0x3A3FA8, 0x1C80C0, 0x1FAA8A, 0x86BE32, 0xF5AC1E};

static double channel(spt_colour colour, unsigned shift)
{
    return (double)(colour >> shift & 0xFFU);
}

spt_colour spt_colour_mix(spt_colour from, spt_colour to, double share)
{
    spt_colour mixed = 0;
    for (unsigned shift = 0; shift <= 16; shift += 8) {
        const double value = (1 - share) * channel(from, shift) + share * channel(to, shift);
        mixed |= (spt_colour)lround(value) << shift;
    }
    return mixed;
}

spt_colour spt_colour_for(spt_colour colour, bool grey)
{
    const double luma =
        0.299 * channel(colour, 16) + 0.587 * channel(colour, 8) + 0.114 * channel(colour, 0);
    return grey ? (spt_colour)lround(luma) * 0x010101U : colour;
}

static spt_colour interpolate(const spt_colour *stops, size_t count, double position)
{
    const size_t last = count - 1;
    const double along = fmin(fmax(position, 0), 1) * (double)last;
    const size_t stop = along < (double)last ? (size_t)along : last - 1;
    return spt_colour_mix(stops[stop], stops[stop + 1], along - (double)stop);
}

spt_colour spt_palette(double position, bool grey)
{
    return spt_colour_for(interpolate(STOPS, SPT_COUNT(STOPS), position), grey);
}

spt_colour spt_line_palette(double position, bool grey)
{
    return spt_colour_for(interpolate(LINE_STOPS, SPT_COUNT(LINE_STOPS), position), grey);
}

void spt_pen_properties(spt_text *script, const spt_pen *pen)
{
    if (pen->kind == SPT_FILL) {
        spt_text_printf(script, "fc '#%06" PRIx32 "' fs solid noborder", pen->colour);
        return;
    }
    if (pen->kind == SPT_POINT_PEN || pen->kind == SPT_DOTTED_PEN) {
        const bool open = pen->type == SPT_RING || pen->type == SPT_OPEN_SQUARE;
        const bool strokes = pen->type == SPT_PLUS || pen->type == SPT_CROSS;
        spt_text_printf(script, "pt %d ps %.3g*dot lw %g", pen->type, pen->size,
                        strokes ? 0.6
                        : open  ? 0.45
                                : 0.1);
    } else if (pen->type > SPT_SOLID) {
        spt_text_printf(script, "dt %d lw %.3g", pen->type, pen->size);
    } else {
        spt_text_printf(script, "lw %.3g dt solid", pen->size);
    }
    spt_text_printf(script, " lc '#%06" PRIx32 "'", pen->colour);
}

void spt_pen_clause(spt_text *script, const spt_pen *pen)
{
    static const char *const styles[] = {"filledcurves closed", "lines", "lines", "points",
                                         "points"};
    spt_text_printf(script, "with %s ", styles[pen->kind]);
    spt_pen_properties(script, pen);
}
