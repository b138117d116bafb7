name: Gain and loss in Fibonacci's order
parameters: {V: 1+0.5i}
sequences:
  f: {substitution: {a: ab, b: a}, values: {a: 1, b: -1}}
diagonals: {1: 1, 0: V*f, -1: 1}
