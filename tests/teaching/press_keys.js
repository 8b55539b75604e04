// Appended to an exported page: uses it as a reader would, and writes what is visible each time into the title.
"use strict";

/** @returns {number} how many steps, judgments and paragraphs a reader can see */
function countVisible() {
  const parts = Array.from(document.querySelectorAll(".step, summary, .leaf, p"));
  return parts.filter((part) => part.checkVisibility({ visibilityProperty: true })).length;
}

/** @type {number[]} */
const counts = [countVisible()];
const root = document.querySelector("summary");
if (root) {
  root.click();
  counts.push(countVisible());
} else {
  for (const key of ["ArrowRight", "ArrowRight", "ArrowLeft", "End", "ArrowRight", "Home", "ArrowLeft"]) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    counts.push(countVisible());
  }
}
document.title = `${counts.join(" ")} on ${getComputedStyle(document.body).backgroundColor}`;
