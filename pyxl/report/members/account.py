"""Tells a calculation as a student writes it: each value is named before it is used, and each step has its
words."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from pyxl.calc import Clause, Expr, Quantity
from pyxl.calc.expression import Operation
from pyxl.calc.layout import inputs_of, linear_parts, shortest, work_out
from pyxl.report.blocks import Block, Equation, Paragraph
from pyxl.report.parts import number
from pyxl.wording import Markup, Message, Ref, Text, catalogue, say, symbol

# A formula with no more values than this may stand in its sentence, if no other does in that paragraph.
_MOST_IN_A_SENTENCE = 3
# A further step begins a new paragraph after so many sentences.
_MOST_SENTENCES = 4
# These are what a check is about, however short.
_DISPLAYED = ("V_e", "M_u", "ϕV_n", "ρ_s,min", "l_be,min", "θ_p", "L_p", "d_fv")
_LAYER = re.compile(r"(A_s|d_|f_s|f_c)([1-9])")
# The same in every formula, and known to every reader.
_UNDERSTOOD = ("π", "tan 30°")

# A quantity to work out, or a sentence to say at that point.
Step = Quantity | Message


@dataclass(frozen=True)
class Origins:
    """Where the values come from that a check takes as they are.

    One of `derived` stands in for a quantity whose symbol and value it has. Failing that, a symbol that is
    `told` gets that sentence in place of any formula. `notes` are said before a symbol is first used.
    """

    derived: Sequence[Quantity] = ()
    told: Mapping[str, Message] = field(default_factory=dict)
    notes: Mapping[str, Message] = field(default_factory=dict)

    def __or__(self, other: "Origins") -> "Origins":
        told, notes = {**self.told, **other.told}, {**self.notes, **other.notes}
        return Origins([*other.derived, *self.derived], told, notes)

    def of(self, quantity: Quantity) -> Quantity | Message:
        alike = (each for each in self.derived if each.symbol == quantity.symbol)
        found = (each for each in alike if math.isclose(each.value, quantity.value, rel_tol=1e-6))
        return next(found, None) or self.told.get(quantity.symbol, quantity)


def terms(*quantities: Quantity) -> dict[str, Quantity]:
    """By symbol, all that these scalars are made of; of two with one symbol, the first."""
    found: dict[str, Quantity] = {}
    for each in quantities:
        found = terms(*inputs_of(each.formula)) | {each.symbol: each} | found
    return found


def valued(quantity: Quantity) -> Message:
    unit = f" {quantity.unit}".rstrip()
    is_plain = not unit.startswith(" kN") and quantity.formula is None
    value = shortest(quantity.value, quantity.digits) if is_plain else number(quantity)
    return say("members.value", symbol=symbol(quantity.symbol), value=value, unit=unit)


def is_constant(quantity: Quantity) -> bool:
    return next(inputs_of(quantity.formula), None) is None or work_out(quantity).numbers is None


def _size(expression: Expr | None) -> float:
    """How many values a formula prints. A power or a root needs a line of its own."""
    if not isinstance(expression, Operation):
        return 1
    if expression.name == "when":
        return _size(expression.operands[1 if expression.operands[0].value else 2])
    return math.inf if expression.name in ("^", "sqrt") else sum(map(_size, expression.operands))


def _run_on(parts: Sequence[Text]) -> Text:
    half = len(parts) // 2
    return (
        say("working.run_on", first=_run_on(parts[:half]), rest=_run_on(parts[half:])) if half else parts[0]
    )


def _in_line(quantity: Quantity) -> Text:
    own = work_out(quantity)
    steps = own.name, own.symbols, own.numbers, own.result
    pieces = (each for each in steps if each is not None)
    parts = [part for each in pieces for part in (" = ", *linear_parts(each))]
    return _run_on([*parts[1:], f" {own.unit}".rstrip()])


def _stem(notation: str) -> str:
    """Without what tells one layer of bars, or one sense of bending, from another."""
    return _LAYER.sub(r"\1#", notation).replace("⁺", "").replace("⁻", "")


def _pattern(quantity: Quantity) -> str:
    """Equal for two uses of one formula."""
    name, symbols = _stem(quantity.symbol), work_out(quantity).symbols
    # A layer's stress has one rule, whether it is in tension or in compression.
    if name == "f_s#" or symbols is None:
        return name
    parts = (
        _stem(e.source).replace("b_w", "b") if isinstance(e, Markup) else str(e)
        for e in linear_parts(symbols)
    )
    return f"{name}={''.join(parts)}"


def _slug(notation: str) -> str:
    letters = (
        each if each.isascii() else f"_{unicodedata.name(each).removesuffix(' SYMBOL').split()[-1]}_"
        for each in notation
    )
    return re.sub(r"[\W_]+", "_", "".join(letters).lower()).strip("_")


def _mark(quantity: Quantity) -> tuple[str, float]:
    return quantity.symbol, float(f"{quantity.value:.7g}")


@dataclass(frozen=True)
class _Repeat:
    """A further use of a displayed `equation`, with the `inputs` that are new."""

    equation: str
    inputs: Sequence[Text]
    result: Message


def _repeated(steps: Sequence[_Repeat]) -> Message:
    inputs = [each for step in steps for each in step.inputs]
    equations = [Ref(each) for each in dict.fromkeys(step.equation for step in steps)]
    form = f"{'step_with' if inputs else 'step'}.{'several' if equations[1:] else 'as_in'}"
    return say(f"working.{form}", inputs=inputs, equations=equations, results=[each.result for each in steps])


class Account:
    """Of one member. Sentences gather until an equation or `paragraph` ends them.

    A symbol's meaning is `working.term.<symbol>`, unless the check or the kind of member has its own.
    `earlier` has the key of each formula that other accounts have displayed, and of each explanation that
    they have given, and gains this one's.
    """

    def __init__(self, key: str, kind: str, earlier: dict[str, str] | None = None) -> None:
        self._key, self._kind, self._check = key, kind, ""
        self._known: set[tuple[str, float]] = set()
        self._named: set[Message] = set()
        self._displayed, self._in_line = {} if earlier is None else earlier, set[str]()
        self._clauses: set[Clause] = set()
        self._keys = Counter[str]()
        self._sentences: list[Text] = []
        self._repeats: list[_Repeat] = []
        self._has_formula = False

    def begin(self, check: str, *sentences: Text | None) -> None:
        self._check = check
        self.add(*sentences)

    def add(self, *sentences: Text | None) -> None:
        if said := list(filter(None, sentences)):
            self._sum_up()
            self._sentences += said

    def _sum_up(self) -> None:
        self._sentences += [_repeated(self._repeats)] if self._repeats else []
        self._repeats = []

    def once(self, explanation: Message | None) -> Message | None:
        """None if it has been given before."""
        if explanation is None or explanation.key in self._displayed:
            return None
        self._displayed[explanation.key] = self._key
        return explanation

    def paragraph(self, *sentences: Text | None) -> Paragraph:
        self.add(*sentences)
        self._sum_up()
        found, self._sentences, self._has_formula = Paragraph(self._sentences), [], False
        return found

    def _entry(self, table: str, quantity: Quantity) -> Message | None:
        layer, stem = _LAYER.match(quantity.symbol), _stem(quantity.symbol)
        keys = (f"working.{table}.{scope}{stem}" for scope in (f"{self._check}.", f"{self._kind}.", ""))
        key = next((each for each in keys if each in catalogue("en")), None)
        return say(key, layer=say(f"working.ordinal.{layer[2]}") if layer else "") if key else None

    def _term(self, quantity: Quantity) -> Message:
        found = self._entry("term", quantity) or say("working.quantity", symbol=symbol(quantity.symbol))
        self._named.add(found)
        return found

    def _cited(self, said: Text, quantity: Quantity) -> Text:
        """Each clause once."""
        if quantity.clause is None or quantity.clause in self._clauses:
            return said
        self._clauses.add(quantity.clause)
        return say("members.placed", name=said, place=quantity.clause.text)

    def stated(self, quantity: Quantity, is_plain: bool = False) -> Text:
        """Its symbol and value, after its meaning where that is new and not already `is_plain`."""
        is_new, term = _mark(quantity) not in self._known, self._entry("term", quantity)
        self._known.add(_mark(quantity))
        said = self._cited(valued(quantity), quantity) if is_new else valued(quantity)
        is_later_layer = (layer := _LAYER.match(quantity.symbol)) and layer[2] != "1" and layer[1] != "f_c"
        if term is None or term in self._named or is_plain or is_later_layer:
            return said
        self._named.add(term)
        return say("working.named", term=term, value=said)

    def work(self, steps: Iterable[Step], origins: Origins) -> Iterator[Block]:
        """A value that needs no working waits until a formula or the verdict uses it."""
        for each in steps:
            if isinstance(each, Message):
                self.add(each)
            else:
                yield from self._derive(each, origins)

    def _derive(self, quantity: Quantity, origins: Origins) -> Iterator[Block]:
        if _mark(quantity) in self._known or not math.isfinite(quantity.value):
            return
        own, note = origins.of(quantity), origins.notes.get(quantity.symbol)
        if len(self._sentences) >= _MOST_SENTENCES and (isinstance(own, Message) or not is_constant(own)):
            yield self.paragraph()
        if isinstance(own, Message):
            self._known.add(_mark(quantity))
            self._term(quantity)
            self.add(own)
            return
        inputs = [] if is_constant(own) else list(inputs_of(own.formula))
        yield from self.work(inputs, origins)
        if note and note not in self._named:
            self._named.add(note)
            self.add(note)
        if inputs:
            yield from self._step(own, inputs)
            self._known.add(_mark(quantity))

    def _step(self, quantity: Quantity, inputs: Sequence[Quantity]) -> Iterator[Block]:
        needed = (each for each in inputs if each.symbol not in _UNDERSTOOD and math.isfinite(each.value))
        pattern, term = _pattern(quantity), self._term(quantity)
        equation = self._displayed.get(pattern)
        is_known = bool(equation) or pattern in self._in_line
        # Layers that share a sentence each need their own depth in it.
        depth = quantity.symbol.replace("f_s", "d_") if equation and pattern == "f_s#" else None
        new = [self.stated(e, is_known) for e in needed if _mark(e) not in self._known or e.symbol == depth]
        if equation:
            self._repeats.append(_Repeat(equation, new, valued(quantity)))
            return
        is_short = _size(quantity.formula) <= _MOST_IN_A_SENTENCE and quantity.symbol not in _DISPLAYED
        form = "displayed"
        result: Text | None = None
        if pattern in self._in_line:
            form, result = "again", valued(quantity)
        elif is_short and not self._has_formula:
            form, result = "in_line", self._cited(_in_line(quantity), quantity)
            self._in_line.add(pattern)
            self._has_formula = True
        self.add(
            self.once(self._entry("why", quantity)),
            say(
                f"working.{'step_with' if new else 'step'}.{form}", inputs=new, term=term, result=result or ""
            ),
        )
        if result is None:
            key = f"{self._key}_{self._check}_{_slug(quantity.symbol)}"
            self._keys[key] += 1
            self._displayed[pattern] = key + f"_{self._keys[key]}" * (self._keys[key] > 1)
            yield self.paragraph()
            yield Equation(self._displayed[pattern], quantity)
