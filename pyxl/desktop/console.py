"""The window in which the installer and the shortcuts speak, before any language has been chosen."""

from contextlib import suppress

from pyxl.wording import LANGUAGES, Message, Wording, say
from pyxl.wording.problems import Problem


def tell(text: Message | Problem) -> None:
    for wording in map(Wording, LANGUAGES):
        print(text.line(wording) if isinstance(text, Problem) else wording.plain(text))
    print(flush=True)


def ask(question: Message) -> str:
    tell(question)
    with suppress(EOFError, KeyboardInterrupt):
        return input().strip()
    return ""


def hold_open() -> None:
    print()
    ask(say("desktop.close"))
