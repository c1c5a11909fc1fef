"""Text that has not yet been put into a language."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Message:
    """A catalogue key and the values for its blanks."""

    key: str
    values: tuple[tuple[str, object], ...] = ()


@dataclass(frozen=True)
class Markup:
    """Our own text that reads the same in every language, such as a symbol. Never a user's text."""

    source: str


@dataclass(frozen=True)
class Number:
    """A number that brings its own count of decimals."""

    value: float
    digits: int


@dataclass(frozen=True)
class Ref:
    """A reference to the table, figure or equation with this key."""

    key: str


@dataclass(frozen=True, init=False)
class Cite:
    """Works of `sources.toml`: "(Chopra, 2012)", or if `narrative`, "Chopra (2012)"."""

    keys: tuple[str, ...]
    narrative: bool

    def __init__(self, *keys: str, narrative: bool = False) -> None:
        object.__setattr__(self, "keys", keys)
        object.__setattr__(self, "narrative", narrative)


# A plain string is a user's text, and is never read for markup.
Text = Message | Markup | Number | str


def say(key: str, /, **values: object) -> Message:
    """Values may be any `Text`, a `Ref` or `Cite`, a number, or a list of these (read as "a, b and c")."""
    frozen = ((name, tuple(value) if isinstance(value, list) else value) for name, value in values.items())
    return Message(key, tuple(frozen))


def symbol(notation: str) -> Markup:
    return Markup(f"${notation}$")


def joined(*sentences: Text) -> Text:
    first, *rest = sentences
    return say("common.sentences", first=first, rest=joined(*rest)) if rest else first


def money(rupiah: float) -> Message:
    """In millions, and from a thousand of those in billions."""
    millions = rupiah / 1e6
    if abs(round(millions, 1)) < 1000:
        return say("common.millions", amount=millions)
    return say("common.billions", amount=millions / 1000)
