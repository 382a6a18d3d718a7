"""Programs print the same with libsunzi-preload as without it.

The arguments are the command, the library, and then the hosts: gmp_calls, gmp_host, and flint_host if it was built.
"""
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

COMMAND, LIBRARY, CALLS, HOST, *FLINT = [str(Path(path).resolve()) for path in sys.argv[1:]]
EAGER = {"SUNZI_PRELOAD_EAGER": "1"}
# A sanitized library loads only into a sanitized program.
unsanitized = unittest.skipIf("SUNZI_TEST_SANITIZED" in os.environ, "the library is sanitized")
NOTHING = "sunzi: nothing was taken from "


def run(*command, env=None, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=250, env=os.environ | (env or {}), **options)


def taken_in(report):
    return {name: int(count) for name, count in re.findall(r"^  (\w+) +(\d+) +[\d.]+ ms$", report, re.MULTILINE)}


def library_of(program, name):
    return Path(re.search(rf"=> (\S*/{name}\.so\S*)", run("ldd", program).stdout)[1])


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def same(self, *program, env=None, flags=(), **options):
        """Returns the report."""
        plain = run(*program, env=env, **options)
        self.assertEqual((plain.returncode, plain.stderr), (0, ""))
        self.assertNotEqual(plain.stdout, "")
        ours = run(COMMAND, "run", "--report", *flags, "--", *program, env=env, **options)
        self.assertEqual((ours.returncode, ours.stdout), (0, plain.stdout), ours.stderr)
        return ours.stderr

    def takes(self, names, report):
        self.assertLessEqual(set(names.split()), set(taken_in(report)), report)

    def compiled(self, source, *flags):
        program = self.folder / f"program{len(list(self.folder.iterdir()))}"
        if run("cc", "-x", "c", "-", "-o", program, *flags, input=source).returncode != 0:
            self.skipTest(f"no program links with {flags}")
        return program

    def altered(self, library, name, *changes):
        data = library.read_bytes()
        for old, new in changes:
            data, count = re.subn(old, new, data)
            self.assertGreater(count, 0)
        (self.folder / name).write_bytes(data)
        return self.folder / name


class ResultsTest(Case):
    def test_gmp(self):
        for scene, names in {"products": "mpn_mul mpn_mul_n mpn_sqr", "wrapping": "mpn_mulmod_bnm1 mpn_sqrmod_bnm1",
                             "divisions": "mpn_tdiv_qr", "texts": "mpn_get_str mpn_set_str",
                             "built": "mpn_mul mpn_mulmod_bnm1"}.items():
            for env, flags in [({}, []), (EAGER, ["--threads", "2"]), (EAGER | {"SUNZI_ISA": "portable"}, [])]:
                with self.subTest(scene=scene, env=env):
                    self.takes(names, self.same(CALLS, scene, env=env, flags=flags))

    @unittest.skipUnless(FLINT, "FLINT is not installed")
    def test_flint(self):
        names = "flint_mpn_mul_fft_main fmpz_mat_mul fmpz_mat_det fmpz_mat_multi_mod_ui fmpz_mat_multi_CRT_ui"
        reports = [self.same(*FLINT, "everything", env=env, flags=flags)
                   for env, flags in [({}, []), (EAGER, []), (EAGER, ["--threads=2"])]]
        if "FLINT keeps its own calls" in reports[0] and "SUNZI_TEST_CHECKED_FLINT" not in os.environ:
            self.skipTest("this FLINT is not a checked one")
        for report in reports["tier: portable" in run(COMMAND, "info").stdout:]:
            self.takes(names, report)

    @unittest.skipUnless(FLINT, "FLINT is not installed")
    def test_no_integer_is_held_from_an_allocator_that_may_be_a_collector(self):
        taken = taken_in(self.same(*FLINT, "allocator", env=EAGER))
        self.assertIn("mpn_mul", taken)
        self.assertEqual({"fmpz_mat_mul", "fmpz_mat_det", "fmpz_mat_multi_CRT_ui"} & set(taken), set())

    @unittest.skipUnless(FLINT, "FLINT is not installed")
    def test_an_unchecked_flint_keeps_its_calls(self):
        flint = library_of(*FLINT, "libflint")
        self.altered(flint, flint.name, (rb"(?<![\w.])[23](\.\d\.\d\0|\.\d\.\d-dev\0)", rb"9\1"))
        report = self.same(*FLINT, "everything", env=EAGER | {"LD_LIBRARY_PATH": str(self.folder)})
        self.assertRegex(report, "FLINT keeps its own calls.*: 9")
        self.assertEqual([name for name in taken_in(report) if "fmpz" in name or "fft" in name], [])

    @unsanitized
    @unittest.skipUnless(shutil.which("gp"), "gp is not installed")
    def test_gp(self):
        script = """setrand(1); a = random(2^2^20); b = random(2^2^19); localprec(10^5); \\
            print([x % (2^61 - 1) | x <- [floor(Pi << 300000), 50000!, a \\ b, gcd(a, b + 1), sqrtint(a), \\
                                         numerator(bernfrac(6000))]]); print(b)\n"""
        for env in [{}, EAGER]:
            self.takes("mpn_mul mpn_sqr mpn_tdiv_qr", self.same("gp", "-qf", "-s", "100M", input=script, env=env))

    @unsanitized
    @unittest.skipUnless(shutil.which("gp"), "gp is not installed")
    def test_gp_jumps_out_of_calls(self):
        script = """a = 3^40000; b = 7^9000; c = a * b; for (k = 1, 2, alarm(1, while (1, a * b \\ (b + k)))); \\
            print(c == a * b, " ", sqr(c) % 1000003)\n"""
        self.takes("mpn_mul mpn_sqr", self.same("gp", "-qf", input=script))


class HostsTest(Case):
    def test_threads_allocators_and_the_floating_point_state(self):
        for scene in ["threads", "allocators", "state", "signal"]:
            for flags in [[], ["--threads", "2"]]:
                with self.subTest(scene=scene, flags=flags):
                    self.takes("mpn_mul mpn_tdiv_qr mpn_get_str", self.same(HOST, scene, flags=flags))

    @unsanitized
    def test_forks_jumps_and_lack_of_memory(self):
        for scene in ["forks", "jumps", "starved"]:
            for flags in [[], ["--threads", "2"]]:
                with self.subTest(scene=scene, flags=flags):
                    self.takes("mpn_mul mpn_sqr", self.same(HOST, scene, flags=flags))

    @unsanitized
    def test_each_of_several_late_gmps_keeps_its_own_calls(self):
        gmp = library_of(HOST, "libgmp")
        first = self.altered(gmp, "first.so", (rb"libgmp\.so", b"libgmq.so"))
        unchecked = self.altered(gmp, "second.so", (rb"libgmp\.so", b"libgmr.so"), (rb"6(\.\d\.\d\0)", rb"9\1"))
        # The temporaries of another base's text show whose code has run.
        script = """if True:
            import ctypes as c, _ctypes, sys
            malloc = c.CDLL(None).malloc
            malloc.restype = c.c_void_p
            for name in sys.argv[1:]:
                gmp, x, y = c.CDLL(name), c.create_string_buffer(16), c.create_string_buffer(16)
                text, sizes = c.create_string_buffer(10**6), []
                allocate = c.CFUNCTYPE(c.c_void_p, c.c_size_t)(lambda size: sizes.append(size) or malloc(size))
                gmp.__gmp_set_memory_functions(allocate, None, None)
                gmp.__gmpz_inits(x, y, None)
                gmp.__gmpz_fac_ui(x, c.c_ulong(60000))
                gmp.__gmpz_fac_ui(y, c.c_ulong(30000))
                gmp.__gmpz_divexact(y, x, y)
                sizes.clear()
                gmp.__gmpz_get_str(text, 7, y)
                print(text.value[::999], len(sizes) > 2)
                gmp.__gmp_set_memory_functions(None, None, None)
                _ctypes.dlclose(gmp._handle)
            print([name for name in ("libflint", "libtbb", "libstdc++") if name in open("/proc/self/maps").read()])"""
        self.takes("mpn_mul mpn_mulmod_bnm1", self.same(sys.executable, "-c", script, first, gmp, unchecked, first))
        report = self.same(sys.executable, "-c", script, unchecked)
        self.takes("mpn_mul", report)
        self.assertNotIn("mpn_mulmod_bnm1", taken_in(report))
        self.assertRegex(report, "GMP keeps its wrap-around products.*: 9")

    SQUARE = """#include <gmp.h>
        #include <stdio.h>
        static mp_limb_t a[999] = {3}, r[1998];
        int main(void) { mpn_sqr(r, a, 999); return printf("%d", (int)*r) < 0; }"""

    @unsanitized
    def test_linking_before_gmp(self):
        program = self.compiled(self.SQUARE, "-x", "none", LIBRARY, "-Wl,--as-needed", "-lgmp",
                                f"-Wl,-rpath,{Path(LIBRARY).parent}")
        done = run(program, env={"SUNZI_PRELOAD_REPORT": "1"})
        self.assertEqual((done.returncode, done.stdout, taken_in(done.stderr)), (0, "9", {"mpn_sqr": 1}))
        self.assertEqual(run(program).stderr, "")

    @unsanitized
    def test_a_stub_or_a_wrapper_is_not_the_original(self):
        by_address = self.SQUARE.replace("mpn_sqr(", "__typeof__(mpn_sqr) *volatile f = mpn_sqr; "
                                         "for (int k = 0; k < 9; ++k) f(r, a, 1); f(")
        self.takes("mpn_sqr", self.same(self.compiled(by_address, "-fno-pie", "-no-pie", "-lgmp")))
        wrapper = self.compiled("""#define _GNU_SOURCE
            #include <dlfcn.h>
            void __gmpn_sqr(void *r, void *a, long n) {
              ((void (*)(void *, void *, long))dlsym(RTLD_NEXT, "__gmpn_sqr"))(r, a, n);
            }""", "-shared", "-fPIC")
        self.takes("mpn_sqr", self.same(self.compiled(by_address, "-lgmp"), env={"LD_PRELOAD": str(wrapper)}))

    @unsanitized
    def test_long_calls_while_a_library_is_loaded_or_unloaded(self):
        opener = self.compiled("""#include <dlfcn.h>
            int main(int count, char **names) {
              for (int k = 0; k < 3; ++k) dlclose(dlopen(names[1], RTLD_NOW));
              return 0;
            }""")
        for moment in ["constructor", "destructor"]:
            plug_in = self.compiled("""#include <gmp.h>
                #include <stdio.h>
                static mp_limb_t a[300000] = {3}, r[600000];
                __attribute__((MOMENT)) static void square(void) { mpn_sqr(r, a, 300000); printf("%d", (int)*r); }
                """.replace("MOMENT", moment), "-shared", "-fPIC", "-lgmp")
            report = self.same(opener, plug_in, flags=["--threads", "2"])
            self.assertEqual("mpn_sqr" in taken_in(report), moment == "constructor")

    @unsanitized
    def test_a_static_gmp_is_reported(self):
        for flags in [["-l:libgmp.a"], ["-static", "-lgmp"]]:
            self.assertRegex(self.same(self.compiled(self.SQUARE, *flags)), f"^{NOTHING}.*static")

    def test_without_its_kernels_the_originals_run(self):
        done = run(HOST, "work", env={"LD_PRELOAD": shutil.copy(LIBRARY, self.folder), "SUNZI_PRELOAD_REPORT": "1"})
        self.assertEqual((done.returncode, done.stdout), (0, run(HOST, "work").stdout))
        self.assertRegex(done.stderr, f"^{NOTHING}.*\nsunzi: the kernels could not be loaded")
        done = run(HOST, "work", env={"LD_PRELOAD": LIBRARY, "SUNZI_ISA": "none", "SUNZI_PRELOAD_REPORT": "1"})
        self.assertEqual((done.returncode, done.stdout), (0, run(HOST, "work").stdout))
        self.assertIn("SUNZI_ISA", done.stderr)

    @unsanitized
    def test_two_copies_work_together(self):
        self.takes("mpn_mul", self.same(HOST, "work", env={"LD_PRELOAD": shutil.copy(LIBRARY, self.folder)}))

    @unsanitized
    def test_the_front_needs_only_the_c_library(self):
        for needed in re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "-d", LIBRARY).stdout):
            self.assertRegex(needed, r"^(lib(c|dl|pthread)\.so|ld-linux)")


@unsanitized
class CommandTest(Case):
    def test_arguments_pass_unchanged(self):
        arguments = ["", "a b", "--", "--help", "--threads", "-x", "[1,2]", "++", "info", "\u5b6b\u5b50"]
        for start in [[], ["--"], ["--threads", "1"], ["--threads=1", "--"]]:
            done = run(COMMAND, "run", *start, "printf", "%s\\n", *arguments)
            self.assertEqual((done.returncode, done.stdout.split("\n")[:-1], done.stderr), (0, arguments, ""))

    def test_the_status_and_signals_pass_unchanged(self):
        self.assertEqual(run(COMMAND, "run", "sh", "-c", "exit 42").returncode, 42)
        self.same("grep", "^Sig[BI]", "/proc/self/status")
        with subprocess.Popen([COMMAND, "run", "sleep", "100"]) as process:
            while Path(f"/proc/{process.pid}/comm").read_text() != "sleep\n" and process.poll() is None:
                time.sleep(0.01)
            process.terminate()
            self.assertEqual(process.wait(), -signal.SIGTERM)

    def test_an_earlier_preload_stays_first(self):
        done = run(COMMAND, "run", "printenv", "LD_PRELOAD", env={"LD_PRELOAD": "libm.so.6"})
        self.assertRegex(done.stdout, r"^libm\.so\.6:/.*/libsunzi-preload\.so\.1\n$")

    def test_mistakes_are_named(self):
        for arguments, status, text in [([], 2, "name a program"), (["--"], 2, "name a program"),
                                        (["--threads", "x", "true"], 2, "x is not a whole number"),
                                        (["--bad", "true"], 2, "--bad"), (["no such program"], 127, "no such program"),
                                        ([self.folder], 126, "Permission denied")]:
            done = run(COMMAND, "run", *arguments)
            self.assertEqual(done.returncode, status)
            self.assertIn(text, done.stderr)

    def test_a_folder_with_a_blank(self):
        moved = self.folder / "a b"
        (moved / "tools").mkdir(parents=True)
        shutil.copytree(Path(LIBRARY).parent, moved / "preload", ignore=shutil.ignore_patterns("*.p", "*.a"))
        done = run(shutil.copy(COMMAND, moved / "tools"), "run", "--report", HOST, "work",
                   env={"LD_LIBRARY_PATH": str(Path(COMMAND).parents[1])})
        self.takes("mpn_mul", done.stderr)

    def test_only_the_program_and_children_that_took_calls_report(self):
        report = self.same("bash", "-c", f"ls /; '{HOST}' work; true")
        self.assertRegex(report, rf"^sunzi: took \d+ calls from gmp_host.*\n(  .*\n)+{NOTHING}bash.*\n$")
        # This one closes its standard error.
        self.assertRegex(self.same("ls", "/"), f"^{NOTHING}ls")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + os.environ.get("SUNZI_TEST_CASES", "").split())
