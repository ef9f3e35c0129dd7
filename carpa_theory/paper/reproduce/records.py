"""Measurements as the entries of results.json, from which every table and report is then written."""

import platform
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import asdict, is_dataclass
from importlib.metadata import version
from typing import Any

import numpy as np

from carpa_theory import __version__
from carpa_theory.paper import table_rule
from carpa_theory.paper.reproduce.catalog import LABELS, Experiment, Options
from carpa_theory.paper.table_rule import Estimate, Verdict
from carpa_theory.paper.tables import DASH, KNOWN_DIFFERENCES, PRINTED_NAMES, TABLES, PrintedTable
from numerics.experiments import (
    Basis,
    Curve,
    Measurement,
    Rate,
    Runs,
    SubspaceCurve,
    Trajectory,
    Variant,
    instance_seeds,
)
from numerics.experiments.sensing import on_inferred_instances

FORMAT_VERSION = 1

Entry = dict[str, Any]
Results = dict[str, Any]

_SECTIONS = ("tables", "additions", "figures", "experiments")  # each maps labels to what is known of them
_LIBRARIES = ("numpy", "scipy", "matplotlib")
_STORED_AS_STATED = (
    "The stored files of this run say that DR and MAP are run as stated, which overlooks that the instances "
    "are inferred. Run it again to renew them."
)


def merged(*parts: Results) -> Results:
    """One set of results from several. Where a label occurs twice, the later holds."""
    results: Results = {"format_version": FORMAT_VERSION, "rule": table_rule.RULE}
    for section in _SECTIONS:
        found = {label: value for part in parts for label, value in part.get(section, {}).items()}
        results[section] = {label: found[label] for label in LABELS if label in found}
    return results


def record(experiment: Experiment, options: Options, measurements: Sequence[Measurement]) -> Results:
    """The results of one experiment."""
    label, arguments = experiment.label, experiment.arguments(options)
    about = {
        "where": PRINTED_NAMES[label],
        "title": experiment.title,
        "quick": options.quick and bool(experiment.sizes),
        "arguments": arguments,
        "notes": list(experiment.notes),
        "versions": {"python": platform.python_version(), "carpa-theory": __version__}
        | {name: version(name) for name in _LIBRARIES},
    }
    if experiment.sparse:
        about["instance_seeds"] = instance_seeds(arguments.get("instances", 1), options.seed)
    if label in TABLES:
        cells, additions = _table(label, measurements)
        sections = {"tables": cells, "additions": additions}
    else:
        sections = {"figures": [_described(one) | _plotted(one) for one in measurements]}
    return merged({name: {label: value} for name, value in {**sections, "experiments": about}.items()})


def as_judged_today(results: Results) -> Results:
    """For the report. A stored run may call a method stated although its sparse instances are inferred."""
    results = deepcopy(results)
    for section, label in (("tables", "tab:cs-real-iter"), ("figures", "fig:cs-real")):
        entries = results[section].get(label, [])
        if any(entry["basis"] == Basis.STATED for entry in entries):
            results["experiments"][label]["notes"].append(_STORED_AS_STATED)
            for entry in entries:
                stored = Variant(entry["method"], Basis(entry["basis"]), entry["setting"])
                variant = on_inferred_instances(stored)
                entry |= {"basis": variant.basis, "setting": variant.setting}
                entry |= {"verdict": Verdict.UNDERSPECIFIED} if "verdict" in entry else {}
    return results


def differences(results: Results) -> list[Entry]:
    """The cells whose verdict is `differs`."""
    cells = (cell for table in results["tables"].values() for cell in table)
    return [cell for cell in cells if cell["verdict"] == Verdict.DIFFERS]


def case_name(measurement: Measurement) -> str:
    """As the paper heads it: 10°, 1e-4, or the problem."""
    case = measurement.case
    if isinstance(case, float) and case < 1e-3:
        return np.format_float_scientific(case, trim="-", exp_digits=1)
    return f"{case:g}°" if isinstance(case, float) else str(case)


def _table(label: str, measurements: Sequence[Measurement]) -> tuple[list[Entry], list[Entry]]:
    """An entry for each printed cell, and the entries of the rows that the paper does not have."""
    table = TABLES[label]
    readings: dict[tuple[str, str], list[Measurement]] = {}
    for one in measurements:
        readings.setdefault((one.variant.name, case_name(one)), []).append(one)
    cells = []
    for method in table.lines:
        for case, printed in table.cells(method):
            judged, *inferred = readings.pop((method, case))
            is_stated = judged.variant.basis is Basis.STATED
            verdict = table_rule.verdict(printed, _estimate(table, judged), stated=is_stated)
            known = case in KNOWN_DIFFERENCES.get((label, method), ())
            cells.append(
                _entry(table, judged, printed)
                | {
                    "verdict": verdict,
                    "known_difference": known and verdict is Verdict.DIFFERS,
                    "inferred": _entry(table, inferred[0], printed) if inferred else None,
                }
            )
    return cells, [_entry(table, one, None) for (one,) in readings.values()]


def _estimate(table: PrintedTable, measurement: Measurement) -> Estimate:
    if isinstance(measurement, Rate):
        return table_rule.exact(measurement.rate)
    assert isinstance(measurement, Runs)
    steps, capped = measurement.steps.tolist(), float(measurement.capped.mean())
    return table_rule.of_runs(steps, capped, table.averaged_over)


def _entry(table: PrintedTable, measurement: Measurement, printed: str | None) -> Entry:
    ours = _estimate(table, measurement)
    row, column = table.place(measurement.variant.name, case_name(measurement))
    return {
        "row": row,
        "column": column,
        "printed": printed,
        "paper": None if printed is None or printed == DASH else float(printed),
        "ours": ours.value,
        "low": ours.low,
        "high": ours.high,
        "in_range": None if printed is None else table_rule.in_range(printed, ours),
        "tail": _tail(measurement, printed) if table.averaged_over == 1 else None,
        "runs": ours.runs,
        "standard_error": ours.standard_error,
        "capped": ours.capped,
        "distance": float(np.median(measurement.distance)) if isinstance(measurement, Runs) else None,
    } | _described(measurement)


def _tail(measurement: Measurement, printed: str | None) -> float | None:
    """The share of our runs that lie as far out as the printed one, on its side."""
    if printed is None or not isinstance(measurement, Runs):
        return None
    return float(min(np.mean(measurement.steps <= int(printed)), np.mean(measurement.steps >= int(printed))))


def _described(measurement: Measurement) -> Entry:
    variant, method = measurement.variant, measurement.method
    return {
        "method": variant.name,
        "case": case_name(measurement),
        "basis": variant.basis,
        "setting": variant.setting,
        "parameters": {"class": type(method).__name__, **asdict(method)} if is_dataclass(method) else None,
    }


def _plotted(measurement: Measurement) -> Entry:
    """The numbers that sum up one curve, or give one point, of a figure."""
    match measurement:
        case SubspaceCurve(residual=residual, predicted=predicted, fitted=fitted, slope=slope):
            return {"steps": len(residual), "predicted": predicted, "fitted": fitted, "slope": slope}
        case Curve(residual=residual, support=support):
            return {"steps": len(residual), "support": int(support[-1])}
        case Trajectory(rate=rate, spirals=spirals):
            return {"predicted": rate, "spirals": spirals}
        case Rate(rate=rate):
            return {"predicted": rate}
    raise TypeError(f"no figure shows {measurement!r}")
