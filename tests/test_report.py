"""The review page, in Chromium. Without one on PATH these are skipped, except in CI."""

import os
import shutil

import pytest
from helpers import EXAMPLES, FIXTURES, SOUND, cli
from playwright.sync_api import expect, sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
WRONG = EXAMPLES / "wrong-digit.txt"
pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium on PATH")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def show(browser, tmp_path):
    page, trouble = browser.new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.url.endswith("/page.html") or trouble.append(request.url))

    def show(*paths):
        assert cli("report", *paths, "--out", tmp_path / "page.html").returncode == 0
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield show
    page.close()
    assert trouble == []


def test_flagged_notices_come_first_and_the_list_can_be_narrowed(show):
    page = show(FIXTURES, WRONG)
    visible = page.locator("tr.notice:visible")
    assert visible.locator(".badge").all_inner_texts() == ["error", "warning", *["ok"] * 5, "skipped"]
    page.get_by_role("button", name="5 ok").click()
    expect(visible).to_have_count(5)
    page.get_by_role("searchbox").fill("cederberg rights")
    expect(visible.locator(".open")).to_have_text(["167/2025"])


def test_a_finding_and_a_value_lead_to_their_places(show):
    page = show(WRONG)
    page.get_by_role("button", name="102/2025").click()
    step = page.locator(".detail tr", has_text="fails").last
    assert step.locator("td").all_inner_texts() == ["adjusted price", "61.40 - 2.50125", "58.99", "58.90", "fails"]
    for control, text in (("wrong-result", "58.99"), ("250.125 cents", "250.125 cents")):
        page.locator(".detail").get_by_role("button", name=control).click()
        expect(page.locator("mark.current")).to_have_text(text)
        expect(page.locator("mark.current")).to_be_in_viewport()


def test_it_works_by_keyboard(show):
    page = show(FIXTURES, WRONG)
    for key in ("/", "K", "R", "F", "ArrowDown", "Enter", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("mark.current")).to_have_text("58.99")
    page.keyboard.press("Escape")
    expect(page.locator(".detail")).to_be_hidden()
    expect(page.locator(".open").first).to_be_focused()


def test_printing_shows_the_whole_source_and_no_controls(show):
    page = show(WRONG)
    page.get_by_role("button", name="Open all flagged").click()
    page.emulate_media(media="print")
    expect(page.get_by_role("searchbox")).to_be_hidden()
    assert page.locator(".source").evaluate("source => source.scrollHeight <= source.clientHeight")


def test_text_stays_text_and_marks_count_code_points(show, tmp_path):
    markup = "</script><img src=x onerror=alert()> $rows 😀"
    (path := tmp_path / "&lt;b onclick=x '$style.txt").write_text(
        SOUND.replace("\nKaroo", f"\n{markup} Karoo"), "utf-8"
    )
    page = show(path)
    page.locator(".open").click()
    expect(page.locator(".source")).to_contain_text(markup)
    expect(page.locator("tr.notice")).to_contain_text(path.name)
    page.locator(".detail").get_by_role("button", name="250.125 cents").click()
    expect(page.locator("mark.current")).to_have_text("250.125 cents")
    assert page.locator("img").count() == 0


def test_a_thousand_stored_records_show_their_evidence_on_demand(show, tmp_path):
    (tmp_path / "all.jsonl").write_text(cli("parse", WRONG).stdout * 1000, "utf-8")
    page = show(tmp_path / "all.jsonl")
    expect(page.get_by_role("status")).to_have_text("1000 of 1000 shown")
    page.locator(".open").last.click()
    expect(page.locator(".source")).to_have_count(1)
    expect(page.locator(".side h2")).to_contain_text("Evidence")
    expect(page.locator(".source mark.error").last).to_have_text("58.99")
