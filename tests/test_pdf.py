import subprocess
import sys

import pymupdf
import pytest
from helpers import SOUND, alarms, codes
from samples import Sample, as_pdf

from notice_parser import parse_file, parse_text
from notice_parser.read import mupdf, ocr

LONG = Sample(rows=50).text()


def edited(edit, text=LONG, **saving):
    with pymupdf.open(stream=as_pdf(text)) as document:
        edit(document)
        return document.tobytes(**saving)


def scanned(document):
    for number in range(len(document)):
        picture = document[number].get_pixmap(dpi=150)
        page = document.new_page(number)
        page.insert_image(page.rect, pixmap=picture)
        page.insert_text((20, 20), str(number + 1))  # a stamp is no text layer
        document.delete_page(number + 1)


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        (tmp_path / "notice").write_bytes(data)
        return parse_file(tmp_path / "notice", **options)

    return read


SOUND_PDFS = {
    "plain": lambda: as_pdf(LONG),
    "drawn backwards": lambda: as_pdf(LONG, backwards=True),
    "overprinted": lambda: as_pdf(LONG, bold=True),
    "page breaks everywhere": lambda: as_pdf(LONG, lines_per_page=9),
    "rotated": lambda: edited(lambda document: [page.set_rotation(90 * page.number % 360) for page in document]),
    "owner password": lambda: edited(len, encryption=pymupdf.PDF_ENCRYPT_AES_128, owner_pw="owner"),
    "white text": lambda: edited(lambda d: d[0].insert_text((60, 600), "a dividend of 999 cents", color=(1, 1, 1))),
    "unpainted text": lambda: edited(lambda d: d[0].insert_text((60, 600), "a dividend of 999 cents", render_mode=3)),
}


@pytest.mark.parametrize("reader", ["pymupdf", "pdfplumber"])
@pytest.mark.parametrize("name", SOUND_PDFS)
def test_a_sound_pdf_gives_its_texts_event(read, name, reader):
    record, text = read(SOUND_PDFS[name](), reader=reader), parse_text(LONG)
    assert (alarms(record), record.source.reader, record.source.format) == ([], reader, "pdf")
    assert (record.notice, record.event, record.worked_example) == (text.notice, text.event, text.worked_example)


def test_places_are_pages_and_lines(read):
    at = read(as_pdf(LONG)).evidence["/notice/number"][0]
    assert (at.page, at.line, at.text) == (1, 3, "101/2025")


@pytest.mark.parametrize("reader", ["auto", "pdfplumber"])
def test_a_password_and_a_missing_page(read, reader):
    locked = edited(len, encryption=pymupdf.PDF_ENCRYPT_AES_128, owner_pw="owner", user_pw="user")
    assert codes(read(locked, reader=reader)) == ["password-needed"]
    assert "missing-page" in alarms(read(edited(lambda document: document.delete_page(1)), reader=reader))


def test_the_second_reader_is_kept_where_it_reads_better(read, monkeypatch):
    real = mupdf.read_pages

    def misreading(data):
        pages = real(data)
        pages[0].lines = [line.replace("250.125", "250.725") for line in pages[0].lines]
        return pages

    monkeypatch.setattr(mupdf, "read_pages", misreading)
    record = read(as_pdf(LONG))
    assert (record.status, record.source.reader, codes(record)) == ("ok", "pdfplumber", ["second-reader"])
    assert read(as_pdf(LONG), reader="pymupdf").status == "error"


def test_a_scan_without_ocr_gives_the_install_command(read, monkeypatch):
    monkeypatch.setattr(ocr, "is_installed", lambda: False)
    record = read(edited(scanned, SOUND))
    assert (record.status, codes(record)) == ("unreadable", ["ocr-needed"])
    assert 'pip install ".[ocr]"' in record.findings[0].message


@pytest.mark.skipif(not ocr.is_installed(), reason="needs the ocr extra")
def test_a_scan_is_read_and_is_never_ok(read):
    record = read(edited(scanned, SOUND))
    assert (record.status, record.source.reader) == ("warning", "ocr")
    assert (record.event.rate, record.event.key) == (parse_text(SOUND).event.rate, parse_text(SOUND).event.key)


@pytest.mark.parametrize(
    ("content", "unwanted"),
    [(as_pdf(SOUND), {"pymupdf"}), (SOUND.encode(), {"pymupdf", "pdfplumber", "rapidocr"})],
    ids=["pdf", "text"],
)
def test_libraries_are_imported_only_when_needed(tmp_path, content, unwanted):
    (tmp_path / "notice").write_bytes(content)
    script = "import sys, notice_parser as n; print(n.parse_file('notice', reader='pdfplumber').status, *sys.modules)"
    status, *modules = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).split()
    assert (status, unwanted & set(modules)) == ("ok", set())


@pytest.mark.parametrize("reader", ["pymupdf", "pdfplumber"])
@pytest.mark.parametrize("blank_from", [790, 450])  # a wider gap below must not hide it
def test_a_picture_in_the_text_is_reported(read, reader, blank_from):
    def paste(document):
        box, picture = pymupdf.Rect(50, 200, 545, 420), document[1].get_pixmap(dpi=20)
        document[1].add_redact_annot(box)
        document[1].add_redact_annot((50, blank_from, 545, 795))
        document[1].apply_redactions()
        document[1].insert_image((50, 210, 545, 410), pixmap=picture, keep_proportion=False)

    assert "unread-picture" in alarms(read(edited(paste), reader=reader))


@pytest.mark.parametrize("reader", ["pymupdf", "pdfplumber"])
def test_a_footnotes_mark_is_no_digit(read, reader):
    def rate_with_a_mark(document):
        document[0].insert_text((56, 790), "The special dividend is 250.125", fontsize=9)
        at = 56 + pymupdf.get_text_length("The special dividend is 250.125", fontsize=9)
        document[0].insert_text((at, 787), "1", fontsize=6)
        document[0].insert_text((at + 6, 790), "cents.", fontsize=9)

    record = read(
        edited(rate_with_a_mark, SOUND.replace("These contracts", "\n" * 12 + "These contracts")), reader=reader
    )
    assert (alarms(record), "250.125¹ cents" in [at.text for at in record.evidence["/event/rate"]]) == ([], True)


def test_page_numbers_without_a_count_show_a_lost_page():
    rows = "17APR25 KRF CSH CA1", "1. POSITION FACTOR"
    text = SOUND.replace(rows[0], f"Page 1\n{rows[0]}").replace(rows[1], f"Page 2\n{rows[1]}")
    assert (alarms(parse_text(f"{text}Page 3")), alarms(parse_text(f"{text}Page 4"))) == ([], ["missing-page"])
