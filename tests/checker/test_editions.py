import pytest
from auditing import audit, raised

from confere import Auditor


def edition(text, standard="6118"):
    found = next(each for each in audit(text).editions if each.standard == f"NBR {standard}")
    return found.year, found.basis


def remarks(text):
    return [finding for finding in audit(text).findings if finding.rule == "self.edition"]


@pytest.mark.parametrize(
    "citation",
    [
        "NBR 6118:2014, NBR 6122:2019",
        "NBR6118/14",
        "ABNT NBR 6.118 de 2014",
        "Segundo a NBR 6118 (ABNT, 2014), vale o que segue.",
        "ABNT 6118 - 2014",
        "ABNT. NBR 6118: Projeto de estruturas de concreto. Rio de Janeiro, 2014.",
    ],
)
def test_ways_of_citing(citation):
    assert edition(citation) == (2014, "cited")


@pytest.mark.parametrize("text", ["Ver NBR 6118:17.3.2", "NBR 6118/6120", "NBR 6118, item 14.6"])
def test_a_clause_or_another_standard_is_no_year(text):
    assert edition(text)[1] == "latest"
    assert not remarks(text)


def test_a_reissue_counts_as_its_edition():
    assert edition("NBR 6118:2007") == (2003, "cited")
    assert not raised("NBR 6118:2007")


def test_an_edition_that_does_not_exist():
    (finding,) = raised("Conforme a NBR 6118:2019.")
    assert finding.rule == "self.edition"
    assert "2014, 2023" in finding.message.en


def test_the_most_cited_edition_governs_and_the_other_is_noted():
    text = "NBR 6118:2023\nCobrimentos pela NBR 6118:2014.\nFlechas pela NBR 6118:2023."
    assert edition(text) == (2023, "cited")
    assert ["2014" in each.message.en for each in remarks(text)] == [True]


@pytest.mark.parametrize(
    "date", ["Março de 2016", "Data: 07/03/2016", "Emissão 03/2016", "2016", "Vitória - ES, 2016", "07.03.2016"]
)
def test_inference_from_the_date(date):
    text = f"Memorial de cálculo\n\n{date}\n\nSegue-se a NBR 6118."
    assert edition(text) == (2014, "inferred")
    assert [each.severity for each in remarks(text)] == ["note"]


def test_an_edition_of_the_same_year_may_not_have_been_out():
    assert edition("Abril de 2023\n\nNBR 6118") == (2014, "inferred")


def test_inference_from_another_standard():
    assert edition("NBR 6118:2023 e NBR 6120", "6120") == (2019, "inferred")
    assert edition("NBR 6118:2014 e NBR 6120", "6120")[1] == "latest"


def test_an_old_date_does_not_outweigh_modern_terms():
    assert edition("Sondagem de maio de 1998\n\nClasse de agressividade II")[1] == "latest"


def test_old_terms_imply_an_edition_that_the_rules_leave_alone():
    text = "Aço CA-50A\nfck = 15 MPa"
    assert edition(text) == (1978, "inferred")
    assert not raised(text)
    assert len(remarks(text)) == 1
    assert raised(f"{text}\nClasse de agressividade II")


def test_one_note_for_all_old_editions():
    (note,) = remarks("NBR 6118:2014\nNBR 6123:1988\nDe novo a NBR 6118:2014.")
    assert note.severity == "note"
    assert "6118:2014" in note.message.pt
    assert "6123:1988" in note.message.pt


def test_a_chosen_edition_overrides_the_citation():
    text = "NBR 6118:2014\nConcreto C50\nηc = 1,00"
    assert not raised(text)
    findings = Auditor(editions={"6118": 2023}).audit_text(text).findings
    assert [each.rule for each in findings] == ["6118.eta-c"]
