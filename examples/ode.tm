% Exponential decay. ode_use.pvs applies the lemma to a function of its own.
var t in [0, 5]
ode y'(t) = -y, y(0) = 1

prove small: y(5) < 0.007
