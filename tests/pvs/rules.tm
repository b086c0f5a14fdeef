% Each construct that only the rules prove.

% Connectives, and side conditions that hold only under their guards.
var x, y in [-1, 1]
prove guarded: x > 0 implies ln(x) <= 0.1
prove either: x <= 0 or sqrt(x) <= 1.01 and not 1/x < 0.5
prove same: (x > 2 iff y > 2) and not (x = 3 or y = 3)
prove related: y <= x implies sqrt(x - y) <= 1.5
prove never: x > 2 implies 1/0 + ln(-1) = 5
prove equation: (x + y)^2 = x^2 + 2*x*y + y^2

% Cases. PVS moves a side condition into the branches of an IF.
def sat(u) = if u > 1 then 1 else if u < -1 then -1 else u
def safe(u, v) = if u > 0 and ln(u) < 1 or v = 2 then 1/(3 - v) else if u /= 0 then 1/u else 0
def level = if pi > 3 then ln(2) else ln(-2)
prove saturated: abs(sat(3*x)) <= 1
prove in_a_type: x >= 0.5 implies safe(x, y) + level < 2
prove in_branches: x > 0.5 implies ln(if y > 0 then x else 2) + 1/(if y in (0.5, 2] then x else 3) < 3
prove as_argument: safe(if x > 0 then 1 else 2, y) <= 1
prove steps: floor(min(x, y)) <= ceil(max(x, y)) + 2 and sign(x) in [-1, 1] and sqrt(floor(x) + 1.5) < 2
prove angle: x >= 0.5 implies atan2(y, x) in (-1.2, 1.2)
prove functions: x > 0.5 implies log2(x) + acosh(2*x + 1) + atanh(x/2) + x^y + x^-2 + tan(x) + asin(y) < 20
prove inside: x > 0 implies integral(ln(2 + t), t, 0, x) + integral(exp(x), x, 0, 1) < 3

% Open and missing ends, and names that the rules need.
var t in [0, inf)
var u in (0, 1/sqrt(2))
var rl_add, tm_atan2 in (-inf, inf)
def ceiling(v) = ceil(v)
prove decays: t^3*exp(-t) <= 1.345
prove open: 1/u in (1, inf) and ceiling(u) in (-inf, 1]
prove free: 1/(1 + rl_add^2) <= 1 and sqrt(1 + tm_atan2^2) >= 0.5

% Existence, ranges and zeros.
prove crossing: exists x: cos(x) = x
prove partial: exists x, t: x > 0 and ln(x) + t > 1
bound gain = sat(2*x)/x where x >= 0.25 with digits 2
bound tail = exp(-t) with digits 2
roots both = 2*x^2 - 1 with digits 3
roots none = x^2 + 1
var rate in [1, 2]
def laplace(s) = integral(exp(-s*t), t, 0, inf)
prove improper_def: laplace(rate) < 1.01
prove improper_both: integral(ln(t), t, 1, 0)/integral(1/(t*ln(t)^2), t, 2, inf) in [0.6, 0.8]

% Equality that a reduction shows.
var a, b, c in (0, inf)
prove conjugate: sin(a)*cos(a) <= 1/2
prove logarithms: ln(1 + a + b) < ln(1 + a) + ln(1 + b)
prove separated: a*ln(a/b) >= a - b
prove ordered: a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) >= 0
