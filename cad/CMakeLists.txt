# The program loads this module for its first STEP file, and is built without it.
# Open CASCADE's own CMake files ask for parts of it that are not needed, so the libraries are named here.
find_path(OCCT_HEADERS STEPControl_Writer.hxx PATH_SUFFIXES opencascade)
if(NOT OCCT_HEADERS)
  message(STATUS "No Open CASCADE, so no STEP files. tools/build-step adds them.")
  return()
endif()

cradle_sources(sources *.cpp)
add_library(cradle_step MODULE ${sources})
set_target_properties(cradle_step PROPERTIES PREFIX "" OUTPUT_NAME cradle-step LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(cradle_step PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(cradle_step SYSTEM PRIVATE ${OCCT_HEADERS})
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
target_link_libraries(cradle_step PRIVATE Eigen3::Eigen TKSTEP TKSTEPBase TKXSBase TKTopAlgo TKBRep TKG3d TKG2d TKMath TKernel)
target_link_options(cradle_step PRIVATE LINKER:--no-undefined)
install(TARGETS cradle_step LIBRARY DESTINATION lib/cradle COMPONENT step)
