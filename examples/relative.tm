% The relative error of a sine polynomial, through the zero of the sine.
var x in [-pi/4, pi/4]
def q(u) = u - u^3/6 + u^5/120 - u^7/5040

prove accurate: abs(q(x) - sin(x)) <= 5e-7*abs(sin(x))
bound relative = q(x)/sin(x) - 1 where x /= 0 with digits 3
