// The browser's script for sorting tables, copying text and printing. The page is whole without it.

export const CONVENIENCES = `
document.documentElement.classList.add("scripts");

// Text goes in as text nodes, so no name can become markup.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const isNumeric = heading.classList.contains("n");
  const collator = new Intl.Collator(undefined, { numeric: true });
  const rows = [...body.rows].map((row) => {
    const text = row.cells[heading.cellIndex].textContent;
    return { row, text, number: parseFloat(text.replace("≤", "")) };
  });
  rows.sort((a, b) =>
    isNumeric
      ? isNaN(a.number) - isNaN(b.number) || sign * (a.number - b.number) || 0
      : sign * collator.compare(a.text, b.text));
  body.replaceChildren(...rows.map(({ row }) => row));
}

for (const heading of document.querySelectorAll("th")) {
  if (heading.closest("table").tBodies[0].rows.length < 6) continue;
  const onclick = () => sortBy(heading);
  heading.replaceChildren(make("button", { type: "button", title: "Sort", onclick }, heading.textContent));
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const label = button.textContent;
  button.onclick = async () => {
    const source = document.getElementById(button.dataset.copy);
    try {
      await navigator.clipboard.writeText(source.innerText);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(source);
      button.textContent = "Selected: now copy it";
    }
    setTimeout(() => (button.textContent = label), 2000);
  };
}

let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = [...document.querySelectorAll("details:not([open])")];
  for (const details of openedForPrint) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of openedForPrint) details.open = false;
});
`;
