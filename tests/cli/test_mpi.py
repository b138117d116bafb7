"""Two local ranks against one process."""

from support.command import COMMAND, EXAMPLES, SHIFT, CommandTest, Json, Outcome, Word

MPIRUN = ["mpirun", "--oversubscribe", "--allow-run-as-root", "--quiet", "--timeout", "120"]
# As between two ordinary nodes: plain TCP, with no one-sided windows. All of it stays on the loopback.
PLAIN_TCP = {
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,tcp",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_osc": "^sm,ucx,pt2pt",
}
ISLAND = EXAMPLES / "island.yaml"


def without_effort(result: Json) -> Json:
    """Drops the times and the counts."""
    del result["counts"]
    for row in result.get("comparison", {}).get("rows", []):
        del row["seconds"]
    return result


class Ranks(CommandTest):
    def mpirun(self, *words: Word, status: int = 0) -> Outcome:
        # Open MPI keeps memory to the end.
        settings = PLAIN_TCP | {"ASAN_OPTIONS": "detect_leaks=0", "OMP_NUM_THREADS": "1"}
        return self.call(*MPIRUN, *words, status=status, **settings)

    def test_files_equal_those_of_one_process(self) -> None:
        jobs: list[list[Word]] = [
            ["trace", ISLAND, "--eps", "0.1,0.3", "-N", "100", "--step", "0.25"],
            ["grid", ISLAND, "--eps", "0.3", "-N", "50", "--size", "15,12"],
            ["compare", ISLAND, "--eps", "0.3", "-d", "1", "-N", "20,40,80", "--step", "0.4"],
        ]
        for job in jobs:
            with self.subTest(job[0]):
                self.spectrace(*job, "--format", "none", "-o", "one")
                shared = self.mpirun("-n", "2", COMMAND, *job, "--format", "none", "-o", "two")
                self.assertEqual(shared.stdout.count("Result: "), 1)
                self.assertEqual(
                    without_effort(self.result("one")), without_effort(self.result("two"))
                )
                one, two = self.files("one"), self.files("two")
                self.assertEqual(one.keys(), two.keys())
                for name in one.keys() - {"result.json", "compare.csv"}:
                    self.assertEqual(one[name], two[name], name)

    def test_sweeps_equal_those_of_one_process(self) -> None:
        (self.here / "pole.yaml").write_text("parameters: {g: 1}\nsymbol: t/g\n")
        job: list[Word] = ["eval", "pole.yaml", "--at", "3", "-N", "50", "--format", "none"]
        # Two rounds, the second of one value that the ranks share; then some stored, and some new.
        for values in ("g=-1:1:9", "g=-1:2:13"):
            self.spectrace(*job, "--sweep", values, "-o", "one")
            self.mpirun("-n", "2", COMMAND, *job, "--sweep", values, "-o", "two")
            self.assertEqual(self.files("one")["sweep.csv"], self.files("two")["sweep.csv"])
            self.assertEqual(
                without_effort(self.result("one/008")), without_effort(self.result("two/008"))
            )

    def check_one_message(self, outcome: Outcome, cause: str) -> None:
        self.assertEqual(outcome.stderr.count("spectrace: "), 1, outcome.stderr)
        self.assertIn(cause, outcome.stderr)

    def test_a_failure_on_all_ranks_gives_one_message(self) -> None:
        self.check_one_message(self.mpirun("-n", "2", COMMAND, "eval", ISLAND, status=2), "--at")

    def test_a_failure_on_one_rank_ends_all(self) -> None:
        (self.here / "elsewhere").mkdir()
        (self.here / "mine.yaml").write_text("symbol: t\n")
        job: list[Word] = [COMMAND, "trace", "mine.yaml", "--eps", "0.3"]
        outcome = self.mpirun(
            "-n", "1", *job, ":", "-n", "1", "-wdir", self.here / "elsewhere", *job, status=2
        )
        self.check_one_message(outcome, "mine.yaml")

    def test_ranks_with_different_jobs_are_refused(self) -> None:
        outcome = self.mpirun(
            "-n", "1", COMMAND, *SHIFT, ":", "-n", "1", COMMAND, *SHIFT, "-N", "9", status=2
        )
        self.check_one_message(outcome, "SPECTRACE_MPI=0")
