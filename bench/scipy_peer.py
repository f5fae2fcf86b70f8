"""Times SciPy for the benchmark. Reads one JSON request; writes the times and some of the answers."""
import json
import sys
import time

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline


def timed(run, rounds):
    start = time.perf_counter()
    result = run()
    repeats = max(1, int(0.005 / (time.perf_counter() - start)))
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        for _ in range(repeats):
            run()
        times.append(1000 * (time.perf_counter() - start) / repeats)
    return times, result


def evaluate(request, count):
    points = np.array(request["points"]).reshape(-1, 3)
    weights = request.get("weights")
    if weights:
        points = np.column_stack([points, np.ones(len(points))]) * np.array(weights)[:, None]
    spline = BSpline(np.array(request["knots"]), points, request["degree"])
    parameters = np.linspace(0, 1, count)

    def run():
        values = spline(parameters)
        return values[:, :3] / values[:, 3:] if weights else values

    times, values = timed(run, request["rounds"])
    probes = slice(0, count, max(1, count // 100))
    return {"times": times, "parameters": parameters[probes].tolist(), "values": values[probes].ravel().tolist()}


def interpolate(request, count):
    index = np.arange(count)
    parameters = index + 0.3 * np.sin(index)
    values = np.sin(0.7 * index)
    times, spline = timed(lambda: make_interp_spline(parameters, values, k=3), request["rounds"])
    probes = np.linspace(0, parameters[-1], 100)
    return {"times": times, "parameters": probes.tolist(), "values": spline(probes).tolist()}


REQUEST = json.load(sys.stdin)
TASK = {"evaluate": evaluate, "interpolate": interpolate}[REQUEST["task"]]
json.dump([TASK(REQUEST, count) for count in REQUEST["counts"]], sys.stdout)
