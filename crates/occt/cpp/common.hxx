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

inline const TopoDS_Shape &at(const IndexedShape &shape, EntityRef slot) {
  return shape.all(slot.kind)(slot.index + 1);
}

inline void require(bool condition, const char *message) {
  if (!condition) throw std::runtime_error(message);
}

ShapeHandle share(const TopoDS_Shape &shape);
TopoDS_Shape compound_of(const Shapes &shapes);
// The one shape itself, or a compound of any other number.
TopoDS_Shape single_or_compound(const Shapes &shapes);
Shapes explore(const TopoDS_Shape &shape, TopAbs_ShapeEnum type);

// New topology on the same geometry, with the same numbers. Most algorithms write tolerances and
// curves into their input, so they get one of these.
TopoDS_Shape copy_topology(const TopoDS_Shape &shape);

// Fillets and offsets share static state inside OpenCASCADE.
std::unique_lock<std::mutex> lock_blends();

// Collects the history of one result. Entities that are not in the result are ignored.
class HistoryRecorder {
public:
  explicit HistoryRecorder(const TopoDS_Shape &result) : built{share(result), {}} {}
  const IndexedShape &result() const { return *built.shape.indexed; }
  bool link(const TopoDS_Shape &entity, uint32_t input, EntityRef source, LinkKind relation);
  void link(const TopTools_ListOfShape &entities, uint32_t input, EntityRef source,
            LinkKind relation);
  // Links the entities that the result has taken over as they are.
  void link_shared(const IndexedShape &shape, uint32_t input);
  BuildResult finish() { return std::move(built); }

private:
  BuildResult built;
};

// Calls `visit(entity, slot)` for each vertex, edge and face.
template <typename Visit> void each_entity(const IndexedShape &shape, Visit visit) {
  for (uint8_t kind = VERTEX; kind <= FACE; ++kind) {
    const auto &all = shape.all(kind);
    for (int index = 0; index < all.Extent(); ++index)
      visit(all(index + 1), EntityRef{kind, uint32_t(index)});
  }
}

// Records an algorithm that answers `Modified` and `Generated`.
template <typename Algorithm>
void record(HistoryRecorder &recorder, const IndexedShape &shape, uint32_t input,
            Algorithm &algorithm) {
  each_entity(shape, [&](const TopoDS_Shape &entity, EntityRef slot) {
    if (!recorder.link(entity, input, slot, LinkKind::Kept))
      recorder.link(algorithm.Modified(entity), input, slot, LinkKind::Kept);
    recorder.link(algorithm.Generated(entity), input, slot, LinkKind::Generated);
  });
}

} // namespace tug
