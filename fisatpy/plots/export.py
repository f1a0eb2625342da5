"""Figures as files: on white, at a printed size, without handles. Needs a QApplication."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from fisatpy.errors import FisatError
from fisatpy.files.atomic import write_atomically
from fisatpy.messages import render
from fisatpy.model.figure import Figure
from fisatpy.plots.theme import LIGHT, Theme
from fisatpy.plots.view import FigureView

PAGE_WIDE = QSize(620, 360)
"""In pixels of 1/96 inch: 164 by 95 mm."""
COLUMN_WIDE = QSize(308, 260)
"""One column of a journal, 81 by 69 mm, with lettering of the same size."""

_LAYOUT_DPI, _PRINT_DPI = 96, 300
_PRINT_THEME = replace(LIGHT, pen_scale=0.8 * _PRINT_DPI / _LAYOUT_DPI)


def export_figure(figure: Figure, path: Path | str, size: QSize = PAGE_WIDE) -> None:
    """Write a figure as PNG (300 dpi), SVG or PDF, as the file name's ending says."""
    write_atomically(path, figure_bytes(figure, Path(path).suffix.lower().lstrip("."), size))


def figure_bytes(figure: Figure, kind: str, size: QSize = PAGE_WIDE) -> bytes:
    if kind not in _WRITERS:
        raise FisatError(
            "A figure cannot be saved as “.{kind}”. End its name in .png, .svg or .pdf.", kind=kind
        )
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    _WRITERS[kind](figure, size, buffer)
    return bytes(buffer.data().data())


def figure_image(figure: Figure, size: QSize = PAGE_WIDE) -> QImage:
    scale = _PRINT_DPI / _LAYOUT_DPI
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    image.setDevicePixelRatio(scale)
    _render(figure, size, image, _PRINT_THEME)
    image.setDevicePixelRatio(1)
    image.setDotsPerMeterX(round(_PRINT_DPI / 0.0254))
    image.setDotsPerMeterY(round(_PRINT_DPI / 0.0254))
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    writer = QImageWriter(buffer, b"png")
    # Light packing: the default takes longer than drawing the figure.
    writer.setCompression(25)
    writer.write(image)
    return bytes(buffer.data().data())


def _png(figure: Figure, size: QSize, buffer: QBuffer) -> None:
    buffer.write(png_bytes(figure_image(figure, size)))


def _svg(figure: Figure, size: QSize, buffer: QBuffer) -> None:
    svg = QSvgGenerator()
    svg.setOutputDevice(buffer)
    svg.setResolution(_LAYOUT_DPI)
    svg.setSize(size)
    svg.setViewBox(QRectF(0, 0, size.width(), size.height()))
    svg.setTitle(render(figure.title))
    svg.setDescription("")
    _render(figure, size, svg)


def _pdf(figure: Figure, size: QSize, buffer: QBuffer) -> None:
    pdf = QPdfWriter(buffer)
    pdf.setTitle(render(figure.title))
    pdf.setResolution(_LAYOUT_DPI)
    inches = QSizeF(size.width() / _LAYOUT_DPI, size.height() / _LAYOUT_DPI)
    pdf.setPageSize(
        QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    pdf.setPageMargins(QMarginsF())
    _render(figure, size, pdf)


_WRITERS: dict[str, Callable[[Figure, QSize, QBuffer], None]] = {
    "png": _png,
    "svg": _svg,
    "pdf": _pdf,
}


@cache
def _page() -> FigureView:
    """The one hidden view that draws every exported figure."""
    view = FigureView(for_files=True)
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    return view


def _render(figure: Figure, size: QSize, device: QPaintDevice, theme: Theme = LIGHT) -> None:
    view = _page()
    view.file_theme, view.figure = theme, None
    view.resize(size)
    view.show()
    view.show_figure(figure)
    view.settle()
    painter, area = QPainter(device), QRectF(0, 0, size.width(), size.height())
    try:
        painter.fillRect(area, Qt.GlobalColor.white)
        view.scene().render(painter, area, area)
    finally:
        painter.end()
        view.hide()
