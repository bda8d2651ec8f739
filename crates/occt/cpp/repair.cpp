// Merging faces, and checking shapes.
#include "survey.hxx"
#include <BRepAdaptor_Surface.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>

namespace tug {

Outcome unify(const Indexed &shape, List<Slot> keep) {
  const Indexed scratch(scratch_copy(shape.shape));
  ShapeUpgrade_UnifySameDomain merger(scratch.shape, true, true, false);
  for (const Slot &item : keep) merger.KeepShape(at(scratch, item));
  merger.Build();
  Recorder recorder(merger.Shape());
  record(recorder, scratch, 0, *merger.History());
  return recorder.finish();
}

bool share_surface(const Indexed &shape, Slot a, Slot b) {
  TopLoc_Location location;
  return BRep_Tool::Surface(TopoDS::Face(at(shape, a)), location) ==
         BRep_Tool::Surface(TopoDS::Face(at(shape, b)), location);
}

bool is_valid(const Indexed &shape) { return BRepCheck_Analyzer(shape.shape).IsValid(); }

// The check takes the square of the number of loops, so those far from `edges` are left out.
bool is_face_valid(const Indexed &shape, Slot slot, List<Slot> edges) {
  const TopoDS_Shape &face = at(shape, slot);
  if (face.NbChildren() < 4) return BRepCheck_Analyzer(face).IsValid();
  std::vector<Bnd_Box> boxes;
  for (const Slot &edge : edges) boxes.push_back(edge_box(at(shape, edge)));
  const auto loops = loops_of(shape, face);
  Shapes wires{loops[0].wire};
  for (auto loop = loops.begin() + 1; loop != loops.end(); ++loop) {
    bool is_near = BRepAdaptor_Surface(TopoDS::Face(face), false).GetType() != GeomAbs_Plane;
    for (size_t edge = 0; edge < boxes.size() && !is_near; ++edge)
      is_near = !boxes[edge].IsOut(loop->box);
    if (is_near || loops[0].box.IsOut(loop->box)) wires.push_back(loop->wire);
  }
  return BRepCheck_Analyzer(with_wires(face, wires)).IsValid();
}

} // namespace tug
