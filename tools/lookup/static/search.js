// The search page. The section that teaches a glossary term comes first, and MiniSearch ranks the rest.
/**
 * @typedef {{url: string, page: string, title: string, text: string, code: string}} Section
 * @typedef {{names: string[], url: string, definition: string}} Term
 * @typedef {{section: Section, excerpt: string}} Hit
 */
{
  /** @type {{MiniSearch: any, MathJax: any, searchData: {sections: Section[], terms: Term[]}}} */
  const { MiniSearch, MathJax, searchData: { sections, terms } } = /** @type {any} */ (globalThis);
  const GREEK = { ρ: "rho", ψ: "psi", σ: "sigma", λ: "lambda", τ: "tau", α: "alpha", β: "beta" };
  const FILLERS = new Set("a an and are do does for how in is of or the to what why".split(" "));
  const WORD = /\d+\.\d+|[\p{L}\d]+(?:['’`ʼ]s\b)?/gu;
  const MOST = 20;

  /** The form in which a word is compared: no case, accent, possessive or plural. @param {string} word */
  const stem = (word) =>
    word.toLowerCase().normalize("NFD").replace(/\p{M}|['’`ʼ]s$/gu, "")
      .replace(/[α-ω]/, (letter) => GREEK[/** @type {keyof GREEK} */ (letter)] ?? letter)
      .replace("neighbour", "neighbor").replace("scedas", "skedas")
      .replace(/(?<=...)is(?=ation|ed$|e$)/, "iz")
      .replace(/(?<=..)ies$/, "y").replace(/(?<=..[^s])s$/, "");
  /** @param {string} text */
  const stems = (text) => (text.match(WORD) ?? []).map(stem);

  /** Chapters teach; appendices, summaries and exercises only mention. @param {string} url */
  const weight = (url) => {
    if (url.includes("bibliography")) return 0.1;
    return /^book\/\d[^#]*(#(?!exercise|summary|further|practice).*)?$/.test(url) ? 1 : 0.5;
  };

  const index = new MiniSearch({
    fields: ["title", "text", "code"],
    tokenize: stems,
    processTerm: (/** @type {string} */ word) => (FILLERS.has(word) ? null : word),
    searchOptions: {
      boost: { title: 4, code: 0.3 },
      combineWith: "AND",
      prefix: (/** @type {string} */ word) => /^\D{4}/.test(word),
      boostDocument: (/** @type {number} */ k) => weight(sections[k].url),
    },
  });
  index.addAll(sections.map((section, id) => ({ id, ...section })));
  const byAddress = new Map(sections.map((section) => [section.url, section]));
  /** @param {string} name */
  const key = (name) => stems(name).join("");
  const glossary = Map.groupBy(
    terms.flatMap((term) => term.names.map((name) => ({ ...term, name }))),
    ({ name }) => key(name),
  );

  /** @type {Map<Section, {text: string, words: Set<string>}[]>} */
  const sentences = new Map();
  /** The sentence that has most of the words. @param {Section} section @param {string[]} wanted */
  const bestSentence = (section, wanted) => {
    const all = sentences.get(section) ??
      section.text.split(/(?<=[.?]) (?=[A-Z])/).map((text) => ({ text, words: new Set(stems(text)) }));
    sentences.set(section, all);
    const scores = all.map(({ words }) => wanted.filter((word) => words.has(word)).length);
    return all[scores.indexOf(Math.max(...scores))].text;
  };

  /** @param {string} query @returns {{hits: Hit[], words: Set<string>, count: number}} */
  const find = (query) => {
    /** @type {Map<Section, string | undefined>} */
    const found = new Map();
    for (const { url, definition } of glossary.get(key(query)) ?? []) {
      const section = byAddress.get(url);
      if (section) found.set(section, definition);
    }
    /** @type {{id: number, terms: string[]}[]} */
    let ranked = index.search(query);
    if (!ranked.length) ranked = index.search(query, { fuzzy: 0.2 });
    for (const { id } of ranked) found.set(sections[id], found.get(sections[id]));
    const words = new Set(ranked.flatMap((hit) => hit.terms));
    const hits = [...found].slice(0, MOST).map(([section, definition]) => (
      { section, excerpt: definition ?? bestSentence(section, [...words]) }
    ));
    return { hits, words, count: found.size };
  };

  /** @param {string} tag @param {(Node | string)[]} children */
  const element = (tag, ...children) => {
    const node = document.createElement(tag);
    node.append(...children);
    return node;
  };

  /** @param {string} text @param {Set<string>} words */
  const marked = (text, words) =>
    text.split(/(\\\(.*?\\\)|\d+\.\d+|[\p{L}\d’]+)/u)
      .map((piece) => (words.has(stem(piece)) ? element("mark", piece) : piece));

  const [input] = document.querySelectorAll(/** @type {"input"} */ (".book-search input"));
  const [status, list] = document.querySelectorAll(".book-search :is([role=status], ol)");

  const show = () => {
    const { hits, words, count } = find(input.value);
    list.replaceChildren(...hits.map(({ section, excerpt }) => {
      const link = Object.assign(element("a", section.title), { href: section.url });
      const place = element("small", section.page === section.title ? "" : section.page);
      return element("li", link, " ", place, element("p", ...marked(excerpt, words)));
    }));
    const shown = count > MOST ? `, of which the first ${MOST} are shown` : "";
    const none = input.value.trim() && "No section has all of those words. Try fewer.";
    status.textContent = count ? `${count} section${count > 1 ? "s" : ""}${shown}.` : none;
  };

  // These wait for a pause in the typing, since browsers limit changes of address.
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let pause;
  const finish = () => {
    history.replaceState(null, "", `?${new URLSearchParams({ q: input.value })}`);
    MathJax.typesetClear?.();
    MathJax.typesetPromise?.([list]);
  };
  input.addEventListener("input", () => {
    show();
    clearTimeout(pause);
    pause = setTimeout(finish, 150);
  });
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  show();
  input.focus();
  addEventListener("load", finish);
}
