"""The workbook part: its list of sheets and its defined names."""

from pyxl.excel.output.markup import MAIN, RELATIONSHIPS, address, on_sheet
from pyxl.excel.output.model import ResultSheet
from pyxl.excel.output.ownership import MARK_PREFIX, is_marked, mark
from pyxl.excel.output.package import BrokenPackageError, Element, Package, add_child, child_in_order

_LINK = f"{{{RELATIONSHIPS}}}id"
_AFTER_CALCULATION = (
    "oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing fileRecoveryPr"
    " webPublishObjects extLst"
)


class ResultBook:
    """Sheets are only ever added at the end: names and formulas refer to the others by position."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self.part = package.target("", "officeDocument") or "xl/workbook.xml"
        self._root = package.read(self.part)
        self._sheets = self._root.find(f"{{{MAIN}}}sheets")
        if self._sheets is None:
            raise BrokenPackageError(f"{self.part} lists no sheets")
        self._defined = child_in_order(self._root, "definedNames", f"calcPr {_AFTER_CALCULATION}")

    def names(self) -> list[str]:
        return [entry.get("name") for entry in self._sheets]

    def ours(self) -> list[str]:
        shared = {each.get("name"): each.text or "" for each in self._defined if not each.get("localSheetId")}
        return [name for name in self.names() if is_marked(name, shared)]

    def sheet_part(self, name: str) -> str:
        return dict(self._package.links(self.part))[self._entry(name).get(_LINK)]

    def is_active(self, name: str) -> bool:
        view = self._root.find("{*}bookViews/{*}workbookView")
        return self.names().index(name) == (0 if view is None else int(view.get("activeTab", 0)))

    def add_sheet(self, name: str) -> None:
        part = self._package.add("xl/worksheets/sheet{}.xml", "spreadsheetml.worksheet", "")
        number = 1 + max((int(entry.get("sheetId")) for entry in self._sheets), default=0)
        entry = add_child(self._sheets, "sheet", name=name, sheetId=str(number))
        entry.set(_LINK, self._package.link(self.part, "worksheet", part))

    def show(self, name: str, visible: bool) -> None:
        if visible:
            self._entry(name).attrib.pop("state", None)
        else:
            self._entry(name).set("state", "hidden")

    def claim(self, sheets: list[ResultSheet]) -> None:
        """Marks exactly these sheets as ours, and sets their filters and print titles."""
        places = {sheet.name: str(self.names().index(sheet.name)) for sheet in sheets}
        for each in list(self._defined):
            built_in = each.get("name").startswith("_xlnm.") and each.get("localSheetId") in places.values()
            if built_in or each.get("name").startswith(MARK_PREFIX):
                self._defined.remove(each)
        for sheet in sheets:
            self._define(*mark(sheet.name), hidden="1")
            if sheet.filter:
                cells = on_sheet(sheet.name, address(sheet.filter, "$"))
                self._define("_xlnm._FilterDatabase", cells, localSheetId=places[sheet.name], hidden="1")
            if sheet.header:
                rows = on_sheet(sheet.name, f"${sheet.header.start + 1}:${sheet.header.stop}")
                self._define("_xlnm.Print_Titles", rows, localSheetId=places[sheet.name])

    def save(self) -> None:
        # The user's formulas may point at results that have just changed.
        child_in_order(self._root, "calcPr", _AFTER_CALCULATION).set("fullCalcOnLoad", "1")
        # Our sheets refer to the first view, which a workbook need not have.
        views = child_in_order(self._root, "bookViews", "sheets")
        if not len(views):
            add_child(views, "workbookView")
        self._package.write(self.part, self._root)

    def _define(self, name: str, cells: str, **attributes: str) -> None:
        add_child(self._defined, "definedName", name=name, **attributes).text = cells

    def _entry(self, name: str) -> Element:
        return self._sheets[self.names().index(name)]
