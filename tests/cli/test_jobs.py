"""Each command from end to end, checked against closed forms and the documented formats."""

import csv
import json
import math
import shlex
import sys

from support.command import EXAMPLES, SHIFT, SOURCE, CommandTest, Word, signed_area


def shift_f(z: complex, columns: int) -> float:
    """The smallest singular value of any window of the shift."""
    return math.sqrt(1 + abs(z) ** 2 - 2 * abs(z) * math.cos(math.pi / (columns + 1)))


class Jobs(CommandTest):
    def test_trace(self) -> None:
        summary = self.spectrace(*SHIFT, "--verbose").stdout
        for words in (
            "eta = 0 (exact)",
            "1 piece, 1 hole",
            "quadratic",
            "roved, to within",
            "out/figure.png",
        ):
            self.assertIn(words, summary)
        result = self.result()
        self.assertEqual((result["format"], result["d"], result["b"], result["N"]), (1, 1, 1, 200))
        for which, side in (("inner", -1), ("outer", 1)):
            found = result["levels"][0][which]
            areas = [signed_area(curve["points"]) for curve in found["curves"]]
            self.assertEqual([area < 0 for area in areas], [c["hole"] for c in found["curves"]])
            self.assertAlmostEqual(sum(areas), found["area"])
            for curve in found["curves"]:
                self.assertNotEqual(curve["points"][0], curve["points"][-1])
                for point in curve["points"]:
                    beyond = side * (shift_f(complex(*point), 200) - found["level"])
                    self.assertTrue(-1e-12 <= beyond <= result["tol"], (which, point, beyond))
        self.assertTrue(self.files()["figure.png"].startswith(b"\x89PNG"))
        listing = self.call(sys.executable, EXAMPLES / "load.py", "out").stdout
        self.assertEqual(listing.count("hole"), 2)

    def test_eval(self) -> None:
        words: list[Word] = [
            "eval",
            EXAMPLES / "shift.yaml",
            "-N",
            "50",
            "--at",
            "2+0.5i",
            "--at",
            "i",
        ]
        far, on = json.loads(self.spectrace(*words, "--json").stdout)["points"]
        self.assertAlmostEqual(far["F_l"], shift_f(2 + 0.5j, 50), 9)
        low, high = far["resolvent_norm"]
        self.assertTrue(low <= 1 / (abs(2 + 0.5j) - 1) <= high and far["invertible"] is True)
        self.assertEqual((on["resolvent_norm"][1], on["invertible"]), (None, None))
        self.assertFalse((self.here / "out").exists())

    def test_info(self) -> None:
        outcome = self.spectrace("info", EXAMPLES / "fish.yaml", "-d", "15", "-N", "200", "--json")
        info = json.loads(outcome.stdout)
        self.assertEqual((info["eta"], info["eta_kind"]), (2**-13, "given"))
        self.assertAlmostEqual(info["delta"], 0.05039423, 8)

    def test_grid(self) -> None:
        self.spectrace(
            "grid", EXAMPLES / "shift.yaml", "-N", "20", "--size", "7,5", "--region", "-2,1,0,2"
        )
        rows = self.files()["grid.dat"].decode().split("\n\n")
        points = [line.split() for row in rows for line in row.splitlines() if line[0] != "#"]
        self.assertEqual((len(rows), len(points)), (5, 35))
        for re, im, lower, upper in (map(float, point) for point in points):
            self.assertAlmostEqual(lower / shift_f(complex(re, im), 20), 1, delta=1e-4)
            self.assertGreaterEqual(upper, lower)
        self.assertIn("figure.png", self.files())

    def test_compare(self) -> None:
        outcome = self.spectrace(
            "compare",
            EXAMPLES / "rational.yaml",
            "--eps",
            "0.1",
            "-d",
            "2,6",
            "-N",
            "20,40",
            "--step",
            "0.2",
        )
        rows = list(csv.DictReader(self.files()["compare.csv"].decode().splitlines()))
        self.assertEqual(
            [(row["d"], row["N"]) for row in rows], [(d, n) for d in "26" for n in ("20", "40")]
        )
        self.assertEqual(float(rows[0]["inner_area"] or 0), 0)  # eta is 1/8 there
        self.assertLess(float(rows[3]["hausdorff"]), float(rows[2]["hausdorff"]))
        self.assertIn("is the limit", outcome.stdout)
        self.assertIn("figure.png", self.files())

    def test_the_tutorial(self) -> None:
        page = (SOURCE / "docs/tutorial.md").read_text("utf-8")
        (self.here / "chain.yaml").write_text(page.split("```yaml\n")[1].split("```")[0])
        commands = [line for line in page.splitlines() if line.startswith("spectrace ")]
        self.assertGreaterEqual(len(commands), 7)
        for command in commands:
            words = shlex.split(command)[1:]
            coarse = ["--step", "0.5", "--tol", "0.05"] if words[0] in ("trace", "compare") else []
            self.spectrace(*words, *coarse)
        self.assertIn("figure.tikz", self.files("chain"))

    def test_every_example(self) -> None:
        paths = [path for path in EXAMPLES.iterdir() if path.suffix in (".yaml", ".mtx", ".csv")]
        self.assertGreater(len(paths), 8)
        for path in sorted(paths):
            with self.subTest(path.name):
                self.spectrace(
                    "trace",
                    path,
                    "--eps",
                    "1",
                    "-d",
                    "4",
                    "-N",
                    "12",
                    "--step",
                    "0.7",
                    "--format",
                    "svg",
                )
                level = self.result()["levels"][0]
                self.assertLessEqual(level["inner"]["area"], level["outer"]["area"])
                self.assertGreater(level["outer"]["area"], 0)
