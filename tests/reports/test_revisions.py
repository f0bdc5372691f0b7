from dataclasses import replace

import pytest
from made_reports import EN, finding, listing_of, report

from confere.parser.document import Place
from confere.parser.words import Words
from confere.reports.model import Failure
from confere.reports.remarks import Remarks
from confere.reports.rows import all_rows

SCANNED = Words("Página sem texto.", "A page without text.")


def rows_of(*reports, previous=None, **remarks):
    """The list of these reports, with remarks on the rows named by their first id."""
    rows = [row for row, _ in all_rows(listing_of(reports, previous=previous), EN)]
    return [replace(row, remarks=remarks.get(row.trace.ids[0], row.remarks)) for row in rows]


def revised(*findings, **changes):
    return report(*findings, **{"sha256": "1" * 64} | changes)


def states(listing):
    return {each.number: each.state for each in [*listing.items, *listing.carried]}


def test_occurrences_and_effects_of_one_slip_make_one_item():
    found = (finding("effect", cause="a"), finding("a"), finding("again", group="a"), finding("b"))
    first, second = listing_of([report(*found)]).items
    assert [each.id for each in first.occurrences] == ["a", "again"]
    assert [each.id for each in first.effects] == ["effect"]
    assert (first.number, second.number, second.lead.id) == (1, 2, "b")


def test_causes_that_run_in_a_circle_lose_no_finding():
    listing = listing_of([report(finding("a", cause="b"), finding("b", cause="a"), finding("c", cause="gone"))])
    assert [item.lead.id for item in listing.items] == ["a", "b", "c"]


def test_an_item_is_as_grave_as_its_worst_effect():
    found = (finding("a", severity="warning", side="safe"), finding("b", cause="a", flips_verdict=True))
    (item,) = listing_of([report(*found)]).items
    assert (item.severity, item.alert) == ("error", "flips")


def test_items_are_new_persisting_or_gone_and_keep_their_numbers():
    previous = rows_of(report(finding("a"), finding("b")), b=Remarks("accepted", "Rever", "Será revisto"))
    moved = finding("b", place=Place(line=300))
    listing = listing_of([revised(finding("c", text="V = 52,0 kN"), moved, path="memorial-R1.txt")], previous=previous)
    assert states(listing) == {1: "removed", 2: "persisting", 3: "new"}
    assert replace(listing.items[1].remarks, history=()) == Remarks("accepted", "Rever", "Será revisto")


def test_a_dismissed_item_does_not_fail_the_check():
    previous = rows_of(report(finding("a")), a=Remarks("dismissed"))
    assert not listing_of([revised(finding("a"))], previous=previous).fails("note")


@pytest.mark.parametrize(
    "found", [[finding("other value", element="Viga a")], [finding("a"), finding("further", group="a")]]
)
def test_a_dismissal_covers_only_what_the_reviewer_saw(found):
    previous = rows_of(report(finding("a")), a=Remarks("dismissed", "Irrelevante"))
    (item,) = listing_of([revised(*found)], previous=previous).items
    assert (item.number, item.state) == (1, "persisting")
    assert (item.remarks.status, item.remarks.comment) == ("open", "Irrelevante")
    assert item.remarks.history[-1].field == "reopened"


def test_two_items_that_become_one_both_keep_a_row():
    previous = rows_of(report(finding("a"), finding("b")))
    listing = listing_of([revised(finding("a"), finding("b", cause="a"))], previous=previous)
    assert states(listing) == {1: "persisting", 2: "merged"}


def test_documents_of_a_folder_are_paired_across_renaming():
    previous = rows_of(report(finding("a"), path="poco R0.txt"), report(finding("b"), path="muro_rev_A.txt"))
    later = [
        revised(finding("c", text="V = 52,0 kN"), path="muro_rev_B.txt"),
        revised(finding("a"), path="outro nome.txt"),
    ]
    listing = listing_of(later, previous=previous)
    assert states(listing) == {1: "persisting", 2: "removed", 3: "new"}
    assert [row.number for row in listing.reviews[0].carried] == [2]


def test_rows_of_a_document_that_failed_are_kept_unresolved():
    previous = rows_of(report(finding("a"), path="poco.txt"), report(finding("b"), path="muro.txt"))
    listing = listing_of([revised(finding("a"), path="poco.txt")], [Failure("muro.txt", SCANNED)], previous)
    assert states(listing) == {1: "persisting", 2: "unaudited"}


def test_the_list_of_another_memorial_resolves_nothing():
    listing = listing_of([revised(finding("z"), path="ponte.txt")], previous=rows_of(report(finding("a"))))
    assert states(listing) == {1: "unaudited", 2: "new"}
