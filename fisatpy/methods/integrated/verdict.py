"""What the integrated model's draws say, and what to do about it."""

import itertools
from collections.abc import Mapping
from enum import StrEnum

import numpy as np

from fisatpy.messages import msg
from fisatpy.methods.status.spawning_potential import SPR_LIMIT, SPR_TARGET
from fisatpy.model.result import Column, Table, Value
from fisatpy.science.integrated.evidence import Evidence
from fisatpy.science.integrated.status import EFFORT_KEPT, MONTHS_CLOSED, SIZES_OVER_LINF, Draws

DEPLETION_LIMIT = 0.2
_EVEN, _PROBABLE = 0.5, 0.8


class Verdict(StrEnum):
    TOO_HARD = "too-hard"
    NOT_TOO_HARD = "not-too-hard"
    CANNOT_TELL = "cannot-tell"

    @classmethod
    def of(cls, values: Mapping[str, float]) -> "Verdict":
        """From a result's values. A stock that is likelier depleted than not is never cleared."""
        # Rounded as it is shown, or a chance of 80% could read “cannot tell”.
        below = round(values["chance_spr_below_target"], 2)
        if below >= _PROBABLE:
            return cls.TOO_HARD
        is_depleted = values.get("chance_depletion_below_limit", 0) > 0.5
        is_clear = below <= round(1 - _PROBABLE, 2) and not is_depleted
        return cls.NOT_TOO_HARD if is_clear else cls.CANNOT_TELL


WORDS = {
    Verdict.TOO_HARD: msg("The stock is probably fished too hard."),
    Verdict.NOT_TOO_HARD: msg("The stock is probably not fished too hard."),
    Verdict.CANNOT_TELL: msg("These data cannot tell whether the stock is fished too hard."),
}
_MEASUREMENTS = {
    "growth": msg("Age some fish, of all sizes, to settle their growth."),
    "m": msg("Age the largest fish that you can find, since the oldest age gives M."),
    "maturity": msg("Examine gonads, to find the length at maturity."),
    "dome": msg("Measure the catch of a gear that keeps the largest fish, where they live."),
    "lengths": msg("Measure more fish, in all seasons, for another year."),
    "catches": msg("Find the yearly catches, as far back as they go."),
    "index": msg("Find the yearly catch per unit of effort, or a survey's index."),
}


def chances(draws: Draws) -> list[Value]:
    spr = draws.overall["spr"]
    found = [
        Value(
            "chance_spr_below_target",
            "Chance that SPR is below the target",
            (spr < SPR_TARGET).mean(),
        ),
        Value(
            "chance_spr_below_limit", "Chance that SPR is below the limit", (spr < SPR_LIMIT).mean()
        ),
    ]
    if "depletion" in draws.overall:
        label = msg("Chance that spawners are below a fifth of their unfished weight")
        low = (draws.overall["depletion"] < DEPLETION_LIMIT).mean()
        found.append(Value("chance_depletion_below_limit", label, low))
    return found


def advice_table(draws: Draws, linf: float, unit: str) -> Table:
    """The least of each measure that has an even chance of success, then the least that is likely.

    Where nothing does so well, the row has the most that was tried.
    """
    amounts = {
        "effort": 100 * (1 - EFFORT_KEPT),
        "size": linf * SIZES_OVER_LINF,
        "season": MONTHS_CLOSED,
    }
    rows = []
    for wanted, (name, tried) in itertools.product((_EVEN, _PROBABLE), amounts.items()):
        success = (draws.options[name][..., 0] >= SPR_TARGET).mean(axis=0)
        least = np.append(np.flatnonzero(success >= wanted), len(tried) - 1)[0]
        spr, first, later = np.median(draws.options[name][:, least], axis=0)
        rows.append(
            [
                round(float(tried[least]), 1),
                spr,
                success[least],
                100 * (first - 1),
                100 * (later - 1),
            ]
        )
    amount, spr, chance, first, later = np.array(rows).T
    measures = (
        msg("Less effort (%)"),
        msg("Size at first capture ({unit})", unit=unit),
        msg("Closed months"),
    )
    columns = (
        Column("measure", "Measure", measures * 2),
        Column("amount", "Amount", amount),
        Column("spr_reached", "SPR reached", spr),
        Column("chance", "Chance of reaching the target", chance),
        Column("yield_at_first", "Change in yield at first", first, "%"),
        Column("yield_later", "Change in yield per recruit later", later, "%"),
    )
    return Table("advice", "Advice", columns)


def advice_words(advice: Table, unit: str) -> list[str]:
    effort, size, months = advice["amount"][:3]
    measures = (
        msg("Cut fishing effort by {effort:.0f}%.", effort=effort),
        msg("Let no fish under {size:.3g} {unit} be killed.", size=size, unit=unit),
        msg(
            "Close {months:.0f} of the twelve months, with no more effort in the rest.",
            months=months,
        ),
    )
    outcomes = zip(
        measures, advice["chance"], advice["yield_at_first"], advice["yield_later"], strict=False
    )
    found = [
        msg(
            "{measure} The chance of reaching the target is then {chance:.0%}. Yield changes by "
            "{first:+.0f}% at first, and yield per recruit by {later:+.0f}% in the end.",
            measure=measure,
            chance=chance,
            first=first,
            later=later,
        )
        for measure, chance, first, later in outcomes
        if chance >= _EVEN
    ]
    if not found:
        return [msg("No single measure is likely to reach the target. Combine them.")]
    return [
        msg("Any one of these measures brings the estimate of SPR to the target."),
        *found,
        msg("More spawners may also bring more recruits, which would add to these yields."),
    ]


def doubt_table(draws: Draws, evidence: Evidence) -> Table:
    """Largest first. What biology and the gear leave unexplained is put down to too few data."""
    shares = draws.doubt_shares()
    lacking = "index" if evidence.catches else "catches"
    if len(evidence.length_years) == 1 or (evidence.catches and evidence.indices):
        lacking = "lengths"
    shares[lacking] = max(0, 1 - sum(shares.values()))
    names = sorted((name for name in shares if shares[name]), key=lambda name: -shares[name])
    columns = (
        Column("measurement", "What to measure", tuple(_MEASUREMENTS[name] for name in names)),
        Column("share", "Share of the doubt in SPR", np.array([shares[name] for name in names])),
    )
    return Table("doubts", "What would settle it", columns)
