var x in [0, 1]
bound r = log(2x)
prove p: y < 1
