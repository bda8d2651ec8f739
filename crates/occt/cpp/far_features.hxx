// Setting aside the holes, pockets and bosses that no tool of a boolean comes near.
#pragma once
#include "shape_index.hxx"
#include <functional>
#include <map>

namespace tug {

// A feature is a set of faces that is attached to the rest only by inner loops of planar faces.
// Without it and those loops the solid is still closed, and is the same near the tools.
class FarFeatures {
public:
  FarFeatures(const IndexedShape &base, const std::vector<Tool> &tools);
  bool empty() const { return far_loops.empty(); }

  // The base without them.
  TopoDS_Shape remainder;
  // The counterpart of an entity of the base in the remainder.
  const TopoDS_Shape &counterpart(EntityRef slot) const;

  // The result with the features back, or null when the boolean has cut the solid apart.
  // `pieces` gives what a face of the remainder has become.
  TopoDS_Shape restore(const TopoDS_Shape &result,
                       const std::function<Shapes(const TopoDS_Shape &)> &pieces);
  // What a face of the result has become in that.
  const TopoDS_Shape &restored(const TopoDS_Shape &entity) const;

private:
  const IndexedShape &base;
  Shapes far_faces;
  std::map<int, std::vector<const Loop *>> far_loops;
  std::map<int, TopoDS_Shape> counterparts;
  TopTools_IndexedMapOfShape hosts;
  Shapes restored_hosts;
};

} // namespace tug
