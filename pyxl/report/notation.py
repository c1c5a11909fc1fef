"""The list of the symbols and abbreviations that a reader of the shown chapters may have to look up."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from pyxl.calc import Expr, Quantity
from pyxl.calc.expression import Operation
from pyxl.report.blocks import Block, Equation, Placement, Subchapter, Table, placement_of
from pyxl.report.figures import Chart
from pyxl.report.references import texts_of
from pyxl.wording import Markup, Message, Text, Wording, catalogue, say, symbol

# Letters, a prime or a star, and a subscript.
_SYMBOL = re.compile(r"(?:[^\W\d_²³⁴][\u0300-\u036f]*)+['*]?(?:_[^\W_²³⁴]+(?:,[^\W_]+)*)?")
# Exponents, the subscript of a bracket, functions and constants.
_NO_SYMBOL = re.compile(r"\^[^\W_]+|\)_[\w,]+|\b(?:sin|cos|tan|π)\b")
_QUALIFIER = re.compile(r",[^,]*$|_?\d$")
# A reader looks for these wherever they are introduced.
_PRINCIPAL = {
    *("F_a", "F_v", "S_DS", "S_D1", "C_s", "V", "η", "θ", "P_x", "Δ_a", "δ_x", "δ_xe"),
    *("M_n", "V_n", "E_f", "t_f", "ε_fu", "ε_fe", "θ_p"),
}


# The standards use one letter for several things. By the keys of a subchapter and a block, the first match
# names the tables under `notation.in` that come before the general meanings.
_CONTEXTS = (
    (r" .*(gusset|brace)", ("steel", "members")),
    (r" .*gust", ("gust", "loads")),
    (r"^loads ", ("loads",)),
    (r"^(combinations|forces|source) ", ("cases",)),
    (r"^(frp|\w+_jackets|retrofit) ", ("retrofit", "members")),
    (r"^(\w+_design|preliminary|member_summary) |^variant\w* variant_\d+_(beam|column|wall)", ("members",)),
    (r"^bar_schedule ", ("bending",)),
    (r"^(pushover|nonlinear\w*) ", ("nonlinear",)),
)


def notation(sections: Sequence[Subchapter], language: str) -> list[tuple[Text, Text]]:
    symbols, short = symbols_listed(sections), list(_abbreviations(sections, language))
    rows: list[tuple[Text, Text]] = [(say("notation.heads.symbols"), say("notation.heads.others"))]
    rows = [*rows, *symbols] if symbols else []
    return [*rows, (say("notation.heads.abbreviations"), ""), *short] if short else rows


def symbols_listed(sections: Iterable[Subchapter]) -> list[tuple[Markup, Message]]:
    """Each symbol with the meanings in which it must be looked up. Latin letters come first, then Greek."""
    meanings: dict[str, dict[str, str]] = defaultdict(dict)
    for name, key in to_look_up(sections):
        if key in catalogue("en"):
            meanings[name].setdefault(catalogue("en")[key], key)
    ordered = sorted(meanings, key=lambda each: (unicodedata.normalize("NFKD", each).casefold(), each))
    return [(symbol(name), _either(list(meanings[name].values()))) for name in ordered]


def to_look_up(sections: Iterable[Subchapter]) -> list[tuple[str, str]]:
    """Symbols, each with the key of a meaning: all but those that one subchapter both introduces and keeps.

    An equation introduces its result; the head of a column or an axis introduces nothing. A symbol that is
    listed comes with every meaning in which it is used.
    """
    homes: dict[tuple[str, str], set[str]] = defaultdict(set)
    introduced = set()
    for section in sections:
        for block, contexts in _in_context(section):
            names = _names(_written(block))
            told = (
                _names([block.quantity.symbol])
                if isinstance(block, Equation)
                else names - _names(_heads(block))
            )
            for name in sorted(names):
                keys = (f"notation.in.{each}.{name}" for each in contexts)
                use = name, next((key for key in keys if key in catalogue("en")), f"notation.{name}")
                homes[use].add(section.key)
                if name in told:
                    introduced.add(use)
    wanted = {use[0] for use, own in homes.items() if len(own) > 1 or use not in introduced} | _PRINCIPAL
    return [use for use in homes if use[0] in wanted]


def _abbreviations(sections: Iterable[Subchapter], language: str) -> Iterator[tuple[Text, Text]]:
    wording = Wording(language)
    blocks = (block for section in sections for block, _ in _in_context(section))
    texts = {each for block in blocks for each in texts_of(block) if isinstance(each, Message | str)}
    used = {word for each in texts for word in re.findall(r"\b[A-Z]{2,}\b", wording.plain(each))}
    known = {own: key for key, own in catalogue(language).items() if key.startswith("notation.short.")}
    for word in sorted(used & known.keys()):
        yield say(known[word]), say(known[word].replace(".short.", ".long."))


def _either(keys: Sequence[str]) -> Message:
    first, *rest = keys
    return say("front.either", first=say(first), rest=_either(rest)) if rest else say(first)


def _in_context(section: Subchapter) -> Iterator[tuple[Block, Sequence[str]]]:
    """Prose goes with the table or the equation that it leads to."""
    key = ""
    for block in reversed(section.blocks):
        key = getattr(block, "key", key)
        if placement_of(block) is not Placement.DATA_ONLY:
            found = (names for pattern, names in _CONTEXTS if re.search(pattern, f"{section.key} {key}"))
            yield block, next(found, (section.key,))


def is_defined(name: str) -> bool:
    return f"notation.{name}" in catalogue("en")


def _names(written: Iterable[str]) -> set[str]:
    return {name for each in written for name in _symbols(each)}


def _heads(block: Block) -> Iterator[str]:
    if isinstance(block, Chart):
        yield from _marked(tuple(axis.label for each in block.panels for axis in (each.x, each.y)))
    elif isinstance(block, Table):
        yield from _marked(tuple(each.label for each in (block.printed or block).columns))


def _written(block: Block) -> Iterator[str]:
    if isinstance(block, Equation):
        yield from (each.symbol for each in (block.quantity, *_quantities(block.quantity.formula)))
    yield from _heads(block)
    for each in {own for own in texts_of(block) if isinstance(own, Message | Markup)}:
        yield from _marked(each)


def _quantities(expression: Expr | None) -> Iterator[Quantity]:
    if isinstance(expression, Quantity):
        yield expression
    elif isinstance(expression, Operation):
        operands = expression.operands
        for each in [operands[1 if operands[0].value else 2]] if expression.name == "when" else operands:
            yield from _quantities(each)


def _marked(value: object) -> Iterator[str]:
    """What stands between dollar signs. A value that its sentence has no blank for is not printed."""
    match value:
        case Markup():
            yield from _between_dollars(value.source)
        case Message():
            source = catalogue("en")[value.key]
            yield from _between_dollars(source)
            yield from _marked(
                tuple(each for name, each in value.values if re.search(rf"\{{{name}[:}}]", source))
            )
        case tuple():
            yield from (found for each in value for found in _marked(each))


@cache
def _between_dollars(source: str) -> list[str]:
    return re.findall(r"\$([^$]+)\$", source)


def _symbols(written: str) -> Iterator[str]:
    """Of an expression such as `C_d/I_e`. `V_u,x` and `A_s1` go under the symbols that they qualify."""
    for name in _SYMBOL.findall(_NO_SYMBOL.sub(" ", written).replace("Σ", " ")):
        while not is_defined(name) and (plainer := _QUALIFIER.sub("", name)) != name:
            name = plainer
        if not is_defined(name) and name.startswith("ϕ"):
            yield from _symbols(f"ϕ {name[1:]}")
        else:
            yield name
