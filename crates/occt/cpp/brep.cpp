// OpenCASCADE's text and binary formats.
#include "calls.hxx"
#include "streams.hxx"
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>

namespace tug {

ShapeHandle read_brep(List<uint8_t> text) {
  auto stream = input_stream(text);
  // The reader would loop for ever on a file that ends early.
  stream.exceptions(std::ios::failbit | std::ios::eofbit);
  TopoDS_Shape shape;
  try {
    if (stream.str().find("Open CASCADE Topology V") < 3)
      BinTools::Read(shape, stream);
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
