"use strict";

// A click on a column's title sorts the table by it, and another click reverses that.
function makeSortable(table) {
  const titles = [...table.tHead.rows[0].cells];
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  const numberIn = (text) => parseFloat(text.replace(/[^\d.]/g, "")) || 0;
  for (const title of titles) {
    const button = document.createElement("button");
    button.append(...title.childNodes);
    title.append(button);
    const compare = title.classList.contains("number") ? (a, b) => numberIn(a) - numberIn(b) : byName;
    button.addEventListener("click", () => {
      const sign = title.ariaSort === "ascending" ? -1 : 1;
      for (const other of titles) other.ariaSort = null;
      title.ariaSort = sign > 0 ? "ascending" : "descending";
      const textOf = (row) => row.cells[title.cellIndex].dataset.rank ?? row.cells[title.cellIndex].textContent;
      const body = table.tBodies[0];
      body.append(...[...body.rows].sort((a, b) => sign * compare(textOf(a), textOf(b))));
    });
  }
}

document.querySelectorAll("table.sortable").forEach(makeSortable);
