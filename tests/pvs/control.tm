% Every construct of a control system: inputs, samples, jumps, crossings and all time.
var t in [0, 2]
var a in [0.9, 1.1]
var d(t) in [-0.1, 0.1]
var noise(t) in [-1/30, 1/30]

ode x'(t) = hold(-x - noise + hold(x, 2/3)/4, 1/3) + d, x(0) = a
prove sampled: x(t) > -0.2
bound last = x(2)

ode y'(t) = -y + (if t <= 0.5 or t in [1, 1.5] then sqrt(1 + y) else 0), y(0) = sqrt(a)
bound switched = y(t) with digits 2
prove falls: exists t: y(t) = 0.85 and t > 1.5
prove rises: exists t: y(t) > 1.1

ode p'(t) = q, q' = -9*p, p(0) = 1, q(0) = 0
roots zeros = p(t)
prove energy: 9*p(t)^2 + q(t)^2 = 9

% A relay: no solution is shown to exist.
ode r'(t) = hold(if r > 0.25 then -1 else 1, 0.5), r(0) = 0
prove relay: r(t) < 0.6

var s in [0, inf)
var w(s) in [-0.1, 0.1]
ode z'(s) = -z + w, z(0) = a
prove bounded: abs(z(s)) < 1.2
prove settles: s >= 6 implies abs(z(s)) < 0.2

ode u'(s) = v, v' = -u - v, u(0) = 1, v(0) = 0
prove damped: u(s) > -0.2
prove passes: exists s: u(s) = 0

ode angle'(s) = speed, speed' = -sin(angle), angle(0) = 0, speed(0) = a
prove swings: abs(speed(s)) <= 1.1

% Its field has no bound.
ode h'(s) = g, g' = -1, h(0) = 0, g(0) = 1
prove thrown: h(s) <= 1/2

% A start on the edge of a root's domain.
ode level'(t) = 1 - sqrt(level), level(0) = 0
prove fills: level(2) > 0.7
