# A Hatano-Nelson ring with one weak link, between its last site and its first. At w = 1 it is a
# circulant, and at w = 0 an open chain.
name: A ring with a weak link
parameters: {g: 0.3, w: 1e-3, L: 60}
symbol: 2*cos(k + i*g)
domain: ring
size: L
impurity:
  matrix: [[0, exp(-g)], [exp(g), 0]]
  scale: w - 1
  at: -1
