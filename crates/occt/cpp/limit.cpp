// Finding faces along a line, and ending a prism on one.
#include "calls.hxx"
#include <BOPAlgo_Splitter.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepIntCurveSurface_Inter.hxx>
#include <BRepLib_MakeFace.hxx>
#include <BRepLib_MakeVertex.hxx>
#include <BRep_Tool.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <gp_Lin.hxx>

namespace tug {

ShapeHandle vertex(Xyz point) { return share(BRepLib_MakeVertex(to_gp(point)).Shape()); }

rust::Vec<Hit> hits(const IndexedShape &shape, Xyz origin, Xyz direction) {
  rust::Vec<Hit> found;
  BRepIntCurveSurface_Inter search;
  for (search.Init(shape.shape, gp_Lin(to_gp(origin), to_gp(direction)), 1e-7); search.More();
       search.Next())
    found.push_back({size_t(shape.all(FACE).FindIndex(search.Face()) - 1), search.W()});
  return found;
}

// All of a face's surface, or as much of an endless one as lies within `reach` of its origin.
ShapeHandle whole_surface(const IndexedShape &shape, EntityRef face, double reach) {
  auto surface = BRep_Tool::Surface(TopoDS::Face(at(shape, face)));
  if (const auto trimmed = opencascade::handle<Geom_RectangularTrimmedSurface>::DownCast(surface))
    surface = trimmed->BasisSurface();
  double bounds[4];
  surface->Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
  for (double &bound : bounds)
    if (Precision::IsInfinite(bound)) bound = std::copysign(reach, bound);
  if (const GeomAdaptor_Surface found(surface); found.GetType() == GeomAbs_Cone) {
    const double apex = -found.Cone().RefRadius() / std::sin(found.Cone().SemiAngle());
    bounds[found.Cone().SemiAngle() > 0 ? 2 : 3] = apex;
  }
  return share(BRepLib_MakeFace(surface, bounds[0], bounds[1], bounds[2], bounds[3], 1e-7).Shape());
}

BuildResult split(const IndexedShape &shape, const IndexedShape &tool) {
  BOPAlgo_Splitter splitter;
  splitter.SetNonDestructive(true);
  splitter.AddArgument(shape.shape);
  splitter.AddTool(tool.shape);
  splitter.Perform();
  require(!splitter.HasErrors(), "the face cannot be intersected");
  HistoryRecorder recorder(splitter.Shape());
  record(recorder, shape, 0, splitter);
  record(recorder, tool, 1, splitter);
  return recorder.finish();
}

} // namespace tug
