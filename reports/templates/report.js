// The filter is one object, kept in the browser's history. The controls and the list are both drawn from it.

const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const bar = byId("filters");
const menus = { document: byId("document"), element: byId("element"), standing: byId("standing") };
const boxes = all("[type=checkbox]", bar);
const entries = all("[data-entry]");
const NO_FILTER = { search: "", without: [], document: "", element: "", standing: "", tile: "" };
let filter = NO_FILTER;
let contents = null;
let isTyping = false;

const optionOf = (name, value) => [...menus[name].options].find((option) => option.value === value);
const tileOf = (key) => all("[data-tile]").find((tile) => tile.dataset.tile === key);
const documentOf = (node) => node?.closest("[data-document]")?.dataset.document;
const isUnder = (keys, key) => !key || keys === undefined || keys.split(" ").includes(key);
const isAtChosenPlace = ({ dataset }) => isUnder(dataset.elements, filter.element) && isUnder(dataset.tiles, filter.tile);
const firstShown = (kind) => entries.find((entry) => !entry.hidden && entry.dataset.entry === kind);

function fillIn(node, ...numbers) {
  node.textContent = node.dataset.pattern.replace(/#/g, () => numbers.shift());
}

// Without what the page does not offer: the file may have been written again, or another document chosen.
function offered(wanted) {
  const kept = { ...NO_FILTER, ...wanted };
  for (const name in menus) if (!optionOf(name, kept[name])) kept[name] = "";
  const fits = (node) => node && (!kept.document || documentOf(node) === kept.document);
  if (!fits(optionOf("element", kept.element))) kept.element = "";
  if (!fits(tileOf(kept.tile))) kept.tile = "";
  kept.without = kept.without.filter((name) => boxes.some((box) => box.value === name));
  return kept;
}

function inWords() {
  const tile = tileOf(filter.tile);
  const tileDocument = tile && !menus.document.hidden && !filter.document && optionOf("document", documentOf(tile)).text;
  const unticked = boxes.filter((box) => !box.checked).map((box) => box.parentNode.textContent.trim());
  return [
    ...Object.values(menus).map((menu) => menu.value && `${menu.getAttribute("aria-label")}: ${menu.selectedOptions[0].text}`),
    [tileDocument, tile?.dataset.name].filter(Boolean).join(" · "),
    unticked.length && `${byId("severities").dataset.name} ${unticked.join(", ")}`,
    filter.search.trim() && `${byId("search").dataset.name}: “${filter.search.trim()}”`,
  ].filter(Boolean).join("; ");
}

function drawControls() {
  if (byId("search").value !== filter.search) byId("search").value = filter.search;
  for (const box of boxes) box.checked = !filter.without.includes(box.value);
  for (const name in menus) menus[name].value = filter[name];
  for (const option of all("[data-document]", menus.element)) option.hidden = !isUnder(option.dataset.document, filter.document);
  for (const button of all("[data-element]")) button.classList.toggle("chosen", button.dataset.element === filter.element);
  for (const tile of all("[data-tile]")) tile.classList.toggle("chosen", tile.dataset.tile === filter.tile);
  const words = inWords();
  const applied = words && `${byId("applied").dataset.name} – ${words}`;
  byId("applied").textContent = applied;
  byId("applied").hidden = byId("clear").hidden = !applied;
  document.body.classList.toggle("filtered", Boolean(applied));
  // For the foot of every printed page.
  document.documentElement.style.setProperty("--applied", `"${CSS.escape(applied)}"`);
}

function passes(entry, chosenDocument) {
  const { severity, standing } = entry.dataset;
  return (
    isUnder(entry.dataset.document, chosenDocument) &&
    isAtChosenPlace(entry) &&
    isUnder(standing, filter.standing) &&
    !filter.without.includes(severity) &&
    !(filter.without.includes("dismissed") && standing?.includes("status.dismissed"))
  );
}

// A card opens its other passages where they, and not its first, are what the filter found.
function pointAtPassages(card, ranges) {
  const details = card.querySelector("details");
  if (!details) return;
  const byPlace = !isAtChosenPlace(card.querySelector(".lead"));
  const bySearch = ranges.some((range) => details.contains(range.startContainer)) && ranges.every((range) => range.startContainer.parentNode.closest("details, dd li"));
  for (const passage of all(".further", details)) {
    const holdsMatch = bySearch && ranges.some((range) => passage.contains(range.startContainer));
    passage.classList.toggle("chosen", byPlace ? isAtChosenPlace(passage) : holdsMatch);
  }
  details.open = byPlace || bySearch;
}

function drawList() {
  const chosenDocument = filter.document || documentOf(optionOf("element", filter.element)) || documentOf(tileOf(filter.tile));
  const isSearch = Boolean(filter.search.trim());
  if (isSearch) contents ??= entries.map(searchable);
  const find = isSearch && searchFor(filter.search, contents.map(({ text }) => text));
  const found = [];
  entries.forEach((entry, index) => {
    const matches = passes(entry, chosenDocument) && (find ? find(contents[index].text) : []);
    const ranges = find && matches ? rangesOf(matches, contents[index]) : [];
    entry.hidden = !matches;
    if (matches) pointAtPassages(entry, ranges);
    found.push(...ranges);
  });
  if (CSS.highlights) CSS.highlights.set("found", found.reduce((highlight, range) => highlight.add(range), new Highlight()));
  for (const section of all("section.document")) section.hidden = !isUnder(section.dataset.document, chosenDocument);
  return found;
}

function drawCounts() {
  for (const group of all(".group")) {
    const hidden = all("[data-entry][hidden]", group).length;
    const note = group.querySelector(".withheld");
    fillIn(note, hidden);
    note.hidden = !hidden;
    for (const table of all(":scope > table", group)) table.hidden = !table.querySelector("[data-entry]:not([hidden])");
  }
  for (const counter of all("[data-counts]")) {
    const counted = entries.filter((entry) => entry.dataset.entry === counter.dataset.counts);
    fillIn(counter, counted.filter((entry) => !entry.hidden).length, counted.length);
    counter.hidden = !counted.length && counter.id !== "shown";
  }
}

function draw(wanted) {
  filter = offered(wanted);
  drawControls();
  const found = drawList();
  drawCounts();
  measureBar();
  return found;
}

function measureBar() {
  document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`);
}

function scrollToEntry(entry, found = []) {
  if (!entry) return;
  entry.closest(".group").scrollIntoView();
  // In a tall card, the match may still lie below the window.
  const match = found.find((range) => entry.contains(range.startContainer));
  const below = (match?.getBoundingClientRect().bottom ?? 0) - innerHeight;
  if (below > 0) scrollBy(0, below + innerHeight / 4);
}

// Each choice is a step that Back undoes; the keys of one search are one step.
function choose(wanted, { typed = false, first = "item" } = {}) {
  history[typed && isTyping ? "replaceState" : "pushState"](offered(wanted), "", location.href.split("#")[0]);
  isTyping = typed;
  const found = draw(wanted);
  if (inWords()) scrollToEntry([first, "item", "row", "unread", "check"].map(firstShown).find(Boolean), found);
}

// A step of the history has its filter. A link just followed has none, and drops the present one if that hides its end.
function arrive() {
  isTyping = false;
  draw(history.state ?? filter);
  if (history.state) return;
  const target = byId(location.hash.slice(1));
  if (target?.closest("[hidden]")) draw(NO_FILTER);
  history.replaceState(filter, "");
  target?.scrollIntoView();
}

bar.addEventListener("input", ({ target }) => {
  const without = boxes.filter((box) => !box.checked).map((box) => box.value);
  const changed = target.type === "checkbox" ? { without } : { [target.id]: target.value };
  // A tile has no control in the bar, so it must not go on narrowing the next element chosen.
  if (target === menus.element) changed.tile = "";
  choose({ ...filter, ...changed }, { typed: target.id === "search" });
});
document.addEventListener("click", (event) => {
  const { element, tile } = event.target.closest("[data-element], [data-tile]")?.dataset ?? {};
  if (element) choose({ element });
  if (tile) {
    event.preventDefault();
    choose({ tile }, { first: tileOf(tile).hash.startsWith("#unread") ? "unread" : "item" });
  }
});
byId("clear").addEventListener("click", () => choose(NO_FILTER));
byId("to-unread").addEventListener("click", () => {
  if (!firstShown("unread")) choose(NO_FILTER);
  scrollToEntry(firstShown("unread"));
});
addEventListener("popstate", arrive);
addEventListener("pageshow", () => draw(filter));
addEventListener("resize", measureBar);
bar.hidden = !entries.length;
arrive();
