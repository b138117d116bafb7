"""The package inside someone else's program: threads, signals, forks and BLAS."""

import contextlib
import io
import multiprocessing
import os
import signal
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import spectrace as st
from spectrace._library import lib
from support.command import EXAMPLES

SHIFT = st.Operator(symbol="t")
# Only so that a test that has failed does not hang.
TIMEOUT = 100


def endless_job(**options):
    """Takes minutes, unless it is cancelled."""
    st.grid(EXAMPLES / "fish.yaml", (2000, 2000), d=15, N=200, threads=2, **options)


def ring(op=SHIFT):
    return st.trace(op, 0.25, tol=0.005, threads=3)


class Stop(Exception):
    pass


def stop(stage, fraction):
    raise Stop(stage, fraction)


class Guest(unittest.TestCase):
    def tearDown(self):
        for thread in threading.enumerate():
            if thread.name.startswith("spectrace"):
                thread.join(TIMEOUT)
                self.assertFalse(thread.is_alive(), "a cancelled job goes on")

    def test_ctrl_c_stops_a_job_and_the_next_one_runs(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        interrupter = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
        with self.assertRaises(KeyboardInterrupt):
            interrupter.start()
            endless_job()
        self.assertEqual(ring().levels[0].outer.holes, 1)

    def test_other_threads_run_during_a_job(self):
        started, finished = threading.Event(), threading.Event()

        def watch(stage, fraction):
            started.set()
            if finished.is_set():
                raise Stop

        with ThreadPoolExecutor(1) as pool:
            long = pool.submit(endless_job, progress=watch)
            started.wait(TIMEOUT)
            try:
                self.assertEqual(ring().levels[0].outer.holes, 1)
            finally:
                finished.set()
            self.assertIsInstance(long.exception(TIMEOUT), Stop)

    def test_progress_reaches_a_function(self):
        with self.assertRaises(Stop) as caught:
            endless_job(progress=stop)
        stage, fraction = caught.exception.args
        self.assertTrue(stage and 0 <= fraction <= 1)

    def test_progress_shows_only_where_it_is_watched(self):
        class Terminal(io.StringIO):
            def isatty(self):
                return True

        for stream, options, shown in [
            (Terminal(), {}, True),
            (Terminal(), {"quiet": True}, False),
            (io.StringIO(), {}, False),
            (io.StringIO(), {"progress": True}, True),
        ]:
            with mock.patch("spectrace._progress._DELAY", 0), contextlib.redirect_stderr(stream):
                st.eval(SHIFT, 2, **options)
            self.assertRegex(stream.getvalue(), r"^\r.+ \d+%\r +\r$" if shown else "^$")

    def test_blas_threads_are_held_and_put_back(self):
        if lib.openblas_get_parallel() != 1:
            self.skipTest("this OpenBLAS has no threads of its own")
        self.addCleanup(lib.openblas_set_num_threads, lib.openblas_get_num_threads())
        lib.openblas_set_num_threads(3)

        def watch(stage, fraction):
            ring()  # a job that ends must not release the one that goes on
            raise Stop(lib.openblas_get_num_threads())

        with self.assertRaises(Stop) as caught:
            endless_job(progress=watch)
        self.tearDown()
        self.assertEqual((caught.exception.args, lib.openblas_get_num_threads()), ((1,), 3))

    def test_children_trace_after_their_parent(self):
        levels = ring().to_dict()["levels"]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            for result in pool.map_async(ring, [SHIFT, SHIFT]).get(TIMEOUT):
                self.assertEqual(result.to_dict()["levels"], levels)
