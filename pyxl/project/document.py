"""The user's rules for the Word report, its questions, and the earlier studies that it is set beside."""

from dataclasses import dataclass, field
from enum import Enum

from pyxl.wording.problems import Place


@dataclass(frozen=True)
class Rules:
    """None leaves a setting as the template has it. Margins are in cm, and `logo` is a PNG.

    `into` is the user's own document as it was typed: a path from the workbook's folder.
    """

    document: str = "thesis"
    front_matter: bool = True
    chapter_3: bool = True
    chapter_4: bool = True
    chapter_5: bool = True
    paper: str | None = None
    margin_top: float | None = None
    margin_left: float | None = None
    margin_bottom: float | None = None
    margin_right: float | None = None
    font: str | None = None
    font_size: float | None = None
    line_spacing: float | None = None
    indent: float | None = None
    heading_numbers: str | None = None
    caption_numbers: str = "4.1"
    page_numbers: str | None = None
    logo: bytes | None = None
    place: Place | None = field(default=None, compare=False)
    into: str | None = None
    into_place: Place | None = field(default=None, compare=False)
    working: str = "brief"
    approval: bool = False
    declaration: bool = False
    opening_chapters: bool = False

    def shows(self, chapter: int) -> bool:
        return getattr(self, f"chapter_{chapter}", True)


class Topic(Enum):
    """Which results answer a question. `AUTHOR` is none of them."""

    CONCRETE = "concrete"
    SEISMIC = "seismic"
    REGULARITY = "regularity"
    DRIFT = "drift"
    PERFORMANCE = "performance"
    FORCES = "forces"
    REINFORCEMENT = "reinforcement"
    CAPACITY = "capacity"
    STRENGTHENING = "strengthening"
    VARIANTS = "variants"
    PUSHOVER = "pushover"
    NONLINEAR = "nonlinear"
    COMPARED = "compared"
    EARLIER = "earlier"
    DRAWINGS = "drawings"
    AUTHOR = "author"


@dataclass(frozen=True)
class Statement:
    """A question, an aim or a limit of scope as it was typed, and the same in the other language."""

    text: str
    other_text: str = ""
    topic: Topic | None = None
    place: Place | None = field(default=None, compare=False)


DATA = ("storeys", "plan", "sizes", "materials", "bars", "tests", "loads", "hazard", "soil")
ORIGINS = ("measured", "documents", "published", "assumed")


@dataclass(frozen=True)
class Origin:
    """Where one of the `DATA` comes from: one of the `ORIGINS`, and the user's name for the source."""

    datum: str
    kind: str
    source: str = ""


@dataclass(frozen=True)
class Research:
    """What is left empty takes the defaults for the kind of study."""

    questions: tuple[Statement, ...] = ()
    aims: tuple[Statement, ...] = ()
    scope: tuple[Statement, ...] = ()
    origins: tuple[Origin, ...] = ()

    def assumes(self, datum: str) -> bool:
        return any(each.datum == datum and each.kind == "assumed" for each in self.origins)


NOTHING_TYPED = Research()


@dataclass(frozen=True)
class KeyFigures:
    """In s, kN and mm; each is the larger of the two directions."""

    storey_count: int | None = None
    first_period: float | None = None
    base_shear: float | None = None
    roof: float | None = None
    drift: float | None = None
    level: str | None = None


@dataclass(frozen=True)
class EarlierStudy:
    """`analysis` gave its displacements and its level. `height` is in m, and `sds` in g.

    `finding` is what it found, in the user's words, which is discussed with our results on its `topic`.
    """

    name: str
    building: str
    reference: str
    figures: KeyFigures
    analysis: str | None = None
    height: float | None = None
    sds: float | None = None
    finding: str = ""
    topic: Topic | None = None
