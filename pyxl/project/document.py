"""The user's rules for the Word report, and the earlier studies that it is set beside."""

from dataclasses import dataclass, field

from pyxl.wording.problems import Place


@dataclass(frozen=True)
class Rules:
    """None leaves a setting as the template has it. Margins are in cm, and `logo` is a PNG."""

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

    def shows(self, chapter: int) -> bool:
        return getattr(self, f"chapter_{chapter}", True)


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
    name: str
    building: str
    reference: str
    figures: KeyFigures
