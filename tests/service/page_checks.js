// Gives what is wrong with the page as it now stands, for a finger, a keyboard or a screen reader.
/* exported faultsOfPage, watchFocus */
"use strict";

/** @param {string} selector */
function shownOf(selector) {
  return Array.from(document.querySelectorAll(selector)).filter((found) => {
    const fold = found.matches("summary") ? found.parentElement : found;
    return found.getClientRects().length > 0 && !(fold && fold.matches("details:not([open]) *"));
  });
}

/** @param {Element} found */
function nameOf(found) {
  return `${found.tagName} ${found.id} ${(found.textContent || "").slice(0, 40)}`;
}

/**
 * The first of the pattern's matches within an element that runs over two lines.
 * @param {Element} within
 * @param {RegExp} pattern
 */
function brokenIn(within, pattern) {
  const texts = document.createTreeWalker(within, NodeFilter.SHOW_TEXT);
  for (let text = texts.nextNode(); text; text = texts.nextNode()) {
    for (const match of Array.from((text.textContent || "").matchAll(pattern))) {
      const range = document.createRange();
      range.setStart(text, match.index || 0);
      range.setEnd(text, (match.index || 0) + match[0].length);
      if (range.getClientRects().length > 1) return match[0];
    }
  }
  return "";
}

/** @returns {string[]} */
function faultsOfText() {
  const faults = [];
  for (const cell of shownOf("main td, main th")) {
    const broken = brokenIn(cell, /\b[A-Za-z]{4,14}\b|(?<=^|MD )[-+] [\d.]+$/g);
    if (broken) faults.push(`Broken: ${broken}`);
  }
  for (const label of shownOf("main svg text")) {
    const scale = label instanceof SVGTextElement ? label.getScreenCTM() : null;
    if (scale && Math.hypot(scale.a, scale.b) * parseFloat(getComputedStyle(label).fontSize) < 7.5)
      faults.push(`Too small to read: ${nameOf(label)}`);
  }
  const ofCommands = /\s--[a-z]+|\bcradle (?!angle|roll|test|[A-Z])[a-z]+|[\uFFF9-\uFFFB]/g;
  faults.push(...(document.body.innerText.match(ofCommands) || []));
  for (const report of shownOf(".lead, .sheet"))
    faults.push(...((report.textContent || "").match(/\b[a-z]+_[a-z_]+|\b(pinion|gear|design)\.(?!ply)[a-z]+|\[[a-z.]+]/g) || []));
  return faults;
}

/** @returns {string[]} */
function faultsOfPage() {
  const faults = faultsOfText();
  if (document.documentElement.scrollWidth > innerWidth) faults.push("The page scrolls sideways.");
  for (const box of shownOf(".sheet, .scroll, .card, details")) {
    if (box.scrollWidth > box.clientWidth + 1) faults.push(`Too wide for its place: ${nameOf(box)}`);
  }
  for (const part of shownOf("main td, main th, .dials b, main svg, main canvas, main input, main button")) {
    const { left, right } = part.getBoundingClientRect();
    if (left < 0 || right > innerWidth) faults.push(`Off the screen: ${nameOf(part)}`);
  }
  for (const dial of shownOf(".dials b, .settings td")) {
    const text = document.createRange();
    text.selectNodeContents(dial);
    const holder = dial.closest("td, label") || dial;
    if (text.getBoundingClientRect().right > holder.getBoundingClientRect().right + 1)
      faults.push(`Cut off: ${nameOf(dial)}`);
    if (text.getClientRects().length > (dial.textContent || "").split(/ |(?<=[a-z])-/).length)
      faults.push(`Broken: ${nameOf(dial)}`);
  }
  for (const heading of shownOf("h1, h2")) {
    const lines = heading.clientHeight / parseFloat(getComputedStyle(heading).lineHeight);
    if (lines > 3.5) faults.push(`Wraps too far: ${nameOf(heading)}`);
  }
  if (shownOf("h1").length !== 1) faults.push("It does not have one title.");
  for (const control of shownOf("input, select, textarea, a, button, summary, canvas, svg")) {
    const labels = Array.from(Reflect.get(control, "labels") || []).length;
    const speaks = control.matches("a, button, summary") && (control.textContent || "").trim();
    if (!labels && !speaks && !control.getAttribute("aria-label")) faults.push(`No name: ${nameOf(control)}`);
  }
  const ids = Array.from(document.querySelectorAll("[id]"), (found) => found.id);
  faults.push(...ids.filter((id, index) => ids.indexOf(id) !== index).map((id) => `Twice: ${id}`));
  faults.push(
    ...performance
      .getEntriesByType("resource")
      .map((file) => file.name)
      .filter((url) => !url.startsWith(`${location.origin}/`)),
  );
  return faults;
}

/** Gives how many things can be operated, and then keeps those that the focus has not reached in `unreached`. */
function watchFocus() {
  const controls = new Set(
    shownOf("a[href], button, input, select, textarea, summary, canvas, .teeth svg").filter(
      (found) => !found.matches(":disabled"),
    ),
  );
  const dates = shownOf("[type=date]").length;
  document.addEventListener("focusin", (event) => event.target instanceof Element && controls.delete(event.target));
  Object.assign(window, { unreached: () => Array.from(controls, nameOf) });
  return controls.size + 3 * dates;
}
