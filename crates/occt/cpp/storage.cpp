// A shape as FreeCAD stores it.
#include "storage.hxx"
#include "streams.hxx"
#include <BRepBuilderAPI_Transform.hxx>
#include <BinTools.hxx>

namespace tug {

// The shape stays where it is, but its outermost location becomes `location`.
rust::Vec<uint8_t> write_binary(const IndexedShape &shape, const Pose &location) {
  const gp_Trsf outer = to_motion(location);
  const gp_Trsf inner = outer.Inverted() * shape.shape.Location().Transformation();
  const TopoDS_Shape local = BRepBuilderAPI_Transform(shape.shape.Located({}), inner, true).Shape();
  std::ostringstream stream;
  BinTools::Write(local.Located(outer), stream, false, false, BinTools_FormatVersion_VERSION_1);
  return to_bytes(stream);
}

} // namespace tug
