"""Compile the kernels: every module that has a `.pxd` beside it. The rest of the build is in pyproject.toml.

With FIRSTMOVER_CHECKED=1 the kernels check every index and every integer operation, as the tests want.
"""

import os
import shlex
import shutil
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("FIRSTMOVER_CHECKED") == "1"
SHARED = "firstmover.methods.auto._cython_runtime"
"""Holds Cython's own support code once, which shortens the build."""
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # annotations are for mypy, and the C types are in the .pxd files
    "infer_types": True,
    "cdivision": False,  # outward rounding needs Python's division, which rounds down
    "cpow": True,
    "wraparound": False,
    "auto_pickle": False,
    "binding": False,
    **dict.fromkeys(["boundscheck", "initializedcheck", "overflowcheck"], CHECKED),
}
WORK = Path("build", "checked-c" if CHECKED else "c")


def require_headers() -> None:
    """Say what to install if Python came without its C headers."""
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        python = f"python{sysconfig.get_python_version()}"
        sys.exit(
            f"firstmover compiles its search, and Python's C headers are missing. Install {python}-dev "
            f"(Debian, Ubuntu) or {python}-devel (Fedora), then try again."
        )


def lacks_compiler() -> bool:
    """Whether this is a Unix machine without the C compiler that Python would call."""
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    return os.name == "posix" and not shutil.which(command[0])


class BuildKernels(build_ext):
    """Cythonize only when something is to be compiled, so that no C ever enters a source distribution."""

    def run(self) -> None:
        """Build on every core, with the compiler of the `ziglang` package if the machine has none."""
        require_headers()
        if lacks_compiler():
            zig = f"{shlex.quote(sys.executable)} -m ziglang cc"
            undefined = " -undefined dynamic_lookup" if sys.platform == "darwin" else ""
            os.environ.update(CC=zig, LDSHARED=f"{zig} -shared{undefined}")
        self.parallel = self.parallel or os.cpu_count()
        super().run()

    def build_extensions(self) -> None:
        """Translate what has changed to C, and compile that."""
        translated = cythonize(
            [Extension(old.name, old.sources) for old in self.extensions],
            build_dir=str(WORK),
            include_path=["src"],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
            quiet=True,
        )
        sources = {new.name: new.sources for new in translated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
            if self.compiler.compiler_type != "msvc":
                extension.extra_compile_args = ["-O1" if CHECKED else "-O3", "-g0", "-w"]
        super().build_extensions()


def kernels() -> list[Extension]:
    """One extension for each compiled module, and one for what they share."""
    modules = [path.with_suffix(".py") for path in sorted(Path("src").rglob("*.pxd"))]
    return [
        Extension(SHARED, []),
        *(Extension(".".join(m.with_suffix("").parts[1:]), [m.as_posix()]) for m in modules if m.exists()),
    ]


if __name__ == "__main__":
    setup(
        ext_modules=kernels(),
        cmdclass={"build_ext": BuildKernels},
        setup_requires=["ziglang>=0.13"] if lacks_compiler() and not find_spec("ziglang") else [],
    )
