# Two sites a cell, with a hop inside the cell that is stronger one way than the other. The chain has
# the skin effect, and an edge mode at 0 while |t1^2 - gamma^2/4| < t2^2.
name: Non-Hermitian SSH chain
parameters: {t1: 0.2, t2: 1, gamma: 4/3}
domain: half-line
symbol:
  - [0, t1 + gamma/2 + t2*exp(-i*k)]
  - [t1 - gamma/2 + t2*exp(i*k), 0]
