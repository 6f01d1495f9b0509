"""The manual's console blocks print what they show, and its links lead somewhere."""
import re

import pytest

from harness import SOURCE

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])


def commands_of(page):
    """Each command after "$ ", with its lines after "> ", and the output shown under it."""
    blocks = "".join(re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S))
    for entry in re.split(r"^\$ ", blocks, flags=re.M)[1:]:
        command, shown = re.fullmatch(r"(.*\n(?:> .*\n)*)((?s:.*))", entry).groups()
        yield command.replace("\n> ", "\n"), shown


@pytest.mark.parametrize("page", [page for page in PAGES if list(commands_of(page))], ids=lambda page: page.name)
def test_recipes(regular, tmp_path, page):
    for command, shown in commands_of(page):
        assert regular.run("bash", "-e", "-o", "pipefail", "-c", command, cwd=tmp_path).stdout == shown, command


@every_page
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
