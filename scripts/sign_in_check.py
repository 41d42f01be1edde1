#!/usr/bin/env python3
"""Uses the pages of `oriel generate auth` in Chromium, from signing up to an API token.

Usage: python3 scripts/sign_in_check.py URL, with the application running there in development.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

PATIENCE = 60
ADDRESS = "sam@example.com"
FLAGS = [
    "--headless",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-gpu",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    *(["--no-sandbox"] if os.geteuid() == 0 else []),
]


def webdriver(url: str, body: object = None, method: str = "POST") -> Any:  # noqa: ANN401
    request = Request(url, json.dumps(body or {}).encode(), {"Content-Type": "application/json"}, method=method)
    with build_opener(ProxyHandler({})).open(request, timeout=2 * PATIENCE) as response:
        return json.load(response)["value"]


class Browser:
    def __init__(self, session: str) -> None:
        self.session = session

    def open(self, url: str) -> None:
        webdriver(f"{self.session}/url", {"url": url})

    def element(self, xpath: str) -> str:
        (name,) = webdriver(f"{self.session}/element", {"using": "xpath", "value": xpath}).values()
        return f"{self.session}/element/{name}"

    def click(self, text: str) -> None:
        webdriver(self.element(f"(//main//a | //main//button)[. = '{text}']") + "/click")

    def fill(self, fields: dict[str, str], button: str) -> None:
        for label, text in fields.items():
            field = self.element(f"//input[@id = //label[. = '{label}']/@for]")
            webdriver(f"{field}/clear")
            webdriver(f"{field}/value", {"text": text})
        self.click(button)

    def sees(self, pattern: str) -> str:
        """Waits until the page shows this, and gives it."""
        text, deadline = "", time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            try:
                text = webdriver(
                    f"{self.session}/execute/sync", {"script": "return document.body.innerText", "args": []}
                )
            except HTTPError as while_loading:
                while_loading.close()
            if found := re.search(pattern, text):
                return found[0]
            time.sleep(0.05)
        sys.exit(f"the page does not show {pattern!r}:\n{text}")

    def follow_mail(self, site: str, subject: str) -> None:
        for _ in range(10 * PATIENCE):
            self.open(f"{site}/_oriel/mail")
            if subject in self.sees("(?s).+"):
                break
            time.sleep(0.1)
        self.click(subject)
        self.open(self.sees(r"http://\S+token=[\w-]+"))


@contextmanager
def chromium() -> Iterator[Browser]:
    with subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            ports = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout or [])
            sessions = f"http://127.0.0.1:{next(filter(None, ports))[1]}/session"
            options = {"binary": shutil.which("chromium"), "args": FLAGS}
            wishes = {"goog:chromeOptions": options, "timeouts": {"implicit": PATIENCE * 1000}}
            session = f"{sessions}/{webdriver(sessions, {'capabilities': {'alwaysMatch': wishes}})['sessionId']}"
            try:
                yield Browser(session)
            finally:
                webdriver(session, method="DELETE")
        finally:
            driver.terminate()


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    site = sys.argv[1]
    with chromium() as browser:
        browser.open(f"{site}/accounts/sign_up")
        browser.fill({"Email address": ADDRESS, "Password": "too short"}, "Sign up")
        browser.sees("Use .*10")
        browser.fill({"Password": "correct horse battery"}, "Sign up")
        browser.sees("Check your mail")
        browser.follow_mail(site, "Confirm your account")
        browser.click("Confirm my account")
        browser.sees("Your address is confirmed")

        browser.open(f"{site}/accounts/tokens")
        browser.fill({"Email address": ADDRESS, "Password": "correct horse battery"}, "Sign in")
        browser.sees("A new token")
        browser.fill({"Name": "Laptop"}, "Make a token")
        browser.sees(r"oat_[\w-]{43}")
        browser.click("Revoke")
        browser.sees("The token is revoked")

        browser.open(f"{site}/accounts/settings")
        browser.click("Sign out everywhere")
        browser.sees("You are signed out in every browser")
        browser.open(f"{site}/accounts/settings")
        browser.sees("I forgot my password")
    print("signing in works in Chromium")


if __name__ == "__main__":
    main()
