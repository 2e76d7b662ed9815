"""Carrying out a renumbering, in the project's files and in an author's drafts."""

import json
import runpy
from collections import defaultdict
from pathlib import Path

from . import ledger, syntax, texts
from .ledger import Thing
from .plan import Key, Plan, make_plan

MOVED = "arealtools/exercises/_moved.py"


def _rewrite(path: Path, meant: dict[Key, Thing], own: list[tuple[Thing, Thing]]) -> bool:
    """`own` pairs the page's things as written with their new selves; two may share a number."""
    waiting = defaultdict(list)
    for written, thing in own:
        waiting[written.key].append(thing.number)

    def change(text: texts.Text) -> str:
        cited = [*text.mentions, *text.labels]
        changes = {c.span: meant[c.key].number for c in cited if c.key in meant}
        changes |= {c.span: waiting[c.key].pop(0) for c in text.labels if waiting[c.key]}
        for link in (link for link in text.links if link.key in meant):
            # A figure that moves to another chapter takes its links along.
            named, home = text.source[slice(*link.phrase)], meant[link.key].page
            if (named.removesuffix(".ipynb") or path.stem) != home:
                changes[link.phrase] = f"{home}.ipynb"
        return syntax.replace(text.source, changes)

    return texts.rewrite(path, change)


def _keep_old_exercise_numbers(path: Path, moves: dict[str, str]) -> None:
    before = runpy.run_path(str(path))["MOVED"]
    moved = {old: moves.get(new, new) for old, new in before.items()} | moves
    head = path.read_text(encoding="utf-8").partition(" = {")[0]
    body = json.dumps(moved, indent=4).replace('"\n}', '",\n}')
    path.write_text(f"{head} = {body}\n", encoding="utf-8", newline="\n")


def catch_up_drafts(root: Path) -> None:
    """Drafts are not committed, so a renumbering that came by git has passed them by."""
    then, now = ledger.load(root / "drafts/.numbers"), ledger.load(root / ledger.FOLDER)
    if then != now:
        meant = {then[j].key: now[i] for i, j in ledger.recognize(then, now).items()}
        for path in sorted(root.glob("drafts/*.md")):
            if _rewrite(path, meant, []):
                print(f"renumbered {path.relative_to(root)} to match the book")
        ledger.save(root / "drafts/.numbers", now)


def renumber(root: Path, *, as_written: bool = False) -> tuple[Plan, list[Path]]:
    """Returns the plan and the files rewritten. If the plan has errors, nothing is."""
    written = ledger.present(root)
    plan = make_plan(ledger.load(root / ledger.FOLDER), written, as_written=as_written)
    plan.errors += plan.dangling(texts.mentions(root))
    if plan.errors:
        return plan, []
    catch_up_drafts(root)
    pairs, changed = list(zip(written, plan.things, strict=True)), []
    # Drafts go last, so that none looks older than its notebook and safe to overwrite.
    for path in texts.files(root, [*texts.PUBLISHED, *texts.OTHERS, "drafts/*.md"]):
        if _rewrite(path, plan.meant, [pair for pair in pairs if pair[0].page == path.stem]):
            changed.append(path)
    if plan.moved_exercises:
        _keep_old_exercise_numbers(root / MOVED, plan.moved_exercises)
    for folder in [ledger.FOLDER, "drafts/.numbers"]:
        ledger.save(root / folder, plan.things + plan.retired)
    return plan, changed
