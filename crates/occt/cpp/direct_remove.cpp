// Takes features out of a solid, and extends the faces around them over the gap.
#include "direct.hxx"
#include <BRepAlgoAPI_Defeaturing.hxx>

namespace tug {

BuildResult remove_faces(const IndexedShape &shape, List<EntityRef> faces) {
  const IndexedShape scratch(copy_topology(shape.shape));
  BRepAlgoAPI_Defeaturing remover;
  remover.SetShape(scratch.shape);
  for (const EntityRef &face : faces) remover.AddFaceToRemove(at(scratch, face));
  remover.Build();
  // A feature that it cannot take out is only a warning, and stays.
  require(remover.IsDone() && !remover.HasWarnings(), "the faces around them do not close the gap");
  HistoryRecorder recorder(single_or_compound(explore(remover.Shape(), TopAbs_SOLID)));
  record(recorder, scratch, 0, remover);
  return recorder.finish();
}

} // namespace tug
