"""An external program for gomea. It reads a request on each line, and prints an answer."""
import math
import sys


def simulate(x):
    """ZDT1 stands in for a real simulation. It fails in one part of the space, as simulations do."""
    if x[1] > 0.9:
        raise ValueError("the solver diverged")
    g = 1 + 9 * sum(x[1:]) / (len(x) - 1)
    return x[0], g * (1 - math.sqrt(x[0] / g))


for line in sys.stdin:
    number, *variables = line.split()
    try:
        print(number, *simulate([float(word) for word in variables]), flush=True)
    except ValueError as error:
        print(number, "fail", error, flush=True)
