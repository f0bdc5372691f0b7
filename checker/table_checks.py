"""Runs the checks of tables: first those that a header or a label spells out, then those that are inferred."""

from confere.checker.case import Case
from confere.checker.table_cells import check_cells
from confere.checker.table_formulas import check_formulas
from confere.checker.table_grids import Sheets
from confere.checker.table_lookups import check_lookups
from confere.checker.table_relations import check_relations
from confere.checker.table_schedules import check_schedules
from confere.checker.table_totals import check_table_totals
from confere.checker.table_twins import check_twins
from confere.checker.table_verdicts import check_table_verdicts


def check_tables(case: Case) -> None:
    sheets = Sheets(case)
    check_cells(sheets)
    settled = check_formulas(sheets) | check_schedules(sheets)
    check_twins(sheets)
    check_relations(sheets, settled)
    check_table_totals(sheets)
    check_table_verdicts(sheets)
    check_lookups(sheets)
