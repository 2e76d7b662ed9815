// Pointing at, focusing or first tapping a reference or a term shows what it names, in place.
{
  /** @type {{MathJax?: any, previewsData?: Record<string, string>}} */
  const loaded = /** @type {any} */ (globalThis);
  const root = new URL("..", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  const LINKS = "a.book-crosslink, a.book-term";
  const GAP = 8;

  const card = Object.assign(document.createElement("div"), { id: "book-preview", role: "tooltip", hidden: true });
  document.body.append(card);
  /** @type {HTMLAnchorElement | undefined} */
  let current;
  /** @type {Promise<unknown> | undefined} */
  let data;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  let touched = false;

  // A script, unlike fetch, can be read from disk.
  const load = () =>
    data ??= new Promise((resolve) => {
      const src = new URL("_static/previews-data.js", root).href;
      document.head.append(Object.assign(document.createElement("script"), { src, onload: resolve, onerror: resolve }));
    });

  /** Below the link if it fits there, or else on the side with more room. @param {HTMLElement} link */
  const place = (link) => {
    const { left, top, bottom } = link.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    Object.assign(card.style, { left: "0", maxHeight: "" });
    const below = bottom + card.offsetHeight + 2 * GAP < clientHeight || top < clientHeight - bottom;
    card.style.maxHeight = `${(below ? clientHeight - bottom : top) - 2 * GAP}px`;
    card.style.left = `${scrollX + Math.max(GAP, Math.min(left - 24, clientWidth - card.offsetWidth - GAP))}px`;
    card.style.top = `${scrollY + (below ? bottom + GAP : top - GAP - card.offsetHeight)}px`;
  };

  const hide = () => {
    clearTimeout(timer);
    current?.removeAttribute("aria-describedby");
    current = undefined;
    card.hidden = true;
  };

  /** @param {HTMLAnchorElement} link */
  const show = async (link) => {
    hide();
    current = link;
    await load();
    const html = loaded.previewsData?.[link.pathname.slice(root.pathname.length) + link.hash];
    if (current !== link || !html) return;
    loaded.MathJax?.typesetClear?.([card]);
    // The HTML is cut from the book's own pages.
    card.innerHTML = html;
    if (touched) {
      card.append(Object.assign(document.createElement("a"), { href: link.href, textContent: "Go there", onclick: hide }));
    }
    Object.assign(card, { hidden: false }).style.visibility = "hidden";
    await loaded.MathJax?.typesetPromise?.([card]);
    await Promise.allSettled([...card.querySelectorAll("img")].map((image) => image.decode()));
    if (current !== link) return;
    place(link);
    card.style.visibility = "";
    link.setAttribute("aria-describedby", card.id);
  };

  /** @param {() => unknown} action @param {number} delay */
  const after = (action, delay) => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
  /** @param {Event} event @returns {HTMLAnchorElement | null} */
  const linkOf = ({ target }) => (target instanceof Element ? target.closest(LINKS) : null);
  /** @param {Event} event */
  const inCard = ({ target }) => card.contains(/** @type {Node} */ (target));

  addEventListener("pointerover", (event) => {
    if (event.pointerType === "touch") return;
    touched = false;
    const link = linkOf(event);
    if (link && link !== current) after(() => show(link), 200);
    else if (link || inCard(event) || current?.matches(":focus-visible")) clearTimeout(timer);
    // The delay lets the pointer cross from the link to the card.
    else after(hide, 250);
  });
  addEventListener("pointerdown", (event) => {
    touched = event.pointerType === "touch";
    if (!inCard(event) && linkOf(event) !== current) hide();
  });
  addEventListener("click", (event) => {
    const link = linkOf(event);
    if (link && touched && link !== current) {
      event.preventDefault();
      show(link);
    } else if (link) hide();
  });
  addEventListener("focusin", (event) => {
    const link = linkOf(event);
    if (link?.matches(":focus-visible")) show(link);
    else if (!link && !inCard(event)) hide();
  });
  addEventListener("keydown", ({ key }) => {
    touched = false;
    if (key === "Escape") hide();
  });
}
