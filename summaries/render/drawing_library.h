#pragma once

namespace cradle {

/// Finds a function of Pango, Cairo or GObject. Throws SystemError if they are not installed.
///
/// They bring 30 more libraries, which would take a quarter of every command's start-up. So they are
/// loaded for the first PDF, and not linked.
void* drawing_function(const char* name);

}  // namespace cradle

/// Gives such a function its declared type, so that it can be called: DRAWING(cairo_stroke)(cairo).
#define DRAWING(name)                                                                              \
  ([] {                                                                                            \
    static auto* const found = reinterpret_cast<decltype(name)*>(cradle::drawing_function(#name)); \
    return found;                                                                                  \
  }())
