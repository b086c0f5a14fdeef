% A polynomial for exp near 0, shared by the files that import this one.
var r in [-0.35, 0.35]
def q(u) = 1 + u*(1 + u*(1/2 + u*(1/6 + u*(1/24 + u*(1/120 + u*(1/720 + u/5040))))))

prove close: abs(q(r) - exp(r)) <= 6e-9
