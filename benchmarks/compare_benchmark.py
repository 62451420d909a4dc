#!/usr/bin/python3
"""Times `cradle compare` beside Open3D on the same simulated scan, and at ten times the points.

    /usr/bin/python3 benchmarks/compare_benchmark.py [build/cradle] [--skip-large]

Every time is a whole process's, the least of several runs, with the file in the page cache. Open3D is
handed an alignment within 0.2 mm, refines it by point-to-plane ICP on 50,000 points, and takes every
point's distance from the part's mesh. Cradle is handed nothing. For STL, Open3D is given the same points as
a PLY, since welding them would take it far longer.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
JOB = str(ROOT / "examples" / "axle-8x43-proven.toml")
POINTS = 2_000_000
MEGABYTE = 1e6


@dataclass(order=True)
class Cost:
    seconds: float
    peak_bytes: int


def cost_of(command: list[str], runs: int) -> Cost:
    costs = []
    for _ in range(runs):
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        costs.append(Cost(time.perf_counter() - start, 1024 * usage.ru_maxrss))
        if process.returncode != 0:
            sys.exit(f"{' '.join(command)} ended with {process.returncode}")
    return min(costs)


def run_open3d(scan_path: str, mesh_path: str, pose_json: str) -> None:
    import numpy
    import open3d

    scan = open3d.io.read_point_cloud(scan_path)
    mesh = open3d.io.read_triangle_mesh(mesh_path)
    mesh.compute_vertex_normals()
    target = open3d.geometry.PointCloud(mesh.vertices)
    target.normals = mesh.vertex_normals
    near = numpy.array(json.loads(pose_json))
    near[:3, 3] += 0.1
    registration = open3d.pipelines.registration
    sample = scan.uniform_down_sample(len(scan.points) // 50_000)
    fit = registration.registration_icp(
        sample, target, 1.0, near, registration.TransformationEstimationPointToPlane()
    )
    scan.transform(fit.transformation)
    scene = open3d.t.geometry.RaycastingScene()
    scene.add_triangles(open3d.t.geometry.TriangleMesh.from_legacy(mesh))
    distances = scene.compute_distance(numpy.asarray(scan.points, dtype=numpy.float32)).numpy()
    if numpy.median(distances) > 0.02:
        sys.exit("Open3D did not align the scan")


class Bench:
    def __init__(self, program: str, folder: str) -> None:
        self.program = program
        self.folder = Path(folder)

    def simulate(self, member: str, name: str, points: int, *more: str) -> str:
        path = str(self.folder / name)
        command = [self.program, "simulate", JOB, "--member", member, "--points", str(points), "-o", path]
        subprocess.run([*command, *more], check=True, stdout=subprocess.DEVNULL)
        os.sync()  # or writing the file out would take a core from whatever is timed next
        return path

    def compare(self, member: str, scan: str) -> list[str]:
        return [self.program, "compare", JOB, scan, "--member", member, "--format", "json"]

    def result(self, member: str, scan: str) -> bytes:
        return subprocess.run(self.compare(member, scan), check=True, capture_output=True).stdout

    def beside_open3d(self, member: str) -> None:
        scans = {ending: self.simulate(member, f"scan.{ending}", POINTS) for ending in ("ply", "stl", "asc")}
        mesh = self.simulate(member, "part.ply", 100_000, "--mesh", "--noise", "0", "--pose", "none")
        pose = json.loads(self.result(member, scans["ply"]))["alignment"]["part_from_scan"]
        open3d = [sys.executable, __file__, "--open3d", scans["ply"], mesh, json.dumps(pose)]
        # In turns, so that a slow spell of the machine falls on both sides.
        rounds = [
            (cost_of(open3d, 1), {name: cost_of(self.compare(member, scans[name]), 5) for name in scans})
            for _ in range(5)
        ]
        rival = min(theirs for theirs, _ in rounds)
        print(f"{member}, {POINTS:,} points: Open3D takes {rival.seconds:.2f} s")
        for ending, scan in scans.items():
            ours = min(costs[ending] for _, costs in rounds)
            reading = cost_of(["cat", scan], 5)
            print(
                f"  {ending.upper()}, {os.path.getsize(scan) / MEGABYTE:.0f} MB: "
                f"{1000 * ours.seconds:.0f} ms, "
                f"{rival.seconds / ours.seconds:.1f} times as fast as Open3D, "
                f"{ours.seconds / reading.seconds:.1f} times the {1000 * reading.seconds:.0f} ms of cat"
            )

    def growth(self, ending: str) -> None:
        first = None
        for points in (POINTS, 10 * POINTS):
            scan = self.simulate("pinion", f"scan.{ending}", points)
            count = json.loads(self.result("pinion", scan))["scan"]["points"]
            cost = cost_of(self.compare("pinion", scan), 5)
            first = first or cost
            beyond = cost.peak_bytes - os.path.getsize(scan)
            print(
                f"{ending.upper()}, {count:,} points: {1000 * cost.seconds:.0f} ms "
                f"({cost.seconds / first.seconds:.1f} times), {beyond / MEGABYTE:.0f} MB beyond the file "
                f"({beyond / (100 * MEGABYTE + 40 * count):.2f} of 100 MB plus 40 bytes a point)"
            )
            os.remove(scan)


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--open3d"]:
        return run_open3d(*arguments[1:])
    programs = [argument for argument in arguments if not argument.startswith("--")]
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(programs[0] if programs else str(ROOT / "build" / "cradle"), folder)
        for member in ("pinion", "gear"):
            bench.beside_open3d(member)
        if "--skip-large" not in arguments:
            for ending in ("ply", "stl", "asc"):
                bench.growth(ending)


if __name__ == "__main__":
    main(sys.argv[1:])
