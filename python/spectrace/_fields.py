"""Typed attributes that read a result's fields from the C library, when they are first used."""

import math
from collections.abc import Callable
from ctypes import byref, c_double, c_size_t
from typing import Generic, TypeVar

import numpy as np

from ._library import Handle, call, decode, encode, lib
from ._values import Complexes, Integers, Reals

T = TypeVar("T")


class Record:
    """One object of result.json. Its attributes are that object's fields."""

    def __init__(self, result: Handle, path: str = "") -> None:
        self._result = result
        self._path = path

    def _locate(self, name: str) -> str:
        return f"{self._path}/{name}" if self._path else name

    def __reduce__(self) -> str | tuple[object, ...]:
        raise TypeError(f"cannot pickle a {type(self).__name__}; pickle its Result, or its arrays")

    def __repr__(self) -> str:
        fields = [name for name, value in vars(type(self)).items() if isinstance(value, Field)]
        values = [(name, getattr(self, name, None)) for name in fields]
        shown = [f"{name}={value!r}" for name, value in values if _is_short(value)]
        return f"{type(self).__name__}({', '.join([*shown, '...'])})"


def _is_short(value: object) -> bool:
    return isinstance(value, (int, float, complex, str, tuple))


Reader = Callable[[Handle, str], T]


class Field(Generic[T]):
    """The field that has the attribute's name, or else `name`. A job that lacks it has no such
    attribute."""

    def __init__(self, read: Reader[T], name: str | None = None) -> None:
        self._read = read
        self._name = name

    def __set_name__(self, owner: type[Record], attribute: str) -> None:
        self._attribute = attribute

    def __get__(self, record: Record | None, owner: type[Record]) -> T:
        if record is None:
            return self  # type: ignore[return-value]
        try:
            value = self._read(record._result, record._locate(self._name or self._attribute))
        except ValueError as error:
            raise AttributeError(f"{error}; another command gives that") from None
        vars(record)[self._attribute] = value
        return value


def real(result: Handle, path: str) -> float:
    """Infinity for null, and the length for a list."""
    value = c_double()
    call(lib.spt_result_number, result, encode(path), byref(value))
    return value.value


def integer(result: Handle, path: str) -> int:
    return int(real(result, path))


def flag(result: Handle, path: str) -> bool:
    return real(result, path) != 0


def optional_text(result: Handle, path: str) -> str | None:
    found = lib.spt_result_text(result, encode(path))
    return None if found is None else decode(found)


def text(result: Handle, path: str) -> str:
    return optional_text(result, path) or ""


def reals(result: Handle, path: str) -> Reals:
    count = c_size_t()
    call(lib.spt_result_numbers, result, encode(path), None, 0, byref(count))
    values = np.empty(count.value)
    call(lib.spt_result_numbers, result, encode(path), values.ctypes, values.size, byref(count))
    return values


def integers(result: Handle, path: str) -> Integers:
    return reals(result, path).astype(np.int64)


def complexes(result: Handle, path: str) -> Complexes:
    return reals(result, path).view(np.complex128)


def point(result: Handle, path: str) -> complex:
    return complex(*interval(result, path))


def interval(result: Handle, path: str) -> tuple[float, float]:
    return real(result, f"{path}/0"), real(result, f"{path}/1")


def box(result: Handle, path: str) -> tuple[float, float, float, float]:
    x0, x1, y0, y1 = reals(result, path).tolist()
    return x0, x1, y0, y1


def triangles(result: Handle, path: str) -> Complexes:
    return complexes(result, path).reshape(-1, 3)


def optional(read: Reader[T]) -> Reader[T | None]:
    return lambda result, path: None if math.isinf(real(result, path)) else read(result, path)


def each(read: Reader[T], member: str = "") -> Reader[list[T]]:
    """Reads a list's items, or one member of each."""
    tail = f"/{member}" if member else ""
    return lambda result, path: [
        read(result, f"{path}/{index}{tail}") for index in range(integer(result, path))
    ]


def having(member: str, read: Reader[T]) -> Reader[T]:
    """Reads a record that only some jobs give, which shows by one of its numbers."""

    def read_if_there(result: Handle, path: str) -> T:
        real(result, f"{path}/{member}")
        return read(result, path)

    return read_if_there


curves = each(complexes, "points")
