% What format 3 adds for boxes: disjunctions in many variables, and certificates in digits.
var a in [1, 2]
var b in [1, 2]
var c in [1, sqrt(3)]
var d in [1, 2]
var f in [-1, -1/2]
var x in [0, 150]
def s = a*b + c*d - f
def turn = atan2(a - b*c, sqrt(4*a*s))

% Neither holds alone, and they take turns along a curved edge.
prove edge: a*a + b*b + c*d < 6 or a + b + c + d - f > 5.1
% The logarithm has a value only where the first case fails.
prove guarded: a*b + f <= c*d or ln(a*b - c*d + f + 3) >= 0.95 or a > 3
prove shared: turn*s + turn^2 - abs(f)/s < 1
prove long: -1.415 <= sin(x) + cos(x) <= 1.415
