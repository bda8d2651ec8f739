// Whether the curves of a profile cross.
#include "planar_curve.hxx"
#include <Geom2dInt_GInter.hxx>
#include <IntRes2d_IntersectionPoint.hxx>
#include <IntRes2d_IntersectionSegment.hxx>

namespace tug {
namespace {

// Where two curves cross or run together. Loops may touch, and neighbours meet at their ends.
bool cross(const PlanarCurve &a, const PlanarCurve &b, gp_Pnt2d &where) {
  const auto is_joint = [&](const gp_Pnt2d &point) {
    const double reach = 1e-4 + 1e-3 * std::min(a.size(), b.size());
    for (const double end : {0.0, 1.0})
      if (a.chain == b.chain && a.at(end).Distance(point) < reach &&
          std::min(a.at(end).Distance(b.at(0)), a.at(end).Distance(b.at(1))) < 2e-5)
        return true;
    return false;
  };
  where = a.at(0);
  // The intersector finds nothing between a closed curve and its twin.
  if (&a != &b && std::max({a.at(0).Distance(b.at(0)), a.at(0.4).Distance(b.at(0.4)),
                            a.at(1).Distance(b.at(1))}) < 1e-6)
    return true;
  const auto meeting = &a == &b ? Geom2dInt_GInter(a.curve, CONFUSION, CONFUSION)
                                : Geom2dInt_GInter(a.curve, b.curve, CONFUSION, CONFUSION);
  if (!meeting.IsDone()) return false;
  for (int index = 1; index <= meeting.NbPoints(); ++index) {
    const auto &point = meeting.Point(index);
    where = point.Value();
    if (point.TransitionOfFirst().TransitionType() != IntRes2d_Touch && !is_joint(where))
      return true;
  }
  for (int index = 1; index <= meeting.NbSegments(); ++index) {
    const auto &segment = meeting.Segment(index);
    where = a.at(0);
    if (!segment.HasFirstPoint() || !segment.HasLastPoint()) return true;
    const double from = segment.FirstPoint().ParamOnFirst(),
                 to = segment.LastPoint().ParamOnFirst();
    where = a.curve.Value((from + to) / 2);
    // A clean crossing can also come as a segment, as short as the tolerance.
    const bool is_long = where.Distance(a.curve.Value(from)) > 0.01 * std::min(a.size(), b.size());
    const double along_b =
        (segment.FirstPoint().ParamOnSecond() + segment.LastPoint().ParamOnSecond()) / 2;
    const bool is_steep = !a.curve.DN((from + to) / 2, 1).IsParallel(b.curve.DN(along_b, 1), 1e-2);
    if ((is_long || is_steep) && !is_joint(where)) return true;
  }
  return false;
}

} // namespace

rust::Vec<Crossing> find_crossing(List<ShapeHandle> edges, List<ChainStep> steps,
                                  const Pose &plane) {
  const auto curves = project_to_plane(edges, steps, gp_Pln(to_axes(plane)));
  gp_Pnt2d where;
  for (size_t a = 0; a < curves.size(); ++a)
    for (size_t b = a + (curves[a].curve.GetType() != GeomAbs_BSplineCurve); b < curves.size(); ++b)
      if (!curves[a].box.IsOut(curves[b].box) && cross(curves[a], curves[b], where))
        return {
            {{a, b}, to_xyz(gp_Pnt(where.X(), where.Y(), 0).Transformed(to_motion(plane)).XYZ())}};
  return {};
}

} // namespace tug
