"""Prints the samples' reports with LibreOffice and lists the faults of their pages.

`python -m tools.pages [SAMPLE | WORKBOOK.xlsx | REPORT.docx ...]`; needs pdftoppm and pdftotext too.
"""

import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import docx
import numpy as np
from lxml import html
from PIL import Image

import pyxl
from pyxl.excel.input.samples import sample_names
from pyxl.system.resources import shipped
from pyxl.word.document import render
from pyxl.word.pdf import convert, find_libreoffice, without_pictures
from pyxl.wording import Wording

MOST_EMPTY = 1 / 3
# In points, which are the pixels too: a taller white band is a gap rather than spacing.
_SPACING = 40
_CHAPTER = re.compile(r"(BAB|CHAPTER) [IVX\d]+\b")
_BACK_MATTER = re.compile(r"(DAFTAR PUSTAKA|REFERENCES|LAMPIRAN|APPENDIX)$")
_TABLE = re.compile(r"(?:Tabel|Table) (\S*\d) (?=[A-Z(])")
_FIGURE = re.compile(r"(?:Gambar|Figure) \S*\d [A-Z]")
_CONTINUED = re.compile(r"(?:Tabel|Table) (\S+) \((?:lanjutan|continued)\)$")
_WITHOUT_PAGE = re.compile(r"(\d\.\d|Tabel|Table|Gambar|Figure).*\.{4}$")
_HEADING = re.compile(r"\d\.\d+(\.\d+)? [A-Z]")


@dataclass(frozen=True)
class PrintedPage:
    """Within the margins: `ink` is the share of each row of pixels that is not white, and `lines` are
    seen."""

    number: int
    is_sideways: bool
    ink: np.ndarray
    lines: Sequence[tuple[float, str]]

    @property
    def empty(self) -> float:
        bands = np.diff([-1, *np.flatnonzero(self.ink), len(self.ink)]) - 1
        return float(bands[bands > _SPACING].sum() / len(self.ink))

    @property
    def first_line(self) -> str:
        """Empty if a rule or a picture stands above it."""
        return (
            self.lines[0][1] if self.lines and not self.ink[: max(0, int(self.lines[0][0]) - 1)].any() else ""
        )

    @property
    def last_line(self) -> str:
        return self.lines[-1][1] if self.lines and not self.ink[int(self.lines[-1][0]) + 20 :].any() else ""

    def has_rule_at(self, end: int) -> bool:
        """Whether the first (0) or last (-1) ink is a thin line right across, as a table's is."""
        rows = self.ink[self.ink > 0][:: end or 1]
        return len(rows) > 4 and rows[:2].max() > 0.97 > rows[4]


def printed_pages(document: bytes, program: str, folder: Path) -> list[PrintedPage]:
    """By LibreOffice at work in `folder`. Pictures count as the boxes that they take up."""
    return pages_of(document, convert(program, folder, without_pictures(document)))


def pages_of(document: bytes, pdf: bytes) -> list[PrintedPage]:
    margins = {each.page_width > each.page_height: each for each in docx.Document(BytesIO(document)).sections}
    with TemporaryDirectory() as scratch:
        subprocess.run(["pdftoppm", "-gray", "-r", "72", "-", Path(scratch, "page")], input=pdf, check=True)
        boxes = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, check=True, capture_output=True)
        texts = html.fromstring(boxes.stdout, parser=html.HTMLParser(encoding="utf-8")).iter("page")
        pages = []
        for number, (path, text) in enumerate(zip(sorted(Path(scratch).iterdir()), texts, strict=True), 1):
            ink = np.asarray(Image.open(BytesIO(path.read_bytes()))) < 245
            is_sideways = ink.shape[1] > ink.shape[0]
            edges = margins[is_sideways]
            top, bottom = int(edges.top_margin.pt), round(edges.page_height.pt - edges.bottom_margin.pt)
            left, right = round(edges.left_margin.pt), int(edges.page_width.pt - edges.right_margin.pt)
            lines = [(y - top, line) for y, line in _lines(text, ink) if top - 3 <= y < bottom]
            pages.append(PrintedPage(number, is_sideways, ink[top:bottom, left:right].mean(axis=1), lines))
    return pages


def _lines(page: html.HtmlElement, ink: np.ndarray) -> Iterator[tuple[float, str]]:
    """Each with its top, less the words that something white covers."""
    lines: list[list[tuple[float, float, str]]] = []
    names = ("ymin", "xmin", "ymax", "xmax")
    for top, left, bottom, right, text in sorted(
        (*(float(w.get(k)) for k in names), w.text or "") for w in page
    ):
        if ink[int(top) + 2 : int(bottom) - 1, int(left) : int(right) + 1].any():
            if not lines or top > lines[-1][0][1] + 7:
                lines.append([])
            lines[-1].append((left, top, text))
    return ((line[0][1], " ".join(word.replace("\xa0", " ") for *_, word in sorted(line))) for line in lines)


def measured(pages: Sequence[PrintedPage]) -> Iterator[PrintedPage]:
    """All but the front matter, each chapter's last page, and in the appendix the drawings' pages and the
    last before a drawing or a turn of the paper."""
    in_chapter = in_back_matter = False
    for page, following in pairwise(pages):
        in_chapter = in_chapter or (
            _CHAPTER.match(page.first_line) is not None and "..." not in page.first_line
        )
        in_back_matter = in_back_matter or _BACK_MATTER.match(page.first_line) is not None
        is_last = _CHAPTER.match(following.first_line) or _BACK_MATTER.match(following.first_line)
        has_drawing = any(_FIGURE.match(line) for each in (page, following) for _, line in each.lines)
        is_apart = in_back_matter and (has_drawing or page.is_sideways != following.is_sideways)
        if in_chapter and not is_last and not is_apart:
            yield page


def faults(pages: Sequence[PrintedPage]) -> Iterator[str]:
    checked = list(measured(pages))
    for page in pages:
        if any(_WITHOUT_PAGE.match(line) for _, line in page.lines):
            yield f"page {page.number} lists a title without its page"
    for page in checked:
        if page.empty > MOST_EMPTY:
            yield f"page {page.number} is {page.empty:.0%} empty"
        # A sentence may begin a line with a number too, but leaves no room under the page's last line.
        if (
            page.empty
            and (_HEADING.match(page.last_line) or _TABLE.match(page.last_line))
            and not page.last_line.endswith(".")
        ):
            yield f"page {page.number} ends with {page.last_line!r}"
    table = None
    for page in pages[checked[0].number - 1 :] if checked else ():
        if page.has_rule_at(0):
            yield f"page {page.number} goes on with a table and does not say which"
        for at, (_, line) in enumerate(page.lines):
            if found := _CONTINUED.match(line):
                goes_on = not at and page.first_line and pages[page.number - 2].has_rule_at(-1)
                if not goes_on or found[1] != table:
                    yield f"page {page.number} has {line!r} where that table does not go on"
            elif found := _TABLE.match(line):
                table = found[1]


def continued(pages: Sequence[PrintedPage]) -> list[str]:
    return [each.first_line for each in pages if _CONTINUED.match(each.first_line)]


def report_of_source(source: str) -> bytes:
    path = shipped("samples") / f"{source}.xlsx" if source in sample_names() else Path(source)
    if path.suffix == ".docx":
        return path.read_bytes()
    project = pyxl.load(path)
    return render(pyxl.analyse(project).report, Wording(project.language))


def main(sources: Sequence[str]) -> int:
    program, count = find_libreoffice() or sys.exit("LibreOffice is not installed"), 0
    for source in sources or sample_names():
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            pages = printed_pages(report_of_source(source), program, Path(scratch).resolve())
        shares, found = [each.empty for each in measured(pages)] or [0.0], list(faults(pages))
        print(
            f"{source}: {len(shares)} of {len(pages)} pages measured, the emptiest {max(shares):.0%} empty,",
            f"{len(continued(pages))} continue a table",
        )
        print(*(f"  {each}\n" for each in found), sep="", end="", flush=True)
        count += len(found)
    return int(count > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
