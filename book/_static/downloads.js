// A browser would show a notebook as text. Served, the link's `download` prevents that. From disk
// it is ignored and no file may be fetched, so the notebook comes as a script, made by publish.py.
addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest(".dropdown-download-buttons a");
  if (!(link instanceof HTMLAnchorElement) || !link.pathname.endsWith(".ipynb")) return;
  link.download = link.pathname.split("/").at(-1) ?? "";
  if (link.protocol !== "file:") return;
  event.preventDefault();
  const script = Object.assign(document.createElement("script"), { src: `${link.href}.js` });
  script.onerror = () => location.assign(link.href);
  script.onload = () => {
    const file = new Blob([script.dataset.notebook ?? ""], { type: "application/x-ipynb+json" });
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: link.download }).click();
    script.remove();
  };
  document.head.append(script);
});
