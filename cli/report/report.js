// @ts-check
// The page is complete without this script, which only adds the controls.
"use strict";

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return /** @type {HTMLElement[]} */ (Array.from(parent.querySelectorAll(selector)));
}

/**
 * @param {HTMLElement} example
 * @returns {void}
 */
function addStepper(example) {
  const slider = /** @type {HTMLInputElement} */ (example.querySelector("input"));
  /** @param {boolean} highlight @returns {void} */
  const show = (highlight) => {
    const step = slider.valueAsNumber;
    for (const part of all(example, "[data-step]")) {
      part.classList.toggle("later", Number(part.dataset.step) > step);
      part.classList.toggle("current", highlight && Number(part.dataset.step) === step);
    }
    all(example, "output")[0].textContent = `step ${step} of ${slider.max}`;
  };
  slider.addEventListener("input", () => show(true));
  for (const button of all(example, "button")) {
    button.addEventListener("click", () => {
      const steps = Number(slider.max) + 1;
      slider.valueAsNumber = (slider.valueAsNumber + Number(button.dataset.move) + steps) % steps;
      show(true);
    });
  }
  show(false);
}

/**
 * @param {HTMLFormElement} form
 * @returns {void}
 */
function addFilter(form) {
  const claims = /** @type {HTMLDetailsElement[]} */ (all(document, ".claim"));
  /** @returns {void} */
  const apply = () => {
    const wanted = new FormData(form);
    const text = String(wanted.get("text")).trim().toLowerCase();
    for (const claim of claims) {
      claim.hidden =
        !String(claim.textContent).toLowerCase().includes(text) ||
        ["verdict", "section", "method"].some(
          (key) => wanted.get(key) !== "" && wanted.get(key) !== claim.dataset[key]);
    }
    const shown = claims.filter((claim) => !claim.hidden).length;
    all(form, "output")[0].textContent = `${shown} of ${claims.length} claims`;
  };
  /** @param {string} hash @returns {void} */
  const reveal = (hash) => {
    const target = claims.find((claim) => `#${claim.id}` === hash);
    if (!target) return;
    form.reset();
    apply();
    target.open = true;
  };
  form.addEventListener("input", apply);
  form.addEventListener("change", apply);
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const link of all(document, "a[href^='#claim-']")) {
    link.addEventListener("click", () => reveal(String(link.getAttribute("href"))));
  }
  apply();
  reveal(location.hash);
}

all(document, ".case").forEach(addStepper);
addFilter(/** @type {HTMLFormElement} */ (document.getElementById("filter")));
for (const controls of all(document, ".controls")) controls.hidden = false;
