name: The non-Hermitian Anderson model
parameters: {g: 1, W: 1}
sequences:
  v: {random: [-1, 1]}
diagonals: {1: exp(g), 0: W*v, -1: exp(-g)}
