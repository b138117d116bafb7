"""Chooses a result's figure, and gives it its axes, title and legend."""

import io
import math
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._graphs import computed, draw_modes, draw_profiles, draw_swept_norms, draw_swept_spectra
from ._plane import Style, draw_comparison, draw_grid, draw_spectrum, draw_trace
from ._result import Result

__all__ = ["Style", "draw", "picture", "set_title"]

_DRAWINGS: dict[str, Callable[[Axes, Result, Style], None]] = {
    "trace": draw_trace,
    "grid": draw_grid,
    "spectrum": draw_spectrum,
    "compare": draw_comparison,
    "mode": draw_modes,
    "profile": draw_profiles,
    "swept eval": draw_swept_norms,
    "swept spectrum": draw_swept_spectra,
}
_PANELS = "swept trace"
_MOST_PANELS = 16
_LEGEND_ROWS = 22


def _kind(result: Result) -> str:
    return f"swept {computed(result)[0][1].job}" if result.job == "sweep" else result.job


def _plain(text: str) -> str:
    """So that matplotlib does not take it for TeX."""
    return text.replace("$", "\\$")


def set_title(ax: Axes, text: str) -> None:
    ax.set_title(_plain(text), fontsize="medium", wrap=True)


def _default_title(result: Result) -> str:
    return _plain(dict(result.options).get("title", result.name))


def _add_legend(ax: Axes, source: Axes) -> None:
    """Beside the axes if the figure makes room for that, and otherwise inside them."""
    handles, labels = source.get_legend_handles_labels()
    if labels:
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1), "frameon": False}
        place = beside if ax.figure.get_layout_engine() is not None else {"loc": "best"}
        columns = math.ceil(len(labels) / _LEGEND_ROWS)
        ax.legend(handles, labels, fontsize="small", ncol=columns, **place)


def _draw_on(ax: Axes, result: Result, style: Style) -> Axes:
    _DRAWINGS[_kind(result)](ax, result, style)
    if style.title is not None or not ax.get_title():
        ax.set_title(_default_title(result) if style.title is None else style.title)
    if style.legend:
        _add_legend(ax, ax)
    return ax


def _draw_panels(figure: Figure, sweep: Result, style: Style) -> Axes:
    entries = computed(sweep)
    count = min(len(entries), _MOST_PANELS)
    chosen = [entries[round(place)] for place in np.linspace(0, len(entries) - 1, count)]
    columns = math.ceil(math.sqrt(count))
    panels = [figure.add_subplot(math.ceil(count / columns), columns, i + 1) for i in range(count)]
    for ax, (value, result) in zip(panels, chosen, strict=True):
        draw_trace(ax, result, style)
        ax.set_title(f"{sweep.sweep.parameter} = {value:g}", fontsize="medium")
    limits = np.array([ax.axis() for ax in panels])
    low, high = limits.min(axis=0), limits.max(axis=0)
    for index, ax in enumerate(panels):
        ax.axis((low[0], high[1], low[2], high[3]))
        if index % columns > 0:
            ax.set(ylabel="", yticklabels=[])
        if index + columns < count:
            ax.set(xlabel="", xticklabels=[])
    figure.suptitle(_default_title(sweep) if style.title is None else style.title)
    if style.legend:
        _add_legend(panels[columns - 1], panels[0])
    return panels[0]


def _has_figure(result: Result) -> bool:
    return _kind(result) in (*_DRAWINGS, _PANELS)


def _draw_in(figure: Figure, result: Result, style: Style) -> Axes:
    if _kind(result) == _PANELS:
        return _draw_panels(figure, result, style)
    return _draw_on(figure.add_subplot(), result, style)


def draw(result: Result, ax: Axes | None, style: Style) -> Axes:
    if not _has_figure(result):
        raise ValueError(f"a result of {_kind(result)} has no figure; print it instead")
    if ax is None:
        from matplotlib import pyplot

        return _draw_in(pyplot.figure(layout="compressed"), result, style)
    if _kind(result) == _PANELS:
        raise ValueError(
            "a swept trace makes its own panels; draw one value with sweep.results[k].plot(ax)"
        )
    return _draw_on(ax, result, style)


def picture(result: Result) -> bytes | None:
    """The figure as a PNG, made without pyplot so that a notebook does not show it twice."""
    if not _has_figure(result):
        return None
    figure = Figure(layout="compressed")
    _draw_in(figure, result, Style())
    image = io.BytesIO()
    figure.savefig(image, format="png")
    return image.getvalue()
