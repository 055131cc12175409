"""Take the manual's pictures of reports. Needs Chromium and pyjaspar."""

import os
import subprocess
import tempfile
from pathlib import Path

import motifsmith as ms

DOCS = Path(__file__).resolve().parent


def take(result: ms.Result, name: str, height: int, hidden: str = "") -> None:
    with tempfile.TemporaryDirectory() as folder:
        result.write(folder)
        page = Path(folder, "report.html")
        with page.open("a") as file:
            file.write(f"<style>{hidden} {{ display: none }}</style>")
        browser = "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--hide-scrollbars"
        offline = "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"
        shot = f"--window-size=1090,{height}", f"--screenshot={DOCS / name}"
        profile = f"--user-data-dir={folder}/profile"
        command = [*browser, *offline, *shot, profile, page.as_uri()]
        subprocess.run(command, check=True, capture_output=True)


os.chdir(DOCS.parent)
take(ms.discover("examples/sequences.fa", kind="peaks", database="jaspar"), "report.png", 890)
study = {"genome": "examples/study/genome.fa.gz", "annotation": "examples/study/genes.gtf"}
peaks = ms.read_sequences("examples/study/FOXA.narrowPeak", **study)
found = ms.discover(peaks, database="examples/known.meme")
take(found, "study.png", 1290, hidden="body > :not(#motif-1, #spacings), button")
