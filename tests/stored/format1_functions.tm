% Every function, relation and kind of statement, for each of the three checkers. As with
% format1.tm, the theory beside this file is never written again.
var x in [0.25, 0.75]
var y in [-1, 1]
def third = 1/3
def mean(u, v) = (u + v)/2
bound algebraic = min(x, 0.5) + max(x, third) - abs(-x) + sqrt(x) + x^-2 with digits 2
model plane = mean(x, y)^2 / (2 + y) with degree 2, center (0.5, 0)
prove relations: x /= 1 and x > 0 and y >= -1 and plane < 1 and algebraic <= 17
bound exponential = exp(x) + ln(x) + 2^x + e with digits 2
prove constant: 3.14 < pi < 3.15
prove circular: sin(x) + cos(x) + tan(x) in [1.4, 2.4]
prove inverse: asin(x) + acos(x) + atan(x) in [1.8, 2.3]
model hyperbolic = sinh(x) + cosh(x) + tanh(x) with degree 2
bound total = integral(exp(-t^2), t, 1, 0) with digits 3
prove nested: integral(integral(s*t, s, 0, t), t, 0, 1) in [0.12, 0.13]
