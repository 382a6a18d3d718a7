"""The command with --device. The first argument is its path."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMMAND = sys.argv.pop(1)
MATRIX = "2 2 M\n1 1 1/2\n1 2 2\n2 1 -3\n2 2 4/6\n0 0 0\n"


def run(*arguments, text="", **environment):
    done = subprocess.run([COMMAND, *map(str, arguments)], input=text, capture_output=True, text=True, timeout=200,
                          env=os.environ | environment)
    return done.returncode, done.stdout, done.stderr


class DeviceTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def require_device(self):
        if "opencl:0: " not in run("info")[1] and "SUNZI_TEST_NEEDS_DEVICE" not in os.environ:
            self.skipTest("no device")
        self.assertIn("opencl:0: ", run("info")[1])

    def test_the_benchmark_checks_the_device_and_gives_a_verdict(self):
        self.require_device()
        if "SUNZI_TEST_SANITIZED" in os.environ:
            self.skipTest("it takes minutes under the sanitizers")
        status, out, err = run("bench", "--device", "opencl")
        self.assertEqual((status, err), (0, ""))
        self.assertIn("Its results agree with the CPU's.", out)
        self.assertRegex(out, r"kernel +transfer +total +CPU +gain\n +8 +8192 reduce( +\d+){4} +[\d.]+x")
        self.assertEqual(len(re.findall(r"the device wins \w+ (from \d+|at none)", out)), 4)

    def test_the_device_gives_the_same_results(self):
        self.require_device()
        moduli = self.folder / "moduli.txt"
        moduli.write_text("977\n983\n991\n997\n")
        for text in "-31415926535\n0\n7\n", "1/3\n5\n":
            residues = run("reduce", "--moduli", moduli, text=text)
            self.assertEqual(run("reduce", "--moduli", moduli, "--device", "opencl", text=text), residues)
            form = "--rational" if "/" in text else "--signed"
            back = run("reconstruct", "--moduli", moduli, form, "--device", "opencl:0", text=residues[1])
            self.assertEqual(back, (0, text, ""))
        self.assertEqual(run("det", "--device", "opencl", text=MATRIX), (0, "19/3\n", ""))
        self.assertEqual(run("det", "--device", "opencl:99", text=MATRIX)[:2], (2, ""))

    def test_unknown_devices_are_refused(self):
        for name in "gpu", "opencl:", "opencl:-1", "opencl:1x", "":
            status, out, err = run("det", "--device", name, text=MATRIX)
            self.assertEqual((status, out), (2, ""))
            self.assertIn("is not cpu, opencl or opencl:N", err)

    def test_without_opencl_only_the_device_fails(self):
        (self.folder / "libOpenCL.so.1").touch()
        for environment, cause in [({"OCL_ICD_VENDORS": str(self.folder)}, "no OpenCL driver is installed"),
                                   ({"LD_LIBRARY_PATH": str(self.folder)}, "OpenCL is not installed")]:
            cause = cause if "opencl" in run("info")[1].split("features:")[1].split("\n")[0] else "has no OpenCL"
            status, out, err = run("det", "--device", "opencl", text=MATRIX, **environment)
            self.assertEqual((status, out), (2, ""))
            self.assertIn(cause, err)
            self.assertIn(cause, run("info", **environment)[1])
            self.assertEqual(run("det", "--device", "cpu", text=MATRIX, **environment), (0, "19/3\n", ""))


if __name__ == "__main__":
    unittest.main()
