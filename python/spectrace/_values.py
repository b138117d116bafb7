"""Python's values, as the arrays and the text that the C library reads."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]

# Up to here a float holds every whole number, so one may stand for a count or a size.
_LARGEST_WHOLE = 2.0**53


def number_text(value: object) -> str:
    """A number with the digits to be read back exactly, or a formula as it is."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        whole = value.is_integer() and abs(value) <= _LARGEST_WHOLE
        return str(int(value)) if whole else float.__repr__(value)
    if hasattr(value, "free_symbols"):  # SymPy prints formulas as the library reads them
        return str(value)
    if isinstance(value, (numbers.Integral, np.bool_)):
        return str(int(value))
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return number_text(value[()])
    if not isinstance(value, numbers.Number):
        raise ValueError(f"expected a number or the text of a formula, not {type(value).__name__}")
    z = complex(value)  # type: ignore[call-overload]
    if z.imag == 0:
        return number_text(z.real)
    return f"{number_text(z.real)}{'-' if z.imag < 0 else '+'}{number_text(abs(z.imag))}i"


def complex_array(values: object, what: str) -> Complexes:
    """Any array of numbers in double precision, stored by rows."""
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        raise ValueError(f"{what} has masked entries; fill them")
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufcO" and values is not None:
            return np.require(array, np.complex128, ["C", "A"])
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{what} must be an array of numbers, and this {type(values).__name__} is not")


def check_is_matrix(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise ValueError(f"a matrix has two dimensions, but this array has the shape {shape}")


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocoo")


def dense_matrix(matrix: object) -> Complexes:
    array = complex_array(matrix, "a matrix")
    check_is_matrix(array.shape)
    return array


def triples(matrix: Any) -> tuple[Integers, Integers, Complexes, tuple[int, int]]:
    """The rows, the columns and the values of a matrix's entries, and its shape."""
    if not is_sparse(matrix):
        array = dense_matrix(matrix)
        rows, columns = np.nonzero(array)
        return rows, columns, array[rows, columns], (array.shape[0], array.shape[1])
    check_is_matrix(matrix.shape)
    entries = matrix.tocoo()
    rows = np.ascontiguousarray(entries.row, np.int64)
    columns = np.ascontiguousarray(entries.col, np.int64)
    values = complex_array(entries.data, "a sparse matrix's data")
    if not rows.shape == columns.shape == values.shape == (values.size,):
        raise ValueError("the sparse matrix's rows, columns and data differ in length")
    return rows, columns, values, matrix.shape
