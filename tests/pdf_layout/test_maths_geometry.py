"""The ways in which different programs draw maths."""

from made_pages import MadePage, blocks, read

from confere.parser.document import UNREADABLE


def test_underlined_input_is_no_fraction():
    page = MadePage().text(50, 300, "b = 250 mm").stroke(70, 301.2, 85, 301.2).text(50, 311, "h = 400 mm")
    assert read(page) == ["b = 250 mm", "h = 400 mm"]


def test_ruled_off_sum_is_no_fraction():
    page = MadePage().row(300, [50, 200], "Piso", "1,20").stroke(199, 304, 221, 304)
    page.row(315, [50, 200], "Total", "4,70")
    assert read(page) == [[["Piso", "1,20"], ["Total", "4,70"]]]


def test_main_bar_of_two_equal_ones_is_that_on_the_axis():
    page = MadePage().text(50, 300, "r =").text(70, 294, "80").stroke(70, 297.3, 80, 297.3)
    page.text(70, 307, "12").stroke(70, 309, 80, 309).text(72.5, 319, "2")
    assert read(page) == ["r = {{80}/{{{12}/{2}}}}"]


def test_skewed_fraction():
    page = MadePage().text(50, 300, "c =").text(70, 295, "(8 + 4)").tall(104, 290, 304, "⁄").text(108, 305, "3")
    assert read(page) == ["c = {{(8 + 4)}/{3}}"]


def test_unit_with_an_exponent_before_a_slash_is_no_skewed_fraction():
    assert read(MadePage().text(50, 300, "5 cm").text(70, 296, "2", 7).text(73.5, 300, "/m")) == ["5 cm^{2}/m"]


def test_slash_drawn_as_a_stroke():
    assert read(MadePage().text(50, 300, "a = 6").stroke(75.5, 302, 79, 291).text(80, 300, "4")) == ["a = 6/4"]


def test_radical_drawn_with_strokes():
    page = MadePage().text(50, 300, "E =").stroke(70, 296, 73, 302).stroke(73, 302, 77, 290).stroke(77, 290, 89, 290)
    assert read(page.text(78, 300, "35").text(95, 300, "+ 1")) == ["E = √{35} + 1"]


def test_root_sign_shorter_than_what_it_holds():
    page = MadePage().text(50, 300, "i =").tall(70, 284, 294, "√").stroke(75, 284, 90, 284)
    page.text(77, 294, "48").stroke(77, 297.3, 87, 297.3).text(77, 307, "12")
    assert read(page) == ["i = √{{{48}/{12}}}"]


def test_roof_whose_sign_is_missing_is_unreadable():
    page = MadePage().text(50, 300, "E = 2 ·").stroke(94, 291, 106, 291).text(95, 300, "35")
    assert read(page) == [f"E = 2 · {UNREADABLE}35"]


def test_brackets_in_pieces_take_an_exponent():
    page = MadePage().text(50, 300, "k =")
    for x, pieces in ((70, "⎛⎜⎝"), (89, "⎞⎟⎠")):
        for index, piece in enumerate(pieces):
            page.tall(x, 285 + 8 * index, 294 + 8 * index, piece)
    page.text(77, 294, "15").stroke(76, 297.3, 88, 297.3).text(77, 307, "40").text(94, 288, "3", 7)
    assert read(page) == ["k = ({{15}/{40}})^{3}"]


def test_lines_closed_by_a_brace():
    page = MadePage().text(50, 294, "a = 2").text(50, 307, "b = 6").tall(77, 285, 310, "}").text(86, 300, "⇒ c = 3")
    assert read(page) == ["a = 2 ; b = 6 ⇒ c = 3"]


def test_thin_space_after_a_decimal_comma_but_not_a_word_space():
    page = MadePage().text(50, 300, "x = 1,").text(81.7, 300, "25").text(50, 330, "vigas 1, 2")
    assert read(page) == ["x = 1,25", "vigas 1, 2"]


def test_scripts_shifted_by_hand_in_full_size():
    page = MadePage().text(50, 300, "W").text(55, 302, "x").text(65, 300, "= 40").text(85, 297, "2")
    assert read(page) == ["W_{x} = 40^{2}"]


def test_dash_of_a_list_against_a_minus_sign():
    found = blocks(MadePage().lines(50, 300, "−k = 1,6", "−3,5 + 2 = −1,5", pitch=30))
    assert [(block.kind, block.text.string) for block in found] == [
        ("item", "k = 1,6"),
        ("equation", "−3,5 + 2 = −1,5"),
    ]


def test_picture_in_a_line_is_unreadable():
    page = MadePage().text(50, 300, "M = 3 ·").text(120, 300, "= 12")
    page.page.pictures.append((88, 290, 115, 303))
    assert read(page) == [f"M = 3 · {UNREADABLE} = 12"]


def test_boxes_are_those_of_the_page_as_shown():
    page = MadePage().text(50, 300, "42")
    page.page.quarter_turns = 1
    assert blocks(page)[0].text.place().box == (293, 535, 300, 545)


def test_digit_whose_ink_is_raised_is_an_exponent():
    page = MadePage().text(50, 300, "4,52")
    page.page.glyphs[-1].bottom = 296.5
    assert read(page) == ["4,5^{2}"]


def test_digit_that_claims_too_much_width_keeps_the_space_after_it():
    page = MadePage().text(50, 300, "8 12")
    page.page.glyphs[0].right = 60
    assert read(page) == ["8 12"]


def test_number_parted_at_its_comma_by_a_fraction():
    page = MadePage().text(50, 300, "M = 0,").text(81, 294, "35").stroke(80, 297.3, 92, 297.3).text(83.5, 307, "2")
    assert read(page.text(92, 300, ",5 = 0,14")) == ["M = {{0,35}/{2,5}} = 0,14"]


def test_decimal_comma_before_a_fraction_of_a_sum_is_unreadable():
    page = MadePage().text(50, 300, "M = 0,").text(81, 294, "3+5").stroke(80, 297.3, 97, 297.3).text(86, 307, "2")
    assert read(page.text(101, 300, "= 1")) == [f"M = 0,{UNREADABLE}" + "{{3+5}/{2}} = 1"]


def test_exponent_lifted_over_a_base_with_a_subscript():
    page = MadePage().text(50, 300, "l").text(55, 302, "x", 8).text(59.2, 292.4, "2", 8)
    assert read(page.text(67, 300, "= 9")) == ["l_{x}^{2} = 9"]


def test_small_ring_is_a_degree_sign():
    assert read(MadePage().text(50, 300, "a = 45").text(80, 296.4, "◦", 7)) == ["a = 45°"]


def test_number_that_runs_off_the_paper_is_unreadable():
    page = MadePage().text(520, 300, "P = 40 · 30 = 1").text(520, 312, "q = 5")
    assert read(page) == [f"P = 40 · 30 = {UNREADABLE}", "q = 5"]


def test_space_swallowed_after_a_word_in_a_formula():
    assert read(MadePage().text(50, 300, "e1 = 3 cm ou0,03 m")) == ["e1 = 3 cm ou 0,03 m"]
