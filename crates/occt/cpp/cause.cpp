// OpenCASCADE's exceptions name its own classes and methods, which tell a designer nothing.
#include "calls.hxx"
#include <Standard_ConstructionError.hxx>
#include <Standard_NoSuchObject.hxx>
#include <Standard_NullObject.hxx>
#include <Standard_OutOfMemory.hxx>
#include <gp_VectorWithNullMagnitude.hxx>

namespace tug {

const char *current_cause() {
  const char *const memory = "there is not enough memory";
  const char *const degenerate = "a curve or face that it needs has no size or no direction";
  const char *const unjoined = "its faces cannot be joined up";
  try {
    // cppcheck-suppress rethrowNoCurrentException ; it is called only from a handler
    throw;
  } catch (const Standard_OutOfMemory &) {
    return memory;
  } catch (const std::bad_alloc &) {
    return memory;
  } catch (const Standard_ConstructionError &) {
    return degenerate;
  } catch (const gp_VectorWithNullMagnitude &) {
    return degenerate;
  } catch (const Standard_NoSuchObject &) {
    return unjoined;
  } catch (const Standard_NullObject &) {
    return unjoined;
  } catch (const std::runtime_error &ours) {
    // The caller's handler keeps the exception, and so this text, alive.
    return ours.what();
  } catch (...) {
    return "its geometry cannot be worked out";
  }
}

} // namespace tug
