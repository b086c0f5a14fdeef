var x in [0, 2]

prove at_a_point: x > 1 implies x^2 < 3
prove in_a_region: x^2 /= 2
prove no_witness: exists x: x^2 = 5
prove unguarded: ln(x - 1) < 1 or x <= 1
prove vacuous: x > 3 implies x = 7
