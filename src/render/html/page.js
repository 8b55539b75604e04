// Steps through a trace. Without this script, the page shows every step at once.
"use strict";

/** @type {Element[]} */
const steps = Array.from(document.querySelectorAll(".step"));
/** @type {Element[]} What follows the trace waits for its last step. */
const conclusions = Array.from(document.querySelectorAll(".trace ~ :not(.trace, script)"));
const counter = document.createElement("span");
let shown = 1;

/**
 * @param {number} wanted how many lines of the trace to show
 * @returns {void}
 */
function show(wanted) {
  shown = Math.max(1, Math.min(steps.length, wanted));
  steps.forEach((step, position) => step.classList.toggle("later", position >= shown));
  conclusions.forEach((part) => part.classList.toggle("later", shown < steps.length));
  counter.textContent = `${shown} of ${steps.length}: the arrow keys step, and End shows all`;
}

/**
 * @param {string} label
 * @param {number} change
 * @returns {HTMLButtonElement}
 */
function button(label, change) {
  const made = document.createElement("button");
  made.textContent = label;
  made.addEventListener("click", () => show(shown + change));
  return made;
}

if (steps.length > 1) {
  const controls = document.createElement("nav");
  counter.className = "aside";
  controls.append(button("Back", -1), button("Next", 1), counter);
  document.querySelector("h1")?.after(controls);
  /** @type {Record<string, number | undefined>} */
  const changes = {
    ArrowRight: 1, ArrowDown: 1, PageDown: 1, End: Infinity,
    ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -Infinity,
  };
  document.addEventListener("keydown", (event) => {
    const change = changes[event.key];
    if (change !== undefined && !event.altKey && !event.metaKey) {
      event.preventDefault();
      show(shown + change);
      steps[shown - 1].scrollIntoView({ block: "nearest" });
    }
  });
  show(1);
}
