% Format 3: improper integrals.
prove tail: integral(1/(1 + t^2), t, 0, inf) in [1.5, 1.6]
bound root = integral(1/sqrt(t), t, 0, 1) with digits 3
