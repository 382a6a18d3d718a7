"""Fuzzes the readers from one good file of each kind. The arguments are the fuzzer, then libFuzzer's own."""
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

TABLE = Path(__file__).resolve().parents[2] / "tables" / "gentle" / "25-4x24.txt"
ROWS = b"".join(TABLE.read_bytes().splitlines(keepends=True)[:6])
IMAGES = [2**61 - 1, 5, 6, 101, 5, 6, 103]


def checkpoint(rational, den_bits):
    return b"sunzi-CP" + struct.pack("<15Q", 1, rational, 2, 70, den_bits, 0, 2, 1, *IMAGES)


SEEDS = [b"rtitle\n-12 # note\r\n+0x1F\n3/5\n%1 = [1,\n 2]~\n12\\\n34\n", b"r" + "Vecsmall([5])\n".encode("utf-16"),
         b'x"1";"2";;\n[(3, 4), (5, 6)]\n', b"q1 2\n", b"s2 3\n3\t5\n4,6\n", b"m977\n[983, 991]\n", b"m" + ROWS,
         b"t" + ROWS, b"d%%MatrixMarket matrix coordinate real symmetric\n% note\n2 2 2\n1 1 1.5e3\n2 1 -1/3\n",
         b"d%%MatrixMarket matrix array integer skew-symmetric\n2 2\n7\n", b"d2 2 M\n1 2 3\n0 0 0\n",
         b"rxs = array([np.int64(5), Fraction(1, 2), '7L'], dtype=object)\n####\n2  3 4\n",
         "r\u22121\u00a0 \uff12\U0001d7d9\n".encode("utf-32"), b"r2-element Vector{Int}:\nRational{Int}[1//2]\n",
         b"s# modulus, residue\nx mod 7\nOut[1]: [Mod(2, 3), (3, 5)]\n#N/A,3\n", b"m3  977 983 991\n",
         b"d%1 = [2, 3.0e1; 6, 1.1+101]\n", b"dmatrix(ZZ, 2, 2, [2, 3, 6, 11])\n", b"d2 2  2 3 6 11\n",
         b"d2 2 2\n1 1 5\n2 2 7\n", b"d2\n1,2\n3,4\n",
         b"c" + checkpoint(0, 1), b"f" + checkpoint(1, 30)]

with tempfile.TemporaryDirectory() as corpus:
    for number, seed in enumerate(SEEDS):
        Path(corpus, str(number)).write_bytes(seed)
    sys.exit(subprocess.run([*sys.argv[1:], "-close_fd_mask=3", "-max_len=600", "-timeout=20", corpus]).returncode)
