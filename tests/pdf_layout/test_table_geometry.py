from made_pages import MadePage, blocks, read

from confere.parser.pdf.layout import lay_out


def test_numbers_cut_by_narrow_unruled_cells_are_mended():
    xs = [50, 100, 126]
    page = MadePage().row(300, xs, "Laje", "L", "Carga").row(316, xs, "L1", "1,2\n5", "4,5")
    page.row(344, xs, "L2\nfundo", "3,4\n0", "6,0")
    assert read(page) == [[["Laje", "L", "Carga"], ["L1", "1,25", "4,5"], ["L2 fundo", "3,40", "6,0"]]]


def test_table_drawn_column_by_column():
    page = MadePage().lines(50, 300, "P1", "P2", "P3").lines(100, 300, "1,5", "2,5", "3,5")
    assert read(page) == [[["P1", "1,5"], ["P2", "2,5"], ["P3", "3,5"]]]


def test_cell_that_nearly_touches_the_one_before():
    page = MadePage()
    for index, name in enumerate(["Forro", "Enchimento leve", "Piso"]):
        page.row(300 + 14 * index, [50, 128], name, "0,50")
    assert read(page) == [[["Forro", "0,50"], ["Enchimento leve", "0,50"], ["Piso", "0,50"]]]


def test_calculations_lined_up_in_columns_are_no_table():
    xs = [50, 130, 200, 240]
    page = MadePage().row(300, xs, "Carga", "N =", "640", "kN").row(314, xs, "Lado", "B =", "1,6", "m")
    assert read(page) == ["Carga  N = 640 kN", "Lado  B = 1,6 m"]


def test_justified_prose_is_no_table():
    words = "as cargas foram tomadas conforme projeto"
    assert read(MadePage().text(50, 300, words.replace(" ", "   "))) == [words]


def test_page_frame_and_title_block_leave_only_the_body():
    pages = []
    for number in (1, 2, 3):
        page = MadePage(number).grid([30, 565], [30, 55, 80, 810]).stroke(400, 30, 400, 80)
        page.row(47, [40, 410], "Estação Sul", f"Folha {number} de 3").row(72, [40, 410], "Memória", "Rev. B")
        pages.append(page.text(60, 120, f"a = {number} + 1"))
    assert read(*pages) == ["a = 1 + 1", "a = 2 + 1", "a = 3 + 1"]


def test_worksheet_with_gridlines_falls_into_its_blocks():
    xs = [52, 152, 202, 252]
    page = MadePage().grid([50, 150, 200, 250, 300], range(288, 394, 15)).text(52, 300, "Bloco B4", bold=True)
    page.row(330, xs, "Carga", "N =", "640", "kN").row(360, xs[:2], "Estaca", "Carga").row(375, xs[:2], "E1", "320")
    found = blocks(page)
    assert [block.kind for block in found] == ["heading", "equation", "table"]
    assert read(page)[1:] == ["Carga  N = 640 kN", [["Estaca", "Carga"], ["E1", "320"]]]


def test_boxed_result_is_a_line():
    assert read(MadePage().grid([45, 120], [288, 305]).text(50, 300, "As = 4,2")) == ["As = 4,2"]


def test_diagram_is_a_picture_and_no_table():
    page = MadePage().grid([50, 150, 250], [300, 360, 420])
    for x in (50, 150):
        for y in (300, 360):
            page.stroke(x, y - 10, x + 100, y + 20).text(x + 5, y + 40, "-12,5")
    layout = lay_out(page.page)
    assert (layout.parts, [picture.box for picture in layout.pictures]) == ([], [(50, 290, 250, 420)])


def test_calculation_beside_a_sketch_stays_and_its_labels_go():
    page = MadePage().grid([50, 150], [300, 380]).text(90, 340, "h=40").text(95, 392, "20")
    for x in range(50, 140, 20):
        page.stroke(x, 380, x + 10, 370)
    page.text(158, 340, "I =").text(178, 334, "8").stroke(175, 337.3, 186, 337.3).text(178, 347, "2")
    assert read(page.text(190, 340, "= 4").text(50, 410, "Seção da viga")) == ["I = {{8}/{2}} = 4", "Seção da viga"]


def test_table_with_crossed_out_cells_is_no_drawing():
    page = MadePage().grid([50, 150, 250], [290, 320, 350, 380])
    for y in (320, 350):
        page.stroke(150, y, 250, y + 30).stroke(150, y + 30, 250, y)
    page.row(310, [55, 155], "Laje", "Momento").text(55, 340, "L1").text(55, 370, "L2")
    assert read(page) == [[["Laje", "Momento"], ["L1", ""], ["L2", ""]]]
    assert lay_out(page.page).pictures == []
