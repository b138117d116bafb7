"""Keywords, as the command's options."""

from collections.abc import Iterable, Mapping
from ctypes import POINTER, byref

import numpy as np

from ._library import Handle, OptionInfo, call, decode, encode, lib
from ._values import number_text

# These are given once for each item. Other lists are joined by commas.
_REPEATED = ("at", "mark", "set")


def _find(keyword: str) -> OptionInfo:
    info = POINTER(OptionInfo)()
    call(lib.spt_option_find, encode(keyword.replace("_", "-")), byref(info))
    return info.contents


def commands_of(keyword: str) -> list[str]:
    """The commands to which an option means something."""
    return decode(_find(keyword).commands).split()


def _items(value: object) -> list[object]:
    if isinstance(value, np.ndarray):
        return list(value.ravel().tolist())
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _joined(value: object) -> str:
    return ",".join(map(number_text, _items(value)))


def settings_text(values: Mapping[str, object]) -> list[str]:
    """NAME=VALUE for each parameter."""
    return [f"{name}={_joined(value)}" for name, value in values.items()]


def _texts(name: str, value: object) -> list[str]:
    """What would follow the option on a command line, each time that it is given."""
    if isinstance(value, Mapping):
        if name == "mark":
            return [f"{number_text(z)}:{label}" for z, label in value.items()]
        if name == "set" or len(value) == 1:
            return settings_text(value)
        raise ValueError("expected a dict of one parameter, as in {'g': [0, 0.5, 1]}")
    if name in _REPEATED:
        return [number_text(item) for item in _items(value)]
    return [_joined(value)]  # a switch reads 1 and 0


def make_options(command: str | None, keywords: Mapping[str, object]) -> Handle:
    """An spt_options. None leaves an option out. With a command, each must be one of its own."""
    options = Handle.make(lib.spt_options_new, lib.spt_options_free)
    for keyword, value in keywords.items():
        name = _find(keyword).name
        if value is None:
            continue
        if command is not None and command not in commands_of(keyword):
            takers = " ".join(commands_of(keyword))
            raise ValueError(f"{keyword} means nothing to {command}; it is an option of: {takers}")
        try:
            texts = _texts(decode(name), value)
        except ValueError as error:
            raise ValueError(f"{keyword}: {error}") from None
        for text in texts:
            call(lib.spt_options_set, options, name, encode(text))
    return options
