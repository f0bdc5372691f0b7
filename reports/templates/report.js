"use strict";
const filters = document.getElementById("filters");
const [search, element, standing, shown] = ["search", "element", "standing", "shown"].map((id) =>
  document.getElementById(id),
);
const severities = [...filters.querySelectorAll("[type=checkbox]")];

// A search ignores case and accents, and takes either decimal mark.
const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll(",", ".").toLowerCase();
const items = [...document.querySelectorAll("article")].map((card) => ({
  card,
  text: plain([card.textContent, ...[...card.querySelectorAll("img")].map((picture) => picture.alt)].join(" ")),
}));

function apply() {
  const words = plain(search.value).split(/\s+/);
  const wanted = severities.filter((box) => box.checked).map((box) => box.value);
  for (const { card, text } of items) {
    card.hidden = !(
      wanted.includes(card.dataset.severity) &&
      ["*", card.dataset.element].includes(element.value) &&
      ["*", ...card.dataset.standing.split(" ")].includes(standing.value) &&
      words.every((word) => text.includes(word))
    );
  }
  const count = items.filter(({ card }) => !card.hidden).length;
  shown.value = shown.dataset.pattern.replace("#", count);
  document.body.classList.toggle("filtered", count < items.length);
}

function showAll() {
  search.value = "";
  element.value = standing.value = "*";
  for (const box of severities) box.checked = true;
  apply();
}

filters.addEventListener("input", apply);
document.addEventListener("click", ({ target }) => {
  const button = target.closest("button[data-element]");
  if (button) {
    showAll();
    element.value = button.dataset.element;
    apply();
    button.closest("section").querySelector("h2.items").scrollIntoView();
  }
  const link = target.closest("a.tile[href]");
  if (link && document.getElementById(link.hash.slice(1)).hidden) showAll();
});
filters.hidden = items.length === 0;
apply();
