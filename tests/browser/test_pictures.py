"""What a page has for the pointer, a picture of the same chart leaves out, with the room that it took."""

import pytest

import twotone_vl as tt
from tests.pictures import Picture

TOWNS = {"town": list("abc"), "Jan": [1, 2, 3], "Feb": [7, 5, 8]}


@pytest.mark.parametrize(
    ("chart", "for_the_pointer"),
    [
        (lambda: tt.color_lines(TOWNS, series="town"), ["the gray bar", "Sort by", "reverse"]),
        (lambda: tt.two_tone(TOWNS, series="town", controls=True), ["the gray bar", "Sort by", "reverse"]),
        (lambda: tt.two_tone(TOWNS, series="town", overview=True), ["Drag across"]),
        (lambda: tt.data_image(TOWNS, label="town"), ["Click a variable"]),
    ],
    ids=["lines", "controls", "overview", "image"],
)
def test_only_a_page_has_buttons_and_hints(open_chart, chart, for_the_pointer):
    page, picture = open_chart(chart()), Picture(chart())
    on_page, in_picture = " ".join(page.labels("mark")), " ".join(picture.texts())
    assert [words for words in for_the_pointer if words in on_page] == for_the_pointer
    assert [words for words in for_the_pointer if words in in_picture] == []
    if "Sort by" in for_the_pointer:
        assert picture.scene["origin"][1] < page.view("view.origin()")[1] - 10
