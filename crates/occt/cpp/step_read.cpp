// Reading STEP files with their assemblies, names and colours.
#include "step.hxx"
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepLib.hxx>
#include <BRepLib_MakeSolid.hxx>
#include <BRep_Tool.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepShape_ManifoldSolidBrep.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Solid.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <set>

namespace tug {
namespace {

rust::String name_of(const TDF_Label &label) {
  opencascade::handle<TDataStd_Name> name;
  if (!label.FindAttribute(TDataStd_Name::GetID(), name)) return {};
  const TCollection_AsciiString utf8(name->Get());
  // Where the file has no name, the reader makes one up from a label's address.
  return utf8.Search("=>[") == 1 ? rust::String() : rust::String::lossy(utf8.ToCString());
}

Color own_color(const TDF_Label &label) {
  Quantity_Color color;
  if (XCAFDoc_ColorTool::GetColor(label, XCAFDoc_ColorSurf, color) ||
      XCAFDoc_ColorTool::GetColor(label, XCAFDoc_ColorGen, color)) {
    double red, green, blue;
    color.Values(red, green, blue, Quantity_TOC_sRGB);
    return {float(red), float(green), float(blue)};
  }
  return NO_COLOR;
}

// A label's own colour, or else the first that one of its pieces has.
Color color_of(const TDF_Label &label) {
  if (const Color own = own_color(label); own != NO_COLOR) return own;
  TDF_LabelSequence pieces;
  ShapeTool::GetSubShapes(label, pieces);
  for (const auto &piece : pieces)
    if (const Color found = color_of(piece); found != NO_COLOR) return found;
  return NO_COLOR;
}

// The faces of a product's body that have another colour than `usual`: their own, or else that of
// their shell or solid.
rust::Vec<FaceColor> face_colors(const TDF_Label &product, const TopoDS_Shape &body,
                                 const Color &usual) {
  TDF_LabelSequence pieces;
  ShapeTool::GetSubShapes(product, pieces);
  std::map<const TopoDS_TShape *, Color> colors;
  for (const auto type : {TopAbs_SOLID, TopAbs_SHELL, TopAbs_FACE})
    for (const auto &piece : pieces) {
      const TopoDS_Shape shape = ShapeTool::GetShape(piece);
      const Color color = own_color(piece);
      if (shape.IsNull() || shape.ShapeType() != type || color == NO_COLOR) continue;
      for (const auto &face : explore(shape, TopAbs_FACE)) colors[face.TShape().get()] = color;
    }
  rust::Vec<FaceColor> found;
  if (colors.empty()) return found;
  const IndexedShape indexed(body);
  for (int face = 0; face < indexed.all(FACE).Extent(); ++face) {
    const auto own = colors.find(indexed.all(FACE)(face + 1).TShape().get());
    if (own != colors.end() && own->second != usual) found.push_back({size_t(face), own->second});
  }
  return found;
}

bool is_rigid(const gp_Trsf &place) { return std::abs(place.ScaleFactor() - 1) < 1e-12; }

using BodyNames = std::map<const TopoDS_TShape *, std::string>;

// The names that the file gives to single solids.
BodyNames body_names(STEPCAFControl_Reader &reader) {
  const auto process = reader.ChangeReader().WS()->TransferReader()->TransientProcess();
  BodyNames names;
  for (int index = 1; index <= process->NbMapped(); ++index) {
    const auto body =
        opencascade::handle<StepShape_ManifoldSolidBrep>::DownCast(process->Mapped(index));
    if (!body || !body->Name() || body->Name()->IsEmpty()) continue;
    const TopoDS_Shape shape = TransferBRep::ShapeResult(process->MapItem(index));
    if (shape.IsNull()) continue;
    for (const auto &solid : explore(shape, TopAbs_SOLID))
      names[solid.TShape().get()] = body->Name()->ToCString();
  }
  return names;
}

bool is_mesh_only(const TopoDS_Shape &face) {
  TopLoc_Location location;
  return BRep_Tool::Surface(TopoDS::Face(face), location).IsNull();
}

bool has_mesh_only_face(const TopoDS_Shape &shape) {
  const Shapes faces = explore(shape, TopAbs_FACE);
  return std::any_of(faces.begin(), faces.end(), is_mesh_only);
}

// The shape without its tessellated bodies and, if it has no solid, with its closed shells as
// solids. Beside a solid, a closed shell is most often a copy of it or a construction aid.
TopoDS_Shape exact_bodies(const TopoDS_Shape &shape) {
  Shapes bodies;
  bool has_changed = false;
  const auto gather = [&](TopAbs_ShapeEnum type, TopAbs_ShapeEnum outside) {
    for (TopExp_Explorer body(shape, type, outside); body.More(); body.Next())
      if (has_mesh_only_face(body.Current()))
        has_changed = true;
      else
        bodies.push_back(body.Current());
  };
  gather(TopAbs_SOLID, TopAbs_SHAPE);
  const bool has_solid = !bodies.empty();
  gather(TopAbs_SHELL, TopAbs_SOLID);
  gather(TopAbs_FACE, TopAbs_SHELL);
  for (TopoDS_Shape &body : bodies) {
    if (has_solid || body.ShapeType() != TopAbs_SHELL || !BRep_Tool::IsClosed(body)) continue;
    TopoDS_Solid solid = BRepLib_MakeSolid(TopoDS::Shell(body)).Solid();
    if (BRepLib::OrientClosedSolid(solid)) body = solid, has_changed = true;
  }
  return has_changed ? single_or_compound(bodies) : shape;
}

struct Flattener {
  BodyNames names;
  StepFile file;
  // The first of each product's parts, and how many it has.
  std::map<int, std::pair<size_t, size_t>> parts;
  size_t groups = 0;

  // Adds a product as one part, or as one for each solid if those have names of their own.
  std::pair<size_t, size_t> add_parts(const TDF_Label &product, const TopoDS_Shape &shape,
                                      const gp_Trsf &distortion) {
    const auto add = [&](const rust::String &name, const TopoDS_Shape &body, const Color &color) {
      const TopoDS_Shape placed = distortion.Form() == gp_Identity
                                      ? body
                                      : BRepBuilderAPI_Transform(body, distortion, true).Shape();
      file.parts.push_back({name, share(placed), color, face_colors(product, body, color)});
    };
    const size_t first = file.parts.size();
    const TopoDS_Shape exact = exact_bodies(shape);
    const Shapes solids = explore(exact, TopAbs_SOLID);
    std::set<std::string> distinct;
    for (const auto &solid : solids) distinct.insert(names[solid.TShape().get()]);
    const bool has_surfaces = TopExp_Explorer(exact, TopAbs_FACE, TopAbs_SOLID).More();
    if (distinct.size() < 2 || distinct.count("") || has_surfaces) {
      add(name_of(product), exact, color_of(product));
      return {first, 1};
    }
    TDF_LabelSequence pieces;
    ShapeTool::GetSubShapes(product, pieces);
    for (const auto &solid : solids) {
      Color color = NO_COLOR;
      for (const auto &piece : pieces)
        if (ShapeTool::GetShape(piece).IsPartner(solid)) color = color_of(piece);
      add(rust::String::lossy(names[solid.TShape().get()]), solid,
          color == NO_COLOR ? color_of(product) : color);
    }
    return {first, solids.size()};
  }

  void visit(const TDF_Label &label, gp_Trsf place, rust::Vec<Group> path, Color color) {
    require(path.size() < 100, "an assembly contains itself");
    place.Multiply(ShapeTool::GetLocation(label).Transformation());
    TDF_Label product = label;
    const bool is_use = ShapeTool::GetReferredShape(label, product);
    if (is_use && color_of(label) != NO_COLOR) color = color_of(label);
    if (ShapeTool::IsAssembly(product)) {
      if (is_use)
        path.push_back({name_of(product), groups++, to_pose(is_rigid(place) ? place : gp_Trsf())});
      TDF_LabelSequence members;
      ShapeTool::GetComponents(product, members);
      for (const auto &member : members) visit(member, place, path, color);
      return;
    }
    TopoDS_Shape shape = ShapeTool::GetShape(product);
    if (shape.IsNull()) return;
    if (!is_use) shape.Location({});
    // A mirrored or scaled use has no rigid placement, so it gets parts of its own.
    if (is_rigid(place) && !parts.count(product.Tag()))
      parts[product.Tag()] = add_parts(product, shape, {});
    const auto [first, count] =
        is_rigid(place) ? parts[product.Tag()] : add_parts(product, shape, place);
    const Pose pose = to_pose(is_rigid(place) ? place : gp_Trsf());
    if (count > 1 && is_use) path.push_back({name_of(product), groups++, pose});
    for (size_t part = first; part < first + count; ++part)
      file.instances.push_back(
          {part, count > 1 ? rust::String() : name_of(label), path, pose, color});
  }
};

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
  Flattener flattener{body_names(reader)};
  for (const auto &root : roots) flattener.visit(root, {}, {}, NO_COLOR);
  require(!flattener.file.instances.empty(), "it holds no shape");
  flattener.file.name = name_of(roots.First());
  return std::move(flattener.file);
}

} // namespace tug
