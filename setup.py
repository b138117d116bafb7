"""Builds the C library with CMake, and puts it in the Python package.

SPECTRACE_BUILD names a CMake folder to use in place of a new one, which saves compiling again.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent
SUFFIX = ".dylib" if sys.platform == "darwin" else ".so"
LIBRARY_ONLY = ["-DSPECTRACE_COMMAND=OFF", "-DSPECTRACE_INSTALL=OFF"]


def cmake(*arguments: str | Path) -> None:
    try:
        subprocess.run(["cmake", *arguments], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(
            f"cannot build spectrace's C library: {error}\n"
            "docs/installing.md lists what it needs; on Debian, scripts/setup installs that."
        ) from None


class BuildLibrary(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, name: str) -> str:
        return os.path.join(*name.split(".")) + SUFFIX

    def build_extension(self, extension: Extension) -> None:
        folder = Path(os.environ.get("SPECTRACE_BUILD") or self.build_temp)
        if folder == Path(self.build_temp):
            # An earlier build's cache may name another copy of the source.
            (folder / "CMakeCache.txt").unlink(missing_ok=True)
        if not (folder / "CMakeCache.txt").exists():
            cmake("-S", SOURCE, "-B", folder, *LIBRARY_ONLY)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        cmake("--build", folder, "--target", "spectrace_shared", "--parallel", jobs)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / f"libspectrace{SUFFIX}", target)


setup(
    version=re.findall(r"spectrace VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("spectrace.libspectrace", sources=[])],
    cmdclass={"build_ext": BuildLibrary},
    # The library knows nothing of Python, so one wheel serves every version.
    options={"build": {"build_base": "build-python"}, "bdist_wheel": {"py_limited_api": "cp310"}},
)
