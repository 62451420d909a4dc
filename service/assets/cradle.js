// The pages work without this, but for printing by button, remembered ticks and sending a scan.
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
 * Keeps the ticks of one cut in this browser, so that a tablet that sleeps or reloads does not lose them.
 * They lapse after a shift, lest the next run of the job start with its dials already ticked.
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

/** @typedef {(stage: string, fraction: number) => void} ShowProgress */

/**
 * Uses XMLHttpRequest because fetch does not tell how much has been sent.
 * @param {string} url
 * @param {File} file
 * @param {ShowProgress} show
 * @returns {Promise<string>} where to ask after the comparison
 */
function upload(url, file, show) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = (sent) => show("Sending the scan", sent.loaded / sent.total);
    request.onerror = () => reject(new Error("The scan did not arrive. Check the network and send it again."));
    request.onload = () => {
      if (request.status === 202) resolve(request.getResponseHeader("Location") || "");
      else reject(new Error(request.response ? request.response.detail : request.statusText));
    };
    request.send(file);
  });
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
    if (!response.ok) throw new Error(task.detail);
    if (task.state === "failed") throw new Error(task.problem.detail);
    if (task.state === "done") return `/jobs/${task.id}/inspections/${task.inspection}`;
    show(task.stage, task.fraction);
    await new Promise((resume) => setTimeout(resume, 250));
  }
}

/**
 * Asks first where a tolerance is so wide that it may have been typed in the wrong unit.
 * @param {HTMLFormElement} form
 * @param {URLSearchParams} typed
 */
async function confirmLimits(form, typed) {
  const query = new URLSearchParams();
  for (const key of ["member", "revision", "tolerance"]) query.set(key, typed.get(key) || "");
  const response = await fetch(`${form.dataset.limits}?${query}`);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.detail);
  for (const warning of answer.warnings) {
    if (!window.confirm(`${warning}\n\nCompare with this tolerance all the same?`)) {
      partOf(form, "details", HTMLDetailsElement).open = true;
      throw new Error(`Nothing was sent. ${warning}`);
    }
  }
}

/** @param {HTMLFormElement} form */
function takeScans(form) {
  const input = partOf(form, "input[type=file]", HTMLInputElement);
  const zone = partOf(form, ".drop", HTMLElement);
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

  const send = async () => {
    const file = input.files && input.files[0];
    if (!file) throw new Error("Choose a scan first.");
    if (file.size > Number(form.dataset.mostBytes)) {
      throw new Error(`${file.name} is larger than the limit of ${form.dataset.limit}.`);
    }
    const query = new URLSearchParams({ name: file.name, wait: "false" });
    new FormData(form).forEach((value, key) => typeof value === "string" && query.set(key, value));
    await confirmLimits(form, query);
    location.assign(await follow(await upload(`${form.dataset.scans}?${query}`, file, show), show));
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    setState(true, "");
    send().catch((error) => setState(false, error.message));
  });
  window.addEventListener("pageshow", (event) => event.persisted && setState(false, ""));

  // A file dropped beside the zone would otherwise replace the page.
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (event.dataTransfer && event.dataTransfer.files.length > 0) input.files = event.dataTransfer.files;
  });
}

/**
 * A second tap while a job is being calculated would save it twice.
 * @param {HTMLFormElement} form
 */
function sendOnce(form) {
  let sentAt = 0;
  form.addEventListener("submit", (event) => {
    if (Date.now() - sentAt < 5000) event.preventDefault();
    else sentAt = Date.now();
  });
}

for (const form of Array.from(document.forms)) {
  if (form.dataset.ticks) rememberTicks(form);
  else if (form.dataset.scans) takeScans(form);
  else if (form.method === "post") sendOnce(form);
}
for (const button of Array.from(document.querySelectorAll("[data-print]"))) {
  button.addEventListener("click", () => window.print());
}
