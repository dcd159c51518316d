"""Retakes docs/report.png. It needs Chromium on PATH."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parent.parent


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder, "review.html")
        command = ["report", "fixtures", os.path.join("docs", "examples", "wrong-digit.txt"), "--out", report]
        subprocess.run([sys.executable, "-m", "notice_parser", *command], cwd=ROOT, check=True)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 940})
        page.goto(report.as_uri())
        page.get_by_role("button", name="102/2025").click()
        page.locator(".detail").get_by_role("button", name="wrong-result").click()
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=ROOT / "docs" / "report.png")


if __name__ == "__main__":
    main()
