#pragma once

namespace cradle {

/// A function of Pango, Cairo or GObject. Throws SystemError if they are not installed.
///
/// They bring 30 more libraries, which would take a quarter of every command's start-up. So they are
/// loaded for the first PDF, and not linked.
void* drawing_function(const char* name);

}  // namespace cradle

/// That function, with its declared type: DRAWING(cairo_stroke)(cairo).
#define DRAWING(name)                                                                              \
  ([] {                                                                                            \
    static auto* const found = reinterpret_cast<decltype(name)*>(cradle::drawing_function(#name)); \
    return found;                                                                                  \
  }())
