// What the STEP reader and writer share.
#pragma once
#include "calls.hxx"
#include "streams.hxx"
#include <Quantity_Color.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <map>

namespace tug {

using Color = std::array<float, 3>;
using ShapeTool = XCAFDoc_ShapeTool;
constexpr Color NO_COLOR{-1, -1, -1};

// The translator keeps its settings and its parser's state in globals.
inline std::mutex translator;

inline opencascade::handle<TDocStd_Document> new_document() {
  opencascade::handle<TDocStd_Document> document = new TDocStd_Document("BinXCAF");
  XCAFDoc_DocumentTool::Set(document->Main(), false);
  XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
  return document;
}

} // namespace tug
