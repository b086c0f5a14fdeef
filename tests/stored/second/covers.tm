% Format 3: a disjunction in many variables, and a certificate in digits.
var a, b, c, d in [1, 2]
var f in [-1, -1/2]
var x in [0, 150]

prove edge: a*a + b*b + c*d < 6 or a + b + c + d - f > 5.1
prove long: -1.415 <= sin(x) + cos(x) <= 1.415
