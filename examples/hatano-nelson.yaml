# A chain that hops by exp(g) one way and by exp(-g) the other, with one open end. Its spectrum is a
# filled ellipse, which shrinks to the interval [-2, 2] as g goes to 0.
name: Hatano-Nelson chain on the half-line
parameters: {g: 0.5}
domain: half-line
symbol: exp(g)*t + exp(-g)/t
