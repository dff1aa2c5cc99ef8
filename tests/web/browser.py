"""Headless Chromium, kept off the network, and a page of a release opened in it from disk."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        # As root, Chromium does not start with its sandbox.
        sandbox = os.geteuid() != 0
        with playwright.chromium.launch(
            executable_path=CHROMIUM, args=_OFFLINE, chromium_sandbox=sandbox
        ) as browser:
            yield browser


class Reader:
    """One tab. `faults` gathers its errors, and whatever it asks for beyond its own file."""

    def __init__(self, browser, viewport=DESKTOP, **options):
        self.context = browser.new_context(viewport=viewport, offline=True, **options)
        self.page, self.faults, self.url = self.context.new_page(), [], None
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        self.page.on("request", self._asked_for)

    def _asked_for(self, request):
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.faults.append(request.url)

    def load(self, file, address=""):
        self.url = file.as_uri()
        self.page.goto(self.url + address)

    def open(self, file, address=""):
        self.load(file, address)
        return self.settled()

    def settled(self):
        """Once the page shows what its address asks for."""
        self.page.evaluate(
            """() => new Promise((resolve) => {
              const { dataset, classList } = document.documentElement;
              const done = () => dataset.shown === location.hash || !classList.contains("live");
              const look = () => (done() ? resolve() : setTimeout(look, 5));
              setTimeout(look);
            })"""
        )
        assert self.faults == []
        return self.page
