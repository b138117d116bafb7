"""Holds OpenBLAS to one thread while jobs run, as the command does, and then puts it back.

Its own threads would compete with the library's. NumPy may be using the same copy of it.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ._library import lib

# What openblas_get_parallel says of a build with its own threads. An OpenMP build starts none
# inside the library's, and setting its count would set the library's too.
_OWN_THREADS = 1


class _Limit:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs = 0
        self._found = 1
        os.register_at_fork(after_in_child=self._forget_jobs)

    def _restore(self) -> None:
        if self._found > 1:
            lib.openblas_set_num_threads(self._found)

    def _forget_jobs(self) -> None:
        """Jobs on other threads do not go on in a forked child."""
        self._lock = threading.Lock()
        if self._jobs > 0:
            self._jobs = 0
            self._restore()

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if self._jobs == 0:
                own = lib.openblas_get_parallel() == _OWN_THREADS
                self._found = lib.openblas_get_num_threads() if own else 1
                if self._found > 1:
                    lib.openblas_set_num_threads(1)
            self._jobs += 1
        try:
            yield
        finally:
            with self._lock:
                self._jobs -= 1
                if self._jobs == 0:
                    self._restore()


one_blas_thread = _Limit().held
