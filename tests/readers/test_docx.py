import pytest
from made_docx import NAMESPACES, cell, field, maths, paragraph, run, table, val

from confere.parser.document import UNREADABLE, Gap, Place
from confere.parser.limits import MAX_LINE_LENGTH
from confere.parser.readers import gaps

RAISED, LOWERED = val("w:vertAlign", "superscript"), val("w:vertAlign", "subscript")
PICTURE = "<w:r><w:drawing><wp:{0}><a:blip/></wp:{0}></w:drawing></w:r>"
OBJECT = '<w:r><w:object><v:shape><v:imagedata/></v:shape><o:OLEObject ProgID="{}"/></w:object></w:r>'


def style(identifier, name, inside=""):
    return f'<w:style w:styleId="{identifier}">{val("w:name", name)}{inside}</w:style>'


def in_list(list_id, level=0):
    return f"<w:numPr>{val('w:ilvl', level)}{val('w:numId', list_id)}</w:numPr>"


def numbering(*levels):
    """List 1, with a (format, pattern) for each level, and list 2, which starts it again."""
    recipes = "".join(
        f'<w:lvl w:ilvl="{at}">{val("w:start", 1)}{val("w:numFmt", kind)}{val("w:lvlText", pattern)}</w:lvl>'
        for at, (kind, pattern) in enumerate(levels)
    )
    restart = f'<w:lvlOverride w:ilvl="0">{val("w:startOverride", 1)}</w:lvlOverride>'
    family = val("w:abstractNumId", 7)
    return (
        f'<w:abstractNum w:abstractNumId="7">{recipes}</w:abstractNum>'
        f'<w:num w:numId="1">{family}</w:num><w:num w:numId="2">{family}{restart}</w:num>'
    )


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        (["f", run("c", LOWERED), run("k ", LOWERED), "= 3", "0 MPa"], "f_{ck} = 30 MPa"),
        (["10", run("-", RAISED), run("4", RAISED), " m⁴"], "10^{-4} m^{4}"),
        (["30", run("o", RAISED)], "30°"),
        (["0,15", run("3", val("w:position", 6))], "0,15^{3}"),
        ([run("g", '<w:rFonts w:ascii="Symbol"/>'), run("c", LOWERED)], "γ_{c}"),
        (['<w:r><w:sym w:font="Symbol" w:char="F066"/></w:r>', "8 \uf0a3 10"], "φ8 ≤ 10"),
        ([field(r'SYMBOL 115 \f "Symbol" \s 12'), " = 2"], "σ = 2"),
        (["h = ", f"<w:del>{run('10')}</w:del><w:ins>{run('12')}</w:ins>"], "h = 12"),
        (["h = ", run("9", "<w:vanish/>"), run("8", "<w:strike/>"), run("7", val("w:strike", 0))], "h = 7"),
        ([f"<w:sdt><w:sdtContent><w:hyperlink>{run('C30')}</w:hyperlink></w:sdtContent></w:sdt>"], "C30"),
        (["ver ", field("REF _Ref1", run("Tabela 3"))], "ver Tabela 3"),
        (["p = {2\u00a0+ 3}"], "p = (2 + 3)"),
    ],
)
def test_runs_read_as_word_shows_them(docx, content, runs, expected):
    assert content(docx(paragraph(*runs))) == [expected]


def test_script_from_a_character_style(docx, content):
    styles = style("Indice", "Índice", f"<w:rPr>{LOWERED}</w:rPr>")
    assert content(docx(paragraph("A", run("s", val("w:rStyle", "Indice"))), styles=styles)) == ["A_{s}"]


def test_places_count_paragraphs_and_chains_join(docx):
    document = docx(paragraph("Laje"), paragraph(), paragraph("g = 25·0,1"), paragraph("= 2,5\nq = 2"))
    chain = document.blocks[1].text
    assert [block.text.string for block in document.blocks] == ["Laje", "g = 25·0,1 = 2,5", "q = 2"]
    assert (chain.place(), chain.place(chain.string.index("2,5"))) == (Place(paragraph=3), Place(paragraph=4))
    assert (document.format, document.length) == ("docx", 4)


def test_headings_take_level_and_number_from_their_styles(docx):
    styles = style("Ttulo1", "heading 1", f"<w:pPr>{in_list(1)}</w:pPr>")
    styles += style("Ttulo2", "heading 2", f"<w:pPr>{in_list(1, 1)}</w:pPr>")
    styles += style("Meu", "Meu título", val("w:basedOn", "Ttulo2"))
    titles = [("Ttulo1", "Lajes"), ("Ttulo2", "L1"), ("Meu", "L2"), ("Ttulo1", "Vigas"), ("Ttulo2", "V1")]
    document = docx(
        *(paragraph(title, properties=val("w:pStyle", name)) for name, title in titles),
        paragraph("Anexo", properties=val("w:pStyle", "Ttulo1") + in_list(0)),
        styles=styles,
        numbering=numbering(("decimal", "%1"), ("decimal", "%1.%2")),
    )
    assert {block.kind for block in document.blocks} == {"heading"}
    assert [(block.level, block.text.string) for block in document.blocks] == [
        *((1, "1 Lajes"), (2, "1.1 L1"), (2, "1.2 L2")),
        *((1, "2 Vigas"), (2, "2.1 V1"), (1, "Anexo")),
    ]


def test_lists_count_restart_and_lose_their_bullets(docx, content):
    items = [(1, 0), (1, 1), (1, 1), (1, 2), (1, 0), (2, 0), (2, 0)]
    document = docx(
        *(paragraph("carga", properties=in_list(*item)) for item in items),
        numbering=numbering(("lowerLetter", "%1)"), ("upperRoman", "%2."), ("bullet", "o")),
    )
    assert [line.removesuffix("carga").strip() for line in content(document)] == [
        "a)",
        "I.",
        "II.",
        "",
        "b)",
        "a)",
        "b)",
    ]
    assert (document.blocks[3].kind, document.blocks[3].level) == ("item", 2)


def test_captions_show_their_stored_number_or_are_counted(docx, content):
    stored = paragraph("Tabela ", field("SEQ Tabela", run("1")))
    counted = paragraph("Tabela ", '<w:fldSimple w:instr=" SEQ Tabela "/>')
    assert content(docx(stored, counted)) == ["Tabela 1", "Tabela 2"]


def test_table_of_contents_is_left_out(docx, content):
    entries = run("1 Lajes\t3") + "</w:p><w:p>" + run("2 Vigas\t9")
    styled = paragraph("Figura 1 - Planta\t4", properties=val("w:pStyle", "Lista"))
    document = docx(
        paragraph(field("TOC", entries)), styled, paragraph("Viga 1"), styles=style("Lista", "table of figures")
    )
    assert content(document) == ["Viga 1"]


def test_table_of_contents_typed_as_a_table_is_no_data(docx, content):
    assert content(docx(table(["1.1", "Lajes", "3"], ["1.2", "Vigas", "9"]))) == ["1.1  Lajes  3", "1.2  Vigas  9"]


def test_deleted_paragraph_mark_joins_two_paragraphs(docx, content):
    assert content(docx(paragraph("h = 1", properties="<w:rPr><w:del/></w:rPr>"), paragraph("2 cm"))) == ["h = 12 cm"]


def test_merged_cells_keep_their_columns(docx, content):
    document = docx(
        table(
            [cell("Laje", val("w:vMerge", "restart")), cell("Momentos", val("w:gridSpan", 2))],
            [cell("oculto", "<w:vMerge/>"), paragraph("Mx") + paragraph("(kN·m)"), "My"],
            ["<w:trPr><w:del/></w:trPr>", "L0", "1", "1"],
            [f"<w:trPr>{val('w:gridBefore', 1)}</w:trPr>", "4,2", "3,1"],
        )
    )
    assert content(document) == [[["Laje", "Momentos", ""], ["", "Mx (kN·m)", "My"], ["", "4,2", "3,1"]]]


def test_table_that_frames_a_calculation_sheet_is_read_as_text(docx, content):
    working = paragraph("b = 20") + table(["g", "3"], ["q", "2"]) + paragraph("h = 50")
    assert content(docx(table(["17.2", working]))) == ["17.2", "b = 20", [["g", "3"], ["q", "2"]], "h = 50"]


def test_equation_goes_after_its_caption_and_before_its_verdict(docx, content):
    area, ratio = paragraph(maths("oMath", "A=6")), paragraph(maths("oMath", "x/d=0,2"))
    document = docx(table([area, "Área da base"], [ratio, "Atende"]))
    assert content(document) == ["Área da base", "A = 6", "x/d = 0,2", "Atende"]


def test_columns_made_with_tabs_are_a_table_but_statements_are_not(docx, content):
    lines = ["Pilar\tNk", "P1\t\t350", "Dados:", "b = 20\th = 40", "d = 36\tc = 3"]
    expected = [[["Pilar", "Nk"], ["P1", "350"]], "Dados:", "b = 20  h = 40", "d = 36  c = 3"]
    assert content(docx(*map(paragraph, lines))) == expected


def test_text_box_is_read_once_after_its_paragraph(docx, content):
    box = f"<w:txbxContent>{paragraph('c = 3 cm')}</w:txbxContent>"
    both = f"<mc:Choice><w:drawing>{box}</w:drawing></mc:Choice><mc:Fallback><w:pict>{box}</w:pict></mc:Fallback>"
    document = docx(paragraph(f"<w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r>", "Corte"))
    assert (content(document), document.gaps) == (["Corte", "c = 3 cm"], [])
    assert document.blocks[1].text.place() == Place(paragraph=1)


def test_footnote_mark_is_no_exponent_and_its_text_is_read(docx, content):
    mark = f'<w:r><w:rPr>{RAISED}</w:rPr><w:footnoteReference w:id="2"/></w:r>'
    note = f'<w:footnote w:id="2">{paragraph("Valor de ensaio.")}</w:footnote>'
    assert content(docx(paragraph("E = 25", mark), footnotes=note)) == ["E = 25", "Valor de ensaio."]


@pytest.mark.parametrize(
    ("thing", "reason", "left"),
    [
        (OBJECT.format("Equation.3"), gaps.EQUATION_OBJECT, UNREADABLE),
        (OBJECT.format("Equation.DSMT4"), gaps.EQUATION_OBJECT, UNREADABLE),
        (OBJECT.format("Excel.Sheet.12"), gaps.EMBEDDED_OBJECT, UNREADABLE),
        (field(r"EQ \f(1,2)"), gaps.EQUATION_FIELD, UNREADABLE),
        (PICTURE.format("inline"), gaps.PICTURE, UNREADABLE),
        (PICTURE.format("anchor"), gaps.PICTURE, ""),
    ],
)
def test_objects_are_counted_as_unread(docx, content, thing, reason, left):
    document = docx(paragraph("M = 2", thing))
    assert (content(document), document.gaps) == ([f"M = 2{left}"], [Gap(Place(paragraph=1), reason)])


def test_strict_open_xml_reads_alike(docx, content):
    strict = NAMESPACES.replace(
        "schemas.openxmlformats.org/wordprocessingml/2006", "purl.oclc.org/ooxml/wordprocessingml"
    )
    assert content(docx(paragraph("h = 12"), namespaces=strict)) == ["h = 12"]


def test_long_document_loses_no_paragraph(docx, content):
    lines = [f"h = {number} cm" for number in range(3000)]
    assert content(docx(*map(paragraph, lines))) == lines


def test_paragraph_past_the_limit_is_unread_and_costs_no_other(docx, content):
    document = docx(paragraph("1²" * MAX_LINE_LENGTH), paragraph("h = 12"))
    assert (content(document), document.gaps) == ([UNREADABLE, "h = 12"], [Gap(Place(paragraph=1), gaps.TOO_LONG)])
