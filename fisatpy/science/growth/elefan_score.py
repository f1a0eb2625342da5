"""ELEFAN's score of growth curves against restructured samples, many curves at a time."""

from collections.abc import Iterator
from dataclasses import astuple
from itertools import zip_longest

import numpy as np

from fisatpy.science.arrays import Array, Indices, Mask, Numbers
from fisatpy.science.growth.peaks_and_troughs import number_peaks, peak_heights
from fisatpy.science.growth.vbgf import Curve, oldest_age, seasonal_lead

# Curves times samples in one pass: small enough to stay in the processor's cache.
_BLOCK_CELLS = 8_000


class Scorer:
    """Scores curves given as rows of (Linf, K, anchor, amplitude, winter point).

    A sixth column, if there is one, is the anchor of a second cohort in each year.

    A hit on a trough adds its score. A peak hit once adds the score of the class that was hit, and
    a peak hit more often adds its highest score, once (Gayanilo and Pauly 1997).
    """

    def __init__(
        self, scores: Array, limits: Array, times: Array, max_age: float | None = None
    ) -> None:
        self.scores, self.limits, self.times, self.max_age = scores, limits, times, max_age
        self.peaks = number_peaks(scores)
        heights = peak_heights(scores, self.peaks)
        self.asp = float(heights.sum())
        # Each sample gets a class of no score at both ends, for the lengths that miss the data.
        ends = ((1, 1), (0, 0))
        score, peak = np.pad(scores, ends).T.ravel(), np.pad(self.peaks, ends).T.ravel()
        # A cell's credit at a first hit on its peak, followed by those at a repeated hit.
        self._credit: Array = np.concatenate([score, heights[peak]])
        self._cell_count = len(score)
        last_cells = np.full(len(heights), -1)
        np.maximum.at(last_cells, peak[peak > 0], np.flatnonzero(peak))
        self._peak_end: Indices = last_cells[peak]
        self._first_cell = np.arange(len(times))[:, None] * (len(scores) + 2)
        angles = 2 * np.pi * (times % 1)
        self._seasons = np.column_stack([np.cos(angles), np.sin(angles)])

    def rn(self, esp: Numbers) -> Array:
        """Rn = 10^(ESP/ASP)/10."""
        return np.asarray(10 ** (esp / self.asp) / 10)

    def esp(self, curves: Array) -> Array:
        """The explained sum of peaks of each curve."""
        # Curves of like K have like numbers of cohorts, so a block wastes few passes.
        order = np.argsort(curves[:, 1])
        block = max(1, _BLOCK_CELLS // len(self.times))
        totals = np.empty(len(curves))
        for start in range(0, len(curves), block):
            rows = order[start : start + block]
            totals[rows] = self._block_esp(curves[rows])
        return totals

    def hits(self, curve: Curve) -> Mask:
        """The classes (rows) of each sample (columns) that the curve's cohorts pass through."""
        hit = np.zeros(self._cell_count, dtype=bool)
        for cells in self._cohort_cells(np.array([astuple(curve)])):
            hit[cells] = True
        return hit.reshape(len(self.times), -1).T[1:-1]

    def peaks_hit(self, curve: Curve) -> Mask:
        """The same for all the classes of each peak that a cohort passes through."""
        is_hit = np.bincount(self.peaks[self.hits(curve)], minlength=self.peaks.max() + 1) > 0
        is_hit[0] = False
        return np.asarray(is_hit[self.peaks])

    def _block_esp(self, curves: Array) -> Array:
        cohorts = self._cohort_cells(curves)
        last = next(cohorts, self._first_cell)
        credit = self._credit.take(last)
        total = credit.copy()
        for cells in cohorts:
            # Cohorts lengthen with age, so only the one before can have hit the same peak.
            again = np.flatnonzero(cells <= self._peak_end.take(last))
            before, credit = credit.take(again), self._credit.take(cells)
            total += credit
            if len(again):
                tops = self._credit.take(cells.take(again) + self._cell_count)
                total.ravel()[again] += tops - before - credit.take(again)
                credit.ravel()[again] = tops
            last = cells
        return total.sum(axis=0)

    def _cohort_cells(self, curves: Array) -> Iterator[Indices]:
        """For each cohort, youngest first, the cell it hits by sample (rows) and curve."""
        columns = np.ascontiguousarray(curves.T)
        if len(columns) == 5:
            return self._pulse_cells(columns, columns[2])
        anchors = columns[2], columns[5]
        is_younger = self._youngest_age(anchors[0]) <= self._youngest_age(anchors[1])
        pulses = (
            self._pulse_cells(columns, np.where(is_younger, *anchors)),
            self._pulse_cells(columns, np.where(~is_younger, *anchors)),
        )
        return (cells for pair in zip_longest(*pulses) for cells in pair if cells is not None)

    def _youngest_age(self, anchor: Array) -> Array:
        since_anchor = self.times[:, None] - anchor
        return since_anchor - np.ceil(since_anchor) + 1

    def _pulse_cells(self, columns: Array, anchor: Array) -> Iterator[Indices]:
        """The same for the cohorts of one yearly pulse."""
        linf, k, _, amplitude, winter_point = columns[:5]
        growing_time = age = self._youngest_age(anchor)
        if amplitude.any():
            # A yearly sine is fixed by two of its values, which saves a sine for every cell.
            lead = self._seasons @ seasonal_lead(np.array([[0], [0.25]]), amplitude, winter_point)
            growing_time = age + lead - seasonal_lead(anchor, amplitude, winter_point)
        last_cohort = np.floor((oldest_age(k) if self.max_age is None else self.max_age) - age)
        width, beyond = self.limits[1] - self.limits[0], len(self.limits)
        top = (linf - self.limits[0]) / width + 1
        to_grow, yearly = linf / width * np.exp(-k * growing_time), np.exp(-k)
        all_alive_until = last_cohort.min()
        for cohort in range(int(last_cohort.max()) + 1):
            classes = np.subtract(top, to_grow)
            cells = classes.clip(0, beyond, out=classes).astype(np.intp)
            if cohort > all_alive_until:
                cells[cohort > last_cohort] = beyond
            cells += self._first_cell
            yield cells
            to_grow *= yearly
