"""Drives `solve` through pySMT, which waits for each `success` and ends the solver by a signal."""

from fractions import Fraction

from pysmt.logics import QF_BV, QF_UFLIRA
from pysmt.shortcuts import BV, LE, LT, BVMul, Equals, Int, Not, Real, Solver, Symbol, Times, get_env
from pysmt.typing import BV8, INT, REAL, FunctionType

get_env().factory.add_generic_solver("beleg", ["solve"], [QF_BV, QF_UFLIRA])

with Solver(name="beleg", logic=QF_UFLIRA, random_seed=7) as solver:
    x, y, r = Symbol("x", INT), Symbol("y", INT), Symbol("r", REAL)
    f = Symbol("f", FunctionType(INT, [INT]))
    solver.add_assertion(LT(Int(-4), x) & LE(x, y) & LT(y, Int(-2)) & Equals(Times(Real(3), r), Real(1)))
    solver.push()
    solver.add_assertion(Not(Equals(f(x), f(y))))
    assert not solver.solve()
    solver.pop()
    assert solver.solve()
    assert solver.get_py_value(x) == -3
solver.solver.wait()

with Solver(name="beleg", logic=QF_UFLIRA) as solver:
    solver.add_assertion(Equals(Times(Real(3), r), Real(1)))
    assert solver.solve()
    assert solver.get_py_value(r) == Fraction(1, 3)
solver.solver.wait()

with Solver(name="beleg", logic=QF_BV) as solver:
    word = Symbol("word", BV8)
    solver.add_assertion(Equals(BVMul(word, BV(3, 8)), BV(1, 8)))
    assert solver.solve()
    assert solver.get_py_value(word) == 171
solver.solver.wait()
