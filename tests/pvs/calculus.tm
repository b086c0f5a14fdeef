% Each form of a derivative, a sum and a system of equations.
var x in [0, 1]
var y in [1, 2]
var z, w in [-1, 1]
var a, b in (-inf, inf)
def f(u) = u*ln(u)
def df(u) = deriv(f(u), u)
def term(j) = x^j/factorial(j)
def harmonic(n) = sum(1/k, k, 1, n)
def cubic = z^3 + w^3 - z*w - z/5

prove mixed: deriv(deriv(x^3*y, x), y) <= 3
prove at_points: df(y + 1) >= 1 and df(2) < 2
bound second = deriv(deriv(ln(y)*sqrt(y), y), y)
prove guarded: z /= 0 implies deriv(abs(z), z)^2 = 1
prove divisor: 1/deriv(y^2.5 + max(y, 3), y) > 0
prove branch: deriv(if y < 3 then y^2 else 0, y) >= 2
prove somewhere: exists y: deriv(y*sin(y), y) > 1
roots flat = deriv(y*cos(3*y), y)
model rate = deriv(exp(x*x), x) with degree 3
bound waves = deriv(sin(x) + cos(x) + tan(x) + asin(x/2) + acos(x/3) + atan(x), x)
bound growth = deriv(sinh(y) + cosh(y) + tanh(y) + asinh(y) + acosh(y + 1) + atanh(y/3), y)
bound roots_and_logs = deriv(sqrt(y) + cbrt(y) + log2(y) + log10(y) + y^-2 + y^y + 2^y, y)
bound steps = deriv(floor(y/4 + 0.1) + ceil(y/4 + 0.1) + sign(y) + min(y, 3), y)

prove series: abs(sum(term(k), k, 0, 10) - exp(x)) < 1e-7
prove constant: harmonic(100) < 5.2
bound rising = product(1 + x/k, k, 1, 20)
prove nested: sum(sum(x^(j - k), j, k, 3), k, -1, 2) >= 4
prove binomial: sum(factorial(5)/(factorial(k)*factorial(5 - k))*x^k*(1 - x)^(5 - k), k, 0, 5) = 1
prove empty: sum(x, k, 1, 0) + product(x, k, -2, -3) = 1
prove termwise: deriv(sum(x^k/factorial(k), k, 0, 6), x) >= 1
bound listed = integral(sum(x^k, k, 0, 3), x, 0, 1)

prove lipschitz: abs(ln(1 + exp(a)) - ln(1 + exp(b))) <= abs(a - b)
prove convex: exp(a) >= exp(b) + exp(b)*(a - b)
prove crossing: exists x, y: x^2 + y^2 = 4 and y = exp(x)
prove spare: exists x, y, z: x*y = cos(z + x)/2 and x^2 + z^2 = y*exp(z)/3
prove critical: exists z, w: deriv(cubic, z) = 0 and deriv(cubic, w) = 0 and z > 0.3 and w > 0
