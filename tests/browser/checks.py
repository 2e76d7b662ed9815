"""What any page of ours must pass: no raw markup, no bad math, no serious barrier."""

from axe_playwright_python.sync_playwright import Axe

from tools.chromium import settle

RAW_MARKUP = r"""() => {
    const copy = document.querySelector("main").cloneNode(true);
    copy.querySelectorAll("pre, code, script, style, mjx-container, .sig")
        .forEach((n) => n.remove());
    return copy.textContent.match(/.{0,30}(\$|\\[a-zA-Z(\[]|\s\*\*\w|```|\]\().{0,30}/g) ?? [];
}"""
# Contrast is slow to judge, so mark one piece of text for each look and background on the page.
MARK_SAMPLES = """() => {
    const seen = new Set(), style = getComputedStyle;
    for (const node of document.querySelectorAll("article.bd-article *")) {
        const hasText = [...node.childNodes].some((n) => n.nodeType === 3 && /\\w\\w/.test(n.data));
        const look = [node.tagName, style(node).font, style(node).textDecorationLine];
        for (let n = node; hasText && n; n = n.parentElement) {
            look.push(style(n).color, style(n).backgroundColor, style(n).opacity);
        }
        const fresh = hasText && node.checkVisibility() && !seen.has(String(look));
        node.toggleAttribute("data-sample", fresh);
        if (fresh) seen.add(String(look));
    }
}"""
COLOR_RULES = ["color-contrast", "link-in-text-block"]
BAD_MATH = "mjx-merror, mjx-mtext[style*='red']"


def serious_faults(page, context, **options):
    # Preloading would fetch the theme's style sheets again, for rules that are off by default.
    options |= {"resultTypes": ["violations"], "preload": False}
    found = Axe().run(page, context=context, options=options).response["violations"]
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in serious]


def color_faults(page, theme):
    page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    settle(page)
    page.evaluate(MARK_SAMPLES)
    return serious_faults(page, "[data-sample]", runOnly=COLOR_RULES)
