% A cart is steered to the origin by a controller that runs ten times a second, against a disturbance.
% controller_use.pvs concludes that a solution exists, and that every solution is safe.
var t in [0, 5]
var a in [0.9, 1.1]
var d(t) in [-0.1, 0.1]
ode x'(t) = v, v' = hold(-2*x - 2*v, 0.1) + d, x(0) = a, v(0) = 0

prove safe: x(t) > -0.2 and (t >= 4 implies x(t) < 0.1)
