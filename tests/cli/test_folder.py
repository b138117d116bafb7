"""A result's folder: drawing it again, computing it again, and keeping it whole."""

import os
import shlex
import shutil
import signal
import subprocess

from support.command import COMMAND, EXAMPLES, SHIFT, SOURCE, CommandTest

# A test runner in the background would otherwise hand on its ignoring of Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)


class Folder(CommandTest):
    def test_a_moved_folder_is_drawn_again(self) -> None:
        self.spectrace(*SHIFT, "-o", "first", "--title", "Kept")
        (self.here / "first").rename(self.here / "out")
        before = self.files()
        (self.here / "out/figure.png").unlink()
        subprocess.run(["gnuplot", "figure.gp"], cwd=self.here / "out", check=True)
        self.assertEqual(self.files(), before)

        listed = self.spectrace("plot", "out", "--format", "svg", "--no-legend", "--grey").stdout
        self.assertEqual(listed, "Figure: out/figure.svg, out/figure.gp\n")
        after = self.files()
        self.assertEqual(after["result.json"], before["result.json"])
        self.assertTrue(b"Kept" in after["figure.svg"] and b"inner set" not in after["figure.svg"])

    def test_a_result_is_computed_again_from_its_folder_alone(self) -> None:
        (self.here / "bump.csv").write_text("0, 1\n0.5i, 2\n")
        (self.here / "mine.yaml").write_text("symbol: t + 0.3/t\nimpurity: {matrix: bump.csv}\n")
        self.spectrace(
            "trace",
            "mine.yaml",
            "--eps",
            "0.3",
            "-N",
            "30",
            "--step",
            "0.3",
            "--triangles",
            "--format",
            "none",
        )
        first = self.result()
        (self.here / "bump.csv").unlink()
        (self.here / "mine.yaml").unlink()
        command = shlex.split(self.files()["operator.yaml"].decode().splitlines()[1].lstrip("#"))
        subprocess.run(
            [COMMAND, *command[1:], "-o", "../again"],
            cwd=self.here / "out",
            check=True,
            capture_output=True,
        )
        again = self.result("again")
        self.assertEqual((again["name"], again["levels"]), (first["name"], first["levels"]))

    def assert_kept(self, old: object, new: object) -> None:
        """The same, but for fields that were added since."""
        if isinstance(old, dict) and isinstance(new, dict):
            for key, value in old.items():
                self.assert_kept(value, new[key])
        elif isinstance(old, list) and isinstance(new, list):
            for before, after in zip(old, new, strict=True):
                self.assert_kept(before, after)
        else:
            self.assertEqual(old, new)

    def test_the_users_gnuplot_settings_change_nothing(self) -> None:
        formats = ("--format", "png,svg,tikz", "--dpi", "60")
        self.spectrace(*SHIFT, *formats)
        (self.here / ".gnuplot").write_text("set decimalsign ','; set linetype 1 dt 2; no such\n")
        (self.here / "gnuplot-tikz.lua").write_text("error('not this one')\n")
        settings = dict.fromkeys(("HOME", "GNUPLOT_LIB", "GNUPLOT_LUA_DIR"), str(self.here))
        settings |= {"LC_ALL": "de_DE.ISO-8859-1", "PANGOCAIRO_BACKEND": "none"}
        for terminal in ("qt", "pngcairo transparent", "svg mouse standalone"):
            self.spectrace("plot", "out", "-o", "again", GNUTERM=terminal, status=0, **settings)
            for name in ("figure.png", "figure.svg", "figure.tikz"):
                undated = [
                    [line for line in self.files(folder)[name].split(b"\n") if line[:2] != b"%%"]
                    for folder in ("out", "again")
                ]
                self.assertEqual(undated[0], undated[1], (terminal, name))

    def test_results_of_format_1_are_still_drawn(self) -> None:
        samples = sorted((SOURCE / "tests/data/format-1").iterdir())
        self.assertEqual(len(samples), 4)
        for sample in samples:
            shutil.copytree(sample, self.here / sample.name)
            self.spectrace("plot", sample.name, "-o", "out", "--format", "svg")
            self.assertIn("figure.svg", self.files())
            old, new = self.result(sample.name), self.result()
            for key in ("name", "d", "N", "eta", "delta", "grid", "comparison"):
                self.assert_kept(old.get(key), new.get(key))
            for before, after in zip(old["levels"], new["levels"], strict=True):
                self.assertEqual(
                    before["outer"]["curves"][0]["points"], after["outer"]["curves"][0]["points"]
                )

    def test_without_gnuplot_the_rest_is_written(self) -> None:
        self.assertIn("apt install gnuplot", self.spectrace(*SHIFT, PATH=str(self.here)).stderr)
        self.assertLessEqual({"result.json", "inner-1.dat", "figure.gp"}, self.files().keys())
        self.spectrace("plot", "out", PATH=str(self.here), status=1)

    def test_an_unwritable_folder_is_reported_before_the_job_starts(self) -> None:
        (self.here / "file").touch()
        # The job would refuse the missing --eps.
        outcome = self.spectrace("trace", EXAMPLES / "fish.yaml", "-o", "file/out", status=1)
        self.assertIn("file/out: cannot write", outcome.stderr)

    def test_a_full_disk_leaves_the_earlier_result(self) -> None:
        self.spectrace(*SHIFT, "--format", "svg")
        before = self.files()
        # With 1 KiB the first file fails, and with 200 KiB only gnuplot's image does.
        for limit in (1, 200):
            self.call(
                "bash",
                "-c",
                f'ulimit -f {limit}; exec "$@"',
                "-",
                COMMAND,
                *SHIFT,
                "--eps",
                "0.3",
                "--dpi",
                "900",
                status=1,
            )
            self.assertEqual(self.files(), before)

    def test_a_signal_while_saving_leaves_the_earlier_result(self) -> None:
        self.spectrace(*SHIFT, "--format", "svg")
        before = self.files()
        # In gnuplot's place, this signals the command when all else is written but not yet moved.
        saboteur = self.here / "gnuplot"
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
            saboteur.write_text(f"#!/bin/sh\nkill -{number.value} $PPID\nexec sleep 1\n")
            saboteur.chmod(0o755)
            self.spectrace(
                *SHIFT, "--eps", "0.3", PATH=f"{self.here}:{os.environ['PATH']}", status=-number
            )
            self.assertEqual(self.files(), before)
        self.spectrace(*SHIFT, "--format", "none")
        self.assertEqual(list((self.here / "out").glob(".*")), [])
