"""The baselines for finite matrices, as a user of SciPy would write them.

    scipy_finite.py FOLDER

writes the matrices into FOLDER, and prints a line for each: its file, the seconds that SciPy takes,
and for the sparse one the megabytes of its factors and its least singular value at each point.
"""

import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import io, linalg, sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

Matrix = NDArray[np.complex128]

GRID, SAMPLED_ROWS = 100, 20
SIDE, POINTS = 150, (4 + 1.2j, 1 + 0.7j, 7 - 0.2j, 4 + 2j)


def grcar(order: int) -> Matrix:
    return np.asarray(sparse.diags([-1, 1, 1, 1, 1], range(-1, 4), (order, order)).toarray() + 0j)


def oscillator(order: int, half_width: float) -> Matrix:
    """Davies's -u'' + i x^2 u, by Chebyshev collocation, scaled by the quadrature's weights."""
    k = np.arange(order + 2)
    x = np.cos(np.pi * k / (order + 1))
    c = np.where((k == 0) | (k == order + 1), 2, 1) * (-1.0) ** k
    d = np.outer(c, 1 / c) / (x[:, None] - x + np.eye(order + 2))
    d = (d - np.diag(d.sum(axis=1))) / half_width
    a = (-d @ d + np.diag(1j * (half_width * x) ** 2))[1:-1, 1:-1]
    weights = (1 - x[1:-1] ** 2) ** 0.25
    return np.asarray(weights[:, None] * a / weights)


def convection_diffusion(side: int) -> sparse.csr_matrix:
    """Central differences on a square mesh, with the unknowns in random order."""
    along, across = (
        sparse.diags([-1 - w, 2, -1 + w], [-1, 0, 1], (side, side)) for w in (0.4, 0.2)
    )
    order = np.random.default_rng(1).permutation(side * side)
    return sparse.kronsum(along, across, format="csr")[order][:, order]


def inverse_lanczos(t: Matrix, start: Matrix) -> float:
    """The least singular value of a triangular matrix, to three digits."""
    previous, q, beta, value = np.zeros_like(start), start, 0.0, 0.0
    diagonal: list[float] = []
    beside: list[float] = []
    for _ in range(len(start)):
        w = linalg.solve_triangular(t, q, trans="C", check_finite=False)
        w = linalg.solve_triangular(t, w, check_finite=False) - beta * previous
        diagonal.append(np.vdot(q, w).real)
        w -= diagonal[-1] * q
        last, value = value, linalg.lapack.dsterf(diagonal, beside or [0.0])[0][-1]
        if abs(last / value - 1) < 1e-3:
            break
        beta = float(np.linalg.norm(w))
        beside.append(beta)
        previous, q = q, w / beta
    return float(value**-0.5)


def grid_seconds(a: Matrix, region: tuple[float, float, float, float]) -> float:
    """One Schur form, and Lanczos at each point. The time is scaled up from every fifth row."""
    began = time.process_time()
    t = np.asfortranarray(linalg.schur(a, output="complex")[0])
    factored = time.process_time()
    start = np.random.default_rng(1).normal(size=len(a)) + 0j
    start /= np.linalg.norm(start)
    diagonal = t.diagonal().copy()
    for y in np.linspace(region[2], region[3], GRID)[2 :: GRID // SAMPLED_ROWS]:
        for x in np.linspace(region[0], region[1], GRID):
            np.fill_diagonal(t, diagonal - (x + 1j * y))
            inverse_lanczos(t, start)
    return factored - began + (time.process_time() - factored) * GRID / SAMPLED_ROWS


def sparse_point(a: sparse.csc_matrix, z: complex) -> tuple[float, float]:
    """The least singular value of A - z, and the megabytes of its factors."""
    lu = splu((a - z * sparse.identity(a.shape[0])).tocsc())
    inverse = LinearOperator(a.shape, lambda v: lu.solve(lu.solve(v, "H")), dtype=complex)
    largest = eigsh(inverse, k=1, tol=1e-10, return_eigenvectors=False)[0]
    return float(largest**-0.5), 20 * lu.nnz / 2**20


def main() -> None:
    folder = Path(sys.argv[1])
    for name, a, region in (
        ("grcar", grcar(50), (-1.0, 3.0, -3.5, 3.5)),
        ("oscillator", oscillator(100, 10), (0.0, 60.0, 0.0, 50.0)),
    ):
        io.mmwrite(folder / f"{name}.mtx", a, precision=17)
        print(folder / f"{name}.mtx", grid_seconds(a, region), sep="\t")
    path = folder / "mesh.mtx"
    io.mmwrite(path, convection_diffusion(SIDE))
    for z in POINTS:
        began = time.process_time()
        value, megabytes = sparse_point(io.mmread(path).tocsc(), z)
        print(path, time.process_time() - began, megabytes, z.real, z.imag, value, sep="\t")


if __name__ == "__main__":
    main()
