pkg_check_modules(QrEncode REQUIRED IMPORTED_TARGET libqrencode)
cradle_folder(summaries PRIVATE ${CMAKE_DL_LIBS} PkgConfig::QrEncode)

# Only the headers: render/drawing_library.h says why.
pkg_check_modules(PangoCairo REQUIRED pangocairo)
target_include_directories(cradle_summaries SYSTEM PRIVATE ${PangoCairo_INCLUDE_DIRS})
