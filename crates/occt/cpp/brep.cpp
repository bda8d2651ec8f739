// OpenCASCADE's text and binary formats.
#include "calls.hxx"
#include "streams.hxx"
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <BinTools_ShapeSet.hxx>

namespace tug {
namespace {

// FreeCAD names the root by three integers, and OpenCASCADE by nine bytes.
TopoDS_Shape read_binary(std::istream &stream, size_t size) {
  BinTools_ShapeSet all;
  all.Read(stream);
  TopoDS_Shape shape;
  if (size - size_t(stream.tellg()) < 3 * sizeof(int32_t)) {
    all.ReadSubs(shape, stream, all.NbShapes());
    return shape;
  }
  int root = 0, location = 0, orientation = 0;
  for (int *number : {&root, &location, &orientation}) BinTools::GetInteger(stream, *number);
  const bool is_known = root > 0 && root <= all.NbShapes() && location >= 0 &&
                        location <= all.Locations().NbLocations() && (orientation & ~3) == 0;
  require(is_known, "there is no shape");
  shape = all.Shape(root).Located(all.Locations().Location(location), false);
  return shape.Oriented(TopAbs_Orientation(orientation));
}

} // namespace

ShapeHandle read_brep(List<uint8_t> text) {
  auto stream = input_stream(text);
  // The reader would loop for ever on a file that ends early.
  stream.exceptions(std::ios::failbit | std::ios::eofbit);
  TopoDS_Shape shape;
  try {
    if (stream.str().find("Open CASCADE Topology V") < 3)
      shape = read_binary(stream, text.size());
    else
      BRepTools::Read(shape, stream, BRep_Builder());
  } catch (const std::exception &) {
    require(false, "it is cut short, damaged or in another format");
  }
  return share(shape);
}

rust::Vec<uint8_t> write_brep(const IndexedShape &shape) {
  std::ostringstream stream;
  // The first version is the one that every FreeCAD reads.
  BRepTools::Write(shape.shape, stream, false, false, TopTools_FormatVersion_VERSION_1);
  return to_bytes(stream);
}

} // namespace tug
