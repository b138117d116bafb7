# -u'' + i x^2 u on [-a, a], by differences on L inner points. Column n is the point x = -a + (n + 1) h.
name: Complex harmonic oscillator
parameters: {L: 200, a: 8, h: 2*a/(L + 1)}
diagonals:
  1: -1/h^2
  0: 2/h^2 + i*(-a + (n + 1)*h)^2
  -1: -1/h^2
size: L
