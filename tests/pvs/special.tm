% erf, erfc, expm1, log1p and hypot, and best polynomials, in each kind of statement.
var x in [-0.5, 2]
var far in [26, 27]
var z in [0, inf)
var s in (0, 1]
var a, b in (-inf, inf)
def gap(u) = log1p(u) - expm1(-u) + hypot(u, 1)

prove together: gap(x) + erf(x) - erfc(x) < 5.2
bound tail = erfc(far)
bound area = integral(erf(t), t, 0, 1)
model bell = erf(x) with degree 4

prove under: erfc(z) <= exp(-z^2)
prove tangents: log1p(z) <= z and z <= expm1(z)
bound slope = erf(s)/s
prove odd: erf(-a) = -erf(a) and abs(erf(a)) < 1 and erfc(a) > 0
prove triangle: hypot(a, b) <= abs(a) + abs(b)

var t in [0, 1]
ode y'(t) = erfc(y) + hypot(t, 1) - log1p(y^2) + expm1(-t), y(0) = 0
bound reached = y(1) with digits 2

approx best = erfc(x) with degree 6
approx share = expm1(s) with degree 4, relative
prove by_best: best < erfc(x) + 0.001 using best

var u, v: float64 in [1, 2]
def mixed = erf(u/3) + erfc(v/3) + log1p(u/3) + expm1(v/3) + hypot(u, v)
prove rounded: abs(float64(mixed) - mixed) < 2e-15

approx code = log1p(u) with degree 5, coefficients float64
prove total: abs(float64(code) - log1p(u)) < 1e-6

prove falls: a < b implies erfc(b) < erfc(a)
prove rate: deriv(erf(z) - erfc(z) + log1p(z) + expm1(z), z) > 0
