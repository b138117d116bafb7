"""--sweep on the command line: its table, its summary and its figures."""

import csv
import math

from support.command import CommandTest

QUICK = ("--format", "png,svg,tikz", "--dpi", "60")


class Sweep(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        (self.here / "circle.yaml").write_text("parameters: {r_1: 1}\nsymbol: r_1*t\n")

    def table(self) -> list[dict[str, str]]:
        return list(csv.DictReader((self.here / "out/sweep.csv").read_text().splitlines()))

    def test_trace_encloses_each_annulus_and_is_drawn_again(self) -> None:
        job = ("trace", "circle.yaml", "--eps", "0.25", "-N", "200", "--step", "0.3")
        outcome = self.spectrace(*job, "--sweep", "r_1=0.5:1.5:3", *QUICK)
        self.assertIn("\nr_1 = 1.5:", outcome.stdout)
        self.assertIn("out/sweep.csv", outcome.stdout)
        rows = self.table()
        self.assertEqual([next(iter(row.items())) for row in rows][1], ("r_1", "1"))
        for row in rows:
            area = 4 * math.pi * float(row["r_1"]) * 0.25
            self.assertLess(float(row["inner_area_1"]), area * 1.01)
            self.assertGreater(float(row["outer_area_1"]), area * 0.99)
            self.assertEqual((row["pieces_1"], row["holes_1"]), ("1", "1"))
        script = (self.here / "out/figure.gp").read_text().splitlines()
        ranges = [line for line in script if "set xrange" in line]
        self.assertEqual(ranges, ranges[:1] * 3)

        self.spectrace("plot", "out", "-o", "copy")
        for name in ("figure.gp", "figure.dat", "sweep.csv", "002/result.json", "002/inner-1.dat"):
            stored, copied = (self.here / folder / name for folder in ("out", "copy"))
            self.assertEqual(stored.read_bytes(), copied.read_bytes(), name)
        self.spectrace("plot", "out/001", "--dpi", "50", "--format", "png")

    def test_chosen_levels_serve_all_values(self) -> None:
        job = ("trace", "circle.yaml", "--tol", "0.02", "--format", "none")
        self.spectrace(*job, "--sweep", "r_1=1,4")
        levels = [[level["eps"] for level in self.result(f"out/00{k}")["levels"]] for k in (0, 1)]
        self.assertGreater(len(levels[0]), 1)
        self.assertEqual(levels[0], levels[1])

    def test_eval_writes_only_when_it_sweeps(self) -> None:
        job = ("eval", "circle.yaml", "--at", "1", "--at", "3i", "-N", "100")
        self.assertIn("without --sweep", self.spectrace(*job, "-o", "out", status=2).stderr)
        self.assertIn("nothing to grid", self.spectrace("grid", "--sweep", "g=1", status=2).stderr)
        self.assertIn("'g'", self.spectrace(*job, "--sweep", "g=1,2", status=2).stderr)
        self.assertFalse((self.here / "out").exists())
        self.spectrace(*job, "--sweep", "r_1=2,1,0.5", *QUICK)
        self.assertEqual(
            [row["norm_upper_1"] == "inf" for row in self.table()], [False, True, False]
        )
        self.assertIn("no finite upper bound", (self.here / "out/figure.svg").read_text())

    def test_a_long_sweep_has_a_short_summary_and_a_whole_table(self) -> None:
        job = ("eval", "circle.yaml", "--at", "3", "--at", "4", "-N", "4", "--format", "none")
        summary = self.spectrace(*job, "--sweep", "r_1=1:2:21").stdout
        self.assertIn("\nr_1 = 2:", summary)
        self.assertIn("16 of 21 values", summary)
        self.assertEqual(len(self.table()), 21)

    def test_spectrum_follows_a_bound_state_out_of_the_band(self) -> None:
        (self.here / "well.yaml").write_text(
            "parameters: {v: 1}\nsymbol: t + 1/t\nimpurity: {matrix: [[v]]}\n"
        )
        self.spectrace("spectrum", "well.yaml", "--sweep", "v=0:3:4", *QUICK)
        rows = self.table()
        self.assertEqual([row["eigenvalues"] for row in rows], ["0", "1", "1", "1"])
        blocks = (self.here / "out/figure.dat").read_text().split("isolated eigenvalues\n")
        self.assertEqual(len(blocks), 2, "a real spectrum has one graph")
        for row, line in zip(rows[1:], blocks[1].split("\n")):
            exact = math.hypot(float(row["v"]), 2)
            self.assertAlmostEqual(float(row["re_1"]), exact, 9)
            self.assertAlmostEqual(float(line.split()[1]), exact, 5)
