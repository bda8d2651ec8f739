// The shortest line between two shapes.
#include "proximity.hxx"
#include <BRepExtrema_DistShapeShape.hxx>

namespace tug {

rust::Vec<double> nearest_points(const IndexedShape &first, const IndexedShape &second) {
  const BRepExtrema_DistShapeShape search(first.shape, second.shape, Extrema_ExtFlag_MIN);
  require(search.IsDone() && search.NbSolution() > 0, "no nearest points were found");
  const gp_Pnt from = search.PointOnShape1(1), to = search.PointOnShape2(1);
  return {from.X(), from.Y(), from.Z(), to.X(), to.Y(), to.Z()};
}

} // namespace tug
