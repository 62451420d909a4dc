// The two 3D views: a scanned part coloured by its deviation, and the pair in mesh with its patterns.
/* global element, wordsOf, loadThree, Stage, PitchMesh, THREE */
/* exported offerView */
"use strict";

/** @typedef {{stage: Stage, tools: HTMLElement, key: HTMLElement, inTenths: boolean}} ViewFrame */
/** @typedef {{describe: (touched: Touched) => string, from: Three}} Shown */

const SCALE_REMARK =
  "Flanks are turned as in the maps below, so they leave out the thickness and keep each tooth's pitch error. " +
  "Dark grey was not measured. Magenta and green dots are the points of raised and missing metal, as measured.";

/** @param {string} label @param {HTMLElement} control */
function labelled(label, control) {
  return element("label", {}, `${label} `, control);
}

/** @param {string[]} texts @param {number} chosen */
function choiceOf(texts, chosen = 0) {
  const list = element("select", {}, ...texts.map((text) => element("option", {}, text)));
  list.selectedIndex = chosen;
  return list;
}

/** @param {string} label @param {() => void} act */
function buttonFor(label, act) {
  const button = element("button", { type: "button" }, label);
  button.addEventListener("click", act);
  return button;
}

/** @param {number} micrometres @param {boolean} inTenths */
function fineLength(micrometres, inTenths) {
  const size = inTenths ? Math.abs(micrometres / 25400).toFixed(5) : Math.abs(micrometres).toFixed(1);
  return `${Number(size) === 0 ? "" : micrometres > 0 ? "+" : "-"}${size} ${inTenths ? "in" : "µm"}`;
}

/** @param {Touched} touched @param {(corner: Corner, index: number) => number} value */
function interpolated({ of, triangle, weights }, value) {
  return weights.reduce((sum, weight, i) => sum + weight * value(of.corners[3 * triangle + i], 3 * triangle + i), 0);
}

/**
 * Names a place, as in "Tooth 3, concave flank, 40 % to heel, 55 % to tip". The result is empty off the teeth.
 * @param {Touched} touched
 */
function placeInWords(touched) {
  const surface = touched.of.surfaces[touched.triangle];
  if (surface === "turned" || surface === "end") return "";
  const along = `${Math.round(50 + 50 * interpolated(touched, (corner) => corner.u))} % to heel`;
  const up = `${Math.max(0, Math.round(50 + 50 * interpolated(touched, (corner) => corner.v)))} % to tip`;
  const tooth = touched.tooth + 1;
  if (surface === "root_land") return `Root after tooth ${tooth}, ${along}`;
  if (surface === "fillet" || surface === "top_land") return `Tooth ${tooth}, ${surface.replace("_", " ")}, ${along}`;
  return `Tooth ${tooth}, ${surface} flank, ${along}, ${up}`;
}

/**
 * The deviation at each corner of one tooth, in micrometres. A corner that belongs to the next surface takes its
 * value from the triangle's other corners.
 * @param {PitchMesh} pitch @param {number[][]} deviations by tooth and vertex @param {number} tooth
 */
function cornerDeviations(pitch, deviations, tooth) {
  const values = new Float32Array(pitch.corners.length).fill(NaN);
  pitch.surfaces.forEach((surface, triangle) => {
    if (surface === "turned" || surface === "end") return;
    const corners = pitch.corners.slice(3 * triangle, 3 * triangle + 3);
    const own = corners.map((corner) => deviations[(tooth + corner.pitches) % pitch.teeth][corner.vertex] / 10);
    const alike = own.filter((_, i) => corners[i].surface === surface);
    const mean = alike.reduce((sum, value) => sum + value, 0) / alike.length;
    corners.forEach((corner, i) => (values[3 * triangle + i] = corner.surface === surface ? own[i] : mean));
  });
  return values;
}

/** @param {Float32Array} values @param {number} scale @param {Three[]} stops @returns {Three} */
function coloursOf(values, scale, stops) {
  const colours = new Float32Array(3 * values.length).fill(0.46);
  const colour = new THREE.Color();
  values.forEach((value, corner) => {
    if (Number.isNaN(value)) return;
    const along = ((Math.min(1, Math.max(-1, value / scale)) + 1) / 2) * (stops.length - 1);
    const before = Math.min(Math.floor(along), stops.length - 2);
    colour
      .copy(stops[before])
      .lerp(stops[before + 1], along - before)
      .toArray(colours, 3 * corner);
  });
  return new THREE.BufferAttribute(colours, 3);
}

/**
 * Adds controls that reach any flank without a pointer.
 * @param {ViewFrame} frame
 * @param {Three} member
 */
function offerFlanks({ stage, tools }, member) {
  const tooth = choiceOf(member.children.map((/** @type {Three} */ mesh) => String(mesh.userData.tooth + 1)));
  const flank = choiceOf(["concave", "convex"]);
  tools.append(
    labelled("Tooth", tooth),
    labelled("Flank", flank),
    buttonFor("Go to it", () => {
      stage.showFlank(member.children[tooth.selectedIndex], flank.value);
      stage.touch(0, 0);
    }),
  );
}

/** @typedef {{tooth: number, flank: string, words: string, height_um: number, spots: string}} Defect */

/**
 * Marks each defect by its own points, and offers a way to each.
 * @param {ViewFrame} frame @param {Three} member @param {Defect[]} defects
 * @returns {(point: Three) => string} what the defect at a point measures, or nothing
 */
function showDefects({ stage, tools, inTenths }, member, defects) {
  const spots = defects.flatMap((defect) => {
    const numbers = defect.spots.split(" ").map(Number);
    return Array.from({ length: numbers.length / 4 }, (_, i) => ({
      defect,
      point: new THREE.Vector3().fromArray(numbers, 4 * i),
      height: numbers[4 * i + 3],
    }));
  });
  if (spots.length === 0) return () => "";
  const geometry = new THREE.BufferGeometry().setFromPoints(spots.map(({ point }) => point));
  const colours = spots.flatMap(({ height }) => (height > 0 ? [0.85, 0, 0.75] : [0, 0.6, 0.25]));
  geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours, 3));
  const material = new THREE.PointsMaterial({ size: 6, sizeAttenuation: false, vertexColors: THREE.VertexColors });
  // Missing metal lies within the tooth as it is drawn, so each dot is brought a millimetre toward the eye.
  material.onBeforeCompile = (/** @type {{vertexShader: string}} */ shader) => {
    shader.vertexShader = shader.vertexShader.replace(
      "#include <project_vertex>",
      "#include <project_vertex>\ngl_Position = projectionMatrix * vec4(mvPosition.xyz - normalize(mvPosition.xyz), 1.0);",
    );
  };
  stage.scene.add(new THREE.Points(geometry, material));

  const choice = choiceOf(
    defects.map(({ tooth, flank, height_um }) => `Tooth ${tooth}, ${flank}, ${fineLength(height_um, inTenths)}`),
  );
  tools.append(
    labelled("Defect", choice),
    buttonFor("Show it", () => {
      const { tooth, flank } = defects[choice.selectedIndex];
      stage.showFlank(member.children[tooth - 1], flank);
    }),
  );
  return (point) => {
    const distance = (/** @type {{point: Three}} */ spot) => spot.point.distanceTo(point);
    const nearest = spots.reduce((best, spot) => (distance(spot) < distance(best) ? spot : best));
    if (distance(nearest) > 0.7) return "";
    const { tooth, flank, words } = nearest.defect;
    return `${fineLength(nearest.height, inTenths)}: Tooth ${tooth}, ${flank} flank, ${words}.`;
  };
}

/**
 * @param {ViewFrame} frame
 * @param {{part: PitchModel, deviations: string[], faults: string[][], scale_um: number, colours: string[],
 *   defects?: Defect[]}} picture
 * @returns {Shown}
 */
function showPart(frame, picture) {
  const { stage, key, tools, inTenths } = frame;
  const pitch = new PitchMesh(picture.part);
  const deviations = picture.deviations.map((line) => line.split(" ").map(Number));
  const values = deviations.map((_, tooth) => cornerDeviations(pitch, deviations, tooth));
  const member = pitch.member(new THREE.MeshLambertMaterial({ vertexColors: THREE.VertexColors }));
  stage.members.add(member);

  const stops = picture.colours.map((colour) => new THREE.Color(colour));
  const scales = [0.5, 1, 2, 5, 10].map((times) => times * picture.scale_um);
  const choice = choiceOf(
    scales.map((scale) => fineLength(scale, inTenths).replace("+", "±")),
    1,
  );
  const bar = element("div", { class: "bar" });
  bar.style.background = `linear-gradient(to right, ${stops.map((stop) => stop.getStyle())})`;
  const paint = () => {
    const scale = scales[choice.selectedIndex];
    values.forEach((tooth, index) =>
      member.children[index].geometry.setAttribute("color", coloursOf(tooth, scale, stops)),
    );
    key.replaceChildren(
      bar,
      element("span", {}, `${fineLength(-scale, inTenths)}, too little metal`),
      element("span", {}, `${fineLength(scale, inTenths)}, excess`),
      element("small", {}, SCALE_REMARK),
    );
    stage.redraw();
  };
  choice.addEventListener("change", paint);
  paint();
  offerFlanks(frame, member);
  tools.append(labelled("Colours to", choice));
  const defectAt = showDefects(frame, member, picture.defects || []);

  /** @param {Touched} touched */
  const describe = (touched) => {
    const defect = defectAt(touched.point);
    if (defect) return defect;
    const place = placeInWords(touched);
    if (!place) return "The body and the ends of the teeth are not compared.";
    const atEnd = Math.abs(interpolated(touched, (corner) => corner.u)) > 0.95;
    const value = atEnd ? NaN : interpolated(touched, (_, corner) => values[touched.tooth][corner]);
    const faults = picture.faults[touched.tooth] || [];
    return (
      `${Number.isNaN(value) ? "Not measured" : fineLength(value, inTenths)}: ${place}.` +
      (faults.length > 0 ? ` This tooth is out: ${faults.join(", ")}.` : "")
    );
  };
  return { describe, from: new THREE.Vector3(1, 0, picture.part.member === "gear" ? -1.1 : -0.45) };
}

/** @type {Record<string, {colour: string, words: string}>} by the gear's flank */
const PATTERNS = {
  convex: { colour: "#c8202f", words: "Drive pattern, on the gear's convex flanks" },
  concave: { colour: "#1552c0", words: "Coast pattern, on its concave flanks" },
};

/**
 * Paints the patterns on a texture, one flank over the other, and lays the gear's flanks on it.
 * @param {PitchMesh} gear @param {Record<string, string[]>} patterns @returns {Three}
 */
function patternTexture(gear, patterns) {
  const SIZE = 512;
  const canvas = element("canvas", { width: String(SIZE), height: String(SIZE) });
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw the patterns.");
  /** @param {string} flank @param {number} u @param {number} v */
  const spot = (flank, u, v) => [0.5 + 0.45 * u, (flank === "convex" ? 0.28 : 0.78) + 0.15 * Math.max(v, -1.7)];
  pen.fillStyle = "#c9ced4";
  pen.fillRect(0, 0, SIZE, SIZE);
  for (const [flank, outlines] of Object.entries(patterns)) {
    pen.beginPath();
    for (const places of outlines.map((outline) => outline.split(" ").map(Number))) {
      for (let i = 0; i < places.length; i += 2) {
        const [x, y] = spot(flank, places[i], places[i + 1]);
        pen[i === 0 ? "moveTo" : "lineTo"](SIZE * x, SIZE * (1 - y));
      }
    }
    pen.fillStyle = PATTERNS[flank].colour;
    pen.fill("evenodd");
  }
  const places = gear.corners.flatMap((corner, index) => {
    const surface = gear.surfaces[Math.floor(index / 3)];
    return surface in PATTERNS ? spot(surface, corner.u, corner.v) : [0, 0];
  });
  gear.geometry.setAttribute("uv", new THREE.Float32BufferAttribute(places, 2));
  return new THREE.CanvasTexture(canvas);
}

/**
 * @param {ViewFrame} frame
 * @param {{pinion: PitchModel, gear: PitchModel, pinion_frame: number[][], gear_turn: number, pinion_turn: number,
 *   patterns: Record<string, string[]>}} view
 * @returns {Shown}
 */
function showPair(frame, view) {
  const { stage, key, tools } = frame;
  const gearPitch = new PitchMesh(view.gear);
  const gear = gearPitch.member(new THREE.MeshLambertMaterial({ map: patternTexture(gearPitch, view.patterns) }));
  const pinion = new PitchMesh(view.pinion).member(new THREE.MeshLambertMaterial({ color: 0xd9b873 }));
  const housing = new THREE.Group().add(pinion);
  const [x, y, axis, origin] = view.pinion_frame.map((vector) => new THREE.Vector3(...vector));
  housing.applyMatrix(new THREE.Matrix4().makeBasis(x, y, axis).setPosition(origin));
  stage.members.add(gear, housing);

  const roll = element("input", { type: "range", min: "-180", max: "180", value: "0" });
  const turn = () => {
    pinion.rotation.z = ((view.pinion_turn + roll.valueAsNumber) * Math.PI) / 180;
    gear.rotation.z = ((view.gear_turn - (roll.valueAsNumber * view.pinion.teeth) / view.gear.teeth) * Math.PI) / 180;
    stage.marker.visible = false;
    stage.redraw();
  };
  roll.addEventListener("input", turn);
  turn();
  const shown = element("input", { type: "checkbox", checked: "" });
  shown.addEventListener("change", () => {
    stage.members[shown.checked ? "add" : "remove"](housing);
    stage.redraw();
  });
  tools.append(labelled("Roll", roll), labelled("Pinion", shown));
  for (const { colour, words } of Object.values(PATTERNS)) {
    const swatch = element("i");
    swatch.style.background = colour;
    key.append(element("span", {}, swatch, words));
  }

  /** @param {Touched} touched */
  const describe = (touched) =>
    `${touched.of === gearPitch ? "Gear" : "Pinion"}. ${placeInWords(touched) || "Its body"}.`;
  const side = ((view.gear_turn + 65) * Math.PI) / 180;
  return { describe, from: new THREE.Vector3(Math.cos(side), Math.sin(side), -1.1) };
}

/** @param {HTMLElement} holder @param {HTMLElement} status */
async function startView(holder, status) {
  const canvas = element("canvas", {
    tabindex: "0",
    role: "application",
    "aria-label": "3D view. The arrow keys turn it, plus and minus zoom, and Enter reads the point in the middle.",
  });
  if (!canvas.getContext("webgl", { antialias: true, preserveDrawingBuffer: true })) {
    throw new Error("This browser has no WebGL, so there is no 3D view. The flat maps are below.");
  }
  const [response] = await Promise.all([fetch(holder.dataset.url || ""), loadThree()]);
  const data = await response.json();
  if (!response.ok) throw new Error(wordsOf(data));

  const key = element("div", { class: "key" });
  const tools = element("div", { class: "actions" });
  status.before(canvas);
  status.after(key, tools);
  const stage = new Stage(canvas, (touched) => {
    status.textContent = touched ? shown.describe(touched) : "Nothing is there.";
    status.dataset.point = touched ? touched.point.toArray().join(" ") : "";
  });
  tools.append(
    buttonFor("Zoom in", () => stage.move(0, 0, 0.7)),
    buttonFor("Out", () => stage.move(0, 0, 1 / 0.7)),
    buttonFor("All", () => stage.showAll(shown.from)),
  );
  const shown = (holder.dataset.view === "part" ? showPart : showPair)(
    { stage, key, tools, inTenths: Boolean(holder.dataset.tenths) },
    data,
  );
  stage.showAll(shown.from);
  status.textContent = "Drag to turn it, pinch or scroll to zoom, and touch it to read a place.";
}

/**
 * Sets up a 3D view, which is fetched and drawn once it comes into sight.
 * @param {HTMLElement} holder
 */
function offerView(holder) {
  const status = element("p", { role: "status" }, "Drawing…");
  holder.append(status);
  holder.classList.add("waiting");
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    watcher.disconnect();
    startView(holder, status)
      .catch((error) => holder.replaceChildren(element("p", { role: "status" }, error.message)))
      .then(() => holder.classList.remove("waiting"));
  });
  watcher.observe(holder);
}
