# log2, log10, cbrt, asinh, acosh and atanh in each kind of statement.
var x in [-1, 8]
var y in [1, 3]
var z in [-0.75, 0.5]

def bits(u) = log2(u) + log10(u + 1)
def rapidity(u, v) = atanh(u) + acosh(v) + asinh(u*v) + cbrt(u)
def decade = log2(10)

prove logs: log2(y) - decade*log10(y) in [-1e-6, 1e-6]
prove across_zero: cbrt(x) in [-1, 2]
prove from_zero: 0 <= cbrt(y - 1) < 1.26
prove from_one: 0 <= acosh(y) <= 1.763
prove wide: abs(asinh(100*x)) < 7.38
prove inverse: abs(tanh(atanh(z)) - z) < 1e-5
prove nested: acosh(1 + log2(y)^2) + atanh(log10(y)) + log2(2 + cbrt(x)) < 4.5
prove by_definitions: rapidity(z, y) + bits(y) < 6.6

bound r = atanh(z) - asinh(z) + cbrt(z - 2)
bound s = bits(y) - acosh(y + 1)

model m_log2 = log2(y) with degree 4
model m_log10 = log10(y) with degree 3
model m_cbrt = cbrt(y) with degree 4
model m_asinh = asinh(z) with degree 5
model m_acosh = acosh(y + 1) with degree 3
model m_atanh = atanh(z/2) with degree 3

bound i_cbrt = integral(cbrt(t), t, -1, 8) with digits 3
bound i_acosh = integral(acosh(t), t, 1, 2) with digits 3
bound i_logs = integral(log2(t)*log10(t), t, 1, y) with digits 3
bound i_odd = integral(asinh(t) + atanh(t), t, -0.5, 0.25) with digits 3
