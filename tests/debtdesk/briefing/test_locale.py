import os
import subprocess
import sys

from tests.debtdesk.briefing.reading import text_of

ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def test_accents_typed_at_the_command_line_survive_an_ascii_locale(tmp_path):
    file = tmp_path / "novità.docx"
    options = ["--note", "Più è così", "--language", "it", "--variable", "spread", "--paths", "200"]
    command = [sys.executable, "-m", "debtdesk", "brief", "baseline", "-o", file, *options]
    subprocess.run(command, env=os.environ | ASCII, check=True)
    assert "Più è così" in text_of(file.read_bytes(), ".docx")
