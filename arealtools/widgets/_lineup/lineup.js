import { numberRule, optionRule, orNone } from "../kit/link-format.js";

function setup(fig) {
  const { games } = fig.data, count = games[0].shades.length, scale = sequential(0, 1);
  const game = () => games.find(({ name }) => name === fig.get("variable"));
  const controls = fig.controls();
  if (games.length > 1) {
    controls.select("variable", { label: "Variable", options: games.map(({ name }) => [name, name]) })
      .addEventListener("change", () => fig.set({ guess: null, revealed: false }));
  }
  fig.link.rules.set("variable", optionRule(games.map(({ name }) => name)))
    .set("guess", orNone(numberRule(1, count, true))).set("revealed", optionRule([true, false]));

  fig.grid(4, 115);
  const cards = range(count).map((k) => {
    const map = fig.map(fig.data.map, { title: `Map ${k + 1}`, legend: false, minHeight: 60 });
    const number = element("b", {}, String(k + 1)), note = element("span", {});
    const caption = element("span", { style: "display: flex; justify-content: space-between" }, number, note);
    const button = element("button", { type: "button", "data-map": k + 1, style: "padding: 2px 6px; min-width: 0" },
      caption, map.node);
    map.heading.remove();
    map.canvas.removeAttribute("tabindex");
    button.addEventListener("click", () => fig.get("revealed") || fig.set({ guess: k + 1 }));
    fig.body.append(button);
    return { map, button, note };
  });

  fig.row();
  const footer = fig.controls();
  footer.button(() => (fig.get("revealed") ? "Hide the answer" : "Reveal"),
    () => fig.set(fig.get("revealed") ? { revealed: false, guess: null } : { revealed: true }));
  const show = fig.readout(footer.node);
  footer.node.lastChild.setAttribute("aria-live", "polite");

  return () => {
    const { shades, real, moran } = game(), guess = fig.get("guess"), revealed = fig.get("revealed");
    cards.forEach(({ map, button, note }, k) => {
      map.shade(shades[k], scale);
      const chosen = guess === k + 1;
      const mark = revealed && real === k + 1 ? COLORS.orange : chosen && fig.theme.accent;
      button.setAttribute("aria-pressed", chosen);
      Object.assign(button.style, {
        background: "none", borderColor: mark || fig.theme.grid,
        boxShadow: mark ? `0 0 0 2px ${mark}` : "none",
      });
      const label = real === k + 1 ? "real, I = " : "I = ";
      note.replaceChildren(...(revealed ? [label, value(`moran ${k + 1}`, fmt(moran[k], 2))] : []));
    });
    if (!revealed) {
      show(guess ? `You chose map ${guess}.` : "Choose the map that looks least like the others.");
    } else {
      const verdict = !guess ? "" : guess === real
        ? ` You found it; a blind guess would do so 1 time in ${count}.` : ` You chose map ${guess}.`;
      show("The real map is number ", value("real", String(real)), `.${verdict}`);
    }
  };
}
