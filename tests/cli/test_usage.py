"""The command line, messages and exit statuses."""

import os
import pty
import re
import subprocess

from support.command import COMMAND, EXAMPLES, SHIFT, SOURCE, CommandTest, Word

FISH = EXAMPLES / "fish.yaml"


class Usage(CommandTest):
    def test_help_and_version(self) -> None:
        self.assertRegex(self.spectrace("--version").stdout, r"^spectrace \d+\.\d+\.\d+\n$")
        overview = self.spectrace("--help").stdout
        self.assertLessEqual(max(map(len, overview.splitlines())), 80)
        for name in ("trace", "eval", "grid", "compare", "info", "plot"):
            self.assertIn(f"  {name} ", overview)
            self.assertIn(f"Usage: spectrace {name}", self.spectrace(name, "-h").stdout)
        self.assertNotIn("--step", self.spectrace("help", "plot").stdout)

    def test_every_option_is_in_the_manuals(self) -> None:
        overview = self.spectrace("--help").stdout
        names = re.findall(r"^  (?:-o, )?--?(?:\[no-\])?([\w-]+)", overview, re.MULTILINE)
        self.assertGreater(len(names), 30)
        for pages in (["spectrace.1"], ["commands.md", "figures.md"]):
            text = "".join((SOURCE / "docs" / page).read_text("utf-8") for page in pages)
            for name in names:
                self.assertTrue(re.search(rf"-{name}\b", text.replace("\\-", "-")), (name, pages))

    def test_every_command_is_in_the_manuals(self) -> None:
        names = re.findall(r"^  ([a-z]+) [A-Z]", self.spectrace("--help").stdout, re.MULTILINE)
        self.assertGreater(len(names), 8)
        for name in names:
            self.assertIn(f'.BI "{name} "', (SOURCE / "docs/spectrace.1").read_text("utf-8"))
            self.assertIn(f"\n| `{name} ", (SOURCE / "docs/commands.md").read_text("utf-8"))

    def test_bad_usage_and_input_give_one_line_and_status_2(self) -> None:
        (self.here / "bad.yaml").write_text("name: x\nsymbol: sine(t)\n")
        cases: list[tuple[list[Word], str]] = [
            ([], "name a command"),
            (["draw", FISH], "unknown command 'draw'"),
            (["--eps", "1", "trace", FISH], "name a command before"),
            (["trace", "--eps", "1"], "no operator file"),
            (["trace", FISH, "--eps"], "--eps needs a value"),
            (["trace", FISH, "--eps", "-1"], "positive"),
            (["trace", FISH, "--eps", "0.1,", "0.2"], "positive"),
            (["trace", FISH, "--eps", "0.1", "0.2"], "commas and no spaces"),
            (["trace", FISH, "--epsilon", "1"], "did you mean '--eps'"),
            (["trace", FISH, "--eps", "1", "--size", "8cm"], "--figure-size"),
            (["trace", FISH, "--eps", "1", "-d", "9,12"], "-d"),
            (["trace", FISH, "--eps", "1", "-d", "9", "-b", "8"], "-b"),
            (["trace", "no\nsuch.yaml", "--eps", "1"], "such.yaml"),
            (["trace", "bad.yaml", "--eps", "1"], "bad.yaml:2:"),
            (["eval", FISH], "--at"),
            (["grid", FISH, "--size", "1,1"], "at least 2"),
            (["plot", "nowhere"], "nowhere/result.json"),
            (["plot", ".", "--eps", "1"], "means nothing to plot"),
        ]
        for words, cause in cases:
            with self.subTest(words):
                outcome = self.spectrace(*words, status=2)
                self.assertEqual((outcome.stdout, outcome.stderr.count("\n")), ("", 1))
                self.assertIn(cause, outcome.stderr)
                self.assertFalse((self.here / "out").exists())

    def test_spellings_of_options_agree(self) -> None:
        long = self.spectrace("eval", FISH, "-d", "5", "-N", "4", "--at", "-1-i")
        short = self.spectrace("eval", "-d5", "-N=4", "--at=-1-i", "-q", "--", FISH)
        self.assertEqual(long.stdout, short.stdout)

    def test_a_full_standard_output_is_a_failure(self) -> None:
        with open("/dev/full", "w", encoding="utf-8") as full:
            outcome = subprocess.run(
                [COMMAND, "--help"], stdout=full, stderr=subprocess.PIPE, check=False
            )
        self.assertEqual(outcome.returncode, 1)

    def on_terminal(self, *words: Word) -> bytes:
        """What the command writes to standard error if that is a terminal."""
        ours, theirs = pty.openpty()
        shown = b""
        with subprocess.Popen(
            [COMMAND, *words], cwd=self.here, stdout=subprocess.DEVNULL, stderr=theirs
        ):
            os.close(theirs)
            try:
                while chunk := os.read(ours, 4096):
                    shown += chunk
            except OSError:  # how Linux says that the other end has closed
                pass
        os.close(ours)
        return shown

    def test_progress_shows_on_a_terminal_only(self) -> None:
        words = [*SHIFT, "--format", "none"]
        self.assertRegex(self.on_terminal(*words), rb"(?s)%.*\r\x1b\[K$")
        self.assertEqual(self.on_terminal(*words, "--quiet"), b"")
        self.assertEqual(self.spectrace(*words).stderr, "")

    def test_completion_offers_each_commands_options(self) -> None:
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _spectrace "$1"; echo "${COMPREPLY[*]}"'
        for words, offers in [
            (["tr"], "trace"),
            (["trace", "--tr"], "--truncation --triangles"),
            (["plot", "--no-l"], "--no-legend"),
            (["eval", "--bound", "q"], "quadratic"),
        ]:
            outcome = self.call(
                "bash", "-c", script, "-", SOURCE / "src/cli/completion.bash", COMMAND, *words
            )
            self.assertEqual(outcome.stdout.strip(), offers)
