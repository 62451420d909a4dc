find_package(Poco REQUIRED COMPONENTS JSON)
cradle_folder(summaries PRIVATE Poco::JSON ${CMAKE_DL_LIBS})

# Only the headers: drawing_library.h says why.
pkg_check_modules(PangoCairo REQUIRED pangocairo)
target_include_directories(cradle_summaries SYSTEM PRIVATE ${PangoCairo_INCLUDE_DIRS})
