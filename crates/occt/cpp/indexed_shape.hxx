// A shape whose vertices, edges and faces have numbers.
#pragma once
#include "once.hxx"
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Shape.hxx>
#include <memory>
#include <mutex>

namespace tug {

constexpr int VERTEX = 0, EDGE = 1, FACE = 2;

struct ShapeIndex;

class IndexedShape {
public:
  explicit IndexedShape(const TopoDS_Shape &shape) : shape(shape) {}
  const TopoDS_Shape shape;
  // The entities of one dimension in the order that an explorer meets them, counted from one.
  const TopTools_IndexedMapOfShape &all(int kind) const;
  const ShapeIndex &index() const;

private:
  mutable Once maps_once, index_once;
  mutable std::shared_ptr<ShapeIndex> cached_index;
  mutable TopTools_IndexedMapOfShape maps[3];
};

} // namespace tug
