import io
import zipfile
from dataclasses import replace

import docx
import pptx
import pytest
from docx.shared import Cm

from debtdesk.errors import DeskError
from tests.debtdesk.briefing.reading import as_slides, as_word, saved, text_of


def as_template(content):
    """As Word and PowerPoint save a .dotx or a .potx."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for kind in (b"document", b"presentation"):
                part = part.replace(b"ml.%s.main+xml" % kind, b"ml.template.main+xml")
            target.writestr(name, part)
    return file.getvalue()


def test_word_keeps_the_letterhead_and_drops_old_text(shared_desk, two):
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "Ministero"
    template.sections[0].footer.paragraphs[0].text = "Roma"
    template.sections[0].left_margin = Cm(5)
    template.styles["Normal"].font.name = "Garamond"
    template.add_paragraph("Last year's 999.9")
    template.add_section()
    for name in ("Title", "Heading 2", "List Bullet"):  # Word saves only the styles that were used
        template.styles[name].delete()

    content = shared_desk.briefings.export(replace(two, charts=[]), ".docx", as_template(saved(template)))

    (page,) = (document := as_word(content)).sections
    assert page.header.paragraphs[0].text == "Ministero"
    assert [line.text for line in page.footer.paragraphs] == ["Roma", two.stamp]
    assert document.styles["Normal"].font.name == "Garamond"
    assert (
        sum(column.width for column in document.tables[0].columns)
        <= page.page_width - Cm(5) - page.right_margin
    )
    assert "999.9" not in text_of(content, ".docx")


def test_slides_keep_inside_the_templates_content_box_and_drop_old_slides(shared_desk, two):
    template = pptx.Presentation()
    template.slides.add_slide(template.slide_layouts[0]).shapes.title.text = "Last year's 999.9"
    layout = template.slide_layouts[1]
    layout.name, box = "Titolo e contenuto", layout.placeholders[1]
    box.left, box.top, box.width, box.height = Cm(1), Cm(4), Cm(23.5), Cm(13)

    content = shared_desk.briefings.export(
        replace(two, charts=["spread"]), ".pptx", as_template(saved(template))
    )

    _, *slides = as_slides(content).slides
    assert {slide.slide_layout.name for slide in slides} == {"Titolo e contenuto"}
    for shape in (shape for slide in slides for shape in slide.shapes if shape != slide.shapes.title):
        assert Cm(4) - 2 <= shape.top <= Cm(17) - shape.height + 2
    assert "999.9" not in text_of(content, ".pptx")


def test_a_template_that_will_not_do_is_refused_with_the_cure(shared_desk):
    bare = pptx.Presentation()
    for layout in list(bare.slide_layouts)[1:]:
        bare.slide_layouts.remove(layout)
    for ending, content, cure in [
        (".docx", b"not a zip", "Save it from Word"),
        (".docx", saved(bare), "Save it from Word"),
        (".pptx", saved(docx.Document()), "Save it from PowerPoint"),
        (".pptx", saved(bare), "Title and Content"),
    ]:
        with pytest.raises(DeskError, match=cure):
            shared_desk.briefings.check_template(ending, content)
