"""For `make docs`: bring into the site what the pages link to outside this folder."""

import posixpath
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parents[1]
# By place in the repository: the place in the site.
PAGES = {"README.md": "index.md"} | {
    f"{n}/README.md": f"{n}/README.md" for n in ("config", "results")
}
LINK = re.compile(r"\[([^]]*)\]\((?!http|#)([^)#]+)(#[^)]*)?\)")


def _in_site(path: str) -> str:
    return PAGES.get(path, path.removeprefix("docs/"))


def _target(page: str, link: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), link))


def on_files(files: Any, config: Any) -> Any:
    pages = [*PAGES, *(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]
    linked = {
        _target(page, link)
        for page in pages
        for _, link, _ in LINK.findall((ROOT / page).read_text("utf-8"))
    }
    for path in sorted(linked | set(PAGES)):
        if not path.startswith("docs/") and (ROOT / path).is_file():
            files.append(File.generated(config, _in_site(path), abs_src_path=str(ROOT / path)))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    source = Path(page.file.abs_src_path).relative_to(ROOT).as_posix()

    def moved(match: re.Match[str]) -> str:
        if (ROOT / (target := _target(source, match[2]))).is_dir():  # a site lists no folders
            return f"{match[1]} (`{target}`)"
        address = posixpath.relpath(_in_site(target), posixpath.dirname(_in_site(source)) or ".")
        return f"[{match[1]}]({address}{match[3] or ''})"

    return LINK.sub(moved, markdown)
