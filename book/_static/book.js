// A figure drawn for a desktop has small labels on a phone, so let it be seen at full size.
addEventListener("DOMContentLoaded", () => {
  for (const image of document.querySelectorAll(".cell_output img")) {
    const frame = Object.assign(document.createElement("div"), { className: "book-figure" });
    const button = Object.assign(document.createElement("button"), { className: "book-enlarge" });
    const show = (large) => {
      frame.classList.toggle("book-large", large);
      frame.tabIndex = large ? 0 : -1; // so that the arrow keys can scroll it
      button.textContent = large ? "Fit to the screen" : "Enlarge";
    };
    button.onclick = () => show(!frame.classList.contains("book-large"));
    image.replaceWith(frame, button);
    frame.append(image);
    show(false);
  }
});
