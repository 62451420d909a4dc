// What all pages share. The service joins the scripts into one. The pages can be read and their forms sent
// without it; sending a scan, the 3D views and the picture of the tooth need it.
/* exported partOf, element, wordsOf, rememberTicks, sendOnce, fitTable, foldMenu */
"use strict";

/**
 * @template {Element} Kind
 * @param {ParentNode} within
 * @param {string} selector
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
function partOf(within, selector, kind) {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/**
 * Makes an element. A string among `children` is added as text, never as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @param {{detail: string, page_detail?: string}} problem */
function wordsOf(problem) {
  return problem.page_detail || problem.detail;
}

/**
 * Keeps the ticks of one cut in this browser, so that a tablet that sleeps or reloads does not lose them.
 * They lapse after a shift, so that the next run of the job does not start with its dials already ticked.
 * @param {HTMLFormElement} form
 */
function rememberTicks(form) {
  const SHIFT_MS = 12 * 3600 * 1000;
  const key = `ticks ${form.dataset.ticks}`;
  const boxes = Array.from(form.querySelectorAll("input"));
  /** @type {{at: number, ticked: boolean[]}} */
  const kept = JSON.parse(localStorage.getItem(key) || '{"at": 0, "ticked": []}');
  boxes.forEach((box, i) => (box.checked = Date.now() - kept.at < SHIFT_MS && kept.ticked[i] === true));

  const count = () => {
    const set = boxes.filter((box) => box.checked).length;
    partOf(form, "[role=status]", HTMLElement).textContent = `${set} of ${boxes.length} set`;
  };
  form.addEventListener("change", () => {
    localStorage.setItem(key, JSON.stringify({ at: Date.now(), ticked: boxes.map((box) => box.checked) }));
    count();
  });
  form.addEventListener("reset", () => {
    localStorage.removeItem(key);
    setTimeout(count);
  });
  count();
}

/**
 * Sends a form only once, since a second tap while a job is being calculated would save it twice.
 * @param {HTMLFormElement} form
 */
function sendOnce(form) {
  let sentAt = 0;
  form.addEventListener("submit", (event) => {
    if (Date.now() - sentAt < 5000) event.preventDefault();
    else sentAt = Date.now();
  });
}

/**
 * Keeps a reading such as "MD - 1.13" on the same line as its sign.
 * @param {HTMLTableCellElement} cell
 */
function keepSignWithNumber(cell) {
  const signed = cell.childElementCount === 0 && /^(.*MD )([-+] [\d.]+)$/.exec(cell.textContent || "");
  if (signed) cell.replaceChildren(signed[1], element("span", { class: "signed" }, signed[2]));
}

/**
 * Where a table is wider than its place, each row becomes a block in which every value has its heading.
 * @param {HTMLTableElement} table
 */
function fitTable(table) {
  const holder = table.parentElement;
  if (!holder) return;
  const headings = Array.from(table.querySelectorAll("thead tr > *"), (cell) => cell.textContent || "");
  for (const cell of Array.from(table.querySelectorAll("td"))) {
    if (headings[cell.cellIndex]) cell.dataset.label = headings[cell.cellIndex].replace(/ [▲▼]$/, "");
    keepSignWithNumber(cell);
    cell.classList.toggle("value", /^.{0,8}\d.{0,6}$/.test(cell.textContent || ""));
    cell.classList.toggle("words", (cell.textContent || "").length > 24);
  }
  const values = Math.max(1, ...Array.from(table.rows, (row) => row.cells.length - 1));
  table.style.setProperty("--across", values <= 3 ? String(values) : "auto-fill");
  let fittedTo = 0;
  const fit = () => {
    if (holder.clientWidth === fittedTo) return;
    fittedTo = holder.clientWidth;
    table.classList.remove("stacked");
    const room = holder.getBoundingClientRect().right - parseFloat(getComputedStyle(holder).paddingRight);
    table.classList.toggle("stacked", table.getBoundingClientRect().right > room + 1);
  };
  fit();
  // The table is fitted in the next frame, since stacking it changes the size that is being watched.
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(holder);
}

/**
 * Folds the menu away on a phone, where it would push the verdict off the screen.
 * @param {HTMLElement} button
 */
function foldMenu(button) {
  button.hidden = false;
  button.addEventListener("click", () =>
    button.setAttribute("aria-expanded", String(button.getAttribute("aria-expanded") !== "true")),
  );
}
