"""Graphs against the site, or against a swept parameter, on matplotlib axes."""

import numpy as np
from matplotlib.axes import Axes

from ._plane import VERMILION, Style, mix
from ._result import Result
from ._values import Complexes, Reals

# Entries of a unit vector that are smaller are rounding errors.
_NEGLIGIBLE = 1e-16
# A mode is drawn as dots if its second differences are over this part of its entries.
_JAGGED = 0.5


def point_label(z: complex) -> str:
    return f"z = {z.real:.4g}" + (f"{z.imag:+.4g}i" if z.imag != 0 else "")


def draw_modes(ax: Axes, result: Result, style: Style) -> None:
    for rank, point in enumerate(result.points):
        mode = point.mode
        size = np.abs(mode.vector)
        seen = np.flatnonzero(size > _NEGLIGIBLE)
        kept = slice(max(seen[0] - 1, 0), seen[-1] + 2)
        label = f"{point_label(point.z)}, residual {mode.residual:.2g}"
        label += " (adjoint)" if mode.adjoint else ""
        colour = style.pen(rank, len(result.points))
        look = {"color": colour, "linewidth": 0.6, "markersize": 3, "label": label}
        # Lines would hide a mode that jumps from site to site, as one on a sublattice does.
        jumps = np.abs(np.diff(size, 2)).sum() > _JAGGED * size.sum()
        ax.plot(mode.sites[kept], size[kept], "." if jumps else ".-", **look)
    ax.set(xlabel="site", ylabel="modulus")


def draw_profiles(ax: Axes, result: Result, style: Style) -> None:
    """The adjoint's values are dashed."""
    for rank, point in enumerate(result.points):
        profile = point.profile
        colour = style.pen(rank, len(result.points))
        ax.plot(profile.sites, profile.sigma, color=colour, label=point_label(point.z))
        ax.plot(profile.sites, profile.sigma_adjoint, "--", color=colour)
    ax.set(xlabel="window's first column", ylabel="least singular value", yscale="log")


def computed(sweep: Result) -> list[tuple[float, Result]]:
    """The values that were not refused, with their results."""
    entries = sweep.sweep.entries
    return [(entry.value, entry.result) for entry in entries if entry.result is not None]


def draw_swept_norms(ax: Axes, sweep: Result, style: Style) -> None:
    """Each enclosure is a band, which reaches the top where it has no finite upper end."""
    entries = sorted(computed(sweep), key=lambda entry: entry[0])
    values = [value for value, _ in entries]
    points = entries[0][1].points
    ends = np.array([[point.resolvent_norm for point in result.points] for _, result in entries])
    top = 10 * ends[np.isfinite(ends)].max(initial=1)
    for rank, point in enumerate(points):
        lower, upper = np.minimum(ends[:, rank], top).T
        colour = style.pen(rank, len(points))
        ax.fill_between(values, lower, upper, color=colour, alpha=0.3, linewidth=0)
        ax.plot(values, lower, ".-", color=colour, label=point_label(point.z))
    ax.set(xlabel=sweep.sweep.parameter, ylabel="norm of the resolvent", yscale="log")
    ax.set_ylim(top=top)


def _projection(z: Complexes) -> tuple[str, complex | None]:
    """The name of what to draw for a spectrum, and the direction of its line if it lies on one."""
    rounding = 1e-9 * np.abs(z).max(initial=0)
    if np.all(np.abs(z.imag) <= rounding):
        return "z", 1
    return ("Im z", 1j) if np.all(np.abs(z.real) <= rounding) else ("|z|", None)


def draw_swept_spectra(ax: Axes, sweep: Result, style: Style) -> None:
    """Bars for the essential spectrum, paler ones for filled regions, and dots for eigenvalues."""
    entries = computed(sweep)
    parts = [part for _, result in entries for part in (result.eigenvalues, *result.symbol)]
    name, direction = _projection(np.concatenate(parts))

    def height(z: Complexes) -> Reals:
        return np.asarray(np.abs(z) if direction is None else (z / direction).real)

    def bars(spans: list[tuple[float, float, float]], **look: object) -> None:
        if spans:
            ax.vlines(*zip(*spans, strict=True), linewidth=2, **look)

    def span(curves: list[Complexes], filled: bool = False) -> tuple[float, float]:
        heights = height(np.concatenate(curves))
        around = filled and direction is None and _winds_round_zero(curves)
        return 0.0 if around else heights.min(), heights.max()

    colour = style.shade(0, 1)
    regions = [(v, *span(r.curves, True)) for v, s in entries for r in s.regions if r.curves]
    bars(regions, color=mix(colour, "white", 0.65), label="filled regions")
    bands = [(value, *span([curve])) for value, result in entries for curve in result.symbol]
    bars(bands, color=colour, capstyle="projecting", label="essential spectrum")
    dots = [(value, y) for value, result in entries for y in height(result.eigenvalues)]
    if dots:
        ax.plot(*zip(*dots, strict=True), ".", color=VERMILION, label="eigenvalues")
    ax.set(xlabel=sweep.sweep.parameter, ylabel=name)


def _winds_round_zero(curves: list[Complexes]) -> bool:
    turn = sum(np.angle(np.roll(curve, -1) * curve.conj()).sum() for curve in curves)
    return bool(abs(turn) > np.pi)
