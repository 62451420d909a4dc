cmake_minimum_required(VERSION 3.25)
project(cradle VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "Setting summaries and inspection for hypoid gears cut on the Gleason No. 116")

option(CRADLE_TESTS "Build the tests and benchmarks" OFF)
option(CRADLE_LINT "Add the units that tools/lint reads" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Layout.cmake)
include(cmake/Folders.cmake)

foreach(folder ${CRADLE_FOLDERS})
  add_subdirectory(${folder})
endforeach()
cradle_check_layout(cradle)

include(cmake/Package.cmake)

if(CRADLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks EXCLUDE_FROM_ALL)
endif()

if(CRADLE_LINT)
  include(cmake/Lint.cmake)
endif()
