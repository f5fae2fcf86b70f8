"""ezdxf as an independent reader and writer. Prints JSON."""
import json
import sys

import ezdxf
from ezdxf import path


def audit(name):
    doc = ezdxf.readfile(name)
    auditor = doc.audit()
    splines = [
        {"layer": e.dxf.layer, "degree": e.dxf.degree, "flags": e.dxf.flags, "knots": list(e.knots),
         "weights": list(e.weights), "points": [list(map(float, p)) for p in e.control_points]}
        for e in doc.modelspace()
    ]
    problems = [e.message for e in auditor.errors + auditor.fixes]
    return {"problems": problems, "units": doc.units, "layers": [layer.dxf.name for layer in doc.layers], "splines": splines}


def outline(entity, matrices):
    """Points along an entity, with every INSERT around it applied."""
    if entity.dxftype() == "INSERT":
        copies = entity.multi_insert() if entity.mcount > 1 else [entity]
        return [p for copy in copies for part in copy.block() for p in outline(part, [copy.matrix44()] + matrices)]
    paths = path.from_hatch(entity) if entity.dxftype() == "HATCH" else [path.make_path(entity)]
    points = [p for one in paths for p in one.flattening(0.01)]
    for matrix in matrices:
        points = list(matrix.transform_vertices(points))
    return [list(p) for p in points]


def make(folder):
    doc = ezdxf.new("R2010")
    tilted = {"extrusion": (0.3, -0.5, 0.8)}
    inner = doc.blocks.new("inner", base_point=(1, 2, 0))
    inner.add_arc((1, 1, 2), 2, 300, 100, dxfattribs=tilted)
    inner.add_circle((4, 0), 1, dxfattribs={"extrusion": (0, 0, -1)})
    inner.add_ellipse((0, 0, 1), (2, 1, 0), 0.4, 5, 2)
    inner.add_lwpolyline([(0, 0, 0.5), (3, 0, 0), (3, 2, -1.7)], format="xyb", close=True, dxfattribs={"elevation": 3, **tilted})
    inner.add_polyline3d([(0, 0, 0), (1, 2, 3), (4, 1, -1)], close=True)
    outer = doc.blocks.new("outer")
    outer.add_blockref("inner", (5, 1, 1), dxfattribs={"rotation": 30, "xscale": -1.5, "yscale": 0.5, **tilted})
    space = doc.modelspace()
    space.add_blockref("outer", (-3, 2), dxfattribs={"rotation": 100, "xscale": 2}).grid((2, 2), (20, 30))
    hatch = space.add_hatch(dxfattribs={"elevation": (0, 0, 2)})
    hatch.paths.add_polyline_path([(0, 0, 0.3), (4, 0, 0), (0, 4, 0)], is_closed=True)
    for ccw in (True, False):
        hatch.paths.add_edge_path().add_arc((9, 9 * ccw), 2, 20, 130, ccw=ccw)
        hatch.paths.add_edge_path().add_ellipse((-9, 9 * ccw), (3, 1), 0.5, 20, 130, ccw=ccw)
    hatch.set_seed_points([(50, 50)])
    doc.saveas(f"{folder}/text.dxf")
    doc.saveas(f"{folder}/binary.dxf", fmt="bin")
    old = ezdxf.new("R12")
    old.modelspace().add_line((1, 2), (3, 4))
    old.saveas(f"{folder}/r12.dxf", fmt="bin")
    return [p for entity in space for p in outline(entity, [])]


print(json.dumps({"audit": audit, "make": make}[sys.argv[1]](sys.argv[2])))
