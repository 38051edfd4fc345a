
// A box below the opening finds genomes by name. It shows their rows, and marks them in the tree, whose
// first texts are the names of the table's first rows.
function addSearch(table) {
  const mostShown = 10;
  const rows = [...table.tBodies[0].rows];
  const names = rows.map((row) => row.cells[0].textContent.toLowerCase());
  const tree = document.querySelector("[data-leaves]");
  const tips = tree ? [...tree.querySelectorAll("text")].slice(0, Number(tree.dataset.leaves)) : [];

  const input = element("input", { type: "search", autocomplete: "off", spellcheck: false });
  const count = element("output", {});
  const found = element("tbody", {});
  const titles = [...table.tHead.rows[0].cells].map((title) => element("th", { className: title.className }, title.textContent));
  const results = element("div", { className: "scroll", hidden: true }, element("table", {}, element("thead", {}, element("tr", {}, ...titles)), found));
  document.querySelector("h2").before(element("div", { className: "search" }, element("label", {}, "Find a genome ", input), count, results));

  input.addEventListener("input", () => {
    const wanted = input.value.trim().toLowerCase();
    // A whole name goes before those that only hold it.
    const hits = [...names.keys()].filter((i) => wanted && names[i].includes(wanted)).sort((a, b) => (names[b] === wanted) - (names[a] === wanted));
    count.textContent = wanted && `${grouped(hits.length)} of ${grouped(rows.length)}` + (hits.length > mostShown ? `; the first ${mostShown} are` : "");
    found.replaceChildren(...hits.slice(0, mostShown).map((i) => rows[i].cloneNode(true)));
    results.hidden = hits.length === 0;
    const isHit = new Set(hits);
    tips.forEach((tip, i) => tip.classList.toggle("found", isHit.has(i)));
    const first = tips[hits[0]];
    if (first) tree.scrollTop += first.getBoundingClientRect().top - tree.getBoundingClientRect().top - tree.clientHeight / 2;
  });
}

document.querySelectorAll("table.searchable").forEach(addSearch);
