// A picture of the gear's tooth, on which a touch fills in the field of a mark.
/* global partOf */
/* exported markOnTooth */
"use strict";

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} text
 */
function drawn(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/** The tooth is deeper at the heel. `along` and `up` are percent from the toe and from the root. */
const TOOTH = {
  width: 320,
  height: 150,
  /** @param {number} along */
  depth: (along) => 76 + 0.26 * along,
  /** @param {number} along @param {number} up */
  spot: (along, up) => [10 + 3 * along, 75 - TOOTH.depth(along) * (up / 100 - 0.5)],
  /** @param {number} x @param {number} y */
  place: (x, y) => [(x - 10) / 3, 50 + (100 * (75 - y)) / TOOTH.depth((x - 10) / 3)],
};

/** @param {{u: number, v: number, length: number, width: number} | null} pattern the design's */
function toothPicture(pattern) {
  const picture = drawn("svg", { viewBox: `0 0 ${TOOTH.width} ${TOOTH.height}`, tabindex: 0, role: "application" });
  const corners = [TOOTH.spot(0, 0), TOOTH.spot(100, 0), TOOTH.spot(100, 100), TOOTH.spot(0, 100)];
  picture.append(drawn("polygon", { class: "flank", points: corners.join(" ") }));
  if (pattern) {
    const [cx, cy] = TOOTH.spot(50 + 50 * pattern.u, 50 + 50 * pattern.v);
    picture.append(drawn("ellipse", { class: "design", cx, cy, rx: 150 * pattern.length, ry: 42 * pattern.width }));
  }
  picture.append(
    drawn("text", { x: 10, y: 144 }, "TOE"),
    drawn("text", { x: 160, y: 144, "text-anchor": "middle" }, "ROOT"),
    drawn("text", { x: 310, y: 144, "text-anchor": "end" }, "HEEL"),
    drawn("text", { x: 160, y: 20, "text-anchor": "middle" }, "TIP"),
  );
  return picture;
}

/** @param {HTMLElement} holder */
function markOnTooth(holder) {
  const field = partOf(holder, "input", HTMLInputElement);
  const label = partOf(holder, "label", HTMLElement);
  const picture = toothPicture(JSON.parse(holder.dataset.pattern || "null"));
  const seen = holder.dataset.tooth === "seen";
  const mark = drawn("path", {
    class: seen ? "seen" : "wanted",
    d: seen ? "M-9-9l18 18m0-18l-18 18" : "M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0",
  });
  picture.append(mark);
  picture.setAttribute(
    "aria-label",
    `${label.textContent}, on the tooth. The arrow keys move the mark, and Delete takes it away.`,
  );
  label.after(picture);

  const typed = () => {
    const shares = field.value
      .split(/[^0-9.]+/)
      .filter(Boolean)
      .map(Number);
    return shares.length === 2 && shares.every((share) => share <= 100) ? shares : null;
  };
  const show = () => {
    const shares = typed();
    mark.style.display = shares ? "" : "none";
    if (shares) mark.setAttribute("transform", `translate(${TOOTH.spot(shares[0], shares[1])})`);
  };
  /** @param {number[]} shares */
  const put = (shares) => {
    field.value = shares.map((share) => Math.round(Math.min(98, Math.max(2, share)))).join("/");
    show();
  };
  picture.addEventListener("click", (event) => {
    const box = picture.getBoundingClientRect();
    put(
      TOOTH.place(
        ((event.clientX - box.left) * TOOTH.width) / box.width,
        ((event.clientY - box.top) * TOOTH.height) / box.height,
      ),
    );
  });
  picture.addEventListener("keydown", (event) => {
    /** @type {Record<string, number[]>} */
    const steps = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, 5], ArrowDown: [0, -5] };
    const step = steps[event.key];
    if (step) put((typed() || [50, 50]).map((share, way) => share + step[way]));
    else if (event.key === "Delete" || event.key === "Backspace") field.value = "";
    else return;
    event.preventDefault();
    show();
  });
  field.addEventListener("input", show);
  show();
}
