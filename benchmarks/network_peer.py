"""Time AequilibraE's bi-conjugate Frank-Wolfe on one core. Run by `networks.py`, with the peer's Python.

It reads one network as JSON from standard input, and writes its figures as JSON to the file that is named.
"""

import json
import sys
import time
from importlib import metadata
from pathlib import Path

import numpy as np
import pandas as pd
from aequilibrae.matrix import AequilibraeMatrix
from aequilibrae.paths import Graph, TrafficAssignment, TrafficClass

GAP = 1e-5
_LEAST_TIME = 1e-6
"""It refuses a free-flow time of 0, and a power below 1."""


def prepared(network: dict) -> TrafficAssignment:
    """The assignment, ready to run."""
    links = pd.DataFrame(
        network["links"], columns=["a_node", "b_node", "capacity", "time", "b", "power", "charge"]
    )
    links = links.assign(link_id=links.index + 1, direction=1)
    links = links.assign(time=links.time.clip(lower=_LEAST_TIME), power=links.power.clip(lower=1))
    origins, destinations, vehicles = map(np.array, zip(*network["trips"], strict=True))
    zones = np.arange(1, max(origins.max(), destinations.max(), network["first_through"] - 1) + 1)
    graph = Graph()
    graph.network = links
    graph.prepare_graph(zones)
    graph.set_graph("time")
    graph.set_blocked_centroid_flows(network["first_through"] > 1)
    demand = AequilibraeMatrix()
    demand.create_empty(zones=len(zones), matrix_names=["cars"], memory_only=True)
    demand.index[:], demand.matrices[:] = zones, 0
    demand.matrices[origins - 1, destinations - 1, 0] = vehicles
    demand.computational_view(["cars"])
    cars = TrafficClass("cars", graph, demand)
    cars.set_fixed_cost("charge")
    assignment = TrafficAssignment()
    assignment.set_classes([cars])
    assignment.set_vdf("BPR")
    assignment.set_vdf_parameters({"alpha": "b", "beta": "power"})
    assignment.set_capacity_field("capacity")
    assignment.set_time_field("time")
    assignment.set_algorithm("bfw")
    assignment.set_cores(1)
    assignment.max_iter, assignment.rgap_target = 10_000, GAP
    return assignment


def main() -> None:
    """Only the assignment itself is timed."""
    assignment = prepared(json.load(sys.stdin))
    start, processor = time.perf_counter(), time.process_time()
    assignment.execute()
    figures = {"seconds": time.perf_counter() - start, "processor": time.process_time() - processor}
    figures |= {"gap": float(assignment.assignment.rgap), "version": metadata.version("aequilibrae")}
    Path(sys.argv[1]).write_text(json.dumps(figures), encoding="utf-8")


if __name__ == "__main__":
    main()
