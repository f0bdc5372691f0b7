from made_pages import MadePage, blocks, read

FULL = "o momento no meio do vão foi obtido com as cargas da tabela anterior e com o vão teórico, valendo"


def test_unit_wrapped_after_its_number():
    assert read(MadePage().lines(50, 300, FULL[:-6] + " M = 9", "kN·m.")) == [FULL[:-6] + " M = 9 kN·m."]


def test_new_statement_after_a_full_line_stays_apart():
    assert len(read(MadePage().lines(50, 300, FULL[:-6] + " M = 9", "V = 4"))) == 2


def test_hyphen_goes_unless_it_is_part_of_the_word():
    first, second = read(MadePage().lines(50, 300, FULL + " arma-", "dura.").lines(50, 400, FULL + " tem-", "se."))
    assert first.endswith("armadura.")
    assert second.endswith("tem-se.")


def test_chain_goes_on_past_the_page_number():
    first = MadePage().text(200, 740, "M = 4 · 5").text(295, 800, "1")
    (block,) = blocks(first, MadePage(2).text(210, 80, "= 20").text(295, 800, "2"))
    assert block.text.string == "M = 4 · 5 = 20"
    assert block.text.place(len(block.text.string) - 2).page == 2


def test_equation_number_pushed_to_the_next_line():
    (block,) = blocks(MadePage().text(50, 300, "a = b + c").text(480, 315, "(eq. 12)"))
    assert (block.text.string, block.tag) == ("a = b + c", "12")


def test_sheets_of_one_pattern_keep_their_titles_and_values():
    pages = [MadePage(n).text(50, 60, f"Sapata {n}", bold=True).text(50, 80, "fck = 30") for n in range(1, 8)]
    assert read(*pages) == [text for n in range(1, 8) for text in (f"Sapata {n}", "fck = 30")]


def test_stamp_in_the_middle_of_every_page_is_dropped():
    pages = [MadePage(n).text(50, 300, f"x = {n}").text(200, 420, "CÓPIA CONTROLADA") for n in range(1, 8)]
    assert read(*pages) == [f"x = {n}" for n in range(1, 8)]


def test_words_that_stand_alike_on_every_sheet_are_kept():
    pages = [MadePage(n).text(50, 300, f"x = {n}").text(50, 420, "Atende") for n in range(1, 8)]
    assert read(*pages).count("Atende") == 7


def test_watermark_across_a_line_takes_nothing_from_it():
    page = MadePage().text(40, 305, "MINUTA", 40).text(50, 300, "M").text(55, 302, "d", 7).text(62, 300, "= 8")
    assert read(page.text(50, 400, FULL)) == ["M_{d} = 8", FULL]


def test_outline_marks_a_heading_set_in_plain_type():
    found = blocks(MadePage().lines(50, 300, "Escada", "Degraus", pitch=30), outline=[(2, "Escada", 1)])
    assert [(block.kind, block.level) for block in found] == [("heading", 2), ("paragraph", 0)]


def test_bold_verdicts_results_and_captions_are_no_headings():
    page = MadePage()
    for index, text in enumerate(["Flecha OK!", "Armadura = 3,2", "Tabela 4 – Cargas"]):
        page.text(50, 300 + 30 * index, text, bold=True)
    assert "heading" not in {block.kind for block in blocks(page)}


def test_load_list_with_leaders_is_no_table_of_contents():
    loads = ["Forro .......... 20", "Piso ........... 80", "Total ......... 100"]
    assert len(read(MadePage().lines(50, 300, *loads))) == 3


def test_blocks_from_ocr_are_marked():
    scanned = MadePage(2).text(50, 300, "b = 2")
    scanned.page.ocr = True
    assert [block.ocr for block in blocks(MadePage().text(50, 300, "a = 1"), scanned)] == [False, True]


def test_chains_side_by_side_are_read_one_after_the_other():
    page = MadePage().lines(300, 305, "b = 5 · 6", "= 30", pitch=16).lines(50, 300, "a = 2 · 4", "= 8", pitch=16)
    assert read(page) == ["a = 2 · 4 = 8", "b = 5 · 6 = 30"]


def test_results_drawn_after_all_their_formulas_stay_with_them():
    page = MadePage().lines(50, 300, "a = 2 · 4", "b = 5 · 6", pitch=16).lines(150, 300, "= 8", "= 30", pitch=16)
    assert read(page) == ["a = 2 · 4 = 8", "b = 5 · 6 = 30"]


def test_labels_at_the_margin_stay_between_centred_formulas():
    page = MadePage().lines(50, 300, "Vão:", "Apoio:", pitch=40).lines(280, 320, "M = 8", "X = 9", pitch=40)
    assert read(page) == ["Vão:", "M = 8", "Apoio:", "X = 9"]


def test_dash_inside_an_open_bracket_is_a_minus_sign():
    start = "x = " + "2 * " * 23 + "(10"
    assert read(MadePage().lines(50, 300, start, "- a) = 3")) == [start + " - a) = 3"]
