name: A wall with an absorbing well
# The diagonal tends to -1 on the left and to 1 on the right.
diagonals:
  1: 1
  0: tanh(n/10) + 2i/(1+n^2)
  -1: 1
