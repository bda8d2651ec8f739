// Booleans.
#include "common.hxx"
#include <BOPAlgo_BOP.hxx>
#include <Message_ProgressIndicator.hxx>

namespace tug {
namespace {

class Canceller : public Message_ProgressIndicator {
public:
  explicit Canceller(const Cancel &cancel) : cancel(cancel) {}
  Standard_Boolean UserBreak() override { return cancel.requested(); }
  void Show(const Message_ProgressScope &, const Standard_Boolean) override {}

private:
  const Cancel &cancel;
};

} // namespace

Outcome boolean(uint8_t operation, List<Shared> inputs, bool, const Cancel &cancel) {
  const BOPAlgo_Operation operations[] = {BOPAlgo_FUSE, BOPAlgo_CUT, BOPAlgo_COMMON};
  BOPAlgo_BOP algorithm;
  algorithm.SetOperation(operations[operation]);
  algorithm.SetNonDestructive(true);
  algorithm.SetCheckInverted(false);
  algorithm.AddArgument(inputs[0].indexed->shape);
  for (size_t tool = 1; tool < inputs.size(); ++tool)
    for (const auto &solid : explore(inputs[tool].indexed->shape, TopAbs_SOLID)) algorithm.AddTool(solid);
  Canceller canceller(cancel);
  algorithm.Perform(canceller.Start());
  require(!algorithm.HasErrors(), "the solids cannot be intersected");
  Recorder recorder(gathered(explore(algorithm.Shape(), TopAbs_SOLID)));
  for (size_t input = 0; input < inputs.size(); ++input)
    record(recorder, *inputs[input].indexed, input, algorithm);
  return recorder.finish();
}

} // namespace tug
