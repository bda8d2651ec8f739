// Writing STEP files with their assemblies, names and colours.
#include "step.hxx"
#include <BRepBuilderAPI_Transform.hxx>
#include <STEPCAFControl_Writer.hxx>

namespace tug {
namespace {

void set_name(const TDF_Label &label, const rust::String &name) {
  TDataStd_Name::Set(label, TCollection_ExtendedString(rust::String(name).c_str(), true));
}

void set_color(const TDF_Label &label, const Color &rgb) {
  if (rgb[0] < 0) return;
  const Quantity_Color color(rgb[0], rgb[1], rgb[2], Quantity_TOC_sRGB);
  XCAFDoc_DocumentTool::ColorTool(label)->SetColor(label, color, XCAFDoc_ColorSurf);
}

bool is_identity(const Pose &pose) {
  return to_gp(pose.origin).Modulus() == 0 && std::abs(pose.turn[3]) == 1;
}

void assemble(ShapeTool &tool, const StepFile &file, const std::vector<TDF_Label> &parts) {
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
    if (part.face_colors.empty()) continue;
    const IndexedShape written(bare);
    for (const FaceColor &own : part.face_colors) {
      const TDF_Label face = tool->AddSubShape(label, written.all(FACE)(int(own.face) + 1));
      if (!face.IsNull()) set_color(face, own.color);
    }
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
