"""The generated parts of docs/measurements.md, each between `<!-- bench:NAME -->` and `<!-- /bench -->`."""

import re
from collections.abc import Iterable, Mapping, Sequence

from measure.base import MeasureError

NONE = "–"


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---", *["--:"] * (len(head) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def plain(text: str) -> str:
    """Text that Markdown shows as it is, on one line."""
    return "".join(c if c.isalnum() or c in " .,-" else f"&#{ord(c)};" if c.isprintable() else "?" for c in text)


def filled(page: str, parts: Mapping[str, str]) -> str:
    """The page with these parts replaced, and all else kept."""
    for name, part in parts.items():
        found = re.search(rf"<!-- bench:{name} -->\n((?:(?!<!-- bench:).)*?)<!-- /bench -->", page, re.DOTALL)
        if not found:
            raise MeasureError(f"docs/measurements.md lacks <!-- bench:{name} --> or the <!-- /bench --> after it")
        page = f"{page[:found.start(1)]}\n{part}\n\n{page[found.end(1):]}"
    return page
