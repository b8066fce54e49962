{% include "search.js" %}

// Shows the items that match the form. Without scripts, the form stays hidden and all items show.
const form = document.getElementById("filter");
const items = [...document.querySelectorAll("[data-q]")];
const controls = [...form.querySelectorAll("[name]")];

// For items with no `data-terms`, such as commands: people type "driver-output" for driver_output.
const words = (text) =>
  text.toLowerCase().replace(/(\d)\s*[x×*]\s*(?=\d)/g, "$1x").replace(/[-_"″,]/g, "").split(/\s+/);

function matches(item, { name, value }) {
  const text = item.dataset[name] ?? "";
  if (name !== "q") return text === value || text.split("|").includes(value);
  if (item.dataset.terms) return true;
  const known = words(text).join(" ");
  return words(value).every((word) => known.includes(word));
}

function fit(item, search) {
  if (item.classList.contains("lacking") && !search.hasNames) return -1;
  return item.dataset.terms ? finder.fit(search, item.dataset.terms) : Infinity;
}

function update() {
  const chosen = controls.filter((control) => control.value);
  const search = finder.parse(chosen.find((control) => control.name === "q")?.value ?? "");
  const fits = items.map((item) => fit(item, search));
  const best = Math.max(0, ...fits);
  items.forEach((item, at) => {
    item.hidden = fits[at] < best || !chosen.every((control) => matches(item, control));
  });
  for (const group of document.querySelectorAll("[data-group]")) {
    group.hidden = !group.querySelector("[data-q]:not([hidden])");
  }
  const counted = items.filter((item) => !item.closest("[data-group]"));
  const shown = counted.filter((item) => !item.hidden).length;
  form.querySelector("output").textContent = `${shown} of ${counted.length}`;
  document.getElementById("inexact")?.toggleAttribute("hidden", shown === 0 || best === Infinity);
  document.getElementById("none")?.toggleAttribute("hidden", shown > 0);
  // The address keeps the search, for the back button and for sharing.
  const address = new URL(location);
  address.search = new URLSearchParams(chosen.map((control) => [control.name, control.value]));
  history.replaceState(null, "", address);
}

const query = new URLSearchParams(location.search);
for (const control of controls) control.value = query.get(control.name) ?? "";
form.addEventListener("input", update);
form.addEventListener("reset", () => setTimeout(update));
form.addEventListener("submit", (event) => event.preventDefault());
// A link to an item that the search hides would lead nowhere.
addEventListener("hashchange", () => {
  const target = document.getElementById(location.hash.slice(1));
  if (!target?.closest("[hidden]")) return;
  for (const control of controls) control.value = "";
  update();
  target.scrollIntoView();
});
form.hidden = false;
update();
