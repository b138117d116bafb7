"""A figure in which zooming traces again, and a click shows a mode."""

import math
from collections.abc import Mapping
from typing import Any

import matplotlib
from matplotlib import pyplot
from matplotlib.backend_bases import MouseButton, MouseEvent, TimerBase
from numpy.typing import ArrayLike

from . import _commands
from ._graphs import draw_modes, point_label
from ._job import warn
from ._operator import Operator
from ._options import commands_of
from ._plot import Style, set_title
from ._result import Result

View = tuple[float, float, float, float]

_CLICK_PIXELS = 4  # a pointer that moves further between press and release is dragging
_REST_MILLISECONDS = 250  # for which the view must stay before it is traced
_WHEEL_ZOOM = 1.5  # for each step of the wheel
_HINT = "Zoom to trace again; click for a mode"
# These suit the first view only.
_OF_FIRST_VIEW = ("region", "step", "tol")


class Explorer:
    """`result` is the trace that `ax` shows, and `mode` the result that `mode_ax` shows, if any."""

    def __init__(self, op: Operator, eps: ArrayLike | None, options: Mapping[str, Any]) -> None:
        if options.get("sweep") is not None or options.get("output") is not None:
            raise ValueError("explore takes neither sweep nor output; use trace for those")
        self._op = op
        self.result = _commands.trace(op, eps, **options)
        self.mode: Result | None = None
        self._options = {key: options[key] for key in options if key not in _OF_FIRST_VIEW}

        self.figure = pyplot.figure(figsize=(11, 5), layout="constrained")
        self.ax, self.mode_ax = self.figure.subplots(1, 2, width_ratios=(3, 2))
        set_title(self.mode_ax, _HINT)
        self.result.plot(self.ax)
        # The limits are fixed from here on, so that only the user changes them.
        self.ax.axis(self.ax.axis())
        self._traced = self._view()
        self._home = self._traced, self.result
        self._pressed: MouseEvent | None = None
        self._connect()

    def _connect(self) -> None:
        canvas = self.figure.canvas
        self._timer = canvas.new_timer(interval=_REST_MILLISECONDS)
        self._timer.single_shot = True
        self._timer.add_callback(self.refresh)
        # matplotlib holds methods weakly. These functions keep the explorer alive with its figure.
        canvas.mpl_connect("button_press_event", lambda event: self._on_press(event))
        canvas.mpl_connect("button_release_event", lambda event: self._on_release(event))
        canvas.mpl_connect("scroll_event", lambda event: self._on_scroll(event))
        canvas.mpl_connect("draw_event", lambda _: self._on_draw())

    def show(self) -> None:
        """Opens the window, if the backend has any."""
        if "inline" in matplotlib.get_backend():
            warn("an inline figure takes no clicks; run '%matplotlib widget' before explore")
        elif self.figure.canvas.required_interactive_framework is not None:
            pyplot.show()

    def refresh(self) -> None:
        """Traces the same levels in the present view, if that has changed."""
        view = self._view()
        if view == self._traced or self._pressed is not None:
            return
        self._traced = view
        first_view, first = self._home
        eps = [level.eps for level in first.levels]
        try:
            self.result = (
                first
                if view == first_view
                else _commands.trace(self._op, eps, region=view, **self._options)
            )
        except ValueError as error:
            set_title(self.ax, str(error))
        else:
            self._redraw()
        self.figure.canvas.draw_idle()

    def show_mode(self, z: complex) -> None:
        """Draws the mode at z, as a click there does."""
        options = {key: value for key, value in self._options.items() if _suits_mode(key)}
        self.mode_ax.clear()
        try:
            self.mode = _commands.mode(self._op, z, **options)
        except ValueError as error:
            self.mode = None
            set_title(self.mode_ax, f"{point_label(z)}: {error}")
        else:
            draw_modes(self.mode_ax, self.mode, Style())
            set_title(self.mode_ax, self.mode_ax.lines[0].get_label())
        self._redraw()
        self.figure.canvas.draw_idle()

    def _view(self) -> View:
        x0, x1 = sorted(self.ax.get_xlim())
        y0, y1 = sorted(self.ax.get_ylim())
        return x0, x1, y0, y1

    def _redraw(self) -> None:
        ax = self.ax
        for artist in (*ax.patches, *ax.lines, *ax.collections):
            artist.remove()
        ax.set_title("")
        self.result.plot(ax, zoom=ax.axis())
        if self.mode is not None:
            z = self.mode.points[0].z
            ax.plot(z.real, z.imag, "+", color="red", markersize=10)

    def _on_press(self, event: MouseEvent) -> None:
        self._pressed = event if event.inaxes is self.ax else None

    def _on_release(self, event: MouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        if (
            pressed is not None
            and pressed.button == MouseButton.LEFT
            and not self.figure.canvas.widgetlock.locked()  # by the toolbar's zoom or pan
            and math.hypot(event.x - pressed.x, event.y - pressed.y) <= _CLICK_PIXELS
        ):
            self.show_mode(complex(pressed.xdata, pressed.ydata))
        self.refresh()

    def _on_scroll(self, event: MouseEvent) -> None:
        if event.inaxes is not self.ax:
            return
        toolbar = self.figure.canvas.toolbar
        if toolbar is not None:
            toolbar.push_current()  # so that Home and Back lead here
        factor = _WHEEL_ZOOM**-event.step
        self.ax.set_xlim([event.xdata + factor * (x - event.xdata) for x in self.ax.get_xlim()])
        self.ax.set_ylim([event.ydata + factor * (y - event.ydata) for y in self.ax.get_ylim()])
        self.figure.canvas.draw_idle()

    def _on_draw(self) -> None:
        """Every way of changing the view ends in a drawing."""
        if type(self._timer) is TimerBase:  # a canvas with no event loop, whose timers never fire
            self.refresh()
        elif self._view() != self._traced:
            self._timer.stop()
            self._timer.start()


def _suits_mode(keyword: str) -> bool:
    """N is left out: the windows of a trace may be far too long to draw."""
    return keyword in ("progress", "quiet") or (keyword != "N" and "mode" in commands_of(keyword))
