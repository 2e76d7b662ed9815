// Runs a deck: starts each slide when it comes near, and fits it to its 1280 by 720 pixels.
const { Reveal, RevealNotes, MathJax } = /** @type {any} */ (globalThis);

// Sizes of text in pixels, from the best to the least.
const TEXT = [34, 32, 30, 28, 26, 24, 22, 20, 18], BESIDE_A_PICTURE = 28;
// A static figure's labels are ten points.
const STATIC_LABEL = (10 / 72) * Number(document.body.dataset.dpi);
const HANDOUT = /print-pdf/.test(location.search);

/** @param {ParentNode} parent @param {string} selector */
const all = (parent, selector) => /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
/** @param {HTMLElement} node */
const tooWide = (node) => node.scrollWidth > node.clientWidth + 2;

/** Take the largest text that fits. @param {HTMLElement} slide */
function fitText(slide) {
  const [body] = all(slide, ".body"), [words] = all(slide, ".words");
  const sizes = TEXT.filter((size) => size <= BESIDE_A_PICTURE || !slide.querySelector(".picture"));
  const fits = sizes.some((size) => {
    body.style.fontSize = `${size}px`;
    const picture = slide.matches(".beside") ? 0 : all(slide, ".picture")[0]?.offsetHeight ?? 0;
    return words.offsetHeight + picture <= body.clientHeight && ![words, ...all(words, ".book-result")].some(tooWide);
  });
  slide.dataset.text = String(parseFloat(body.style.fontSize));
  slide.toggleAttribute("data-overflows", !fits);
  return fits;
}

/** Put the words below or beside, whichever leaves the picture larger. @param {HTMLElement} slide @param {HTMLImageElement} image */
function fitImage(slide, image) {
  /** @param {boolean} beside */
  const arrange = (beside) => {
    slide.classList.toggle("beside", beside);
    const fits = fitText(slide);
    const scale = Math.min(image.clientWidth / image.naturalWidth, image.clientHeight / image.naturalHeight);
    slide.dataset.labels = (STATIC_LABEL * scale).toFixed(1);
    return fits ? scale * Number(slide.dataset.text) : 0;
  };
  if (arrange(false) >= arrange(true)) arrange(false);
}

/** A tall, narrow table has its words beside it. @param {HTMLElement} slide @param {HTMLElement} table */
function fitTable(slide, table) {
  fitText(slide);
  if (Number(slide.dataset.text) >= BESIDE_A_PICTURE || table.offsetWidth > slide.offsetWidth / 2) return;
  slide.classList.add("beside");
  fitText(slide);
}

/** @param {HTMLElement} slide */
async function startScripts(slide) {
  for (const script of all(slide, "script[data-start]")) {
    script.remove();
    await import(URL.createObjectURL(new Blob([script.textContent ?? ""], { type: "text/javascript" })));
  }
}

/** @param {HTMLElement} section */
async function start(section) {
  // reveal.js lays out only the slides that are near, and this one may not stay so.
  section.classList.add("starting");
  const [slide] = all(section, ".slide");
  const image = /** @type {HTMLImageElement | null} */ (slide.querySelector(".picture > img"));
  await MathJax.typesetPromise(all(slide, ".math"));
  await startScripts(slide);
  await image?.decode();
  // Laying out the slide is what asks for its fonts.
  slide.getBoundingClientRect();
  await document.fonts.ready;
  if (image) fitImage(slide, image);
  else if (slide.matches(".table")) fitTable(slide, all(slide, "table")[0]);
  else fitText(slide);
  // Feedback makes an answer box grow.
  for (const box of all(slide, "[data-areal-answer]")) {
    new MutationObserver(() => fitText(slide)).observe(box, { childList: true, subtree: true });
  }
  section.classList.replace("starting", "started");
}

/** @type {Map<HTMLElement, Promise<void>>} */
const started = new Map();

async function startNear() {
  const sections = /** @type {HTMLElement[]} */ (Reveal.getSlides()), { h } = Reveal.getIndices();
  if (!HANDOUT) sections.forEach((section, k) => { section.inert = k !== h && !Reveal.isOverview(); });
  const near = HANDOUT || Reveal.isOverview() ? sections : sections.slice(h, h + 2);
  document.body.ariaBusy = "true";
  for (const section of near) if (!started.has(section)) started.set(section, start(section));
  await Promise.all(started.values());
  // By itself reveal.js would read out the hidden steps too, and so a vote's answer.
  for (const status of all(document, ".aria-status")) status.textContent = all(sections[h], "header")[0].innerText;
  document.body.ariaBusy = null;
}

/** The speaker's window has no MathJax, but browsers set MathML themselves. */
async function setNotes() {
  for (const node of all(document, "aside.notes .math")) {
    const tex = (node.textContent ?? "").trim();
    node.innerHTML = await MathJax.tex2mmlPromise(tex.slice(2, -2), { display: tex[1] === "[" });
  }
}

/** @param {KeyboardEvent} event */
const inControl = ({ target }) => target instanceof Element && Boolean(target.closest(".areal-host"));

/** The page keys, which clickers send, turn the slide whatever has the focus. @param {KeyboardEvent} event */
function takeKeys(event) {
  const turn = { PageDown: Reveal.next, PageUp: Reveal.prev }[event.key];
  if (event.ctrlKey || event.metaKey) {
    if (event.key !== "p") return;
    event.preventDefault();
    location.search = "?print-pdf&now";
  } else if (turn || (event.key === "Escape" && inControl(event))) {
    event.preventDefault();
    event.stopPropagation();
    if (event.target instanceof HTMLElement) event.target.blur();
    turn?.();
  }
}

/** reveal.js shows an earlier slide whole, which on a jump back would give a vote away. @param {any} event */
function rewind({ previousSlide, currentSlide }) {
  if (previousSlide && previousSlide.previousElementSibling !== currentSlide) Reveal.navigateFragment(-1);
}

async function main() {
  await MathJax.startup.promise;
  await setNotes();
  const paged = HANDOUT && new Promise((resolve) => Reveal.on("pdf-ready", resolve));
  await Reveal.initialize({
    width: 1280, height: 720, margin: 0, maxScale: 8, center: false, transition: "none",
    hash: true, controls: false, slideNumber: "c", scrollActivationWidth: null, defaultTiming: 1,
    pdfSeparateFragments: false, pdfMaxPagesPerSlide: 1, plugins: [RevealNotes],
    keyboardCondition: (/** @type {KeyboardEvent} */ event) => !inControl(event),
  });
  await paged;
  if (!HANDOUT) {
    addEventListener("keydown", takeKeys, true);
    Reveal.on("slidechanged", rewind);
    for (const type of ["slidechanged", "overviewshown", "overviewhidden"]) Reveal.on(type, startNear);
  }
  await startNear();
  if (!new URLSearchParams(location.search).has("now")) return;
  do await new Promise((resolve) => setTimeout(resolve, 200));
  while (document.querySelector("[aria-busy=true]"));
  print();
}

main();
