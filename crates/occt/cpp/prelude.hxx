// What comes before every file here. With GCC it is compiled only once.

#include <Standard_Mutex.hxx>

// On Windows that brought in windows.h, which makes macros of plain words.
#undef far
#undef near
#undef small

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeShape.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <sstream>
#include <vector>
