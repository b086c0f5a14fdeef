% Each kind of step that the algebra takes.

var a, b, c, x, y, z, sx, sy, vx, vy, wx, wy in (-inf, inf)
var t in [0, inf)
var D in (0, inf)
def sqv(p, q) = p*p + q*q
def norm(p, q) = sqrt(sqv(p, q))

% Certificates: products, squares with room and without, equations, and a sum that gives equations.
prove products: x >= 1 and y >= 1 and z >= 1 implies x*y*z + 2 >= x + y + z
prove with_room: x^4 + y^4 + z^4 + 2 > 3*x*y*z + x
prove tight: x^2 + y^2 + z^2 = 3 implies x*y*z <= 1
prove parallel: (sx /= 0 or sy /= 0) and sx*vy = sy*vx and sx*wy = sy*wx implies vx*wy = vy*wx
prove forced: x^2 + y^2 + z^2 <= x*y + y*z + z*x implies x = z

% Roots, divisors, cases and elimination.
prove means: x > 0 and y > 0 implies 2/(1/x + 1/y) <= sqrt(x*y)
prove between_roots: a > 0 and b^2 >= 4*a*c implies (a*x^2 + b*x + c < 0 iff abs(2*a*x + b) < sqrt(b^2 - 4*a*c))

% Shifts and rotations.
prove triangle: norm(sx - wx, sy - wy) <= norm(sx - vx, sy - vy) + norm(vx - wx, vy - wy)
prove misses: sqv(sx, sy) >= D^2 and D*(sx*vx + sy*vy) >= sqrt(sqv(sx, sy) - D^2)*(sx*vy - sy*vx) and sx*vy <= sy*vx
  implies sqv(sx + t*vx, sy + t*vy) >= D^2

% Expansions, inverses, and the places of angles and exponents.
prove half_angle: sin(x) /= 0 implies tan(x/2) = (1 - cos(x))/sin(x)
prove quarter: atan(1/2) + atan(1/3) = pi/4
prove undone: abs(x) <= pi/2 implies asin(sin(x)) = x
prove falls: 0 <= x and x < y and y <= pi implies cos(y) < cos(x)
prove hyperbolic: asinh(-x) = -asinh(x)
prove powers: x > 1 and a < b implies x^a < x^b

% Sectors.
prove stable: x*tanh(x + y) + y*tanh(x - y) <= 2*x^2 + 2*y^2
