"""Arithmetic that remembers how it was done. Values are numbers or NumPy arrays."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from pyxl.calc.clause import Clause

# One item, or arrays of indices that pick several.
Index = int | tuple[Any, ...]

OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "^": np.float_power,
    "neg": np.negative,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "ln": np.log,
    "exp": np.exp,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "when": lambda condition, then, otherwise: np.asarray(np.where(condition, then, otherwise))[()],
}


class Expr:
    """Never changed once made. The classes are not frozen, which would triple the cost of making one."""

    __slots__ = ()
    value: Any
    # Makes `array * expression` come here, instead of NumPy spreading it over the array's items.
    __array_ufunc__ = None

    def at(self, index: Index) -> Expr:
        """The same calculation for one item of its arrays, which must share one shape."""
        raise NotImplementedError

    def __float__(self) -> float:
        return float(self.value)

    def __add__(self, other: Expr | float) -> Expr:
        return _binary("+", self, other)

    def __radd__(self, other: float) -> Expr:
        return _binary("+", other, self)

    def __sub__(self, other: Expr | float) -> Expr:
        return _binary("-", self, other)

    def __rsub__(self, other: float) -> Expr:
        return _binary("-", other, self)

    def __mul__(self, other: Expr | float) -> Expr:
        return _binary("*", self, other)

    def __rmul__(self, other: float) -> Expr:
        return _binary("*", other, self)

    def __truediv__(self, other: Expr | float) -> Expr:
        return _binary("/", self, other)

    def __rtruediv__(self, other: float) -> Expr:
        return _binary("/", other, self)

    def __pow__(self, other: Expr | float) -> Expr:
        return _binary("^", self, other)

    def __rpow__(self, other: float) -> Expr:
        return _binary("^", other, self)

    def __neg__(self) -> Expr:
        return _apply("neg", self)

    def __abs__(self) -> Expr:
        return _apply("abs", self)


@dataclass(eq=False, slots=True)
class Constant(Expr):
    """A number that the formula prints as it stands. `Constant(2) / 3` prints as a fraction."""

    value: Any

    def at(self, index: Index) -> Constant:
        return Constant(_item(self.value, index))


@dataclass(eq=False, slots=True)
class Operation(Expr):
    name: str
    operands: tuple[Expr, ...]
    value: Any

    def at(self, index: Index) -> Expr:
        # A branch that is not taken may divide by zero; the whole array has already been worked out.
        with np.errstate(all="ignore"):
            return _apply(self.name, *(operand.at(index) for operand in self.operands))


@dataclass(eq=False, slots=True)
class Quantity(Expr):
    """A named value. Inside a larger formula it prints as its symbol."""

    symbol: str
    value: Any
    unit: str = ""
    digits: int = 3
    clause: Clause | None = None
    formula: Expr | None = None

    def at(self, index: Index) -> Quantity:
        if np.ndim(self.value) == 0:
            return self
        formula = None if self.formula is None else self.formula.at(index)
        return replace(self, value=_item(self.value, index), formula=formula)

    def named(self, symbol: str) -> Quantity:
        return replace(self, symbol=symbol)


def given(symbol: str, value: Any, unit: str = "", digits: int = 3, clause: Clause | None = None) -> Quantity:
    """An input, a table value or a result of the analysis."""
    if isinstance(value, float):
        return Quantity(symbol, float(value), unit, digits, clause)
    number = np.asarray(value, dtype=float)
    return Quantity(symbol, number if number.ndim else float(number), unit, digits, clause)


def derive(
    symbol: str, formula: Expr, unit: str = "", digits: int = 3, clause: Clause | None = None
) -> Quantity:
    found = given(symbol, formula.value, unit, digits, clause)
    found.formula = formula
    return found


def sqrt(operand: Expr | float) -> Expr:
    return _apply("sqrt", operand)


def ln(operand: Expr | float) -> Expr:
    return _apply("ln", operand)


def exp(operand: Expr | float) -> Expr:
    return _apply("exp", operand)


def least(*operands: Expr | float) -> Expr:
    return _apply("min", *operands)


def greatest(*operands: Expr | float) -> Expr:
    return _apply("max", *operands)


def when(condition: Any, then: Expr | float, otherwise: Expr | float) -> Expr:
    """Chooses item by item; only the branch taken is printed."""
    return _apply("when", Constant(condition), then, otherwise)


def _apply(name: str, *operands: Expr | float) -> Expr:
    nodes = tuple([each if isinstance(each, Expr) else Constant(each) for each in operands])
    return Operation(name, nodes, OPERATIONS[name](*[node.value for node in nodes]))


def _binary(name: str, left: Expr | float, right: Expr | float) -> Expr:
    """`_apply` without its loops, since nine operations in ten have two operands."""
    left = left if isinstance(left, Expr) else Constant(left)
    right = right if isinstance(right, Expr) else Constant(right)
    return Operation(name, (left, right), OPERATIONS[name](left.value, right.value))


def _item(value: Any, index: Index) -> Any:
    if not np.ndim(value):
        return value
    picked = value[index]
    return picked if picked.ndim else picked.item()
