"""Operators, from the keys of an operator file, from files and from matrices."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from ctypes import c_char_p, c_double
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ._library import FilePath, Handle, call, call_for_text, decode, encode, encode_path, lib
from ._options import make_options, settings_text
from ._values import dense_matrix, is_sparse, number_text, triples

# A line that is longer is not quoted in a message.
_LONGEST_QUOTE = 200


class SparseMatrix(Protocol):
    def tocoo(self) -> Any:
        """As for SciPy's sparse matrices and arrays."""


class Operator:
    """An infinite or a finite matrix, which never changes.

    The keywords are the keys of an operator file, with `_` for `-`. A value is a formula's text, a
    number, an array, or a list or dict of these:

        Operator(symbol="exp(g)*t + exp(-g)/t", domain="half-line", parameters={"g": 0.5})
        Operator(diagonals={1: 1, 0: [2, -2]}, impurity={"matrix": np.eye(3), "at": 5})
        Operator(matrix=A, name="My matrix")
    """

    _handle: Handle

    def __init__(self, **keys: object) -> None:
        keys = {key.replace("_", "-"): value for key, value in keys.items() if value is not None}
        if _is_array(keys.get("matrix")) and keys.keys() <= {"matrix", "name"}:
            self._handle = _from_matrix(keys["matrix"])
            if "name" in keys:
                call(lib.spt_operator_set_name, self._handle, encode(str(keys["name"])))
        else:
            lines = [f"{key}: {_yaml(value, key)}\n" for key, value in keys.items()]
            self._handle = _parse("".join(lines))

    @classmethod
    def _of(cls, handle: Handle) -> "Operator":
        op = cls.__new__(cls)
        op._handle = handle
        return op

    @classmethod
    def read(cls, path: FilePath, variable: str | None = None) -> "Operator":
        """Reads an operator file or a matrix file. `variable` picks one of several matrices."""
        options = make_options(None, {"variable": variable})
        return cls._of(_make(lib.spt_operator_read_with, encode_path(path), options))

    @classmethod
    def parse(cls, text: str) -> "Operator":
        """Reads the text of an operator file."""
        return cls._of(_parse(text))

    @property
    def source(self) -> str:
        """The text of an operator file that gives exactly this operator."""
        return call_for_text(lib.spt_operator_source, self._handle)

    @property
    def parameters(self) -> dict[str, complex]:
        """The parameters' values; floats where they are real."""
        found: dict[str, complex] = {}
        parts = (c_double * 2)()
        while (name := lib.spt_operator_parameter(self._handle, len(found), parts)) is not None:
            found[decode(name)] = complex(*parts) if parts[1] != 0 else parts[0]
        return found

    def with_parameters(self, /, **values: complex | str) -> "Operator":
        """A copy in which these parameters have other values, which may be formulas."""
        settings = (c_char_p * len(values))(*map(encode, settings_text(values)))
        return self._of(_make(lib.spt_operator_with, self._handle, settings, len(values)))

    def __reduce__(self) -> tuple[Callable[[str], "Operator"], tuple[str]]:
        return self.parse, (self.source,)

    def __repr__(self) -> str:
        lines = self.source.splitlines()
        shown = "; ".join(line.strip() for line in lines[:_LONGEST_QUOTE])
        ending = " ..." if len(shown) > _LONGEST_QUOTE else ""
        return f"<Operator {shown[:_LONGEST_QUOTE]}{ending}>"


OperatorLike = Operator | FilePath | ArrayLike | SparseMatrix | Mapping[str, object]


def as_operator(op: OperatorLike, variable: str | None = None) -> Operator:
    if isinstance(op, (str, os.PathLike)):
        return Operator.read(op, variable)
    if variable is not None:
        raise ValueError("'variable' picks a matrix from a file, but no path is given")
    if isinstance(op, Operator):
        return op
    if isinstance(op, Mapping) and not is_sparse(op):  # a dok_matrix is a dict too
        return Operator(**{str(key): value for key, value in op.items()})
    return Operator._of(_from_matrix(op))


def handle_of(op: Operator) -> Handle:
    return op._handle


def _make(function: Callable[..., int], *arguments: object) -> Handle:
    return Handle.make(function, lib.spt_operator_free, *arguments)


def _is_array(value: object) -> bool:
    return is_sparse(value) or (isinstance(value, np.ndarray) and value.dtype.kind in "biufc")


def _from_matrix(matrix: object) -> Handle:
    if not is_sparse(matrix):
        array = dense_matrix(matrix)
        return _make(lib.spt_operator_from_dense, array.ctypes, *array.shape)
    rows, columns, values, shape = triples(matrix)
    arrays = rows.ctypes, columns.ctypes, values.ctypes
    return _make(lib.spt_operator_from_sparse, *arrays, values.size, *shape)


def _parse(text: str) -> Handle:
    data = encode(text)
    try:
        return _make(lib.spt_operator_parse, data, len(data), b".")
    except ValueError as error:
        raise ValueError(str(error) + _quote(text, str(error))) from None


def _quote(text: str, message: str) -> str:
    """The line and the column that a message names, since the user has no file to look in."""
    place = re.match(r"\S*?:(\d+):(\d+): ", message)
    lines = text.split("\n")
    line = lines[int(place[1]) - 1] if place and 0 < int(place[1]) <= len(lines) else ""
    if not place or not 0 < len(line) <= _LONGEST_QUOTE:
        return ""
    return f"\n    {line}\n    {'^':>{int(place[2])}}"


def _matrix_market(matrix: object) -> str:
    rows, columns, values, shape = triples(matrix)
    entries = zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True)
    lines = [f"{row + 1} {column + 1} {z.real!r} {z.imag!r}\n" for row, column, z in entries]
    banner = "%%MatrixMarket matrix coordinate complex general"
    return f"{banner}\n{shape[0]} {shape[1]} {len(lines)}\n{''.join(lines)}"


def _yaml(value: object, key: object) -> str:
    """A value in YAML's flow style. Every scalar is quoted, so text stays text."""
    if key == "matrix" and _is_array(value):
        value = _matrix_market(value)
    elif isinstance(value, os.PathLike):
        value = os.fsdecode(value)
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        pairs = [f"{_yaml(name, key)}: {_yaml(item, name)}" for name, item in value.items()]
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, Sequence) and not isinstance(value, (str, bytes)):
        return f"[{', '.join(_yaml(item, key) for item in value)}]"
    try:
        return json.dumps(number_text(value), ensure_ascii=False)
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None
