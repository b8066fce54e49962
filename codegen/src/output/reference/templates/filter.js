// Shows the items that match the form. Without scripts, the form stays hidden and all items show.
const form = document.getElementById("filter");
const items = [...document.querySelectorAll("[data-q]")];
const controls = [...form.querySelectorAll("[name]")];

// People type "GxEPD2-213-b74" for GxEPD2_213_B74, and "250 × 122" for 250x122.
const words = (text) =>
  text.toLowerCase().replace(/(\d)\s*[x×*]\s*(?=\d)/g, "$1x").replace(/[-_"″,]/g, "").split(/\s+/);

function matches(item, { name, value }) {
  const text = item.dataset[name];
  if (name !== "q") return text === value || text.split("|").includes(value);
  const known = words(text).join(" ");
  return words(value).every((word) => known.includes(word));
}

function update() {
  const chosen = controls.filter((control) => control.value);
  for (const item of items) item.hidden = !chosen.every((control) => matches(item, control));
  const shown = items.filter((item) => !item.hidden).length;
  form.querySelector("output").textContent = `${shown} of ${items.length}`;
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
  if (!target?.hidden) return;
  for (const control of controls) control.value = "";
  update();
  target.scrollIntoView();
});
form.hidden = false;
update();
