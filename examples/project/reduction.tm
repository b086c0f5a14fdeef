% exp(x) as 4*exp(x - 2*ln(2)). The proof cites `close` for the error of q.
import "common/kernel.tm"

var x in [1.04, 1.73]
def scaled(u) = 4*q(u - 2*ln(2))

prove error: abs(scaled(x) - exp(x)) <= 2.4e-8 using close(r = x - 2*ln(2))
