// Strings become text nodes, never markup, so users' names are safe anywhere.
function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const uniqueId = () => `af-${Math.random().toString(36).slice(2)}`;

// A displayed number, named so that tests can compare it with Python's.
const value = (name, text) => element("b", { "data-value": name }, text);
const swatch = (color, shape = "line") => element("span", { class: `af-swatch af-${shape}`, style: `background: ${color}` });
// Words and numbers that stay on one line where they fit.
const phrase = (...items) => element("span", { class: "af-phrase" }, ...items);
