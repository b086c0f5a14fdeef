% Integers, predicates, quantifiers and facts, with each construct of their proofs.
var x, y, z, w in (-inf, inf)
var a, b in [0, 2]
var eps, delta in (0, inf)
var n, m: int in (-inf, inf)
var k: int in [1, 6]

def near(u, v) = abs(u - v) < 1
def root_below(u, v) = u >= 0 and sqrt(u) < v
def has_root(p, q) = exists z: z^2 + p*z + q = 0
def has_log(u) = exists delta: ln(delta) = u
def small = a < 0.5

prove symmetric: near(x, y) implies near(y, x)
prove partial_predicate: root_below(x, y) implies x < y^2
prove in_condition: (if near(a, 0) and small then a else 0) < 1
prove gap: n < m implies n + 1 <= m
prove square: n^2 >= n
prove mixed: k*a <= 12 and k > 0.5
bound over_integers = (k - 2.5)^2
prove odd: exists k: 2*k = 6
prove archimedes: exists n: n <= x and x < n + 1
prove between: x < y implies (exists z: x < z and z < y)
prove discriminant: has_root(x, y) iff x^2 >= 4*y
prove linear_system: exists z, w: z + w = x and z - w = y
prove logarithm: has_log(x)
prove no_largest: not (exists x: forall y: y <= x)
prove least: exists a: forall b: (a - 1)^2 <= (b - 1)^2
prove continuous: exists delta: forall x: abs(x - 1) < delta implies abs(3*x - 3) < eps
prove instance: (forall a: a*x <= y) implies 0 <= y and 2*x <= y
prove shadowed: y > 0 implies (exists y: y < 0)
prove quintic: exists y: y^5 + y = x
prove lambert: x >= 0 implies (exists y: y >= 0 and y*exp(y) = x)
prove in_exponent: exists y: (a + 1)^y = a + 1
bound shadow = x where (exists a: x = a^2 - a)

prove tangent: ln(eps) <= eps - 1
prove shifted: x > 1 implies ln(x - 1) <= x - 2 using tangent(eps = x - 1)
prove rooted: x > 0 implies ln(sqrt(x)) <= sqrt(x) - 1 using tangent(eps = sqrt(x))
prove matched: ln(delta) <= delta - 1 using tangent
prove defined_by_it: sqrt(eps - 1 - ln(eps)) >= 0 using tangent
bound wave = sin(a) + cos(3*a)
model line = exp(a) with degree 1
prove twice: wave + sin(b) + cos(3*b) <= 4 and exp(b) < 9 using wave, wave(a = b), line(a = b)
bound narrower = sin(a) + cos(3*a) where a <= 1 using wave
prove of_integers: n < n^2 + 1 using square, gap(m = n^2 + 1)
prove negated: not (exists x: forall y: y <= x) using no_largest
prove nested_fact: exists z: a < z and z < a + 1 using between(x = a, y = a + 1)
