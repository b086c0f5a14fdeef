% The same words as functions, parameters and the names of statements.
var x in [0, 1]
def if(then, else, endif) = then + 2*else + endif
def not(or) = 1 - or
def exists(where) = where + 2
def inf(iff) = iff + 3
def roots(ode) = 2*ode
def where(implies) = implies/4
bound or = if(x, 1, 0) + inf(x)
bound floor = where(x) + roots(x)
bound implies = integral(ode + 1, ode, 0, 2)
prove ode: not(x) < 2
prove iff: not (x) >= -1 and exists(x) > 1
prove sign: x in [-inf(0), inf(0)] and floor < or
