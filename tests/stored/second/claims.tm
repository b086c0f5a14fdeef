% Format 2: each kind of statement that goes through the rules.
var x in (0, inf)
var c, s in [-1, 1]
def sat(u) = if u > 1 then 1 elsif u < -1 then -1 else u endif
def k = 1/ln(2)

prove tangent: ln(x) <= x - 1
prove circle: c^2 + s^2 = 1 implies 3*c + 4*s <= 5.001
prove either: not (c > 0.5 and s > 0.5) or c*s > 0.25
prove cases: abs(sat(3*c)) + floor(s) + ceil(s) + sign(s) <= 4 iff k > 1
prove crossing: exists c: cos(c) = c
prove half: exists s: 2*s = 1
bound quotient = c/s where s >= 0.5 and c in (0, 1] with digits 3
roots fixed = exp(s) - 1.5 with digits 3
model angle = atan2(s, 2) + log2(3 + s) + cbrt(2 + s) with degree 2
