// Sending scans, with their progress.
/* global partOf, wordsOf, enliven */
/* exported takeScans, takeOldScans */
"use strict";

/** @typedef {(stage: string, fraction: number) => void} ShowProgress */

/**
 * Uses XMLHttpRequest because fetch does not tell how much has been sent.
 * @param {string} url
 * @param {Blob} file
 * @param {ShowProgress} show
 * @returns {Promise<XMLHttpRequest>} once it has been answered, whatever the answer
 */
function upload(url, file, show) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = (sent) => show(sent.loaded < sent.total ? "Sending the scan" : "Working", sent.loaded / sent.total);
    request.onerror = () => reject(new Error("The scan did not arrive. Check the network and send it again."));
    request.onload = () => resolve(request);
    request.send(file);
  });
}

/** @param {XMLHttpRequest} request */
function refusalOf(request) {
  return new Error(request.response ? wordsOf(request.response) : `${request.statusText || "No answer"}. Load the page again.`);
}

/**
 * @param {string} url
 * @param {ShowProgress} show
 * @returns {Promise<string>} the inspection's page
 */
async function follow(url, show) {
  for (;;) {
    const response = await fetch(url);
    const task = await response.json();
    if (!response.ok) throw new Error(wordsOf(task));
    if (task.state === "failed") throw new Error(wordsOf(task.problem));
    if (task.state === "done") {
      return `/jobs/${task.id}/inspections/${task.inspection}${task.was_on_record ? "?on_record=yes" : ""}`;
    }
    show(task.stage, task.fraction);
    await new Promise((resume) => setTimeout(resume, 250));
  }
}

/**
 * Asks the user to confirm where a tolerance is so wide that it may have been typed in the wrong unit.
 * @param {HTMLFormElement} form
 * @param {URLSearchParams} typed
 */
async function confirmLimits(form, typed) {
  const query = new URLSearchParams();
  for (const key of ["member", "revision", "tolerance"]) query.set(key, typed.get(key) || "");
  const response = await fetch(`${form.dataset.limits}?${query}`);
  const answer = await response.json();
  if (!response.ok) throw new Error(wordsOf(answer));
  for (const warning of answer.warnings) {
    if (!window.confirm(`${warning}\n\nCompare with this tolerance all the same?`)) {
      partOf(form, "details", HTMLDetailsElement).open = true;
      throw new Error(`Nothing was sent. ${warning}`);
    }
  }
}

/**
 * Runs `send` when the form is sent, and shows its progress and what it throws.
 * @param {HTMLFormElement} form
 * @param {(query: URLSearchParams, show: ShowProgress) => Promise<boolean>} send says whether it leaves the page
 */
function sendScans(form, send) {
  const button = partOf(form, "button", HTMLButtonElement);
  const bar = partOf(form, "progress", HTMLProgressElement);
  const status = partOf(form, "[role=status]", HTMLElement);
  const problem = partOf(form, ".problem", HTMLElement);

  /** @type {ShowProgress} */
  const show = (stage, fraction) => {
    status.textContent = stage;
    bar.value = fraction;
  };
  /** @param {boolean} busy @param {string} message */
  const setState = (busy, message) => {
    button.disabled = busy;
    bar.hidden = !busy;
    problem.hidden = message === "";
    problem.textContent = message;
    show("", 0);
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    setState(true, "");
    const query = new URLSearchParams();
    new FormData(form).forEach((value, key) => typeof value === "string" && query.set(key, value));
    send(query, show).then((leaves) => leaves || setState(false, ""), (error) => setState(false, error.message));
  });
  window.addEventListener("pageshow", (event) => event.persisted && setState(false, ""));

  // A file dropped beside the zones would otherwise replace the page.
  const zones = Array.from(form.querySelectorAll(".drop"));
  /** @param {DragEvent} event */
  const zoneFor = (event) => zones.find((zone) => zones.length === 1 || event.composedPath().includes(zone));
  /** @param {Element | undefined} over */
  const light = (over) => zones.forEach((zone) => zone.classList.toggle("over", zone === over));
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    light(zoneFor(event));
  });
  document.addEventListener("dragleave", () => light(undefined));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    light(undefined);
    const zone = zoneFor(event);
    if (zone && event.dataTransfer && event.dataTransfer.files.length > 0) {
      partOf(zone, "input", HTMLInputElement).files = event.dataTransfer.files;
    }
  });
}

/**
 * The chosen files, each with its field. Throws if there are none, or they are too large.
 * @param {HTMLFormElement} form
 */
function chosenScans(form) {
  const chosen = Array.from(form.querySelectorAll("input")).flatMap((input) =>
    input.files && input.files[0] ? [{ input, file: input.files[0] }] : []);
  if (chosen.length === 0) throw new Error("Choose a scan first.");
  if (chosen.reduce((sum, { file }) => sum + file.size, 0) > Number(form.dataset.mostBytes)) {
    throw new Error(`${chosen.map(({ file }) => file.name).join(" with ")} is larger than the limit of ${form.dataset.limit}.`);
  }
  return chosen;
}

/** @param {HTMLFormElement} form */
function takeScans(form) {
  sendScans(form, async (query, show) => {
    const [{ file }] = chosenScans(form);
    query.set("name", file.name);
    query.set("wait", "false");
    await confirmLimits(form, query);
    const request = await upload(`${form.dataset.scans}?${query}`, file, show);
    if (request.status !== 202) throw refusalOf(request);
    location.assign(await follow(request.getResponseHeader("Location") || "", show));
    return true;
  });
}

/**
 * The result comes into the same page, so that a value can be changed without choosing the files again.
 * @param {HTMLFormElement} form
 */
function takeOldScans(form) {
  const result = partOf(document, "#result", HTMLElement);
  // What is shown, and would be saved, must be for the values as they stand.
  let changes = 0;
  const outdate = () => {
    changes += 1;
    result.replaceChildren();
  };
  /** @param {string} html @param {number} changesWhenSent */
  const showResult = (html, changesWhenSent) => {
    if (changes !== changesWhenSent) throw new Error("A value was changed while the scans were read. Send them again.");
    result.innerHTML = html;
    enliven(result);
    result.focus();
  };
  form.addEventListener("input", outdate);
  form.addEventListener("drop", outdate);
  sendScans(form, async (query, show) => {
    outdate();
    const changesWhenSent = changes;

    const chosen = chosenScans(form);
    query.set("member", chosen.length === 2 ? "both" : chosen[0].input.dataset.member || "");
    if (chosen.length === 2) query.set("gear_bytes", String(chosen[0].file.size));
    for (const { input, file } of chosen) query.set(input.id, file.name);
    const request = await upload(`${form.dataset.oldScans}?${query}`, new Blob(chosen.map(({ file }) => file)), show);
    if (request.status !== 200) {
      const field = request.response && request.response.key ? form.elements.namedItem(request.response.key) : null;
      const folded = field instanceof HTMLElement && field.closest("details");
      if (folded) folded.open = true;
      if (field instanceof HTMLElement) field.focus();
      throw refusalOf(request);
    }
    showResult(request.response.html, changesWhenSent);
    return false;
  });
}
