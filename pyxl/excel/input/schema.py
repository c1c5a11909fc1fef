"""How a sheet is described."""

from dataclasses import dataclass
from typing import Any, Literal

from pyxl.excel.input.kinds import Amount, Kind, OrElse
from pyxl.wording import Message, Text, catalogue, say

FORMAT_VERSION = 2

# Sheet key to its rows, or for a form to its one row; field key to what is typed in the cell.
Content = dict[str, Any]


@dataclass(frozen=True)
class Field:
    """Its label is `workbook.field.<key>`. An `assumption` is listed in the report, typed or not.

    `since` is the format version that brought it.
    """

    key: str
    kind: Kind
    required: bool = False
    default: Any = None
    assumption: bool = False
    width: int = 13
    since: int = 1

    @property
    def label(self) -> Message:
        return say(f"workbook.field.{self.key}")

    @property
    def unit(self) -> str:
        kind = self.kind.usual if isinstance(self.kind, OrElse) else self.kind
        return kind.unit if isinstance(kind, Amount) else ""

    @property
    def shown_default(self) -> Text | None:
        return None if self.default is None else self.kind.shown(self.default)

    @property
    def hint(self) -> Message | None:
        key = f"workbook.hint.{self.key}"
        return say(key) if key in catalogue("en") else None


@dataclass(frozen=True)
class Sheet:
    """A table has a field a column; a form has a field a row; the others take what is pasted."""

    key: str
    layout: Literal["table", "form", "blocks", "pasted"]
    group: str
    fields: tuple[Field, ...] = ()
    required: bool = False
    since: int = 1

    @property
    def title(self) -> Message:
        return say(f"workbook.sheet.{self.key}.title")

    @property
    def about(self) -> Message:
        return say(f"workbook.sheet.{self.key}.about")

    def field(self, key: str) -> Field:
        return next(each for each in self.fields if each.key == key)
