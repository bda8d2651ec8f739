// STEP files with their assemblies, names and colours.
#include "calls.hxx"
#include "streams.hxx"
#include <BRepBuilderAPI_Transform.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <map>

namespace tug {
namespace {

using Color = std::array<float, 3>;
using Tool = XCAFDoc_ShapeTool;
constexpr Color NO_COLOR{-1, -1, -1};

// The translator keeps its settings and its parser's state in globals.
std::mutex translator;

opencascade::handle<TDocStd_Document> new_document() {
  opencascade::handle<TDocStd_Document> document = new TDocStd_Document("BinXCAF");
  XCAFDoc_DocumentTool::Set(document->Main(), false);
  XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
  return document;
}

rust::String name_of(const TDF_Label &label) {
  opencascade::handle<TDataStd_Name> name;
  if (!label.FindAttribute(TDataStd_Name::GetID(), name)) return {};
  const TCollection_AsciiString utf8(name->Get());
  // Where the file has no name, the reader makes one up from a label's address.
  return utf8.Search("=>[") == 1 ? rust::String() : rust::String::lossy(utf8.ToCString());
}

void set_name(const TDF_Label &label, const rust::String &name) {
  TDataStd_Name::Set(label, TCollection_ExtendedString(rust::String(name).c_str(), true));
}

// A label's own colour, or else the first that one of its pieces has.
Color color_of(const TDF_Label &label) {
  Quantity_Color color;
  if (XCAFDoc_ColorTool::GetColor(label, XCAFDoc_ColorSurf, color) ||
      XCAFDoc_ColorTool::GetColor(label, XCAFDoc_ColorGen, color)) {
    double red, green, blue;
    color.Values(red, green, blue, Quantity_TOC_sRGB);
    return {float(red), float(green), float(blue)};
  }
  TDF_LabelSequence pieces;
  Tool::GetSubShapes(label, pieces);
  for (const auto &piece : pieces)
    if (const Color found = color_of(piece); found != NO_COLOR) return found;
  return NO_COLOR;
}

void set_color(const TDF_Label &label, const Color &rgb) {
  if (rgb[0] < 0) return;
  const Quantity_Color color(rgb[0], rgb[1], rgb[2], Quantity_TOC_sRGB);
  XCAFDoc_DocumentTool::ColorTool(label)->SetColor(label, color, XCAFDoc_ColorSurf);
}

bool is_rigid(const gp_Trsf &place) { return std::abs(place.ScaleFactor() - 1) < 1e-12; }

struct Flattener {
  StepFile file;
  std::map<int, size_t> parts;
  size_t groups = 0;

  void visit(const TDF_Label &label, gp_Trsf place, rust::Vec<Group> path, Color color) {
    require(path.size() < 100, "an assembly contains itself");
    place.Multiply(Tool::GetLocation(label).Transformation());
    TDF_Label product = label;
    const bool is_use = Tool::GetReferredShape(label, product);
    if (is_use && color_of(label) != NO_COLOR) color = color_of(label);
    if (Tool::IsAssembly(product)) {
      if (is_use)
        path.push_back({name_of(product), groups++, to_pose(is_rigid(place) ? place : gp_Trsf())});
      TDF_LabelSequence members;
      Tool::GetComponents(product, members);
      for (const auto &member : members) visit(member, place, path, color);
      return;
    }
    TopoDS_Shape shape = Tool::GetShape(product);
    if (shape.IsNull()) return;
    if (!is_use) shape.Location({});
    size_t part = file.parts.size();
    if (!is_rigid(place)) {
      // A mirrored or scaled use has no rigid placement, so it becomes a part of its own.
      shape = BRepBuilderAPI_Transform(shape, place, true).Shape();
      place = {};
    } else {
      part = parts.emplace(product.Tag(), part).first->second;
    }
    if (part == file.parts.size())
      file.parts.push_back({name_of(product), share(shape), color_of(product)});
    file.instances.push_back({part, name_of(label), path, to_pose(place), color});
  }
};

bool is_identity(const Pose &pose) {
  return to_gp(pose.origin).Modulus() == 0 && std::abs(pose.turn[3]) == 1;
}

void assemble(Tool &tool, const StepFile &file, const std::vector<TDF_Label> &parts) {
  const TDF_Label root = tool.NewShape();
  set_name(root, file.name);
  std::map<size_t, TDF_Label> groups;
  for (const Occurrence &instance : file.instances) {
    TDF_Label parent = root;
    gp_Trsf into_parent;
    for (const Group &group : instance.path) {
      TDF_Label &label = groups[group.key];
      if (label.IsNull()) {
        set_name(label = tool.NewShape(), group.name);
        set_name(tool.AddComponent(parent, label, into_parent * to_motion(group.placement)),
                 group.name);
      }
      parent = label;
      into_parent = to_motion(group.placement).Inverted();
    }
    const TDF_Label use = tool.AddComponent(parent, parts[instance.part],
                                            into_parent * to_motion(instance.placement));
    set_name(use, instance.name.empty() ? file.parts[instance.part].name : instance.name);
    set_color(use, instance.color);
  }
  tool.UpdateAssemblies();
}

} // namespace

StepFile read_step(List<uint8_t> text) {
  const std::lock_guard lock(translator);
  auto stream = input_stream(text);
  STEPCAFControl_Reader reader;
  reader.SetGDTMode(false);
  reader.SetViewMode(false);
  require(reader.ReadStream("step", stream) == IFSelect_RetDone,
          "it is cut short, damaged or in another format");
  const auto document = new_document();
  require(reader.Transfer(document), "it holds no shape");
  TDF_LabelSequence roots;
  XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
  Flattener flattener;
  for (const auto &root : roots) flattener.visit(root, {}, {}, NO_COLOR);
  require(!flattener.file.instances.empty(), "it holds no shape");
  flattener.file.name = name_of(roots.First());
  return std::move(flattener.file);
}

rust::Vec<uint8_t> write_step(const StepFile &file) {
  const std::lock_guard lock(translator);
  const auto document = new_document();
  const auto tool = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  std::vector<TDF_Label> parts(file.parts.size());
  for (const Occurrence &instance : file.instances) {
    TDF_Label &label = parts[instance.part];
    if (!label.IsNull()) continue;
    const Product &part = file.parts[instance.part];
    // With a location of its own, a part would be written as an assembly of one.
    const TopoDS_Shape &shape = part.shape.indexed->shape;
    const TopoDS_Shape bare =
        shape.Location().IsIdentity()
            ? copy_topology(shape)
            : BRepBuilderAPI_Transform(shape.Located({}), shape.Location(), true).Shape();
    set_name(label = tool->AddShape(bare, false, false), part.name);
    set_color(label, part.color);
  }
  const Occurrence &first = file.instances[0];
  if (file.instances.size() > 1 || !is_identity(first.placement) || !first.path.empty())
    assemble(*tool, file, parts);
  else
    set_color(parts[first.part], first.color);
  STEPCAFControl_Writer writer;
  std::ostringstream stream;
  require(writer.Transfer(document) && writer.WriteStream(stream) == IFSelect_RetDone,
          "a shape cannot be translated");
  return to_bytes(stream);
}

} // namespace tug
