"""Sets a quantity out as *symbols = numbers = result*, in pieces that any format can draw."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from pyxl.calc.expression import OPERATIONS, Constant, Expr, Operation, Quantity
from pyxl.wording import Message, Number, Text, Wording, say, symbol
from pyxl.wording.catalogue import half_up

_MOST_EXTRA_DIGITS = 10
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


@dataclass(frozen=True)
class SymbolNode:
    """A symbol in the notation of `symbol_spans`."""

    notation: str


@dataclass(frozen=True)
class Sign:
    """`+`, `−`, `×`, or the empty string between symbols that multiply."""

    text: str


@dataclass(frozen=True)
class RowNode:
    items: tuple[Piece, ...]


@dataclass(frozen=True)
class Fraction:
    above: Piece
    below: Piece


@dataclass(frozen=True)
class Power:
    base: Piece
    exponent: Piece


@dataclass(frozen=True)
class Root:
    inside: Piece


@dataclass(frozen=True)
class Fenced:
    """Brackets round one item, or round a function's arguments, which semicolons part."""

    items: tuple[Piece, ...]
    function: Message | None = None
    fences: str = "()"


Piece = SymbolNode | Number | Sign | RowNode | Fraction | Power | Root | Fenced


@dataclass(frozen=True)
class Worked:
    """`symbols` and `numbers` are None where they would only repeat their neighbour."""

    name: SymbolNode
    symbols: Piece | None
    numbers: Piece | None
    result: Number
    unit: str


def work_out(quantity: Quantity) -> Worked:
    """Inputs get as many decimals as a reader needs to reach the printed result from them."""
    result = Number(quantity.value, quantity.digits)
    if quantity.formula is None:
        return Worked(SymbolNode(quantity.symbol), None, None, result, quantity.unit)
    formula = _taken(quantity.formula)
    extra = _extra_digits(formula, result)
    if _MOST_EXTRA_DIGITS in extra.values() and abs(result.value * 10**result.digits % 1 - 0.5) < 1e-6:
        # A recurring decimal never reaches a result that lies on the half, so that is printed whole.
        result = Number(result.value, result.digits + 1)
        extra = _extra_digits(formula, result)
    symbols = _set(formula, lambda each: SymbolNode(each.symbol))[0]
    numbers = _set(formula, lambda each: _rounded(each, extra))[0]
    name = SymbolNode(quantity.symbol)
    return Worked(
        name,
        None if isinstance(symbols, Number) or _letters(symbols) == _letters(name) else symbols,
        None if isinstance(numbers, Number) or numbers == symbols else numbers,
        result,
        quantity.unit,
    )


def inputs_of(expression: Expr | None) -> Iterator[Quantity]:
    """The named values that a formula prints, from left to right."""
    expression = expression and _taken(expression)
    if isinstance(expression, Quantity):
        yield expression
    elif isinstance(expression, Operation):
        for operand in expression.operands:
            yield from inputs_of(operand)


def derivation(quantity: Quantity) -> Iterator[Quantity]:
    """The worked quantities that lead up to a scalar one, in the order of working, and then itself."""
    if quantity.formula is not None:
        for each in inputs_of(quantity.formula):
            yield from derivation(each)
        yield quantity


def linear_parts(piece: Piece) -> list[Text]:
    """On one line, for a sentence."""

    def tight(each: Piece) -> list[Text]:
        compound = isinstance(each, RowNode | Fraction | Power) or (
            isinstance(each, SymbolNode) and _is_compound(each)
        )
        return ["(", *linear_parts(each), ")"] if compound else linear_parts(each)

    def parted(mark: str, items: Iterable[list[Text]]) -> list[Text]:
        return [part for item in items if item for part in (mark, *item)][1:]

    match piece:
        case SymbolNode():
            return [symbol(piece.notation)]
        case Number():
            return [piece]
        case Sign():
            return [piece.text] if piece.text else []
        case RowNode():
            return parted(
                " ", (tight(e) if isinstance(e, Fraction) else linear_parts(e) for e in piece.items)
            )
        case Fraction():
            return [*tight(piece.above), "/", *tight(piece.below)]
        case Power():
            return [*linear_parts(piece.base), "^", *tight(piece.exponent)]
        case Root():
            return ["√(", *linear_parts(piece.inside), ")"]
        case Fenced():
            opening, closing = piece.fences[0], piece.fences[1]
            return [piece.function or "", opening, *parted("; ", map(linear_parts, piece.items)), closing]


def linear_text(piece: Piece, wording: Wording) -> str:
    """For a cell or for JSON."""
    return "".join(each if isinstance(each, str) else wording.plain(each) for each in linear_parts(piece))


def _letters(piece: Piece) -> str:
    return linear_text(piece, Wording()).replace(" ", "").strip("()")


def _is_compound(name: SymbolNode) -> bool:
    is_fenced = re.fullmatch(r"\([^()]*\)", name.notation)
    return not is_fenced and any(mark in name.notation for mark in " /^")


def _taken(expression: Expr) -> Expr:
    while isinstance(expression, Operation) and expression.name == "when":
        condition, then, otherwise = expression.operands
        expression = then if condition.value else otherwise
    if isinstance(expression, Operation) and expression.name == "+":
        # A part that the member does not have is no term of the sum.
        left, right = expression.operands
        if isinstance(nil := _taken(right), Constant) and not nil.value:
            return _taken(left)
    return expression


def shortest(value: float, most: int) -> Number:
    rounded = half_up(value, most)
    return Number(float(rounded), next((n for n in range(most) if half_up(value, n) == rounded), most))


def _rounded(quantity: Quantity, extra: Mapping[str, int]) -> SymbolNode | Number:
    if quantity.symbol == "π":
        return SymbolNode("π")
    return shortest(quantity.value, quantity.digits + extra.get(quantity.symbol, 0))


def _extra_digits(formula: Expr, result: Number) -> dict[str, int]:
    """By symbol. All gain alike until the result follows; then the longest give back what they can."""
    inputs = {each.symbol: each for each in inputs_of(formula)}
    for most in range(_MOST_EXTRA_DIGITS + 1):
        if _reaches(formula, extra := dict.fromkeys(inputs, most), result):
            break
    for name in sorted(inputs, key=lambda each: -abs(inputs[each].value) * 10 ** inputs[each].digits):
        fewer = (each for each in range(most) if _reaches(formula, extra | {name: each}, result))
        extra[name] = next(fewer, most)
    return extra


def _reaches(formula: Expr, extra: Mapping[str, int], result: Number) -> bool:
    def as_printed(expression: Expr) -> float:
        if isinstance(expression, Operation):
            return OPERATIONS[expression.name](*map(as_printed, expression.operands))
        shown = _rounded(expression, extra) if isinstance(expression, Quantity) else None
        return shown.value if isinstance(shown, Number) else expression.value

    with np.errstate(all="ignore"):
        reached = float(as_printed(formula))
    return half_up(reached, result.digits) == half_up(result.value, result.digits)


def _set(expression: Expr, show: Callable[[Quantity], SymbolNode | Number]) -> tuple[Piece, int]:
    """The piece, and how tightly it binds."""
    expression = _taken(expression)
    if isinstance(expression, Quantity | Constant):
        leaf = show(expression) if isinstance(expression, Quantity) else shortest(expression.value, 10)
        if isinstance(leaf, SymbolNode):
            return leaf, _PRODUCT if _is_compound(leaf) else _ATOM
        return (Fenced((leaf,)) if leaf.value < 0 else leaf), _ATOM
    assert isinstance(expression, Operation)
    operands = [_set(each, show) for each in expression.operands]
    bare = tuple(piece for piece, _ in operands)

    def bound(index: int, at_least: int) -> Piece:
        piece, binding = operands[index]
        starts_negative = index > 0 and isinstance(piece, RowNode) and isinstance(piece.items[0], Sign)
        return Fenced((piece,)) if binding < at_least or starts_negative else piece

    match expression.name:
        case "+":
            return _row(bound(0, _SUM), Sign("+"), bound(1, _SUM)), _SUM
        case "-":
            return _row(bound(0, _SUM), Sign("−"), bound(1, _PRODUCT)), _SUM
        case "neg":
            return _row(Sign("−"), bound(0, _PRODUCT)), _SUM
        case "*":
            right = bound(1, _PRODUCT)
            return _row(bound(0, _PRODUCT), Sign("" if _opens_with_name(right) else "×"), right), _PRODUCT
        case "/":
            return Fraction(*bare), _POWER
        case "^":
            return Power(bound(0, _ATOM), bare[1]), _POWER
        case "sqrt":
            return Root(bare[0]), _POWER
        case "abs":
            return Fenced(bare, fences="||"), _ATOM
        case function:
            return Fenced(bare, say(f"common.function.{function}")), _ATOM


def _row(*items: Piece) -> RowNode:
    return RowNode(
        tuple(part for item in items for part in (item.items if isinstance(item, RowNode) else (item,)))
    )


def _opens_with_name(piece: Piece) -> bool:
    match piece:
        case RowNode():
            return _opens_with_name(piece.items[0])
        case Power():
            return _opens_with_name(piece.base)
        case _:
            return isinstance(piece, SymbolNode)
