"""Every sentence, once per language. Other code names a sentence and gives its values."""

from pyxl.wording.catalogue import DEFAULT_LANGUAGE, LANGUAGES, Wording, catalogue
from pyxl.wording.markup import Span, symbol_spans
from pyxl.wording.message import Cite, Markup, Message, Number, Ref, Text, joined, money, say, symbol

__all__ = [
    "DEFAULT_LANGUAGE",
    "LANGUAGES",
    "Cite",
    "Markup",
    "Message",
    "Number",
    "Ref",
    "Span",
    "Text",
    "Wording",
    "catalogue",
    "joined",
    "money",
    "say",
    "symbol",
    "symbol_spans",
]
