% An exponential in binary64, from its argument to its result. The constants are those of fdlibm.
var x: float64 in [-2, 2]

% x = k*ln(2) + r, where ln(2) comes in two parts.
def k = floor(float64(x*0x1.71547652b82fep0 + 0.5))
def hi = x - k*0x1.62e42feep-1
def lo = k*0x1.a39ef35793c76p-33
def r = hi - lo

def z = r*r
def c = r - z*(0x1.555555555553ep-3 + z*(-0x1.6c16c16bebd93p-9 + z*(0x1.1566aaf25de2cp-14
  + z*(-0x1.bbd41c5d26bf1p-20 + z*0x1.6376972bea4d0p-25))))
def y = 1 - ((lo - (r*c)/(2 - c)) - hi)

prove reduction: float64(hi) = hi
bound rounding = float64(y) - y
prove total: abs(2^k*float64(y) - exp(x)) <= 1.25*ulp64(exp(x))
