name: Hops with random signs
sequences:
  s: {random: [-1, 1]}
diagonals: {1: s, -1: 1}
