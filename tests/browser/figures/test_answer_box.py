from itertools import permutations
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import arealtools as at
from arealtools.exercises import Verdict, _chapter07
from arealtools.exercises._moved import MOVED
from arealtools.exercises._proof import Proof

TYPED = ["−1.236", "-1,236", "-1,2361", "-1.2", "-1.23", " -1236 / 1000 ", "-.1236e1", "1/0", "0x1"]
TYPED += ["Infinity", "1_0", "3/", "+0.5", "0,447", "٣", "-1.236\u00a0", "7"]


def test_the_box_and_check_agree(visit, tmp_path):
    at.exercises.ask("7.2").save_html(tmp_path / "box.html")
    page = visit((tmp_path / "box.html").as_uri())
    for typed in TYPED:
        page.get_by_role("textbox").fill(typed)
        page.get_by_role("textbox").press("Enter")
        assert page.get_by_role("status").inner_text() == at.exercises.check("7.2", typed).message


PROOF = Proof(
    "Prove S.",
    {"p": ("P <b>",), "q": ("Q",), "r": ("R", "p", "q"), "s": ("S", "r")},
    [("X", "It is not so."), ("Y", "Nor is this.")],
)
LETTER = {text[0]: letter for letter, text in PROOF.form()["steps"]}


@pytest.fixture
def proof(monkeypatch, show):
    monkeypatch.setitem(_chapter07.EXERCISES, "7.99", PROOF)
    return show(at.exercises.ask("7.99"), width=375, has_touch=True).page


def step(page, action, name):
    return page.get_by_role("button", name=f"{action} step ({LETTER[name]})")


def test_every_order_of_a_proof_is_marked_as_in_python(proof):
    orders = [" ".join(order) for k in range(1, 7) for order in permutations(LETTER.values(), k)]
    orders += ["a a", "z", "(A), b", ""]
    marking = (Path(at.widgets.__file__).parent / "_answer_box/marking.js").read_text("utf-8")
    found = proof.evaluate(
        """async ([code, form, orders]) => {
            const { mark } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
            return orders.map((order) => mark(form, order) ?? form.unread);
        }""",
        [marking, PROOF.form(), orders],
    )
    assert [Verdict(v["correct"], v["message"]) for v in found] == list(map(PROOF.mark, orders))


def test_a_proof_is_built_by_touch_and_survives_a_reload(proof):
    for name in "PXQ":
        step(proof, "Add", name).tap()
    proof.reload()
    proof.get_by_role("button", name="Check").tap()
    expect(proof.get_by_role("status")).to_contain_text("is false. It is not so.")
    for action, name in [("Remove", "X"), ("Add", "S"), ("Add", "R"), ("Move down", "S")]:
        step(proof, action, name).tap()
    expect(proof.get_by_role("status")).to_be_empty()
    proof.get_by_role("button", name="Check").tap()
    proof.reload()
    expect(proof.get_by_role("status")).to_have_text("Correct.")
    expect(proof.get_by_role("list", name="Your proof")).to_contain_text("P <b>")
    assert proof.evaluate("document.documentElement.scrollWidth") <= 375
    assert not Axe().run(proof).response["violations"]


def test_a_proof_is_built_by_keyboard_and_each_move_is_announced(proof):
    def press(action, name):
        for _ in range(30):
            if step(proof, action, name).evaluate("node => node === document.activeElement"):
                return proof.keyboard.press("Space")
            proof.keyboard.press("Tab")
        raise AssertionError(f"Tab does not reach {action} {name}")

    for name in "RSQP":
        press("Add", name)
        expect(proof.locator("button:focus")).to_have_text("Add")
    for name in "QP":
        press("Move up", name)
        proof.keyboard.press("Enter")
    expect(proof.locator("[aria-live]")).to_have_text(f"Step ({LETTER['P']}) is number 2 of 4.")
    proof.get_by_role("button", name="Check").press("Enter")
    expect(proof.get_by_role("status")).to_have_text("Correct.")


def test_an_answer_follows_its_exercise_to_a_new_number(show, monkeypatch, tmp_path):
    page = show(at.exercises.ask("7.2")).page
    page.get_by_role("textbox").fill("-1.236")
    monkeypatch.setitem(_chapter07.EXERCISES, "7.99", _chapter07.EXERCISES["7.2"])
    monkeypatch.setitem(MOVED, "7.2", "7.99")
    at.exercises.ask("7.99").save_html(tmp_path / "figure.html")
    page.reload()
    expect(page.get_by_role("group", name="7.99").get_by_role("textbox")).to_have_value("-1.236")


@pytest.mark.parametrize(
    "script",
    [
        "Object.defineProperty(window, 'localStorage', { get() { throw new Error('blocked'); } })",
        """for (let size = 1 << 23; size; size >>= 1) {
            try { localStorage.setItem(size, "x".repeat(size)); } catch {}
        }""",
    ],
    ids=["blocked", "full"],
)
def test_a_box_works_without_storage_and_says_so(show, script):
    page = show(at.exercises.ask("7.2")).page
    page.add_init_script(script)
    page.reload()
    page.get_by_role("textbox").fill("-1.236")
    page.get_by_role("textbox").press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Correct.")
    expect(page.get_by_text("blocked or full")).to_be_visible()
