# Keywords as names.
var or, inf, where in [0, 1]
def if(then) = then - 1
def not = 2
def floor(else) = integral(exists - else, exists, 0, inf)
prove implies: not - or < if(where) or not (floor(inf) in (-inf, ∞))
bound roots = where where where < or
