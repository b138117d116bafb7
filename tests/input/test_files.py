"""Matrices that NumPy, SciPy and matio write are read back exactly, or refused with the cause."""

import ctypes
import ctypes.util
import gzip
import io
import json
import pickle
import struct
import zipfile
import zlib
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

from support.command import COMMAND, CommandTest

# Not square, so that a transposed or misordered reading shows.
REAL = np.array([[1.0, 0, -3, 0], [0, 5, 0, 7], [4, 0, 0, 9], [0, -8, 6, 1], [0] * 4, [2, 0, 0, 0]])
COMPLEX = REAL / 4 + 0.5j * REAL[::-1]
PAST_THE_LIMIT = 600 << 20


class Files(CommandTest):
    def check(self, name: str, wanted: Any, *words: str) -> list[str]:
        """Compares the rows that a result stores with `wanted`, and returns the notes."""
        result = json.loads(self.spectrace("info", name, "--json", *words).stdout)
        lines = result["operator"].splitlines()
        rows = [line.strip(" -")[1:-1].split(",") for line in lines if line.startswith("  - [")]
        found = [[complex(entry.replace("i", "j")) for entry in row] for row in rows]
        np.testing.assert_array_equal(found, wanted, name)
        notes: list[str] = result["notes"]
        return notes

    def refused(self, name: str, cause: str, *words: str) -> None:
        said = self.spectrace("info", name, *words, status=2).stderr
        self.assertIn(cause, said)
        self.assertEqual(said.count("\n"), 1, said)

    def check_cuts_refused(self, name: str) -> None:
        whole = (self.here / name).read_bytes()
        for length in (len(whole) * 2 // 3, len(whole) - 9):
            (self.here / "cut").write_bytes(whole[:length])
            self.refused("cut", "cut short")

    def test_npy_of_every_type_order_and_version(self) -> None:
        types = "? i1 u1 >i2 <u2 <i4 >u4 >i8 <u8 <f2 >f2 >f4 <f8 >f8 g <c8 >c16 G".split()
        write_array: Any = np.lib.format.write_array
        for count, code in enumerate(types):
            kind = np.dtype(code).kind
            values = COMPLEX if kind == "c" else COMPLEX.real if kind == "f" else REAL
            array = (abs(values) if kind == "u" else values).astype(
                code, order="F" if count % 2 else "C"
            )
            with open(self.here / "a.npy", "wb") as file:
                write_array(file, array, version=(1 + count % 3, 0))
            self.check("a.npy", array.astype(complex))
        self.check_cuts_refused("a.npy")

    def test_arrays_that_are_no_matrices(self) -> None:
        cases: dict[str, Any] = {
            "pickled": np.array([[1, None]]),
            "has 1 dimension,": np.ones(4),
            "has 4 dimensions": np.ones((2, 2, 2, 2)),
            "records": np.zeros((2, 2), "f8,i4"),
            "does not hold numbers": np.array([["a"]]),
            "row 1, column 2: an entry is NaN": np.array([[1, np.nan]]),
            "empty": np.ones((0, 3)),
        }
        for cause, array in cases.items():
            np.save(self.here / "a.npy", array)
            self.refused("a.npy", cause)
        np.savez(self.here / "a.npz", A=scipy.sparse.csr_matrix(REAL))
        self.refused("a.npz", "pickled")
        (self.here / "a.pkl").write_bytes(pickle.dumps(REAL))
        self.refused("a.pkl", "pickle")
        with zipfile.ZipFile(self.here / "a.xlsx", "w") as workbook:
            workbook.writestr("xl/workbook.xml", "")
        self.refused("a.xlsx", "save the table as CSV")

    def test_sparse_npz_in_every_format(self) -> None:
        matrix = scipy.sparse.coo_matrix(COMPLEX)
        forms = [matrix.asformat(form) for form in ("csr", "csc", "coo", "dia")]
        for count, form in enumerate([*forms, matrix.tobsr((3, 2))]):
            scipy.sparse.save_npz(self.here / "a.npz", form, compressed=count % 2 == 0)
            self.check("a.npz", COMPLEX)
        self.check_cuts_refused("a.npz")
        parts: dict[str, Any] = {"shape": [2, 2], "data": [1, 2, 3]}
        np.savez(self.here / "a.npz", format="coo", coords=[[0, 0, 1], [1, 1, 0]], **parts)
        self.assertIn("were added", self.check("a.npz", [[0, 3], [3, 0]])[0])
        np.savez(self.here / "a.npz", format="csr", indptr=[0, 2, 4], indices=[0, 1, 0], **parts)
        self.refused("a.npz", "damaged")
        np.savez(self.here / "a.npz", format="csr", indptr=[0, 2, 3], indices=[0, 2, 0], **parts)
        self.refused("a.npz", "not in a 2 x 2")

    def test_mat_of_versions_4_to_7(self) -> None:
        sparse = scipy.sparse.csr_matrix  # whose entries version 4 stores unsorted
        for how in ({"format": "4"}, {}, {"do_compression": True}):
            for matrix in (COMPLEX, REAL.astype("i2"), sparse(REAL), sparse(COMPLEX)):
                scipy.io.savemat(self.here / "a.mat", {"A": matrix}, **how)
                self.check("a.mat", sparse(matrix).toarray())
            self.check_cuts_refused("a.mat")
        for matrix in (COMPLEX.astype("c8"), REAL > 0, sparse(REAL > 0), sparse((3, 2))):
            scipy.io.savemat(self.here / "a.mat", {"A": matrix})
            self.check("a.mat", sparse(matrix).toarray())
        problem = {"name": "x", "A": sparse(REAL), "b": np.ones((4, 1)), "aux": {"n": 3}}
        scipy.io.savemat(self.here / "a.mat", {"Problem": problem}, do_compression=True)
        self.assertIn("'Problem.A'", self.check("a.mat", REAL)[0])
        self.refused("a.mat", "not a two-dimensional array", "--variable", "Problem.name")

    def test_mat_that_stores_doubles_as_bytes_as_matlab_does(self) -> None:
        for order, mark in (("<", b"IM"), (">", b"MI")):
            flags_and_shape = struct.pack(order + "8I", 6, 8, 6, 0, 5, 8, 2, 2)
            name = struct.pack(order + "I4s", 1 << 16 | 1, b"A")
            numbers = struct.pack(order + "I4B", 4 << 16 | 2, 1, 2, 3, 200)
            header = b"MATLAB 5.0".ljust(124) + struct.pack(order + "H2s2I", 256, mark, 14, 48)
            (self.here / "a.mat").write_bytes(header + flags_and_shape + name + numbers)
            self.check("a.mat", [[1, 3], [2, 200]])

    def test_mat_of_version_7_3(self) -> None:
        matio = ctypes.CDLL(ctypes.util.find_library("matio"))
        matio.Mat_CreateVer.restype = matio.Mat_VarCreate.restype = ctypes.c_void_p
        file = ctypes.c_void_p(matio.Mat_CreateVer(bytes(self.here / "a.mat"), None, 0x200))
        shape = (ctypes.c_size_t * 2)(*REAL.shape)
        double_class, double_type = 6, 9
        for name, matrix in ((b"A", REAL), (b"B", -REAL)):
            made = matio.Mat_VarCreate(
                name, double_class, double_type, 2, shape, matrix.tobytes("F"), 0
            )
            self.assertEqual(matio.Mat_VarWrite(file, ctypes.c_void_p(made), 1), 0)
        matio.Mat_Close(file)
        self.check("a.mat", -REAL, "--variable", "B")
        self.check_cuts_refused("a.mat")

    def test_variables_are_picked_by_name(self) -> None:
        variables: dict[str, Any] = {"n": 4, "A": REAL, "B": COMPLEX}
        np.savez_compressed(self.here / "a.npz", **variables)
        scipy.io.savemat(self.here / "a.mat", variables)
        (self.here / "a.m").write_text(f"n = 4\nA = {REAL.tolist()}\nB = {COMPLEX.tolist()}\n")
        for name in ("a.npz", "a.mat", "a.m"):
            self.refused(name, "(n, A, B); pick one with --variable")
            self.refused(name, "no variable 'C'", "--variable", "C")
            self.assertEqual(self.check(name, COMPLEX, "--variable", "B"), [])
        (self.here / "op.yaml").write_text("matrix: a.mat:A\n")
        self.check("op.yaml", REAL)
        (self.here / "op.yaml").write_text("matrix: a.npz\n")
        self.check("op.yaml", COMPLEX, "--variable", "B")
        np.save(self.here / "a.npy", REAL)
        self.refused("a.npy", "has no name", "--variable", "A")

    def test_text_that_numpy_and_scipy_write(self) -> None:
        wide = np.tile(COMPLEX, (2, 2))  # so that NumPy wraps the rows
        for text in (str(wide), repr(wide.astype("c8"))):
            (self.here / "a.txt").write_text(text)
            self.check("a.txt", wide)
        (self.here / "a.txt").write_text(str(np.eye(100)))
        self.refused("a.txt", "the output was cut short")
        square = REAL[:4, :4] / 7
        scipy.io.hb_write(str(self.here / "a.rua"), scipy.sparse.csc_matrix(square))
        self.check("a.rua", square)
        self.check_cuts_refused("a.rua")

    def test_smallest_singular_values_agree_with_a_dense_svd(self) -> None:
        banner = "%%MatrixMarket matrix "
        cases = {
            "A =\n 1.0e+03 *\n 1.2 0.3 0\n -0.45 0.8 2.5\n 0.1 0 -0.7\n": 204.313639127,
            "B =\nColumns 1 through 3\n-1 2 3\n5 4 0\n2 3 2\n6 0 1\nColumn 4\n4\n1\n5\n0\n": 1.1790144483,
            "A = [1 2+1i; -3 4];": 1.56757584552,
            "1,2\n3,4\n5,-6\n": 4.96059663068,
            banner + "coordinate real general\n2 2 4\n1 1 1\n1 2 2\n1 2 .5\n2 2 -3": 0.787349605728,
            banner + "array unsigned-integer general\n2 2\n1\n3\n2\n7\n": 0.714849366213,
            banner + "array real skew-symmetric\n3 3\n0\n1\n2\n0\n3\n0\n": 0.761577310586,
        }
        for text, sigma in cases.items():
            (self.here / "a").write_text(text)
            result = json.loads(self.spectrace("eval", "a", "--at", "0.3+0.7i", "--json").stdout)
            self.assertAlmostEqual(result["points"][0]["F_l"] / sigma, 1, 9, text)

    def test_colons_do_not_make_an_operator_file(self) -> None:
        for text in (
            "2\u00d72 SparseMatrixCSC{Int64, Int64} with 4 stored entries:\n 1 2\n 3 4\n",
            "octave:1> A\nA =\n Columns 1 and 2:\n 1 2\n 3 4\n",
            "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n",
            "In [2]: A\nOut[2]:\narray([[1, 2],\n       [3, 4]])\n",
        ):
            (self.here / "a.txt").write_text(text, encoding="utf-8")
            self.check("a.txt", [[1, 2], [3, 4]])

    def test_gzip_and_standard_input(self) -> None:
        (self.here / "a.csv.gz").write_bytes(gzip.compress(b"1,2\n") + gzip.compress(b"3,4\n"))
        self.check("a.csv.gz", [[1, 2], [3, 4]])
        self.check_cuts_refused("a.csv.gz")
        saved = io.BytesIO()
        scipy.io.savemat(saved, {"A": np.diag([3.0, 5.0])})
        for content in (gzip.compress(saved.getvalue()), b"[3 0; 0 5]", b"matrix: [[3]]"):
            (self.here / "in").write_bytes(content)
            piped = self.call("sh", "-c", 'cat in | "$0" eval - --at 1 --json', COMMAND)
            self.assertAlmostEqual(json.loads(piped.stdout)["points"][0]["F_l"], 2)
        self.refused("-", "standard input")

    def test_nothing_is_unpacked_past_the_limit(self) -> None:
        packer = zlib.compressobj()
        start = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
        mebibyte = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
        stream = start + mebibyte * (PAST_THE_LIMIT >> 20)
        header = b"MATLAB 5.0".ljust(124) + struct.pack("<H2s2I", 256, b"IM", 15, len(stream))
        (self.here / "a.mat").write_bytes(header + stream)
        trailer = struct.pack("<2I", 0, PAST_THE_LIMIT)
        (self.here / "a.gz").write_bytes(gzip.compress(b"")[:10] + stream[2:] + trailer)
        with zipfile.ZipFile(self.here / "a.npz", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("A.npy", bytes(1 << 16))
        stated = struct.pack("<I", 1 << 16), struct.pack("<I", PAST_THE_LIMIT)
        packed = (self.here / "a.npz").read_bytes()
        (self.here / "a.npz").write_bytes(packed.replace(stated[0] + b"\5\0", stated[1] + b"\5\0"))
        for name in ("a.mat", "a.gz", "a.npz"):
            self.refused(name, "limit of 512 MiB")
