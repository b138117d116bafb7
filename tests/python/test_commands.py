"""Each command's function, against closed forms and against the program."""

import gc
import json
import math
import pickle
import re
import warnings

import numpy as np

import spectrace as st
from spectrace._fields import Record
from support.command import EXAMPLES, CommandTest

SHIFT = st.Operator(symbol="t")
CHAIN = st.Operator.read(EXAMPLES / "hatano-nelson.yaml")


class Commands(CommandTest):
    def assert_mirrors(self, value, stored, path="result"):
        """Every field of result.json must be an attribute with the same content."""
        if isinstance(value, Record):
            for key, item in stored.items():
                if key != "format":
                    attribute = {"from": "start", "to": "end"}.get(key, key)
                    self.assert_mirrors(getattr(value, attribute), item, f"{path}.{key}")
        elif isinstance(value, (np.ndarray, complex)):
            numbers = np.array(stored["points"] if isinstance(stored, dict) else stored, float)
            flat = np.ravel(value)
            parts = flat.view(float) if flat.dtype == complex else flat
            expected = np.where(np.isnan(numbers), np.inf, numbers).ravel()
            np.testing.assert_array_equal(parts, expected, path)
        elif isinstance(value, (list, tuple)):
            for item, stored_item in zip(value, stored, strict=True):
                self.assert_mirrors(item, stored_item, path)
        else:
            self.assertEqual(None if value == math.inf else value, stored, path)

    def test_every_command_has_a_function_and_every_field_an_attribute(self):
        results = [
            st.trace(CHAIN, 0.2, tol=0.01, section=5, triangles=True),
            st.trace(np.diag([1, 2j]), 0.2),
            st.eval(CHAIN, [0, 5j]),
            st.grid(CHAIN, (4, 3), eps=0.5),
            st.compare(SHIFT, 0.3, d=[1], N=[20, 40, math.inf], tol=0.01),
            st.info(CHAIN, eps=0.1),
            st.spectrum(EXAMPLES / "ssh.yaml"),
            st.mode(CHAIN, 0.1j),
            st.profile(CHAIN, 0.1j, N=10),
            st.eval(CHAIN, 5, sweep={"g": [0, 1]}),
        ]
        for result in results:
            with self.subTest(job=result.job):
                self.assert_mirrors(result, result.to_dict())
        help_text = self.spectrace("--help").stdout
        names = set(re.findall(r"^  ([a-z][a-z-]*) (?:FILE|DIR)", help_text, re.MULTILINE))
        self.assertEqual(names, {result.job for result in results} - {"sweep"} | {"plot"})
        for name in names:
            self.assertTrue(callable(getattr(st, name.replace("-", "_"))))

    def test_trace_finds_the_ring_round_the_circle(self):
        level = st.trace(SHIFT, eps=[0.1, 0.25], tol=0.002).levels[1]
        gc.collect()  # a part must outlive its result
        self.assertTrue(3.1 < level.inner.area < math.pi < level.outer.area + 0.01 < 3.2)
        self.assertEqual(level.outer.is_hole, [False, True])
        for curve, radius in zip(level.outer.curves, (1.25, 0.75), strict=True):
            np.testing.assert_allclose(abs(curve), radius, atol=0.005)
        self.assertIn(level.outer.certainty, ("proved", "sampled"))

    def test_it_gives_what_the_program_gives(self):
        words = "--eps 0.2 -N 50 --region -1,3,0,2 --tol 0.01 --format none --json".split()
        printed = json.loads(self.spectrace("trace", EXAMPLES / "ssh.yaml", *words).stdout)
        result = st.trace(EXAMPLES / "ssh.yaml", 0.2, N=50.0, region=(-1, 3, 0, 2), tol=0.01)
        self.assertEqual(result.to_dict()["levels"], printed["levels"])
        self.assertEqual(st.load(self.here / "out").to_dict(), printed)

    def test_resolvent_norm_keeps_the_shape(self):
        z = np.array([[0, 3, 1], [0.5j, -2 - 1j, 1e-9 - 4j]]).T
        lower, upper = st.resolvent_norm(SHIFT, z)
        with np.errstate(divide="ignore"):
            np.testing.assert_allclose(upper, 1 / abs(abs(z) - 1), rtol=1e-6)
        self.assertTrue(np.all(lower <= upper) and lower[2, 0] > 1e9)
        for shape in [(), (0, 3), (1, 1, 2)]:
            self.assertEqual(st.resolvent_norm(SHIFT, np.zeros(shape))[0].shape, shape)

    def test_a_grid_has_a_row_for_each_y(self):
        grid = st.grid(np.array([[1j]]), (4, 3), region=(1, 4, 2, 3)).grid
        self.assertEqual(grid.z[2, 1], 2 + 3j)
        np.testing.assert_allclose(grid.F_l, abs(grid.z - 1j), rtol=1e-3)

    def test_a_mode_has_its_residual(self):
        op = st.Operator(symbol="t + 1/t", impurity={"matrix": [[1.5]], "at": 7})
        mode = st.mode(op, at=2.5).points[0].mode
        exact = math.sqrt(0.6) * 0.5 ** abs(mode.sites - 7)
        np.testing.assert_allclose(mode.vector, exact, atol=1e-9)

    def test_a_sweep_keeps_going_past_a_refused_value(self):
        op = st.Operator(parameters={"g": 1}, symbol="t/g")
        with self.assertWarns(st.SpectraceWarning):
            sweep = st.eval(op, 3, sweep={"g": np.array([0.5, 0, 1])}).sweep
            upper = st.resolvent_norm(op, [3, 4], sweep="g=0.5,0,1")[1]
        self.assertEqual([result is None for result in sweep.results], [False, True, False])
        np.testing.assert_array_equal(sweep.values, [0.5, 0, 1])
        np.testing.assert_allclose(upper, [[1, 1 / 2], [np.nan] * 2, [1 / 2, 1 / 3]], rtol=1e-6)

    def test_saving_loading_and_pickling(self):
        folder = self.here / "a b"
        result = st.trace(SHIFT, 0.25, tol=0.01, output=folder, format="svg", mark={1j: "top"})
        self.assertIn("top", (folder / "figure.svg").read_text())
        for copy in (st.load(folder / "result.json"), pickle.loads(pickle.dumps(result))):
            self.assertEqual(copy.to_json(), result.to_json())
        st.load(folder).save(self.here / "out", format="none")
        self.assertEqual(self.result()["levels"], result.to_dict()["levels"])
        with self.assertRaises(OSError):
            st.trace(SHIFT, 0.25, output=folder / "result.json")

    def test_a_note_is_a_warning_at_the_callers_line(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            st.resolvent_norm(st.Operator(symbol="2*cos(t)"), 5)
        self.assertIn("theta", str(caught[0].message))
        self.assertEqual((caught[0].category, caught[0].filename), (st.SpectraceWarning, __file__))

    def test_bad_options(self):
        for options, words in [
            ({"eps": -1}, "positive"),
            ({"eps": math.nan}, "positive"),
            ({"eps": []}, "positive"),
            ({"stpe": 1}, "did you mean '--step'"),
            ({"at": 1}, "at means nothing to trace"),
            ({"N": 2.5}, "whole number"),
            ({"region": object()}, "region: expected a number"),
            ({"set": {"g": 1}}, "g"),
            ({"sweep": {"g": [1], "h": [2]}}, "one parameter"),
            ({"variable": "A"}, "no path"),
            ({"eps": 1e-300, "output": self.here / "out"}, "eps"),
        ]:
            with self.subTest(options=options), self.assertRaisesRegex(ValueError, words):
                st.trace(SHIFT, **{"eps": 0.1} | options)
        self.assertFalse((self.here / "out").exists())
        with self.assertRaisesRegex(ValueError, "cannot read"):
            st.load(self.here)
        with self.assertRaisesRegex(ValueError, "tarce"):
            st.run("tarce", SHIFT)
        self.assertFalse(hasattr(st.eval(SHIFT, 0), "grid"))
