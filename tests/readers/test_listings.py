import re

from made_docx import paragraph

from confere.parser.document import Place
from confere.parser.readers import gaps, read_string

LISTING = f"""\
      fck=250.kgF/cm2  Aco :CA 50
{"=" * 60}
Viga=   12  V12      Eng.E=Nao /Cob/S=3.0 0.0 CM
Vao= 1  /L=  4.50 /B= 0.15 /H=  0.45   [M]
FLEXAO-| E S Q U E R D A                   | M E I O   D O    V A O
       | M.[-] =      0.0 tf* m            | M.[+] Max=      3.9 tf* m
[tf,cm]| As =   0.40  -SRAS- [ 2 B  8.0mm] | AsL=   0.00   ------
       |                    x/d  =0.00     | As =   3.36   -SRAS-  [  3 B 12.5mm ]
[cm2  ]| Asmn,sup=   1.0                   | Asmn,inf =  1.1
[tf,cm]        0.- 430.   5.10  26.69   1  45.    0.2    1.5      1.6  5.0 22.5  2   0.0   0.0
{"=" * 60}"""
RESTATED = [
    *("fck = 250 kgf/cm^{2}", "Aço CA-50", "Viga V12", "Cobrimento: c = 3.0 cm"),
    *("Vão 1", "L = 4.50 m", "bw = 0.15 m", "h = 0.45 m"),
    *("Flexão no meio do vão", "Mk = 3.9 tf·m", "As = 3.36 cm^{2}", "Adotado: 3 φ 12.5 mm", "As,mín = 1.1 cm^{2}"),
    *("Força cortante de 0 a 430 cm", "VSd = 5.10 tf", "VRd2 = 26.69 tf"),
    *("Asw,mín = 1.5 cm^{2}/m", "Asw = 1.6 cm^{2}/m", "Adotado: estribos de 2 ramos φ 5.0 mm c/ 22.5 cm"),
]


def test_listing_is_restated_section_by_section(content):
    document = read_string(LISTING)
    assert content(document) == RESTATED
    assert [block.level for block in document.blocks if block.kind == "heading"] == [1, 2, 3, 3]
    assert [gap.reason for gap in document.gaps] == [gaps.LISTING]


def test_value_keeps_its_place_in_the_listing():
    text = read_string(LISTING).blocks[RESTATED.index("As = 3.36 cm^{2}")].text
    assert text.place(text.string.index("3.36")) == Place(line=8, column=LISTING.splitlines()[7].index("3.36") + 1)


def test_text_around_a_pasted_listing_is_still_read(content):
    assert content(read_string(f"q = 2\n{LISTING}\ng   =   3")) == ["q = 2", *RESTATED, "g   =   3"]


def test_listing_cut_off_in_a_panel_keeps_what_it_has(content):
    assert content(read_string(re.split(r"\n\[cm2", LISTING)[0]))[-1] == "Adotado: 3 φ 12.5 mm"


def test_listing_pasted_into_word(docx, content):
    assert content(docx(*map(paragraph, LISTING.splitlines()))) == RESTATED
