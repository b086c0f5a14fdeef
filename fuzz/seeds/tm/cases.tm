# Conditionals, functions with jumps, `where` and `roots`.
var x, y in [-2, 2]
def sat(u, top) = if u > 1 then top else if u < -1 then -1 else u
def step(u) = if u in [0, 1) then floor(u) elsif not u = 2 then ceil(u) else sign(u) endif + 1
bound g = sat(2*x, ln(y))/atan2(y, x) where y > 0 and x /= 0 with digits 3
roots z = integral(step(x*y), y, 0, x) - cbrt(x)
  with digits 5
