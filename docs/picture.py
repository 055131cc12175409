"""Take report.png: the top of the report on the README's example. Needs Chromium and pyjaspar."""

import os
import subprocess
import tempfile
from pathlib import Path

import motifsmith as ms

DOCS = Path(__file__).resolve().parent

with tempfile.TemporaryDirectory() as folder:
    os.chdir(DOCS.parent)
    ms.discover("examples/sequences.fa", kind="peaks", database="jaspar").write(folder)
    browser = "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--hide-scrollbars"
    offline = "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"
    shot = "--window-size=1090,890", f"--screenshot={DOCS / 'report.png'}"
    page = f"--user-data-dir={folder}/profile", Path(folder, "report.html").as_uri()
    subprocess.run([*browser, *offline, *shot, *page], check=True, capture_output=True)
