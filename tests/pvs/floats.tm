% Each construct of a floating-point lemma.
var x, y: float64 in [1, 2]
var s: float32 in (0.1, 3)
var r in (0.5, 1]
def big(u) = u > 1.5

bound mixed = float64(float32(s*s) + x) - (s*s + x)
bound fused = float64(fma(x, y, -0.3)) - (x*y - 0.3)
bound relative = (float64(sqrt(x)/y) - sqrt(x)/y)/(sqrt(x)/y)
bound in_ulps = (round32(r) - r)/ulp32(r)
bound tested = float64(if big(x) then x/3 else max(x, 1.2) - 1) - (if big(x) then x/3 else max(x, 1.2) - 1)
bound library = float64(sin(x) + ln(y)) - (sin(x) + ln(y)) with libm 2
bound rounded = float32(cos(s)*pi + atan(s)) - (cos(s)*pi + atan(s))
bound looped = float64(iterate(u*u - 0.1*u, u, x/2, 9)) - iterate(u*u - 0.1*u, u, x/2, 9)
bound constants = float64((1 - 0.1)*x + -0.3) - ((1 - 0.1)*x + -0.3) where x + y <= 3
bound plain = float64((0 + x*1) + (0 - y) + 0*x + (x + x) + (y - y) + -1*y) - (3*x - 2*y)
prove whole: ceil(float64(x*3)) >= 3 and (x < 1 or not x > 2)
prove alone: float64(0.1 + 0.2) /= float64(0.3)

var k: int in [-3, 40]
var j: int in (0.5, 10)
prove scaled: float64(2^k*x) = 2^k*x or floor(k) > 40
bound counted = float32(j/10*s + k) - (j/10*s + k)
prove thirds: float64(j/3*3) = j
bound halved = float64(iterate(u*u - j/100, u, x/2, 9)) - iterate(u*u - j/100, u, x/2, 9)
