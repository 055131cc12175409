import html
import json
import shutil
import subprocess

import pytest

# Added to a copy of a page. A test's own script adds to `shown`, which comes back as JSON.
PROBE = """<script>addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const shown = {title: document.title, text: document.body.innerText};
  shown.foreign = all("img, [onerror], [src], link").length;
  shown.requests = performance.getEntriesByType("resource").length;
  shown.overflow = document.documentElement.scrollWidth > innerWidth;
  HTMLAnchorElement.prototype.click = function () { shown.saved = [this.download, this.href]; };
  SCRIPT
  document.body.textContent = "SHOWN" + JSON.stringify(shown) + "SHOWN";
})</script>"""


@pytest.fixture(scope="session")
def browse():
    """Open a page in Chromium, run a script there, and return what the browser shows."""
    if not (browser := shutil.which("chromium")):
        pytest.skip("Chromium is not installed: apt-get install chromium")

    def run(page, script=""):
        probed = page.with_name("probed.html")
        text = page.read_text(encoding="utf-8") + PROBE.replace("SCRIPT", script)
        # A page without scripts of its own forbids the probe's.
        text = text.replace(
            "style-src 'unsafe-inline'\"", "style-src 'unsafe-inline'; script-src 'unsafe-inline'\""
        )
        probed.write_text(text, encoding="utf-8")
        offline = "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"
        flags = "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", *offline
        profile = f"--user-data-dir={page.with_name('profile')}"
        command = [
            browser,
            *flags,
            profile,
            "--window-size=1100,900",
            "--dump-dom",
            probed.as_uri(),
        ]
        dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
        return json.loads(html.unescape(dom.split("SHOWN")[1]))

    return run
