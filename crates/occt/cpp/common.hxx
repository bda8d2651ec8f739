// What every file here needs: conversions, and the recording of history.
#pragma once
#include "rust/cxx.h"
#include "tugcad-occt/src/ffi/data.rs.h"
#include <TopTools_ListOfShape.hxx>
#include <TopoDS.hxx>
#include <gp_Ax2.hxx>
#include <gp_Trsf.hxx>
#include <stdexcept>
#include <utility>
#include <vector>

namespace tug {

template <typename T> using List = rust::Slice<const T>;
using Shapes = std::vector<TopoDS_Shape>;

inline gp_XYZ to_gp(Xyz p) { return {p.x, p.y, p.z}; }
inline Xyz to_xyz(const gp_XYZ &p) { return {p.X(), p.Y(), p.Z()}; }
gp_Trsf to_motion(const Pose &pose);
gp_Ax2 to_axes(const Pose &pose);
Pose to_pose(const gp_Trsf &motion);
Pose to_pose(const gp_Ax2 &axes);

inline const TopoDS_Shape &at(const Indexed &shape, Slot slot) {
  return shape.all(slot.kind)(slot.index + 1);
}

inline void require(bool holds, const char *complaint) {
  if (!holds) throw std::runtime_error(complaint);
}

Shared share(const TopoDS_Shape &shape);
TopoDS_Shape compound_of(const Shapes &shapes);
// The one shape itself, or a compound of any other number.
TopoDS_Shape gathered(const Shapes &shapes);
Shapes explore(const TopoDS_Shape &shape, TopAbs_ShapeEnum type);

// New topology on the same geometry, with the same numbers. Most algorithms write tolerances and
// curves into their input, so they get one of these.
TopoDS_Shape scratch_copy(const TopoDS_Shape &shape);

// Fillets and offsets share static state inside OpenCASCADE.
std::unique_lock<std::mutex> lock_blends();

// Collects the history of one result. Whatever is not in the result is passed over.
class Recorder {
public:
  explicit Recorder(const TopoDS_Shape &result) : outcome{share(result), {}} {}
  const Indexed &result() const { return *outcome.shape.indexed; }
  bool link(const TopoDS_Shape &entity, uint32_t input, Slot source, Tie tie);
  void link(const TopTools_ListOfShape &entities, uint32_t input, Slot source, Tie tie);
  // Links the entities that the result has taken over as they are.
  void link_shared(const Indexed &shape, uint32_t input);
  Outcome finish() { return std::move(outcome); }

private:
  Outcome outcome;
};

// Calls `visit(entity, slot)` for each vertex, edge and face.
template <typename Visit> void each_entity(const Indexed &shape, Visit visit) {
  for (uint8_t kind = VERTEX; kind <= FACE; ++kind) {
    const auto &all = shape.all(kind);
    for (int index = 0; index < all.Extent(); ++index)
      visit(all(index + 1), Slot{kind, uint32_t(index)});
  }
}

// Records an algorithm that answers `Modified` and `Generated`.
template <typename Algorithm>
void record(Recorder &recorder, const Indexed &shape, uint32_t input, Algorithm &algorithm) {
  each_entity(shape, [&](const TopoDS_Shape &entity, Slot slot) {
    if (!recorder.link(entity, input, slot, Tie::Kept))
      recorder.link(algorithm.Modified(entity), input, slot, Tie::Kept);
    recorder.link(algorithm.Generated(entity), input, slot, Tie::Generated);
  });
}

} // namespace tug
