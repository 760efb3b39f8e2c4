"""Checks that PyYAML reads from `ys -y` just what a JSON parser reads from `ys -j`."""

import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "protocol"

WORDS = """
    y n yes No ON off True FALSE null Null ~ = << ... --- - ? : , [ ] { } # & * ! | > ' % @ ` \\
    0 007 0x1F 0o17 0b1 1_000 1e3 1.5 +1 -1 .5 .inf -.INF .NaN NaN inf e3 12:30 190:20:30.15
    2021-07-01 2021-07-01T10:00:00Z !!str &a *a a: a:b a#b é 東京 😀 %YAML |- >+
"""
SPACES = [" ", "  ", "\t", "\u0085", "\u00a0", "\u2028", "\u2029", "\u3000", "\ufeff", "\uffff"]

# Puts each answer on lines of its own, in a longer text, and in a template's facts.
ECHO = f"""
STRING the note ALIAS {"long " * 250}name
  ATTACH DISPLAYED DataLex TEMPLATE form.docx AS Form
STRING the title ALIAS off
GOAL RULE PROVIDES
  DETERMINE the title
  SAY {{the note}}
  PARAGRAPH {{the title}}
  LINE {{the note}}
  PARAGRAPH {{the title}}
"""


def turns(ys: str, flag: str, folder: Path, lines: list[str]) -> list[str]:
    """Splits where the most careless client would: at any kind of line end, after trimming."""
    answers = "".join(f"{line}\n" for line in lines).encode()
    run = subprocess.run(
        [ys, flag, "main.ys"], input=answers, cwd=folder, stdout=subprocess.PIPE, check=True
    )
    # Saved attachments get random names.
    output = re.sub(r"-[0-9a-f]{8}\.docx", ".docx", run.stdout.decode())
    found = [""]
    for line in output.splitlines(keepends=True):
        if line.strip() == "...":
            found.append("")
        else:
            found[-1] += line
    assert found.pop() == "", "the last turn has no end"
    return found


def compare(ys: str, folder: Path, lines: list[str]) -> None:
    in_json, in_yaml = turns(ys, "-j", folder, lines), turns(ys, "-y", folder, lines)
    assert len(in_json) == len(in_yaml) == len(lines), (len(in_json), len(in_yaml), len(lines))
    for json_turn, yaml_turn in zip(in_json, in_yaml, strict=True):
        wanted = [json.loads(line) for line in json_turn.splitlines()]
        got = list(yaml.safe_load_all(yaml_turn))
        assert got == wanted, f"\n{yaml_turn}\n{got}\n{wanted}"


def main() -> None:
    ys = str(Path(sys.argv[1]).resolve())
    words, chance = WORDS.split(), random.Random(2026)
    pieces = words + SPACES * 4
    notes = words + ["".join(chance.choices(pieces, k=chance.randint(2, 5))) for _ in range(2000)]
    notes += [f"a{space}...{space}b" for space in SPACES]
    lines = [line for note in notes for line in (f'"{chance.choice(notes)}"', f'"{note}"', "yes")]
    lines[-1] = "no"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "form.docx").write_text("for the client to fill")
        shutil.copy(FIXTURES / "every-object.ys", folder / "main.ys")
        compare(ys, folder, (FIXTURES / "every-object.txt").read_text().splitlines())
        (folder / "main.ys").write_text(ECHO)
        compare(ys, folder, lines)
    print(f"PyYAML read back every object, and {len(notes)} awkward strings.")


if __name__ == "__main__":
    main()
