% An exponential in binary64, from the function to code with a proved error.
var t in [-0.3466, 0.3466]
approx q = exp(t) with degree 11, relative, coefficients float64

% x = k*ln(2) + r, where ln(2) comes in the two parts of fdlibm.
var x: float64 in [-2, 2]
def k = floor(float64(x*0x1.71547652b82fep0 + 0.5))
def hi = x - k*0x1.62e42feep-1
def lo = k*0x1.a39ef35793c76p-33
def y = q(hi - lo)

prove reduction: float64(hi) = hi
bound rounding = float64(y) - y
prove total: abs(2^k*float64(y) - exp(x)) <= 1.25*ulp64(exp(x))
