"""The works that a report can cite, and their APA forms in a sentence and in the list of references."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import ascii_lowercase
from typing import Literal

from pyxl.system.version import VERSION
from pyxl.wording.message import Message, Text, joined, say

_MOST_LISTED = 7


@dataclass(frozen=True)
class Source:
    """`within` is the journal or the proceedings. `names` are what the text calls a standard."""

    key: str
    kind: Literal["article", "paper", "book", "report", "standard", "software"]
    authors: tuple[str, ...]
    year: int
    title: str
    within: str = ""
    volume: int | None = None
    issue: int | None = None
    pages: str = ""
    edition: int | None = None
    number: str = ""
    city: str = ""
    publisher: str = ""
    doi: str = ""
    names: tuple[str, ...] = ()

    @property
    def families(self) -> tuple[str, ...]:
        return tuple(each.partition(",")[0] for each in self.authors)

    def dated(self, among: Collection[str]) -> str:
        """The year, with a letter if another of `among` would be cited in the same words."""
        alike = (library()[key] for key in {*among, self.key})
        titles = sorted(each.title for each in alike if each._cited_as == self._cited_as)
        return f"{self.year}{ascii_lowercase[titles.index(self.title)] * (len(titles) > 1)}"

    @property
    def _cited_as(self) -> tuple[object, ...]:
        return self.year, *(self.families if len(self.authors) < 3 else (self.families[0], ...))

    def named(self, narrative: bool) -> Text:
        """Its authors, as a sentence names them."""
        first, *others = self.families
        if len(others) == 1:
            return say("sources.both" if narrative else "sources.pair", first=first, second=others[0])
        return say("sources.many", first=first) if others else first

    def entry(self, among: Collection[str]) -> Text:
        parts: list[Text] = [f"{self._listed_authors.rstrip('.')}. ({self.dated(among)}).", self._work]
        if self.publisher:
            parts.append(": ".join(filter(None, (self.city, self.publisher))) + ".")
        return joined(*parts, *[f"https://doi.org/{self.doi}"] * bool(self.doi))

    @property
    def _listed_authors(self) -> str:
        *others, last = self.authors
        if len(self.authors) > _MOST_LISTED:
            return f"{', '.join(others[: _MOST_LISTED - 1])}, … {last}"
        return f"{', '.join(others)}, & {last}" if others else last

    @property
    def _work(self) -> Message:
        if self.within:
            within = f"{self.within}, {self.volume}" if self.volume else self.within
            place = f"({self.issue})" * bool(self.issue) + f", {self.pages}" * bool(self.pages)
            return say("sources.part", title=self.title, within=within, place=place)
        if self.kind == "software":
            return say("sources.software", title=self.title, version=self.number)
        if self.edition:
            return say("sources.edition", title=self.title, edition=str(self.edition))
        return say("sources.whole", title=self.title, number=self.number and f" ({self.number})")


@cache
def library() -> Mapping[str, Source]:
    entries = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    entries["pyxl"]["number"] = VERSION
    return {
        key: Source(key, **each | {name: tuple(each.get(name, ())) for name in ("authors", "names")})
        for key, each in entries.items()
    }
