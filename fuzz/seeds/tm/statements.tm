# Every kind of statement.
var x, y in [-pi/2, 0x1.8p-3]
def f(u, v) = min(u², 2·v) − max(u ** 3, 1.5e-9) / e
model m = f(x, y) with degree 3, center 0
bound r = integral(t^x * sinh(t), t, 1, 2) with digits 6
prove p: -1 < m ≤ 2^3^2 and r in [0,
  π]
