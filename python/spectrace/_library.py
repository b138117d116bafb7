"""The C library: loading it, the prototypes of spectrace.h, and its failures as exceptions."""

import ctypes
import os
import sys
import weakref
from collections.abc import Callable
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path

FilePath = str | os.PathLike[str]

# The values of spt_status that are told apart here.
BAD_INPUT, NO_MEMORY, IO, NO_GNUPLOT = 1, 2, 3, 5


class GnuplotMissing(RuntimeError):
    """All but the image was written."""


_EXCEPTIONS: dict[int, type[Exception]] = {
    BAD_INPUT: ValueError,
    NO_MEMORY: MemoryError,
    IO: OSError,
    NO_GNUPLOT: GnuplotMissing,
}


class _Error(ctypes.Structure):
    _fields_ = (("status", c_int), ("message", ctypes.c_char * 1020))


class OptionInfo(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("value", c_char_p), ("commands", c_char_p), ("help", c_char_p))


ProgressFunction = ctypes.CFUNCTYPE(c_int, c_char_p, c_double, c_void_p)

# These return an spt_status, and take an spt_error last.
_FALLIBLE: dict[str, list[object]] = {
    "spt_operator_read_with": [c_char_p, c_void_p, c_void_p],
    "spt_operator_parse": [c_char_p, c_size_t, c_char_p, c_void_p],
    "spt_operator_from_dense": [c_void_p, c_size_t, c_size_t, c_void_p],
    "spt_operator_from_sparse": [*[c_void_p] * 3, *[c_size_t] * 3, c_void_p],
    "spt_operator_with": [c_void_p, c_void_p, c_size_t, c_void_p],
    "spt_operator_set_name": [c_void_p, c_char_p],
    "spt_operator_source": [c_void_p, c_void_p],
    "spt_options_new": [c_void_p],
    "spt_options_set": [c_void_p, c_char_p, c_char_p],
    "spt_option_find": [c_char_p, c_void_p],
    "spt_run": [c_char_p, c_void_p, c_void_p, c_char_p, c_void_p],
    "spt_result_number": [c_void_p, c_char_p, c_void_p],
    "spt_result_numbers": [c_void_p, c_char_p, c_void_p, c_size_t, c_void_p],
    "spt_result_json": [c_void_p, c_void_p],
    "spt_result_summary": [c_void_p, c_void_p],
    "spt_result_details": [c_void_p, c_void_p],
    "spt_folder_prepare": [c_char_p],
    "spt_result_read": [c_char_p, c_void_p],
    "spt_result_save": [c_void_p, c_void_p, c_char_p],
}

# The others: the type returned, then those of the arguments.
_INFALLIBLE: dict[str, tuple[object, list[object]]] = {
    "spt_version": (c_char_p, []),
    "spt_operator_parameter": (c_char_p, [c_void_p, c_size_t, c_void_p]),
    "spt_options_on_progress": (None, [c_void_p, ProgressFunction, c_void_p]),
    "spt_result_text": (c_char_p, [c_void_p, c_char_p]),
    "spt_result_entry": (c_void_p, [c_void_p, c_size_t]),
    "spt_operator_free": (None, [c_void_p]),
    "spt_options_free": (None, [c_void_p]),
    "spt_result_free": (None, [c_void_p]),
    "spt_string_free": (None, [c_void_p]),
}


def _load() -> ctypes.CDLL:
    name = "libspectrace.dylib" if sys.platform == "darwin" else "libspectrace.so"
    path = os.environ.get("SPECTRACE_LIBRARY") or str(Path(__file__).with_name(name))
    try:
        library = ctypes.CDLL(path)  # which releases the GIL in every call
    except OSError as error:
        raise ImportError(
            f"cannot load spectrace's C library: {error}. Install the libraries that it needs "
            "(scripts/setup does so on Debian), and then the package with 'pip install .'"
        ) from None
    for name, arguments in _FALLIBLE.items():
        getattr(library, name).argtypes = [*arguments, POINTER(_Error)]
    for name, prototype in _INFALLIBLE.items():
        function = getattr(library, name)
        function.restype, function.argtypes = prototype
    return library


lib = _load()


def encode(text: str) -> bytes:
    if "\0" in text:
        raise ValueError(f"{text!r}: text cannot hold a NUL character; remove it")
    return text.encode("utf-8", "surrogateescape")


def encode_path(path: FilePath) -> bytes:
    return encode(os.fsdecode(path))


def decode(text: bytes) -> str:
    return text.decode("utf-8", "replace")


def call(function: Callable[..., int], *arguments: object) -> None:
    """Calls a function that returns an spt_status, and raises its message if it fails."""
    error = _Error()
    status = function(*arguments, error)
    if status != 0:
        raise _EXCEPTIONS.get(status, RuntimeError)(decode(error.message))


def call_for_text(function: Callable[..., int], *arguments: object) -> str:
    """The same for one whose output is a text to be released."""
    text = c_char_p()
    try:
        call(function, *arguments, byref(text))
        return decode(text.value or b"")
    finally:
        lib.spt_string_free(text)


class Handle:
    """A pointer to one of the library's objects, which ctypes accepts as an argument."""

    def __init__(self, address: int | None = None, owner: "Handle | None" = None) -> None:
        self._as_parameter_ = c_void_p(address)
        self._owner = owner

    @classmethod
    def make(
        cls, function: Callable[..., int], free: Callable[..., None], *arguments: object
    ) -> "Handle":
        """The object that `function` outputs, to be freed with the handle."""
        handle = cls()
        # Not at exit, when another thread may still be using it.
        weakref.finalize(handle, free, handle._as_parameter_).atexit = False
        call(function, *arguments, byref(handle._as_parameter_))
        return handle


def version() -> str:
    return decode(lib.spt_version())
