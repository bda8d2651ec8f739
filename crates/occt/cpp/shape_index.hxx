// The bounding boxes and loops of a shape's faces, computed once for the local booleans.
#pragma once
#include "common.hxx"
#include <BRepAdaptor_Surface.hxx>
#include <Bnd_Box.hxx>

namespace tug {

// A closed loop of edges on a face.
struct Loop {
  TopoDS_Shape wire;
  std::vector<int> edges;
  Bnd_Box box;
};

struct ShapeIndex {
  explicit ShapeIndex(const IndexedShape &shape);
  std::vector<Bnd_Box> edge_boxes, face_boxes;
  // For each face. On a plane, the outer loop is the first.
  std::vector<std::vector<Loop>> loops;
  std::vector<bool> is_planar;
};

// One solid of one of a boolean's inputs.
struct Tool {
  uint32_t input;
  TopoDS_Shape solid;
  Bnd_Box box;
};

Bnd_Box edge_box(const TopoDS_Shape &edge);

// The solids of every input but the first.
std::vector<Tool> tools_of(List<ShapeHandle> inputs);

// The loops of one face, with the one that has the largest box first.
std::vector<Loop> loops_of(const IndexedShape &shape, const TopoDS_Shape &face);

// A face on the same surface with other loops, which are given as an explorer would find them.
TopoDS_Shape with_wires(const TopoDS_Shape &face, const Shapes &wires);

// Whether a planar face face_contains a point of its plane.
bool face_contains(const TopoDS_Shape &face, const std::vector<Loop> &loops, const gp_Pnt &point);

// Whether an edge or the whole surface of a face is sure to miss the box.
bool misses(const TopoDS_Shape &entity, const Bnd_Box &box);

// The unit normal of a planar face, out of its solid.
gp_XYZ outward(const BRepAdaptor_Surface &plane);

TopoDS_Shape solid_of(const Shapes &faces);

} // namespace tug
