# Connectives, and every kind of end.
var x in (0, inf)
var c, s in [-1, 1)
var t in (−∞, pi]
prove a: not (x < 1 or c = s) implies (t + 1)*2 in (-inf, x) iff 0 <= c < 1 and s /= 0
prove b: ¬ x ∈ (0, 1] ∨ c = 1 ⇒ s > 0 ⇔ ((t) < 1 => x > 1 <=> x > 2)
prove w: exists c, s: cos(c) = s
  or c = s
