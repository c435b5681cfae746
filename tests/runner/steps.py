# SPDX-License-Identifier: MIT
"""What tools/test runs, in order of priority. Scripts run in the checkout."""
import os
from pathlib import Path

from scheduler import Step

CORES = len(os.sched_getaffinity(0))
BUILD = Path(__file__).resolve().parents[2] / "build"

SOURCES = ".ci cmake examples sim tests tools userspace"
PYTEST = "/usr/bin/python3 -m pytest -q -rfEs -p no:cacheprovider"

LIBRARIES = ("doctest-dev", "libbenchmark-dev", "libzvbi-dev")
CLANG = (*LIBRARIES, "clang", "libclang-rt-dev", "lld", "llvm")
KBUILD = ("binutils", "gcc-12", "libelf1", "make", "xz-utils")
CLI = ("python3-pytest", "python3-numpy", "ffmpeg", "hacktv", "i2c-tools", "sigrok-cli")
VM = (*CLI, *KBUILD, "busybox-static", "kmod", "qemu-system-x86", "v4l-utils")
GSTREAMER = ("gstreamer1.0-tools", "gstreamer1.0-plugins-base", "gstreamer1.0-plugins-good")

# A guest whose CPUs wait for the host's spends the time spinning.
VM_CORES = 2
# These test the programs on the kernel's own i2c-dev, so one kernel is enough.
STUB_TESTS = "'*_i2c.py'"

# 1 and 2 are statuses that the tests expect of the programs.
SANITIZER_OPTIONS = {
    "ASAN_OPTIONS": "exitcode=99",
    "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1",
    "TSAN_OPTIONS": "exitcode=99:halt_on_error=1",
}


def cmake(directory: str, options: str, targets: str = "all") -> str:
    return f"""
        [[ -f {directory}/CMakeCache.txt ]] || export CMAKE_GENERATOR=Ninja
        cmake -S . -B {directory} -DPIPCHIP_TESTS=ON -DPIPCHIP_WERROR=ON {options}
        cmake --build {directory} --parallel {CORES} --target {targets}
    """


def sanitized(name: str, flags: str, options: str, targets: str) -> str:
    return cmake(
        f"build/{name}",
        f"-DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None -DBUILD_SHARED_LIBS=OFF "
        f"-DPIPCHIP_INSTALL=OFF -DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld {options} "
        f"-DCMAKE_CXX_FLAGS='-O1 -gline-tables-only -fno-omit-frame-pointer {flags}'",
        targets,
    )


def unit_tests(directory: str) -> str:
    return f"""
        status=0
        for program in {directory}/bin/test_*; do "$program" || status=1; done
        exit $status
    """


def under(sanitizer: str) -> dict[str, str]:
    return SANITIZER_OPTIONS | {"PIPCHIP_BIN": str(BUILD / sanitizer / "bin")}


ASAN_BUILD = sanitized(
    "asan",
    "-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS",
    "-DPIPCHIP_FUZZ=ON",
    "pipctl pipsim unit_tests fuzzers",
)
# Threads are the same on every SIMD target, and pipctl has none.
TSAN_BUILD = (
    sanitized("tsan", "-fsanitize=thread -march=native -DHWY_COMPILE_ONLY_STATIC", "", "pipsim test_host")
    + "ln -sf ../../bin/pipctl build/tsan/bin"
)
THREADED = "tests/cli/test_socket.py tests/cli/test_pipsim_timing.py tests/cli/test_pipsim_faults.py"

STEPS = [
    Step("build", "GCC, with warnings as errors", cmake("build", ""), packages=LIBRARIES),
    Step(
        "asan-build",
        "Clang, with ASan, UBSan and libFuzzer",
        ASAN_BUILD,
        packages=CLANG,
        batch=True,
    ),
    Step(
        "drivers",
        "W=1, sparse and the device tree files",
        "tools/check-drivers",
        packages=(*KBUILD, "device-tree-compiler", "dt-schema", "sparse"),
    ),
    *(
        Step(
            f"vm-{kernel}",
            f"tests/vm on Linux {kernel}",
            f"tools/vm --kernel {kernel} {PYTEST} tests/vm {options}",
            ["build"],
            (*VM, *GSTREAMER),
            slots=VM_CORES,
        )
        for kernel, options in (("6.1", ""), ("6.12", f"--ignore-glob={STUB_TESTS}"))
    ),
    Step("unit", "tests/unit", unit_tests("build"), ["build"], CLI),
    Step("cli", "tests/cli", f"{PYTEST} tests/cli", ["build"], CLI),
    Step("docs", "the manual's commands and links", f"{PYTEST} tests/docs", ["build"], CLI),
    Step(
        "packages",
        "the Debian packages, into build/packages",
        "rm -rf build/packages; cpack --config build/CPackConfig.cmake",
        ["build"],
        ("dpkg-dev", "file"),
    ),
    Step(
        "install",
        "cmake --install, the packages and the example, outside the checkout",
        f"{PYTEST} tests/install/test_install.py",
        ["packages"],
        (*CLI, "git", "groff-base", "systemd", "man-db"),
    ),
    Step(
        "camera",
        "pipchip-camera from the packages, on modules that DKMS built, in the VM",
        f"tests/install/stage; tools/vm {PYTEST} tests/install/test_camera.py",
        ["packages"],
        (*VM, "udev"),
        slots=VM_CORES,
    ),
    Step(
        "asan-cli",
        "tests/cli under ASan and UBSan",
        f"{PYTEST} tests/cli",
        ["asan-build"],
        CLI,
        environment=under("asan"),
    ),
    Step(
        "asan-unit",
        "tests/unit under ASan and UBSan",
        unit_tests("build/asan"),
        ["asan-build"],
        CLI,
        environment=under("asan"),
    ),
    Step("fuzz", "each fuzz target for 3 s", "tests/fuzz/run 3", ["asan-build"]),
    Step("tsan-build", "Clang, with TSan", TSAN_BUILD, packages=CLANG, batch=True),
    Step(
        "tsan",
        "the threaded parts under TSan",
        f"build/tsan/bin/test_host; {PYTEST} {THREADED}",
        ["build", "tsan-build"],
        CLI,
        environment=under("tsan"),
    ),
    Step(
        "neon",
        "the SIMD tests for 64-bit Arm, under qemu-user",
        "tests/neon/run",
        packages=("doctest-dev", "g++-aarch64-linux-gnu", "qemu-user"),
        batch=True,
    ),
    Step(
        "tidy",
        "clang-tidy",
        f"""cmake -S . -B build/tidy -DPIPCHIP_TESTS=ON -DCMAKE_CXX_COMPILER=clang++ \\
                -DCMAKE_BUILD_TYPE=None -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON \\
                -DCMAKE_CXX_FLAGS='-march=native -DHWY_COMPILE_ONLY_STATIC'
            /usr/bin/python3 "$(command -v run-clang-tidy)" -quiet -p build/tidy -j {CORES} |
                sed -e 's/\\x1b[[0-9;]*m//g' -e '/^clang-tidy/d'""",
        packages=(*LIBRARIES, "clang", "clang-tidy"),
        batch=True,
    ),
    Step(
        "format",
        "clang-format",
        f"find {SOURCES} -name '*.[ch]pp' -print0 | xargs -0 clang-format --dry-run -Werror",
        packages=["clang-format"],
    ),
    Step(
        "shellcheck",
        "shellcheck",
        rf"grep -rlIZE '^(#!/bin/(ba|busybox )?sh|# shellcheck shell=)' {SOURCES} | xargs -0 shellcheck -x",
        packages=["shellcheck"],
    ),
    Step("pyflakes", "pyflakes", f"pyflakes3 {SOURCES}", packages=["pyflakes3"]),
]
