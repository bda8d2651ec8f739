// A shape whose vertices, edges and faces have numbers.
#pragma once
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Shape.hxx>
#include <memory>
#include <mutex>

namespace tug {

constexpr int VERTEX = 0, EDGE = 1, FACE = 2;

struct Survey;

class Indexed {
public:
  explicit Indexed(const TopoDS_Shape &shape) : shape(shape) {}
  const TopoDS_Shape shape;
  // The entities of one dimension in the order that an explorer meets them, counted from one.
  const TopTools_IndexedMapOfShape &all(int kind) const;
  const Survey &survey() const;

private:
  mutable std::once_flag numbered, surveyed;
  mutable std::shared_ptr<Survey> findings;
  mutable TopTools_IndexedMapOfShape maps[3];
};

} // namespace tug
