name: The non-Hermitian almost Mathieu operator
parameters: {lambda: 1, alpha: (sqrt(5)-1)/2, h: 0.8}
diagonals:
  1: 1
  0: 2*lambda*cos(2*pi*n*alpha + h*i)
  -1: 1
