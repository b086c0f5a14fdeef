% Each status that needs no PVS.
var x in [-1, 1]
prove holds: x^2 <= 2
prove refuted: x > 0
bound undefined = 1/x
bound undecided = exp(exp(exp(10*x)))
