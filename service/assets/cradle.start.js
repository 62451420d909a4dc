/* global rememberTicks, takeScans, takeOldScans, sendOnce, fitTable, foldMenu, markOnTooth, offerView */
"use strict";

/** @param {ParentNode} within */
function enliven(within) {
  /** @param {string} selector @param {(found: HTMLElement) => void} start */
  const each = (selector, start) =>
    within.querySelectorAll(selector).forEach((found) => found instanceof HTMLElement && start(found));
  for (const form of Array.from(within.querySelectorAll("form"))) {
    if (form.dataset.ticks) rememberTicks(form);
    else if (form.dataset.scans) takeScans(form);
    else if (form.dataset.oldScans) takeOldScans(form);
    else if (form.method === "post") sendOnce(form);
  }
  each("[data-print]", (button) => button.addEventListener("click", () => window.print()));
  each("[data-confirm]", (button) =>
    button.addEventListener("click", (event) => window.confirm(button.dataset.confirm) || event.preventDefault()),
  );
  each(".top .menu", foldMenu);
  each(".sheet table, .data", (table) => table instanceof HTMLTableElement && fitTable(table));
  each("[data-tooth]", markOnTooth);
  each("[data-view]", offerView);
}

enliven(document);
