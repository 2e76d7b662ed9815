"""The glossary's terms, and whether a text uses or defines one."""

import re
from dataclasses import dataclass

from ..execute import BOOK

_MATH_OR_CODE = re.compile(r"(?s)\$\$.*?\$\$|`.*?`|\]\(.*?\)")


def _plain(text: str) -> str:
    """Inline math loses only its dollars, since Moran's $I$ is a term."""
    text = _MATH_OR_CODE.sub(" ", text)
    text = re.sub(r"\$([^$]*)\$", lambda math: math[1] if math[1].isalpha() else "#", text)
    return " ".join(text.replace("’", "'").split())


@dataclass(frozen=True)
class Term:
    name: str
    abbreviation: str | None

    def used_in(self, text: str) -> bool:
        forms = [f"(?i:{re.escape(self.name)})", *filter(None, [self.abbreviation])]
        return bool(re.search(rf"(?<![\w-])(?:{'|'.join(forms)})s?(?![\w-])", _plain(text)))

    def defined_in(self, text: str) -> bool:
        """By emphasis on the term or on its first words, as *compatible* for its conditionals."""
        stressed = re.findall(r"\*+([^*]+)\*+", _plain(text))
        name = self.name.lower()
        return any(self.used_in(s) or name.startswith(f"{s.lower()} ") for s in stressed)


def introduced_in(name: str) -> list[Term]:
    """The terms whose entries point first to this notebook."""
    glossary = (BOOK / "glossary.md").read_text(encoding="utf-8")
    entry = r"(?m)^\*\*(.+?)(?: \((\w+)\))?\.\*\* .*?\[(?:Chapter \d+|Refresher)\]\(([\w-]+)\."
    return [
        Term(_plain(part), abbreviation or None)
        for heading, abbreviation, page in re.findall(entry, glossary)
        if page == name
        for part in re.split(", | and ", heading)
    ]
