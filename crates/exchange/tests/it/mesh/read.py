"""Prints what independent readers find in a mesh file: lib3mf for 3MF, and trimesh for the rest."""

import json
import sys
from typing import Any

import lib3mf
import numpy
import trimesh


def describe(mesh: Any, name: str | None, color: list[float] | None) -> dict[str, Any]:
    return {
        "name": name,
        "color": color,
        "volume": mesh.volume,
        "bounds": mesh.bounds.tolist(),
        "closed": bool(mesh.is_watertight and mesh.is_winding_consistent),
    }


def three_mf(path: str) -> list[dict[str, Any]]:
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(path)
    assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    parts, items = [], model.GetBuildItems()
    while items.MoveNext():
        item = items.GetCurrent()
        shape = model.GetMeshObjectByID(item.GetObjectResourceID())
        assert shape.IsManifoldAndOriented()
        rows = numpy.array([list(row) for row in item.GetObjectTransform().Fields])
        points = numpy.array([list(point.Coordinates) for point in shape.GetVertices()])
        triangles = [list(triangle.Indices) for triangle in shape.GetTriangleIndices()]
        group, index, _ = shape.GetObjectLevelProperty()
        color = model.GetBaseMaterialGroupByID(group).GetDisplayColor(index)
        mesh = trimesh.Trimesh(points @ rows[:3] + rows[3], triangles, process=False)
        parts.append(describe(mesh, shape.GetName(), [color.Red, color.Green, color.Blue]))
    return parts


def glb(path: str) -> list[dict[str, Any]]:
    scene: Any = trimesh.load_scene(path, process=False)
    parts = []
    for node in scene.graph.nodes_geometry:
        matrix, key = scene.graph[node]
        mesh = scene.geometry[key].copy().apply_transform(matrix)
        parts.append(describe(mesh, node, mesh.visual.material.baseColorFactor[:3].tolist()))
    return parts


def stl(path: str) -> list[dict[str, Any]]:
    return [describe(trimesh.load_mesh(path), None, None)]


readers = {"3mf": three_mf, "glb": glb, "stl": stl}
print(json.dumps(readers[sys.argv[1].rsplit(".", 1)[1]](sys.argv[1])))
