"""What may be given as an operator, held against dense SVD."""

import pickle
from fractions import Fraction

import numpy as np
import scipy.io
import scipy.sparse

import spectrace as st
from support.command import EXAMPLES, CommandTest

Z = 0.3 + 0.7j


class Operators(CommandTest):
    def assert_is(self, op, matrix, **options):
        dense = np.asarray(matrix, complex)
        exact = 1 / np.linalg.svd(dense - Z * np.eye(*dense.shape), compute_uv=False)[-1]
        lower, upper = st.resolvent_norm(op, Z, **options)
        self.assertTrue(exact * (1 - 1e-7) < lower <= exact * (1 + 1e-13), (lower, exact))
        self.assertTrue(exact * (1 - 1e-13) <= upper < exact * (1 + 1e-7), (upper, exact))

    def test_arrays_of_every_type_and_layout(self):
        random = np.random.default_rng(1)
        for code in "? i1 u2 >i4 i8 f2 f4 >f8 g c8 >c16 G O".split():
            values = 5 * random.random((10, 8)) + 1j * random.random((10, 8))
            array = (values if np.dtype(code).kind in "cO" else values.real - 0.9).astype(code)
            unaligned = np.zeros(array.shape, [("pad", "u1"), ("entry", array.dtype)])["entry"]
            unaligned[...] = array
            for view in (array, np.asfortranarray(array), array[::-2, 1::2], unaligned):
                with self.subTest(code=code, strides=view.strides):
                    self.assert_is(view, view)
        self.assert_is([[1, 2j], [Fraction(1, 3), 4]], [[1, 2j], [1 / 3, 4]])

    def test_rows_are_not_taken_for_columns(self):
        matrix = np.array([[0, 1], [0, 0]])
        for given in (matrix, np.asfortranarray(matrix), scipy.sparse.csc_matrix(matrix)):
            mode = st.mode(given, at=0).points[0].mode
            np.testing.assert_allclose(mode.vector, [0, 1] if mode.adjoint else [1, 0], atol=1e-9)

    def test_sparse_matrices_of_every_format(self):
        matrix = scipy.sparse.random(12, 12, 0.3, random_state=2) * (1 + 2j)
        for form in "coo csr csc bsr dia dok lil".split():
            self.assert_is(matrix.asformat(form), matrix.toarray())
        self.assert_is(scipy.sparse.csr_array(matrix), matrix.toarray())
        repeated = scipy.sparse.coo_matrix(([1, 2], ([0, 0], [1, 1])), (2, 2))
        self.assert_is(repeated, [[0, 3], [0, 0]])
        self.assert_is(scipy.sparse.csr_matrix((3, 3)), np.zeros((3, 3)))

    def test_files(self):
        scipy.io.savemat(self.here / "two é.mat", {"A": np.eye(2), "B": np.tri(3)})
        self.assert_is(self.here / "two é.mat", np.tri(3), variable="B")
        self.assertEqual(st.info(str(EXAMPLES / "shift.yaml"), eps=0.1).name, "The shift")

    def test_keys_with_arrays(self):
        block = np.array([[1, 2], [3, -4.5e-7j]])
        op = st.Operator(
            parameters={"γ": -0.5 - 1e-3j},
            diagonals={1: "2*γ", np.int64(0): np.array([1, -1j]), -2: np.float32(0.25)},
            impurity=[{"matrix": block, "at": 1}, {"matrix": scipy.sparse.eye(1), "at": 5}],
            size=6.0,
        )
        matrix = np.diag([1, -1j] * 3) + np.eye(6, k=-1) * (-1 - 2e-3j) + np.eye(6, k=2) / 4
        matrix[1:3, 1:3] += block
        matrix[5, 5] += 1
        self.assert_is(op, matrix)
        self.assert_is(pickle.loads(pickle.dumps(op)), matrix)

    def test_a_matrix_symbol_and_a_dict(self):
        keys = {"symbol": [[0, "1 + 2*exp(-i*k)"], [3, 0]], "size": 2}
        self.assert_is(keys, [[0, 1, 0, 0], [3, 0, 0, 0], [0, 2, 0, 1], [0, 0, 3, 0]])
        op = st.Operator(singular_integral={"c": "t", "e": 0})
        self.assertAlmostEqual(float(st.resolvent_norm(op, 3)[1]), 0.5, 6)

    def test_parameters(self):
        op = st.Operator(parameters={"g": 1, "h": "2*g"}, matrix=[["g", "h"], [0, 0]])
        self.assertEqual(op.with_parameters(g=0.1j).parameters, {"g": 0.1j, "h": 0.2j})
        self.assertEqual(op.parameters, {"g": 1, "h": 2})
        self.assert_is(op, [[-3, 1 / 3], [0, 0]], set={"g": -3, "h": "1/3"})

    def test_text_stays_text(self):
        name = 'a: "b" # \\n {c} 🐟'
        for op in (st.Operator(symbol="t", name=name), st.Operator(matrix=np.eye(2), name=name)):
            self.assertEqual(st.info(pickle.loads(pickle.dumps(op)), eps=0.1).name, name)

    def test_a_message_shows_its_place(self):
        with self.assertRaises(ValueError) as caught:
            st.Operator(domain="line", symbol="t + sine(theta)")
        message, line, caret = str(caught.exception).split("\n")
        self.assertIn("did you mean 'sin'?", message)
        self.assertEqual(line.index("sine"), caret.index("^"))

    def test_bad_operators(self):
        for op, words in [
            (np.array([[np.nan]]), "finite"),
            (scipy.sparse.eye(2) * np.inf, "too large"),
            (np.zeros((0, 0)), "empty"),
            (np.zeros(3), "two dimensions"),
            (np.zeros((2, 2, 2)), "two dimensions"),
            (np.ma.masked_equal(np.eye(2), 0), "masked"),
            ([[1, 2], [3]], "array of numbers"),
            ([["1"]], "array of numbers"),
            (None, "array of numbers"),
            ("missing.yaml", "cannot read"),
            ("a\0b", "NUL"),
            ({}, "symbol|empty"),
            ({"symbl": "t"}, "did you mean 'symbol'"),
            ({"symbol": np.sin}, "symbol: expected a number or the text of a formula"),
            ({"symbol": "t", "size": -1}, "size"),
        ]:
            with self.subTest(op=op), self.assertRaisesRegex(ValueError, words):
                st.eval(op, 0)
