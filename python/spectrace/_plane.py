"""Sets, spectra and grids in the complex plane, on matplotlib axes."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ._records import Level
from ._result import Result
from ._values import Complexes, Reals

Colour = tuple[float, float, float]

VERMILION = "#D55E00"
# The lightness rises steadily, so the order survives colour blindness and grey print.
_PALETTE = LinearSegmentedColormap.from_list(
    "spectrace", ["#1B2456", "#2F5597", "#4687BD", "#63B4BE", "#AAD9B4", "#F5F2C0"]
)
# None of these is so pale that a thin line of it is lost.
_LINE_PALETTE = LinearSegmentedColormap.from_list(
    "spectrace lines", ["#3A3FA8", "#1C80C0", "#1FAA8A", "#86BE32", "#F5AC1E"]
)
# An eigenvalue is in doubt if its error is over this part of the picture's longer side.
_DOUBT = 1 / 200
_LEAST_ASPECT = 0.4  # the picture's shorter side, as a part of its longer one
_VISIBLE_BAND = 0.01  # the part of an inner set's area from which the band gets a key
_PALER = 0.6  # the band's share of white
_HATCHED = {"edgecolor": "#A01858", "linewidth": 0, "hatch": "////"}


@dataclass(frozen=True)
class Style:
    title: str | None = None
    zoom: Sequence[float] | None = None
    cmap: Any = None
    legend: bool = True
    symbol: bool = True
    undecided: bool = True

    def colours(self) -> Any:
        if isinstance(self.cmap, str):
            return matplotlib.colormaps[self.cmap]
        return _PALETTE if self.cmap is None else self.cmap

    def shade(self, rank: int, count: int) -> Colour:
        """The colour of one of `count` things, the first darkest."""
        position = 0.45 if count == 1 else 0.25 + 0.6 * rank / (count - 1)
        return mix(self.colours()(position), "white", 0)

    def pen(self, rank: int, count: int) -> Colour:
        """The same for lines."""
        if self.cmap is not None:
            return self.shade(rank, count)
        return mix(_LINE_PALETTE(rank / max(count - 1, 1)), "white", 0)


def mix(colour: Any, other: Any, part: float) -> Colour:
    red, green, blue = (1 - part) * np.array(to_rgb(colour)) + part * np.array(to_rgb(other))
    return red, green, blue


def _xy(z: Complexes) -> Reals:
    return np.stack([z.real, z.imag], axis=-1)


def _fill(ax: Axes, curves: Sequence[Complexes], **look: object) -> None:
    """Holes run the other way round, so they stay open."""
    if curves:
        paths = [Path(_xy(np.append(curve, curve[0])), closed=True) for curve in curves]
        outline = Path.make_compound_path(*paths)
        # add_patch would find the limits segment by segment, which takes longer than the trace.
        ax.add_artist(PathPatch(outline, **look))
        ax.update_datalim(outline.vertices)


def _lines(ax: Axes, lines: Sequence[Complexes], **look: object) -> None:
    if lines:
        z = np.concatenate([np.append(line, complex(np.nan, np.nan)) for line in lines])
        ax.plot(z.real, z.imag, **look)


def _dots(ax: Axes, z: Complexes, marker: str, **look: object) -> None:
    if z.size > 0:
        ax.plot(z.real, z.imag, linestyle="none", marker=marker, **look)


def _triangles(ax: Axes, corners: Complexes, **look: object) -> None:
    if corners.size > 0:
        ax.add_collection(PolyCollection(_xy(corners), facecolor="none", **look), autolim=False)


def _draw_level(ax: Axes, level: Level, colour: Colour, outer: bool, style: Style) -> None:
    label = f"ε = {level.eps:g}"
    edge = mix(colour, "black", 0.45)
    outline = {"edgecolor": edge, "linewidth": 0.5}
    inner = level.inner
    if outer:
        pale = mix(colour, "white", _PALER)
        named = None if inner.curves else label
        _fill(ax, level.outer.curves, facecolor=pale, label=named, **outline)
    _fill(ax, inner.curves, facecolor=colour, label=label, **outline)
    unnamed = not inner.curves and not (outer and level.outer.curves)
    _lines(ax, inner.lines, color=edge, linewidth=1, zorder=1, label=label if unnamed else None)
    named = label if unnamed and not inner.lines else None
    _dots(ax, inner.dots, "o", color=edge, markersize=3.5, zorder=1, label=named)
    for part in (inner, level.outer):
        _triangles(ax, part.triangles, edgecolor="#8A3A00", linewidth=0.2)
        if style.undecided:
            _triangles(ax, part.undecided, **_HATCHED)


def _draw_eigenvalues(ax: Axes, z: Complexes, errors: Reals, marker: str, label: str) -> None:
    if z.size == 0:
        return
    ax.update_datalim(_xy(z))
    side = max(ax.dataLim.width, ax.dataLim.height)
    doubtful = errors > _DOUBT * side if errors.size == z.size else np.zeros(z.size, bool)
    _dots(ax, z[~doubtful], marker, color="black", markersize=4, label=label)
    ring = {"color": VERMILION, "markerfacecolor": "none", "markersize": 3.5}
    _dots(ax, z[doubtful], "o" if marker == "." else "s", label=f"{label} in doubt", **ring)


def _widen(ax: Axes) -> None:
    """So that equal axes round a thin set are no sliver."""
    corners = ax.dataLim.get_points()
    if np.isfinite(corners).all():
        reach = _LEAST_ASPECT * max(ax.dataLim.size) / 2
        ax.update_datalim(corners.mean(axis=0) + np.array([[-reach], [reach]]))


def _name_shades(ax: Axes, result: Result, style: Style) -> None:
    """Adds empty shapes, for the legend."""
    levels = result.levels
    banded = any(level.outer.area > (1 + _VISIBLE_BAND) * level.inner.area for level in levels)
    if banded and not result.no_outer_bound:
        colour = style.shade(0, 1) if len(levels) == 1 else "grey"
        ax.fill([], [], facecolor=mix(colour, "white", _PALER), label="between the bounds")
    sets = [part for level in levels for part in (level.inner, level.outer)]
    if style.undecided and any(part.undecided.size > 0 for part in sets):
        ax.fill([], [], facecolor="none", label="undecided", **_HATCHED)


def _finish(ax: Axes, result: Result, style: Style) -> None:
    _draw_eigenvalues(ax, result.eigenvalues, result.eigenvalue_errors, ".", "eigenvalues")
    _draw_eigenvalues(ax, result.section, result.section_errors, "x", "section's eigenvalues")
    ax.set(xlabel="Re z", ylabel="Im z")
    if style.zoom is not None or result.clipped or result.job == "grid":
        ax.axis(tuple(result.region if style.zoom is None else style.zoom))
    else:
        _widen(ax)
        ax.autoscale_view()
    ax.set_aspect("equal", adjustable="box")


def _draw_symbol(ax: Axes, result: Result, style: Style, label: str | None = "symbol") -> None:
    if style.symbol:
        _lines(ax, result.symbol, color="black", linestyle=":", linewidth=1, label=label)


def draw_trace(ax: Axes, result: Result, style: Style) -> None:
    """Each inner set is filled, and the band up to its outer set is paler."""
    levels = sorted(result.levels, key=lambda level: level.eps)
    for rank, level in reversed(list(enumerate(levels))):
        _draw_level(ax, level, style.shade(rank, len(levels)), not result.no_outer_bound, style)
    _name_shades(ax, result, style)
    _draw_symbol(ax, result, style)
    _finish(ax, result, style)


def draw_grid(ax: Axes, result: Result, style: Style) -> None:
    if result.levels:
        draw_trace(ax, result, style)
        return
    grid = result.grid
    values = np.log10(np.maximum(grid.F_l, max(grid.floor, sys.float_info.min)))
    mesh = ax.pcolormesh(
        grid.x, grid.y, values, shading="nearest", cmap=style.colours(), rasterized=True
    )
    ax.figure.colorbar(mesh, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label="$\\log_{10} F_l$")
    _draw_symbol(ax, result, style, label=None)  # the bar has the legend's place
    _finish(ax, result, style)


def draw_spectrum(ax: Axes, result: Result, style: Style) -> None:
    for index in sorted({region.index for region in result.regions}):
        full = "#0072B2" if index < 0 else "#E69F00" if index > 0 else "#707070"
        colour = mix(full, "white", 0.65 / max(abs(index), 1))
        borders = [c for region in result.regions if region.index == index for c in region.curves]
        _fill(ax, borders, facecolor=colour, linewidth=0, label=f"index {index}")
    _lines(ax, result.symbol, color="#1B2456", linewidth=1.2, label="essential spectrum")
    # A flat band is a curve that stays at one point.
    flat = np.array([line[0] for line in result.symbol if np.allclose(line, line[0], 1e-9, 0)])
    _dots(ax, flat, "o", color="#1B2456", markersize=3)
    _finish(ax, result, style)


def draw_comparison(ax: Axes, result: Result, style: Style) -> None:
    """The largest inner set, and each row's outer curves."""
    rows = [row for row in result.comparison.rows if row.traced]
    if rows:
        best = max((row.level.inner for row in rows), key=lambda inner: inner.area)
        _fill(ax, best.curves, facecolor="#C9DAEC", linewidth=0, label="best inner set")
        _lines(ax, best.lines, color="#C9DAEC")
        _dots(ax, best.dots, "o", color="#C9DAEC")
    rows.sort(key=lambda row: row.level.outer.area)
    bounds = {row.bound for row in rows}
    for rank, row in enumerate(rows):
        label = f"d = {row.d}, N = {'∞' if row.N_inf else row.N}"
        label += f", {row.bound}" if len(bounds) > 1 else ""
        closed = [np.append(curve, curve[0]) for curve in row.level.outer.curves]
        _lines(ax, closed, color=style.pen(rank, len(rows)), linewidth=0.8, label=label)
    _draw_symbol(ax, result, style)
    _finish(ax, result, style)
