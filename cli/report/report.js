// @ts-check
// The page is complete without this script, which only adds the controls. Their state is in the
// address: #ID for what is open, and then ?verdict=…&text=… for the filter.
"use strict";

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return /** @type {HTMLElement[]} */ (Array.from(parent.querySelectorAll(selector)));
}

const form = /** @type {HTMLFormElement} */ (document.getElementById("filter"));
const fields = /** @type {HTMLInputElement[]} */ (all(form, "[name]"));
const claims = /** @type {HTMLDetailsElement[]} */ (all(document, ".claim"));
const folded = /** @type {HTMLDetailsElement[]} */ (all(document, "details"));

// The program gives the pattern and the spellings, so that `fibsqrt claims --find` finds the same.
const wordPattern = new RegExp(String(form.dataset.pattern), "gi");
/** @type {Map<string, string>} */
const spellings = new Map(Object.entries(JSON.parse(String(form.dataset.spellings))));

/**
 * @param {RegExpMatchArray} match
 * @returns {string[]} the word, and then its parts
 */
function formsOf(match) {
  const number = (match[2] ?? "").replace(/,/g, "");
  const written = (number ? match[1] ?? "" : match[0]).toLowerCase();
  const word = number || written.length > 1 ? spellings.get(written) ?? written : written;
  return [word + number, word, number];
}

/**
 * @param {string[]} words
 * @param {string} wanted
 * @returns {boolean} whether it is one of them, or has three letters or more and is a part of one
 */
function hasWord(words, wanted) {
  return words.some((word) => word === wanted || (/^[a-z]{3,}$/.test(wanted) && word.includes(wanted)));
}

/**
 * @param {HTMLElement} claim
 * @param {string[]} wanted
 * @returns {void}
 */
function markHits(claim, wanted) {
  for (const mark of all(claim, "mark")) mark.replaceWith(...Array.from(mark.childNodes));
  claim.normalize();
  if (claim.hidden || wanted.length === 0) return;
  const walker = document.createTreeWalker(claim, NodeFilter.SHOW_TEXT);
  /** @type {Text[]} */
  const texts = [];
  while (walker.nextNode()) texts.push(/** @type {Text} */ (walker.currentNode));
  for (const text of texts) {
    for (const match of Array.from(text.data.matchAll(wordPattern)).reverse()) {
      if (!wanted.some((word) => hasWord(formsOf(match), word))) continue;
      const range = new Range();
      range.setStart(text, Number(match.index));
      range.setEnd(text, Number(match.index) + match[0].length);
      range.surroundContents(document.createElement("mark"));
    }
  }
}

/**
 * Opens a claim for as long as its only hits are in its evidence.
 * @param {HTMLElement} claim
 * @returns {void}
 */
function revealHits(claim) {
  const isBuried = all(claim, "mark").length > 0 && all(claim, "summary mark").length === 0;
  if (isBuried !== claim.classList.contains("revealed")) claim.toggleAttribute("open", isBuried);
  claim.classList.toggle("revealed", isBuried);
}

/** @returns {URLSearchParams} */
function filter() {
  return new URLSearchParams(fields.filter((it) => it.value).map((it) => [it.name, it.value]));
}

/** @type {string} */
let applied = "";

/** @returns {void} */
function applyFilter() {
  applied = filter().toString();
  const chosen = Array.from(filter());
  const text = filter().get("text") ?? "";
  const wanted = Array.from(text.matchAll(wordPattern), (match) => formsOf(match)[0]);
  for (const claim of claims) {
    const words = String(claim.dataset.words).split(" ");
    claim.hidden =
      !wanted.every((word) => hasWord(words, word)) ||
      chosen.some(([key, value]) => key !== "text" && value !== claim.dataset[key]);
    markHits(claim, wanted);
    revealHits(claim);
  }
  const shown = claims.filter((claim) => !claim.hidden).length;
  all(document, "#shown")[0].textContent =
    `${shown} of ${claims.length} claims` + chosen.map(([key, value]) => `, ${key}: ${value}`).join("");
}

/**
 * @param {string} id
 * @returns {void}
 */
function writeAddress(id) {
  const query = filter().toString();
  history.replaceState(null, "", `#${id}${query ? "?" + query : ""}`);
}

/**
 * @param {string} hash
 * @param {boolean} scrolls
 * @returns {void}
 */
function follow(hash, scrolls) {
  const [id, query] = hash.slice(1).split("?");
  const chosen = new URLSearchParams(query);
  for (const field of fields) field.value = chosen.get(field.name) ?? "";
  applyFilter();
  const target = document.getElementById(id);
  if (target?.hidden) return writeAddressAlone(id);
  if (target instanceof HTMLDetailsElement) target.open = true;
  // A reader who comes back finds the page where it was left.
  if (typeof history.state?.top === "number") scrollTo(0, history.state.top);
  else if (scrolls) target?.scrollIntoView();
}

/**
 * Drops a filter that hides what the address names.
 * @param {string} id
 * @returns {void}
 */
function writeAddressAlone(id) {
  if (!claims.some((claim) => claim.id === id)) return;
  follow(`#${id}`, true);
  writeAddress(id);
}

/**
 * Scrolls the list of lines, and then the page, as little as brings the current line into sight.
 * @param {HTMLElement} steps
 * @returns {void}
 */
function showReason(steps) {
  steps.querySelector("li.current")?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {HTMLElement} steps
 * @returns {void}
 */
function addStepper(steps) {
  const slider = /** @type {HTMLInputElement} */ (steps.querySelector("input"));
  const [back, forth] = all(steps, "button");
  /** @param {boolean} highlight @returns {void} */
  const show = (highlight) => {
    const step = slider.valueAsNumber;
    for (const part of all(steps, "[data-step]")) {
      part.classList.toggle("later", Number(part.dataset.step) > step);
      part.classList.toggle("current", highlight && Number(part.dataset.step) === step);
    }
    if (highlight) showReason(steps);
    back.setAttribute("aria-disabled", String(step === 0));
    forth.setAttribute("aria-disabled", String(slider.value === slider.max));
    all(steps, "output")[0].textContent = `step ${step} of ${slider.max}`;
  };
  slider.addEventListener("input", () => show(true));
  for (const button of [back, forth]) {
    button.addEventListener("click", () => {
      slider.valueAsNumber += Number(button.dataset.move);
      show(true);
    });
  }
  show(false);
}

/** @type {HTMLDetailsElement[]} */
const openedForPrint = [];

/**
 * Paper cannot be unfolded, so all that is shown is printed open.
 * @param {boolean} printing
 * @returns {void}
 */
function setPrinting(printing) {
  if (printing) openedForPrint.push(...folded.filter((it) => !it.open));
  for (const it of printing ? openedForPrint : openedForPrint.splice(0)) it.open = printing;
}

all(document, ".steps").forEach(addStepper);
for (const controls of all(document, ".controls")) controls.hidden = false;
for (const it of folded) {
  if (matchMedia("(max-width: 40rem)").matches) it.open = false;
  // The click comes before the change.
  all(it, "summary")[0].addEventListener("click", () =>
    writeAddress(it.open ? String(it.closest("section")?.id) : it.id));
}
for (const event of ["input", "change"]) {
  form.addEventListener(event, () => {
    if (filter().toString() === applied) return; // a field has only lost the focus
    applyFilter();
    writeAddress("ledger");
  });
}
form.addEventListener("submit", (event) => event.preventDefault());
for (const link of all(document, "a[href^='#']:not(.own)")) {
  link.addEventListener("click", () => {
    // A link to the present address changes no hash.
    const stays = link.getAttribute("href") === location.hash;
    history.replaceState(stays ? null : { top: scrollY }, "");
    if (stays) follow(location.hash, true);
  });
}
for (const claim of claims) {
  all(claim, "a.own")[0].addEventListener("click", (event) => {
    event.preventDefault();
    writeAddress(claim.id);
    all(claim, "output")[0].textContent = "The address bar now has the link.";
  });
}
addEventListener("hashchange", () => follow(location.hash, true));
addEventListener("pageshow", (event) => follow(location.hash, !event.persisted));
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
matchMedia("print").addEventListener("change", (event) => setPrinting(event.matches));
