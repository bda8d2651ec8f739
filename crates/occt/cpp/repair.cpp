// Merging faces, and checking shapes.
#include "common.hxx"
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

bool is_face_valid(const Indexed &shape, Slot face, List<Slot>) {
  return BRepCheck_Analyzer(at(shape, face)).IsValid();
}

} // namespace tug
