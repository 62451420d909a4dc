# The program loads this module for its first STEP file, and is built without it.
# Open CASCADE's own CMake files ask for parts of it that are not needed, so the libraries are named here.
find_path(OCCT_HEADERS STEPControl_Writer.hxx PATH_SUFFIXES opencascade)
if(NOT OCCT_HEADERS)
  message(STATUS "No Open CASCADE, so no STEP files. tools/build-step adds them.")
  return()
endif()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
cradle_module(step . COMPONENT step
  LIBRARIES Eigen3::Eigen TKSTEP TKSTEPBase TKXSBase TKTopAlgo TKBRep TKG3d TKG2d TKMath TKernel)
target_include_directories(cradle_step SYSTEM PRIVATE ${OCCT_HEADERS})
