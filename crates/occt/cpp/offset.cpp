// Shells, offsets and drafts.
#include "calls.hxx"
#include <BRepLib.hxx>
#include <BRepOffsetAPI_DraftAngle.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Solid.hxx>
#include <gp_Pln.hxx>

namespace tug {
namespace {

constexpr double TOLERANCE = 1e-6;

TopoDS_Shape as_solid(const TopoDS_Shape &shape) {
  if (const Shapes solids = explore(shape, TopAbs_SOLID); !solids.empty())
    return single_or_compound(solids);
  TopoDS_Solid solid;
  BRep_Builder().MakeSolid(solid);
  for (const auto &shell : explore(shape, TopAbs_SHELL)) BRep_Builder().Add(solid, shell);
  require(solid.NbChildren() > 0 && BRepLib::OrientClosedSolid(solid), "the walls do not close");
  return solid;
}

} // namespace

// With no openings, this is the offset solid and not a hollow one.
BuildResult offset(const IndexedShape &shape, List<EntityRef> openings, double distance,
                   bool round) {
  const IndexedShape copy(copy_topology(shape.shape));
  const Shapes solids = explore(copy.shape, TopAbs_SOLID);
  require(solids.size() == 1, "it takes exactly one solid");
  const auto lock = lock_blends();
  const GeomAbs_JoinType join = round ? GeomAbs_Arc : GeomAbs_Intersection;
  const auto finish = [&](BRepOffsetAPI_MakeOffsetShape &builder) {
    require(builder.IsDone() && !builder.Shape().IsNull(), "the walls do not fit");
    HistoryRecorder recorder(as_solid(builder.Shape()));
    record(recorder, copy, 0, builder);
    return recorder.finish();
  };
  if (openings.empty()) {
    BRepOffsetAPI_MakeOffsetShape builder;
    builder.PerformByJoin(solids[0], distance, TOLERANCE, BRepOffset_Skin, false, false, join);
    return finish(builder);
  }
  TopTools_ListOfShape removed;
  for (const EntityRef &face : openings) removed.Append(at(copy, face));
  BRepOffsetAPI_MakeThickSolid builder;
  builder.MakeThickSolidByJoin(solids[0], removed, distance, TOLERANCE, BRepOffset_Skin, false,
                               false, join);
  return finish(builder);
}

BuildResult draft(const IndexedShape &shape, List<EntityRef> faces, Xyz origin, Xyz normal,
                  Xyz pull, double angle) {
  const IndexedShape copy(copy_topology(shape.shape));
  const auto lock = lock_blends();
  BRepOffsetAPI_DraftAngle builder(copy.shape);
  for (const EntityRef &face : faces) {
    builder.Add(TopoDS::Face(at(copy, face)), to_gp(pull), angle,
                gp_Pln(gp_Pnt(to_gp(origin)), to_gp(normal)));
    require(builder.AddDone(),
            "only planes, cylinders and cones that cross the neutral plane can lean");
  }
  builder.Build();
  require(builder.IsDone(), "the leaning faces no longer meet their neighbours");
  HistoryRecorder recorder(single_or_compound(explore(builder.Shape(), TopAbs_SOLID)));
  each_entity(copy, [&](const TopoDS_Shape &entity, EntityRef slot) {
    recorder.link(builder.ModifiedShape(entity), 0, slot, LinkKind::Kept);
  });
  return recorder.finish();
}

} // namespace tug
