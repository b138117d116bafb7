"""From H(k) to a figure, for the non-Hermitian SSH chain: python3 ssh.py [IMAGE]"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import spectrace as st

H = [
    [0, "t1 + gamma/2 + t2*exp(-i*k)"],
    ["t1 - gamma/2 + t2*exp(i*k)", 0],
]
parameters = {"t1": 0.2, "t2": 1, "gamma": 4 / 3}
chain = st.Operator(symbol=H, parameters=parameters, domain="half-line")

figure, axes = plt.subplots(2, 2, figsize=(11, 7.5), layout="constrained")

# The skin effect fills the bands, and the edge mode makes a piece round z = 0.
result = st.trace(chain, eps=[0.1, 0.02])
print(result)
result.plot(axes[0, 0], title="A chain with one end")

# The eigenvalues of 30 cells with open ends lie far from the bands; the pseudospectrum does not.
short = st.Operator(symbol=H, parameters=parameters, size=30)
st.trace(short, eps=[0.1, 0.02]).plot(axes[0, 1], title="30 cells, with two ends")

# The edge mode lives on one sublattice.
st.mode(chain, at=0).plot(axes[1, 0], title="The edge mode", legend=False).set_xlim(-1, 40)

# It is an isolated eigenvalue while t1 < t2 - gamma/2.
sweep = st.spectrum(chain, sweep={"t1": np.linspace(0.01, 2, 40)})
sweep.plot(axes[1, 1], title="The spectrum against t1").axvline(1 / 3, color="grey", linestyle="--")

figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "ssh.png")
