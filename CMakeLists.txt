cmake_minimum_required(VERSION 3.25)
project(cradle VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Setting summaries and inspection for hypoid gears cut on the Gleason No. 116")

option(CRADLE_TESTS "Build the tests and benchmarks" OFF)
option(CRADLE_WARNINGS_AS_ERRORS "Stop the build at a compiler warning" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Folders.cmake)

# In the order that data flows. A folder may use only those before it.
foreach(folder core blanks machines flanks settings scans jobs summaries db service cli)
  add_subdirectory(${folder})
endforeach()

include(cmake/Package.cmake)

if(CRADLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks EXCLUDE_FROM_ALL)
endif()
