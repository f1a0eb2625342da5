"""Each layer is painted where its data say, on screen as in files."""

import numpy as np
import pytest
from PySide6.QtCore import QRect

from fisatpy.model.figure import Axis, Band, Boxes, Figure, Heatmap, Line, Notes, Points
from fisatpy.plots.annotations import Annotator
from fisatpy.plots.view import FigureView

ORANGE, WHITE = "#e69f00", "#ffffff"


def at(*numbers):
    return np.array(numbers, dtype=float)


@pytest.fixture(params=[False, True], ids=["screen", "file"])
def view(qapp, request):
    made = FigureView(for_files=request.param)
    made.resize(500, 400)
    made.show()
    yield made
    made.hide()
    made.deleteLater()


def show(view, *layers, right=None):
    view.show_figure(Figure("a", "A", Axis("x", 0, 10), Axis("y", 0, 100), layers, right))
    view.settle()


def colours(view, *places):
    image, area = view.grab().toImage(), view.canvas.geometry()
    pixels = ((x / 10 * area.width(), (1 - y / 100) * area.height()) for x, y in places)
    return [image.pixelColor(int(area.x() + x), int(area.y() + y)).name() for x, y in pixels]


def test_points_stand_at_their_data_and_a_gap_is_skipped(view):
    show(view, Points(at(2, 5, 8), at(80, np.nan, 30), colour="orange"))
    assert colours(view, (2, 80), (8, 30), (2, 30), (5, 55)) == [ORANGE, ORANGE, WHITE, WHITE]


def test_boxes_fill_between_their_corners_in_either_order(view):
    show(view, Boxes(at(1, 8), at(10, 90), at(3, 6), at(40, 70), colour="orange"))
    assert colours(view, (1.1, 11), (2.9, 39), (6.1, 71), (7.9, 89)) == 4 * [ORANGE]
    assert colours(view, (3.1, 20), (2, 42), (8.1, 80), (7, 68)) == 4 * [WHITE]


@pytest.mark.parametrize("width", [2, 4])
def test_a_line_breaks_at_a_gap_and_follows_the_right_axis(view, width):
    line = Line(at(1, 4, 5, 6, 9), at(1, 1, np.nan, 1, 1), width=width, right=True)
    show(view, line, right=Axis("right", 0, 4))
    assert WHITE not in colours(view, (2, 25), (8, 25))
    assert colours(view, (5, 25), (2, 1), (2, 28)) == 3 * [WHITE]


def test_a_band_fills_between_its_curves(view):
    show(view, Band(at(0, 10), at(10, 60), at(30, 80)))
    assert [c == WHITE for c in colours(view, (1, 25), (9, 65), (1, 65))] == [False, False, True]


def test_a_heat_map_has_x_first_and_leaves_its_gaps_blank(view):
    show(view, Heatmap(at(2.5, 7.5), at(25, 75), np.array([[0, 9], [0, np.nan]])))
    lowest, highest = "#440154", "#fde725"
    assert colours(view, (2, 20), (2, 80), (8, 20), (8, 80)) == [lowest, highest, lowest, WHITE]


def test_nothing_is_painted_beyond_the_axes(view):
    show(view, Boxes(at(-5), at(-50), at(15), at(150), colour="orange"))
    assert colours(view, (5, 50), (10.2, 50), (5, 101)) == [ORANGE, WHITE, WHITE]


def test_the_canvas_alone_is_painted_as_it_is_with_the_axes(view):
    x = np.arange(10.0)
    show(view, Boxes(x, x, x + 1, 5 * x), Line(x, x**2), Points(x, 10 * x))
    area = view.canvas.geometry().toRect()
    assert view.grab(area).toImage() == view.grab(QRect(view.rect())).toImage().copy(area)


def test_crowded_notes_stay_beside_their_points_or_are_left_off(view, monkeypatch):
    painted, paint = [], Annotator.paint
    monkeypatch.setattr(Annotator, "paint", lambda *a: (paint(*a), painted.append(a[0])))
    show(view, Notes(np.full(9, 5.0), np.full(9, 50.0), tuple("abcdefghi")))
    view.grab()
    places, point = painted[-1]._taken, view.canvas.pixel(5, 50)
    assert 1 < len(places) < 9
    assert all(place.adjusted(-8, -8, 8, 8).contains(point) for place in places)


def test_the_last_tick_is_written_whole(view):
    view.show_figure(Figure("a", "A", Axis("x", 0, 3e7), Axis("y", 0, 1), ()))
    view.settle()
    image, below = view.grab().toImage(), int(view.canvas.geometry().bottom()) + 8

    def inked(x):
        return any(image.pixelColor(x, y).name() != WHITE for y in range(below, below + 12))

    last = max(x for x in range(image.width()) if inked(x))
    assert view.canvas.geometry().right() + 20 < last < image.width() - 2
