% Every construct of a statement about differential equations.
var t in [0, 2*pi]
var k in (0.5, 0.6]
var z in (-inf, inf)
def sat(u) = if u > 1 then 1 else if u < -1 then -1 else u
def rate(u) = sqrt(u)

ode x'(t) = y, y'(t) = -x, x(0) = 1, y(0) = 0
def energy(s) = x(s)^2 + y(s)^2
prove period: abs(x(2*pi) - 1) < 1e-6 and abs(energy(t/2) - 1) < 1e-6
prove shifted: t <= 3 implies x(t + pi) + x(t) in [-1e-6, 1e-6]
prove cases: x(t) > 0.8 implies y(t) in (-0.7, 0.7) or floor(x(t)) = 7
prove angle: t in [0.1, 3] implies abs(atan2(-y(t), x(t)) - t) < 1e-3
prove steps: not (ceil(x(t)) > 2 iff sign(y(t) + 2) = 1) and x(0) = 1
prove by_rules: z^2 + x(t) > -2
prove nowhere: t > 7 implies x(t) = 7

var s in [1, 2]
ode deriv'(s) = -k*rate(deriv) + ln(s)/deriv^1.5, deriv(1) = sqrt(2 + k)
ode fl_w'(s) = -sat(3*fl_w) - abs(deriv - 1.4)/10, fl_w(1) = 0.5
prove conditions: ln(deriv(s)) < 1/rate(deriv(s))
bound last = fl_w(2) with digits 1
bound late = deriv(s) where s >= 1.5 with digits 2
model level = deriv(s) with degree 2

ode decay'(s) = -decay, decay(1) = 0.3
prove reached: decay(s) <= 0.3

var a in [0.1, 2]
ode logistic'(s) = 3*logistic*(1 - logistic), logistic(1) = a
prove cut: logistic(s) in [0.09, 2.01]
