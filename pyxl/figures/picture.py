"""Any figure as a PNG."""

from pyxl.figures.chart import draw_chart
from pyxl.figures.drawing import draw_views
from pyxl.figures.fonts import Typeface
from pyxl.figures.lettering import Letterer
from pyxl.figures.page import Page
from pyxl.report.figures import Chart, Drawing
from pyxl.wording import Wording


def picture(figure: Chart | Drawing, letterer: Letterer, room: Page) -> tuple[bytes, float, float]:
    """With its width and height in points."""
    canvas = (
        draw_chart(figure.printed or figure, letterer, room)
        if isinstance(figure, Chart)
        else draw_views(figure, letterer, room)
    )
    return canvas.png(), canvas.width, canvas.height


def picture_file(figure: Chart | Drawing, wording: Wording) -> bytes:
    """A PNG that stands alone."""
    return picture(figure, Letterer(Typeface(), wording, wording.spans), Page(720, 720))[0]
