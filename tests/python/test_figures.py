"""Figures, read back from their pixels, and `explore` under synthetic events."""

import gc
import re
import runpy
import sys
from unittest import mock

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.backend_bases import MouseEvent, NavigationToolbar2

import spectrace as st
from support.command import EXAMPLES, SOURCE, CommandTest

plt.switch_backend("agg")

SHIFT = st.Operator(symbol="t")
CHAIN = st.Operator.read(EXAMPLES / "hatano-nelson.yaml")


def pixel_of(ax, z):
    return ax.transData.transform((z.real, z.imag))


def lightness(ax, points):
    ax.figure.canvas.draw()
    image = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, :3]
    places = [pixel_of(ax, z).astype(int) for z in points]
    return [image[y, x].mean() / 255 for x, y in places]


def send(ax, name, z, button=1, **more):
    canvas = ax.figure.canvas
    canvas.callbacks.process(name, MouseEvent(name, canvas, *pixel_of(ax, z), button, **more))


def drag(ax, start, end):
    send(ax, "button_press_event", start)
    send(ax, "button_release_event", end)


class FigureTest(CommandTest):
    def tearDown(self):
        plt.close("all")


class Figures(FigureTest):
    def test_holes_are_open_and_the_band_is_paler(self):
        result = st.trace(SHIFT, 0.2, N=20, bound="linear", tol=0.005)
        _, ax = plt.subplots()
        ax.set_title("mine")
        self.assertIs(result.plot(ax, legend=False, symbol=False), ax)
        hole, inner, band, outside = lightness(ax, [0j, 1j, 1.3j, 1.3 + 1.3j])
        self.assertTrue(inner < band < hole == outside == 1, (inner, band, hole, outside))
        self.assertEqual(ax.get_title(), "mine")

    def test_a_set_thinner_than_tol_is_seen(self):
        ax = st.trace(SHIFT, 1e-9, tol=0.01).plot(symbol=False)
        self.assertLess(min(lightness(ax, 1j + np.linspace(-0.02j, 0.02j, 9))), 0.7)

    def test_each_kind_of_result_has_its_figure(self):
        sweep = {"g": [0.1, 0.5]}
        for result, label in [
            (st.trace(CHAIN, tol=0.02), "Im z"),
            (st.grid(CHAIN, (5, 4)), "Im z"),
            (st.grid(CHAIN, (9, 9), eps=0.5), "Im z"),
            (st.spectrum(CHAIN), "Im z"),
            (st.compare(SHIFT, 0.3, d=1, N=[20, 40], tol=0.01), "Im z"),
            (st.mode(CHAIN, [0, 1]), "modulus"),
            (st.profile(CHAIN, 1, N=10), "least singular value"),
            (st.trace(CHAIN, 0.3, tol=0.02, sweep=sweep), "Im z"),
            (st.eval(CHAIN, [0.5j, 4], sweep=sweep), "norm of the resolvent"),
            (st.spectrum(CHAIN, sweep=sweep), "|z|"),
        ]:
            with self.subTest(result=result.summary):
                ax = st.plot(result)
                ax.figure.canvas.draw()
                self.assertEqual(ax.get_ylabel(), label)
                self.assertTrue(ax.has_data() and np.isfinite(ax.dataLim.size).all())
        with self.assertRaisesRegex(ValueError, "no figure"):
            st.eval(SHIFT, 0).plot()

    def test_a_notebook_shows_the_figure_and_the_summary(self):
        result = st.trace(st.Operator(symbol="t", name="<b> $\\oops$"), 0.25, tol=0.01)
        self.assertEqual(result._repr_png_()[:4], b"\x89PNG")
        self.assertRegex(result._repr_html_(), r"(?s)^<img .*<pre>&lt;b&gt;.*eps = 0.25")
        self.assertEqual(plt.get_fignums(), [])
        self.assertIsNone(st.eval(SHIFT, 0)._repr_png_())

    def test_the_readmes_lines_draw_their_figure(self):
        lines = re.findall(r"```python\n(.*?)```", (SOURCE / "README.md").read_text(), re.DOTALL)[0]
        self.call(sys.executable, "-W", "error::UserWarning", "-c", lines, MPLBACKEND="agg")
        (image,) = self.here.glob("*.png")
        self.assertGreater((plt.imread(image)[..., :3].mean(axis=2) < 0.7).mean(), 0.1)

    def test_the_example(self):
        with mock.patch("sys.argv", ["ssh.py", self.here / "ssh.png"]), mock.patch("sys.stdout"):
            names = runpy.run_path(str(EXAMPLES / "ssh.py"))
        self.assertEqual(names["result"].levels[1].outer.pieces, 3)
        self.assertTrue((self.here / "ssh.png").is_file())


class Explore(FigureTest):
    def setUp(self):
        self.explorer = st.explore(np.diag([0, 1, 1j]), eps=0.1)
        self.ax = self.explorer.ax
        self.first = self.explorer.result
        self.explorer.figure.canvas.draw()

    def test_the_toolbars_zoom_traces_again_and_home_goes_back(self):
        self.assertIs(self.explorer.result, self.first)
        toolbar = NavigationToolbar2(self.ax.figure.canvas)
        toolbar.zoom()
        drag(self.ax, 0.85 - 0.13j, 1.13 + 0.15j)
        result = self.explorer.result
        np.testing.assert_allclose(result.region, [0.85, 1.13, -0.13, 0.15], atol=0.01)
        self.assertLess(result.tol, self.first.tol)
        (curve,) = result.levels[0].outer.curves
        np.testing.assert_allclose(abs(curve - 1), 0.1, atol=0.002)
        self.assertLess(lightness(self.ax, [1.05 + 0j])[0], 0.7)
        drag(self.ax, 1 + 0j, 1 + 0j)
        self.assertIsNone(self.explorer.mode)
        toolbar.home()
        self.assertIs(self.explorer.result, self.first)

    def test_the_wheel_zooms_round_the_pointer(self):
        width = np.diff(self.ax.get_xlim())[0]
        send(self.ax, "scroll_event", 1 + 0j, "up", step=2)
        x0, x1, _, _ = self.explorer.result.region
        self.assertAlmostEqual(x1 - x0, width / 2.25)
        self.assertTrue(x0 < 1 < x1)

    def test_a_click_shows_the_mode_and_a_drag_does_not(self):
        drag(self.ax, 0j, 0.5 + 0.5j)
        self.assertIsNone(self.explorer.mode)
        mode_ax = self.explorer.mode_ax
        del self.explorer  # the figure alone must keep it working
        gc.collect()
        drag(self.ax, 0.05 + 0.9j, 0.05 + 0.9j)
        sites, sizes = mode_ax.lines[0].get_data()
        self.assertEqual(sites[np.argmax(sizes)], 2)
        self.assertRegex(mode_ax.get_title(), "residual 0.11")

    def test_a_view_that_is_refused_says_why(self):
        self.ax.set_xlim(1e200, 2e200)
        self.ax.set_ylim(1e200, 2e200)
        self.explorer.refresh()
        self.assertIs(self.explorer.result, self.first)
        self.assertIn("region", self.ax.get_title())
