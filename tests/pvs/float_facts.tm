% Statements about floats that are undecided without their facts.
var x, y, z: float64 in [0, 1]
var r in [0, 2]
var w in [0, 3/64]
def q(u) = u - u^3/6 + u^5/120

prove gap: r - sin(r) >= 0
prove rooted: round64(sqrt(x - sin(x))) <= 0.4 using gap(r = x)
bound moved = round64(sqrt(float64(x/3) - sin(float64(x/3)))) using gap(r = float64(x/3))

bound close = q(w) - sin(w)
prove total: abs(float64(q((x + y + z)/64)) - sin((x + y + z)/64)) <= 1.001e-13
  using close(w = (x + y + z)/64)
