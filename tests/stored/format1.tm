% format1.pvs is what format 1 of tm2pvs made of this file. Never write it again: it has to keep
% proving with every later library.
var x, y in [1/2, pi/2]
def c = 1/ln(3)
def f(u) = sqrt(u) / (1 + u)
model m = f(x) * exp(x) with degree 3
bound r = c * tan(x/2) + asin(x/2)^2 - abs(cosh(y) - 2) with digits 2
prove p: 0 < integral(t^0.5 * atan(t), t, 0, x) <= 1.1 and x*y in [0.25, 2.5]
