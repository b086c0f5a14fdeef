% Each way in which the emitter and its proof commands can be asked for something unusual.

% Names that PVS reserves, or that the prelude or NASALib define.
var end, sq, real in [1, 2]
def floor(lemma) = 1/lemma
def sigma(qed, x_1) = sqrt(qed - x_1)
def log2(ck_a) = ln(ck_a)
def I = 1/ln(3)
prove sqrt_def: floor(end) + sigma(sq, 0.5) + log2(real) + I < 4
prove proof: end /= 3 and -1 < floor(end) <= 1 and sq in [1/pi, e]
bound proof_check = floor(sq)^-2 with digits 2

% Domains with side conditions of their own, and centers.
var x in [1/sqrt(2), 1/ln(2)]
model logarithm = ln(x) / x with degree 3
model shifted = tan(x/2) with degree 2, center 1
var x in [-0.3, -0.1]
model negative = x^(-2) + 2^x with degree 4
model constant = 1/(2^3 - 1) + x - x with degree 0
prove again: negative - 1 > 0

% Every function.
var x in [0, 1]
bound all = sinh(x) + cosh(x)*tanh(x) - asin(x)*acos(x) + atan(x)^2 + min(x, 0.5)*max(x, cos(x))
prove roots: 0 <= x^0.5 <= 1.001 and x^(4/2) <= 1 and sqrt(x - x^2) <= 0.5001
prove large: abs(sin(1e6 + x)) <= 1 and 0 < exp(-800) < 1e-347 and 0x1.8p-3 in [0.1875, 0.1875]

% Integrals: reversed, with variable ends, in definitions, and nested.
def arc(u) = integral(1/(1 + t^2), t, 0, u)
prove reversed: integral(sqrt(x), x, 1, 0) in [-0.6667, -0.6666]
prove arctangent: abs(arc(x) - atan(x)) <= 1e-6
prove shadowed: integral(ln(1 + x), x, 0, x) <= 0.39
prove nested: integral(integral(sqrt(1 + s*t), s, 0, t), t, 0, 1) in [0.556, 0.559]

% The functions that a file may declare for itself, a number in binary, and more variables than
% the checker has names for.
prove later: log10(2 + x) + cbrt(x + 1) + asinh(-x) >= 0x1p-70
var a, b, c, d, f, g, h, i, j in [0, 1]
prove nine: a + b + c + d + f + g + h + i + j < 10
