#!/usr/bin/python3
"""Keeps fr.po in step with the sentences of the command and of the page.

usage: po/catalogue.py update    add the new sentences to fr.po, and drop those that are gone
       po/catalogue.py check     fail if a sentence has no French, or French with other {names}
"""
import ast
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
KEYWORDS = ["--keyword", "--keyword=tr", "--keyword=trn:1,2", "--keyword=translatable"]
SOURCES = {"C++": ["plugin/**/*.cpp", "plugin/**/*.h", "tools/[acl]*/**/*.cpp", "tools/[acl]*/**/*.h",
                   "tools/web/engine/*"],
           "JavaScript": ["tools/web/src/*.ts"]}


def extract(root: Path, template: Path) -> None:
    template.write_text('msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n')
    for language, patterns in SOURCES.items():
        files = sorted(str(path.relative_to(root)) for pattern in patterns for path in root.glob(pattern))
        if files:
            subprocess.run(["xgettext", "--join-existing", "--from-code=UTF-8", "--add-location=file",
                            f"--language={language}", *KEYWORDS, "-o", str(template), *files], cwd=root, check=True)
    # xgettext takes "50 % of" for one of printf's formats.
    template.write_text(re.sub(r"^#, .*-format\n", "", template.read_text("utf-8"), flags=re.M), "utf-8")


def merged(root: Path) -> str:
    """The catalogue, with exactly the sentences that the sources have."""
    with tempfile.TemporaryDirectory() as folder:
        template = Path(folder, "proj-ign.pot")
        extract(root, template)
        both = subprocess.check_output(["msgmerge", "--quiet", "--no-fuzzy-matching", root / "po/fr.po", template])
    tidy = subprocess.check_output(["msgattrib", "--no-obsolete", "--no-wrap", "--add-location=file"], input=both)
    return re.sub(r'^"POT-Creation-Date.*\n', "", tidy.decode(), flags=re.M)


def faults(catalogue: str) -> list[str]:
    found = []
    for entry in catalogue.split("\n\n")[1:]:
        texts = {key: "".join(ast.literal_eval(line) for line in lines.splitlines())
                 for key, lines in re.findall(r'^(msg\S+) ((?:".*"\n?)+)', entry, flags=re.M)}
        for key in filter(lambda key: key.startswith("msgstr"), texts):
            french, english = texts[key], texts["msgid_plural" if key == "msgstr[1]" else "msgid"]
            if not french or re.search(r"^#,.*fuzzy", entry, flags=re.M):
                found.append(f"no French: {english!r}")
            elif set(re.findall(r"{\w*}|[{}]", french)) != set(re.findall(r"{\w*}|[{}]", english)):
                found.append(f"other names in the French: {english!r}")
    return found


def main(arguments: list[str], root: Path = ROOT) -> int:
    if arguments not in (["update"], ["check"]):
        print(__doc__, file=sys.stderr)
        return 2
    catalogue = merged(root)
    if arguments == ["update"]:
        (root / "po/fr.po").write_text(catalogue, "utf-8")
    found = faults(catalogue)
    for fault in found:
        print(f"po/fr.po: {fault}", file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
