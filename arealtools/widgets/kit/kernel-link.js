// JupyterLab saves an output but not a widget's model, so a saved widget reopens as an error. There
// a figure is therefore plain HTML, which follows the kernel's model for as long as one exists.

/** @typedef {{ models: Map<string, Untyped>, shown: Map<Element, () => void> }} Links */

/** Each output and each model runs its own copy of this module, so they meet on the window. */
function kernelLinks() {
  const page = /** @type {{ arealKernelLinks?: Links }} */ (globalThis);
  return page.arealKernelLinks ??= { models: new Map(), shown: new Map() };
}

/** anywidget calls this for every model, whether or not it has a view. @param {{ model: Untyped }} widget */
export function offerModel({ model }) {
  const key = model.get("_key"), tell = () => dispatchEvent(new Event(key));
  kernelLinks().models.set(key, model);
  model.on("change", tell);
  tell();
}

/**
 * Returns a function that passes each trait that one side has changed to the other.
 * @param {Untyped} page @param {string[]} traits @param {string} key
 */
function reconciler(page, traits, key) {
  const agreed = new Map(traits.map((trait) => [trait, JSON.stringify(page.get(trait))]));
  return () => {
    const kernel = kernelLinks().models.get(key);
    let unsent = false;
    for (const trait of kernel ? traits : []) {
      const changed = [kernel, page].find((side) => JSON.stringify(side.get(trait)) !== agreed.get(trait));
      if (!changed) continue;
      agreed.set(trait, JSON.stringify(changed.get(trait)));
      (changed === page ? kernel : page).set(trait, changed.get(trait));
      unsent ||= changed === page;
    }
    if (unsent) kernel.save_changes();
  };
}

/** @param {Record<string, unknown>} state @param {string} id @param {string} key */
export function mountLinked(state, id, key) {
  const { shown } = kernelLinks();
  // Nothing tells an output that it has been cleared.
  for (const [host, stop] of shown) if (!host.closest(".jp-OutputArea")) stop();
  // A second view of the output repeats the id.
  const host = [...document.querySelectorAll(`[id="${id}"]`)].find((node) => !shown.has(node));
  if (!(host instanceof HTMLElement)) return;
  const page = offlineModel(state);
  page.save_changes = reconciler(page, Object.keys(state).filter((name) => name !== "_data"), key);
  page.save_changes();
  addEventListener(key, page.save_changes);
  const unmount = mount(page, host);
  if (!host.closest(".jp-OutputArea")) return;
  shown.set(host, () => {
    unmount();
    removeEventListener(key, page.save_changes);
    shown.delete(host);
  });
}
