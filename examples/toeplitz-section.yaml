# The L x L section of a Toeplitz operator. Its eigenvalues lie on three spokes, but its pseudospectra
# fill the symbol's curve as L grows. Try --set L=1e9.
name: Sections of a Toeplitz operator
parameters: {L: 50}
symbol: t + 0.45/t^2
size: L
