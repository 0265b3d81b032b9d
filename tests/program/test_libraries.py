"""triad among other libraries, some of them stand-ins that are built here."""

import os
import resource

from support import EXAMPLES, ROOT, TRIAD, ProgramTest

FLOW = EXAMPLES / "large" / "couette-17.toml"
SEARCH = ["solve", FLOW, "--method", "search", "--starts", "200"]

# Passes each call on to the true OpenBLAS, and aborts if more callers are inside than it says it can take.
COUNTING_OPENBLAS = r"""
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>
static atomic_int inside;
static _Thread_local int openmp_threads = 7;
int openblas_get_parallel(void) { return PARALLEL; }
char* openblas_get_config(void) { return "OpenBLAS MAX_THREADS=2"; }
int omp_get_max_threads(void) { return openmp_threads; }
void omp_set_num_threads(int count) { openmp_threads = count; }
void dgetrf_(void* a, void* b, void* c, void* d, void* e, void* f) {
  if (++inside > (PARALLEL ? 2 : 1) || openmp_threads != (PARALLEL == 2 ? 1 : 7)) abort();
  usleep(50);
  ((void (*)(void*, void*, void*, void*, void*, void*))dlsym(RTLD_NEXT, "dgetrf_"))(a, b, c, d, e, f);
  --inside;
}
__attribute__((destructor)) static void check_setting(void) { if (openmp_threads != 7) abort(); }
"""


class Libraries(ProgramTest):
    def shared_object(self, name, source, *options):
        self.call("cc", "-shared", "-fPIC", "-D_GNU_SOURCE", self.write("source.c", source), "-o", name, *options)
        return str(self.folder / name)

    def test_openblas_gets_no_more_callers_than_its_build_can_take(self):
        # The stand-in needs the true library under another name.
        true_library = self.call("cc", "-print-file-name=libopenblas.so.0").stdout.strip()
        self.shared_object("libtrue.so", "", "-Wl,-soname,libtrue.so")
        expected = self.triad(*SEARCH).stdout
        for build in range(3):
            self.shared_object(f"stand-in-{build}", COUNTING_OPENBLAS, f"-DPARALLEL={build}", "-Wl,--no-as-needed", "-L.", "-ltrue")
        (self.folder / "libtrue.so").unlink()
        (self.folder / "libtrue.so").symlink_to(true_library)
        for build in range(3):
            with self.subTest(build=build):
                (self.folder / f"stand-in-{build}").replace(self.folder / "libopenblas.so.0")
                self.assertEqual(self.triad(*SEARCH, "--jobs", "8", env={**os.environ, "LD_LIBRARY_PATH": str(self.folder)}).stdout, expected)

    def test_openblas_does_not_call_the_blas_of_the_host(self):
        routines = "".join(f"void {name}_(void) {{ abort(); }}\n" for name in ["dgemm", "dtrmm", "dgemv", "dswap", "dscal", "dtrtri", "dsytrd"])
        hosted = {**os.environ, "LD_PRELOAD": self.shared_object("other.so", "#include <stdlib.h>\n" + routines)}
        self.assertIn("9 real solutions", self.triad("solve", FLOW, "--method", "real", env=hosted).stdout)

    def test_an_openblas_that_cannot_be_loaded_is_explained(self):
        self.write("libopenblas.so.0", "damaged")
        message = self.triad(*SEARCH, env={**os.environ, "LD_LIBRARY_PATH": str(self.folder)}, status=1).stderr
        self.assertIn("error: this computation needs OpenBLAS", message)
        self.assertIn("too short", message)

    def test_a_limit_on_the_address_space_ends_in_an_answer_or_a_refusal(self):
        for megabytes, status in [(220, 3), (600, 0)]:
            done = self.triad("solve", FLOW, "--method", "real", "--jobs", "2", status=status,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20)))
            self.assertIn("ulimit -v" if status else "9 real solutions", done.stdout + done.stderr)

    def test_room_is_made_sure_of_without_fallocate(self):
        source = ("#include <errno.h>\n#include <sys/syscall.h>\n#include <unistd.h>\n"
                  "int posix_fallocate(int file, long from, long size) { return EBADF; }\n"
                  "int fsync(int file) { if (lseek(file, 0, SEEK_END) > LIMIT) { errno = ENOSPC; return -1; } return 0; }\n")
        file = self.write("out", "old")
        os.link(file, self.folder / "hard")
        for room, status, words in [(10, 2, "old"), (100_000, 0, "Model problem")]:
            preloaded = {**os.environ, "LD_PRELOAD": self.shared_object("disk.so", source, f"-DLIMIT={room}")}
            self.call(TRIAD, "solve", EXAMPLES / "model.toml", "--output", file, env=preloaded, status=status)
            self.assertTrue(file.read_text().startswith(words) and "\0" not in file.read_text(), file.read_text())

    def test_a_quiet_find_package_survives_without_gmp(self):
        self.write("triadConfig.cmake", (ROOT / "cmake" / "triadConfig.cmake").read_text())
        self.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.22)\nproject(host NONE)\n"
                                     'find_package(triad QUIET PATHS .)\nmessage(STATUS "found: ${triad_FOUND}")\n')
        bare = {**os.environ, "PKG_CONFIG_LIBDIR": str(self.folder)}
        self.assertIn("found: 0", self.call("cmake", "-B", "build", f"-Dtriad_DIR={self.folder}", env=bare).stdout)
