"""The parts of a result. docs/results.md says what each field means."""

import numpy as np

from ._fields import (
    Field,
    Record,
    box,
    complexes,
    curves,
    each,
    flag,
    having,
    integer,
    interval,
    optional,
    optional_text,
    point,
    real,
    reals,
    text,
    triangles,
)
from ._library import Handle
from ._values import Complexes, Integers, Reals


class Set(Record):
    """An inner or an outer set.

    Each of `curves` is closed without repeating its first point, and has the set on its left;
    `is_hole` tells them apart. `lines` and `dots` are the parts that are thinner than tol.
    `undecided` and `triangles` have a row of three corners for each triangle.
    """

    area = Field(real)
    pieces = Field(integer)
    holes = Field(integer)
    certainty = Field(text)
    level = Field(real)
    slack = Field(real)
    is_hole = Field(each(flag, "hole"), "curves")
    is_clipped = Field(each(flag, "clipped"), "curves")
    lines = Field(curves)
    dots = Field(complexes)
    undecided = Field(triangles)
    undecided_area = Field(real)
    unsafe_area = Field(real)
    curves = Field(curves)
    triangles = Field(triangles)


class Level(Record):
    """The eps-pseudospectrum holds `inner` and lies in `outer`."""

    eps = Field(real)
    inner = Field(Set)
    outer = Field(Set)
    abscissa = Field(optional(interval))
    radius = Field(optional(interval))
    exp_growth = Field(optional(real))
    power_growth = Field(optional(real))
    linear_level = Field(real)
    quadratic_level = Field(real)
    step = Field(real)
    tol = Field(real)


class Mode(Record):
    """A unit vector with the least residual, for A - z or, if `adjoint`, for its adjoint."""

    residual = Field(real)
    rounding = Field(real)
    adjoint = Field(flag)
    first = Field(integer)
    vector = Field(complexes)

    @property
    def sites(self) -> Integers:
        """The index of each entry of `vector`."""
        return np.arange(self.first, self.first + self.vector.size)


class Profile(Record):
    """The least singular value of each window."""

    first = Field(integer)
    rounding = Field(real)
    sigma = Field(reals)
    sigma_adjoint = Field(reals)

    @property
    def sites(self) -> Integers:
        """The column at which each window starts."""
        return np.arange(self.first, self.first + self.sigma.size)


class Point(Record):
    """What eval, mode or profile found at z."""

    z = Field(point)
    resolvent_norm = Field(interval)
    F_l = Field(real)
    F_u = Field(real)
    invertible = Field(optional(flag))
    index = Field(optional(integer))
    mode = Field(having("first", Mode))
    profile = Field(having("first", Profile))


def _samples(result: Handle, path: str) -> Reals:
    return reals(result, path).reshape(-1, integer(result, "grid/nx"))


class Grid(Record):
    """F_l[iy, ix] and F_u[iy, ix] are the values at z[iy, ix] = x[ix] + i y[iy]."""

    nx = Field(integer)
    ny = Field(integer)
    floor = Field(real)
    F_l = Field(_samples)
    F_u = Field(_samples)

    @property
    def x(self) -> Reals:
        x0, x1, _, _ = box(self._result, "region")
        return np.linspace(x0, x1, self.nx)

    @property
    def y(self) -> Reals:
        _, _, y0, y1 = box(self._result, "region")
        return np.linspace(y0, y1, self.ny)

    @property
    def z(self) -> Complexes:
        return np.asarray(self.x + 1j * self.y[:, np.newaxis], np.complex128)


class Region(Record):
    """A region that is all spectrum, with its Fredholm index, a point in it and its border."""

    index = Field(integer)
    point = Field(point)
    curves = Field(curves)


class Row(Record):
    """One pair of d and N of a comparison."""

    d = Field(integer)
    N = Field(integer)
    N_inf = Field(flag)
    bound = Field(text)
    eta = Field(real)
    eta_kind = Field(text)
    delta = Field(real)
    hausdorff = Field(optional(real))
    seconds = Field(real)
    traced = Field(flag)
    remark = Field(optional_text)
    level = Field(Level)


class Fit(Record):
    """The gap is scale * x^-order for x from `start` to `end`; x is N, or d if `against_d`."""

    bound = Field(text)
    against_d = Field(flag)
    fixed = Field(real)
    order = Field(real)
    scale = Field(real)
    start = Field(real, "from")
    end = Field(real, "to")


class Comparison(Record):
    complete = Field(flag)
    d_is_limit = Field(flag)
    rows = Field(each(Row))
    fits = Field(each(Fit))


class Counts(Record):
    triangles = Field(integer)
    vertices = Field(integer)
    section_tests = Field(integer)
    qh_windows = Field(integer)
