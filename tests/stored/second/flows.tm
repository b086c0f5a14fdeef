% Format 3: differential equations.
var t in [0, 1]
var a in [0.9, 1.1]
ode y'(t) = -a*y, y(0) = 1

prove positive: y(t) > 0.3
bound last = y(1) with digits 3

ode z'(t) = 1 - z, z(0) = 0
model rise = z(t) with degree 2
