// A canvas on which members can be turned, zoomed and touched. It knows nothing of what they show.
/* global element */
/* exported loadThree, Stage, PitchMesh */
"use strict";

/**
 * Debian's three.js comes with no types.
 * @typedef {any} Three
 */
/** @type {Three} */
var THREE; // eslint-disable-line no-var

/**
 * Fetches three.js, which only a page that draws needs.
 * @returns {Promise<unknown>}
 */
function loadThree() {
  return new Promise((resolve, reject) => {
    const script = element("script", { src: "/three.js" });
    script.onload = resolve;
    script.onerror = () => reject(new Error("The 3D view did not load. Check the network, and load the page again."));
    document.head.append(script);
  });
}

/** @typedef {{member: string, teeth: number, surfaces: string[], vertices: string, triangles: string}} PitchModel */
/** @typedef {{vertex: number, pitches: number, u: number, v: number, surface: string}} Corner */

/** One pitch of a member. Each triangle has corners of its own, so that edges stay sharp. */
class PitchMesh {
  /** @param {PitchModel} model */
  constructor(model) {
    const vertices = model.vertices.split(" ").map(Number);
    const triangles = model.triangles.split(" ").map(Number);
    const count = vertices.length / 6;
    this.teeth = model.teeth;
    this.pitch = (2 * Math.PI) / model.teeth;
    /** @type {Corner[]} */
    this.corners = [];
    /** @type {string[]} of each triangle */
    this.surfaces = [];
    /** @type {number[]} */
    const positions = [];
    triangles.forEach((code, index) => {
      if (index % 4 === 3) return void this.surfaces.push(model.surfaces[code]);
      const vertex = code % count;
      const pitches = Math.floor(code / count);
      const [x, y, z, u, v, surface] = vertices.slice(6 * vertex, 6 * vertex + 6);
      const [cos, sin] = [Math.cos(pitches * this.pitch), Math.sin(pitches * this.pitch)];
      positions.push(x * cos - y * sin, x * sin + y * cos, z);
      this.corners.push({ vertex, pitches, u, v, surface: model.surfaces[surface] });
    });
    this.geometry = new THREE.BufferGeometry();
    this.geometry.setAttribute("position", new THREE.Float32BufferAttribute(positions, 3));
    this.geometry.computeVertexNormals();
  }

  /** @param {Three} material @returns {Three} a group with a mesh for each tooth, in order */
  member(material) {
    const group = new THREE.Group();
    for (let tooth = 0; tooth < this.teeth; ++tooth) {
      const geometry = new THREE.BufferGeometry();
      for (const [name, attribute] of Object.entries(this.geometry.attributes)) geometry.setAttribute(name, attribute);
      const mesh = new THREE.Mesh(geometry, material);
      mesh.rotation.z = tooth * this.pitch;
      mesh.userData = { tooth, of: this };
      group.add(mesh);
    }
    return group;
  }

  /** @param {number} corner @param {string} attribute @returns {Three} */
  vector(corner, attribute = "position") {
    return new THREE.Vector3().fromBufferAttribute(this.geometry.attributes[attribute], corner);
  }

  /**
   * The corner of a flank that lies nearest a place on it.
   * @param {string} flank
   * @param {number} u
   * @param {number} v
   */
  cornerNear(flank, u, v) {
    const misses = this.corners.map((corner, index) =>
      this.surfaces[Math.floor(index / 3)] === flank ? Math.hypot(corner.u - u, corner.v - v) : Infinity,
    );
    return misses.reduce((best, miss, index) => (miss < misses[best] ? index : best), 0);
  }
}

/** @typedef {{of: PitchMesh, tooth: number, triangle: number, weights: number[], point: Three}} Touched */

class Stage {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(touched: Touched | null) => void} read
   */
  constructor(canvas, read) {
    this.canvas = canvas;
    this.read = read;
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true });
    this.renderer.setPixelRatio(Math.min(window.devicePixelRatio, 2));
    this.renderer.setClearColor(0x2b3642);
    this.scene = new THREE.Scene();
    this.members = new THREE.Group();
    this.camera = new THREE.PerspectiveCamera(30);
    // The teeth face away from the back, which is +z.
    this.camera.up.set(0, 0, -1);
    const lamp = new THREE.DirectionalLight(0xffffff, 0.38);
    lamp.position.set(0.3, 0.5, 1);
    this.camera.add(lamp, lamp.target);
    this.marker = new THREE.Mesh(new THREE.SphereBufferGeometry(1), new THREE.MeshBasicMaterial({ color: 0 }));
    this.marker.visible = false;
    this.scene.add(this.members, this.camera, this.marker, new THREE.AmbientLight(0xffffff, 0.66));
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { enableKeys: false, screenSpacePanning: true });
    this.due = false;
    this.controls.addEventListener("change", () => this.redraw());
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(canvas);
    this.listen();
  }

  listen() {
    let from = [0, 0];
    this.canvas.addEventListener(
      "pointerdown",
      (event) => (from = event.isPrimary ? [event.clientX, event.clientY] : [NaN, NaN]),
    );
    this.canvas.addEventListener("pointerup", (event) => {
      if (!(Math.hypot(event.clientX - from[0], event.clientY - from[1]) < 8)) return;
      const box = this.canvas.getBoundingClientRect();
      this.touch((2 * (event.clientX - box.left)) / box.width - 1, 1 - (2 * (event.clientY - box.top)) / box.height);
    });
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => this.move(1, 0, 1),
      ArrowRight: () => this.move(-1, 0, 1),
      ArrowUp: () => this.move(0, 1, 1),
      ArrowDown: () => this.move(0, -1, 1),
      "+": () => this.move(0, 0, 0.8),
      "=": () => this.move(0, 0, 0.8),
      "-": () => this.move(0, 0, 1.25),
      Enter: () => this.touch(0, 0),
    };
    this.canvas.addEventListener("keydown", (event) => {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    });
  }

  /**
   * Moves the camera in steps round and over its target, and multiplies its distance by `further`.
   * @param {number} round
   * @param {number} over
   * @param {number} further
   */
  move(round, over, further) {
    const STEP = Math.PI / 18;
    const away = this.camera.position.clone().sub(this.controls.target);
    const tilt = Math.min(Math.PI - 0.05, Math.max(0.05, away.angleTo(this.camera.up) + over * STEP));
    const axis = new THREE.Vector3()
      .crossVectors(this.camera.up, away)
      .normalize()
      .applyAxisAngle(this.camera.up, round * STEP);
    this.look(this.controls.target.clone(), this.camera.up.clone().applyAxisAngle(axis, tilt), away.length() * further);
  }

  /** @param {Three} at @param {Three} from a direction @param {number} distance */
  look(at, from, distance) {
    this.controls.target.copy(at);
    this.camera.position.copy(at).addScaledVector(from.clone().normalize(), distance);
    this.controls.update();
    this.redraw();
  }

  /**
   * The distance at which a ball of this radius fills the canvas.
   * @param {number} radius
   */
  distanceFor(radius) {
    return (radius / Math.sin(Math.PI / 12)) * Math.max(1, this.canvas.clientHeight / this.canvas.clientWidth);
  }

  /** @param {Three} from a direction */
  showAll(from) {
    this.scene.updateMatrixWorld();
    /** @type {Three[]} */
    const points = [];
    this.members.traverse((/** @type {Three} */ mesh) => {
      /** @type {PitchMesh | undefined} */
      const of = mesh.userData.of;
      for (let corner = 0; of && corner < of.corners.length; corner += 37)
        points.push(mesh.localToWorld(of.vector(corner)));
    });
    const { center, radius } = new THREE.Sphere().setFromPoints(points);
    const facing = new THREE.Matrix4().lookAt(from, new THREE.Vector3(), this.camera.up).transpose();
    const aspect = this.canvas.clientWidth / this.canvas.clientHeight;
    const distance = points.reduce((furthest, point) => {
      const { x, y, z } = point.sub(center).applyMatrix4(facing);
      return Math.max(furthest, z + (1.06 * Math.max(Math.abs(x) / aspect, Math.abs(y))) / Math.tan(Math.PI / 12));
    }, 0);
    Object.assign(this.controls, { minDistance: radius / 20, maxDistance: 20 * radius });
    this.look(center, from, distance);
  }

  /**
   * Looks at a flank from over its slot, so that the next tooth does not hide it.
   * @param {Three} mesh a tooth's
   * @param {string} flank
   */
  showFlank(mesh, flank) {
    /** @type {PitchMesh} */
    const of = mesh.userData.of;
    this.scene.updateMatrixWorld();
    /** @param {number} u @param {number} v */
    const at = (u, v) => mesh.localToWorld(of.vector(of.cornerNear(flank, u, v)));
    const along = at(1, 0).sub(at(-1, 0));
    const rise = at(0, 1).sub(at(0, -1)).projectOnPlane(along.clone().normalize()).normalize();
    const from = of
      .vector(of.cornerNear(flank, 0, 0), "normal")
      .transformDirection(mesh.matrixWorld)
      .add(rise);
    this.look(at(0, 0), from, this.distanceFor(0.5 * along.length()));
  }

  /**
   * Finds what is drawn at a point. Both coordinates run from -1 to 1 over the canvas.
   * @param {number} x
   * @param {number} y
   */
  touch(x, y) {
    this.fitCamera();
    const ray = new THREE.Raycaster();
    ray.setFromCamera(new THREE.Vector2(x, y), this.camera);
    const [hit] = ray.intersectObjects(this.members.children, true);
    this.marker.visible = Boolean(hit);
    this.redraw();
    if (!hit) return this.read(null);
    this.marker.position.copy(hit.point);
    const { of, tooth } = hit.object.userData;
    const corners = [0, 1, 2].map((corner) => of.vector(3 * hit.faceIndex + corner));
    const weights = new THREE.Triangle(...corners).getBarycoord(
      hit.object.worldToLocal(hit.point.clone()),
      new THREE.Vector3(),
    );
    this.read({ of, tooth, triangle: hit.faceIndex, weights: weights.toArray(), point: hit.point });
  }

  fitCamera() {
    const distance = this.camera.position.distanceTo(this.controls.target);
    const aspect = this.canvas.clientWidth / this.canvas.clientHeight;
    Object.assign(this.camera, { aspect, near: distance / 20, far: distance + this.controls.maxDistance / 4 });
    this.camera.updateProjectionMatrix();
    this.scene.updateMatrixWorld();
  }

  redraw() {
    if (this.due) return;
    this.due = true;
    requestAnimationFrame(() => {
      this.due = false;
      if (this.canvas.clientWidth === 0) return;
      this.renderer.setSize(this.canvas.clientWidth, this.canvas.clientHeight, false);
      this.marker.scale.setScalar(this.camera.position.distanceTo(this.marker.position) / 200);
      this.fitCamera();
      this.renderer.render(this.scene, this.camera);
      this.canvas.dataset.drawn = "yes";
    });
  }
}
