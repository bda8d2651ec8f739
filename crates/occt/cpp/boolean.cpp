// Booleans.
#include "far_features.hxx"
#include "rebuild.hxx"
#include <BOPAlgo_BOP.hxx>
#include <Message_ProgressIndicator.hxx>
#include <TopExp_Explorer.hxx>

namespace tug {
namespace {

// A smaller job is not worth waking a second thread for.
constexpr size_t MANY_FACES = 12;
// How far apart things may be and count as one, in each try. Millimetres.
constexpr double FUZZ[] = {0, 1e-5, 1e-4};

// Where OpenCASCADE fails to close a seam, it leaves the solid uncut with the tool's faces inside.
bool has_inner_faces(const TopoDS_Shape &shape) {
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
    if (face.Current().Orientation() == TopAbs_INTERNAL) return true;
  return false;
}

class Canceller : public Message_ProgressIndicator {
public:
  explicit Canceller(const Cancel &cancel) : cancel(cancel) {}
  Standard_Boolean UserBreak() override { return cancel.requested(); }
  void Show(const Message_ProgressScope &, const Standard_Boolean) override {}

private:
  const Cancel &cancel;
};

struct BooleanRun {
  BOPAlgo_BOP algorithm;

  BooleanRun(uint8_t operation, const TopoDS_Shape &base, const std::vector<Tool> &tools,
             const Cancel &cancel, double fuzz = 0, bool glue = false) {
    const BOPAlgo_Operation operations[] = {BOPAlgo_FUSE, BOPAlgo_CUT, BOPAlgo_COMMON};
    algorithm.SetOperation(operations[operation]);
    algorithm.SetNonDestructive(true);
    algorithm.SetCheckInverted(false);
    algorithm.SetFuzzyValue(fuzz);
    algorithm.SetGlue(glue ? BOPAlgo_GlueShift : BOPAlgo_GlueOff);
    algorithm.SetRunParallel(explore(base, TopAbs_FACE).size() >= MANY_FACES);
    algorithm.AddArgument(base);
    for (const Tool &tool : tools) algorithm.AddTool(tool.solid);
    Canceller canceller(cancel);
    algorithm.Perform(canceller.Start());
    require(!algorithm.HasErrors(), "the solids cannot be intersected");
  }

  Shapes pieces(const TopoDS_Shape &entity) {
    const TopTools_ListOfShape &found = algorithm.Modified(entity);
    return found.IsEmpty() ? Shapes{entity} : Shapes(found.begin(), found.end());
  }

  BuildResult finish(const TopoDS_Shape &result, List<ShapeHandle> inputs, const FarFeatures *far) {
    HistoryRecorder recorder(result);
    for (uint32_t input = 0; input < inputs.size(); ++input)
      each_entity(*inputs[input].indexed, [&](const TopoDS_Shape &original, EntityRef slot) {
        const TopoDS_Shape &entity = far && input == 0 ? far->counterpart(slot) : original;
        if (!recorder.link(entity, input, slot, LinkKind::Kept))
          for (const auto &piece : pieces(entity))
            recorder.link(far ? far->restored(piece) : piece, input, slot, LinkKind::Kept);
        recorder.link(algorithm.Generated(entity), input, slot, LinkKind::Generated);
      });
    return recorder.finish();
  }
};

std::vector<Tool> remaining_tools(List<ShapeHandle> inputs, List<bool> done) {
  std::vector<Tool> tools;
  size_t place = 0;
  for (const Tool &tool : tools_of(inputs))
    if (done.empty() || !done.at(place++)) tools.push_back(tool);
  return tools;
}

} // namespace

// `done` marks the tools' solids that `planar_boolean` has already dealt with.
BuildResult boolean(uint8_t operation, List<ShapeHandle> inputs, List<bool> done, bool local,
                    const Cancel &cancel) {
  const IndexedShape &base = *inputs[0].indexed;
  const auto tools = remaining_tools(inputs, done);
  if (local)
    if (FarFeatures far(base, tools); !far.empty()) {
      BooleanRun job(operation, far.remainder, tools, cancel);
      const auto whole =
          far.restore(job.algorithm.Shape(), [&](auto &face) { return job.pieces(face); });
      if (!whole.IsNull() && !has_inner_faces(whole)) return job.finish(whole, inputs, &far);
    }
  const bool had_inner_faces =
      std::any_of(inputs.begin(), inputs.end(),
                  [](const ShapeHandle &input) { return has_inner_faces(input.indexed->shape); });
  for (const double fuzz : FUZZ) {
    BooleanRun job(operation, base.shape, tools, cancel, fuzz);
    const TopoDS_Shape result = single_or_compound(explore(job.algorithm.Shape(), TopAbs_SOLID));
    if (had_inner_faces || !has_inner_faces(result)) return job.finish(result, inputs, nullptr);
  }
  throw std::runtime_error("the solids all but touch somewhere, and cannot be parted there");
}

// One try with the whole base. `glue` skips face intersections, for solids known only to touch.
BuildResult boolean_with(uint8_t operation, List<ShapeHandle> inputs, List<bool> done, double fuzz,
                         bool glue, const Cancel &cancel) {
  BooleanRun job(operation, inputs[0].indexed->shape, remaining_tools(inputs, done), cancel, fuzz,
                 glue);
  const TopoDS_Shape result = single_or_compound(explore(job.algorithm.Shape(), TopAbs_SOLID));
  require(!has_inner_faces(result), "the solids cannot be parted");
  return job.finish(result, inputs, nullptr);
}

} // namespace tug
