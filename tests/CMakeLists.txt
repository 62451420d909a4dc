find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC cradle_shop GTest::gmock rapidcheck)
target_compile_definitions(test_support PRIVATE
  CRADLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CRADLE_PROGRAM="$<TARGET_FILE:cradle>")

add_subdirectory(fuzz)

# Test code spends its time in the libraries, so optimising it would only slow the build.
add_compile_options(-O0)

# One program a folder. A folder's libraries.cmake may add to its target, ${target}.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  set(target ${folder}_tests)
  cradle_sources(sources ${folder}/*.cpp)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE test_support GTest::gmock_main)
  add_dependencies(${target} cradle)
  include(${folder}/libraries.cmake OPTIONAL)
  gtest_discover_tests(${target} TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 600 ENVIRONMENT RC_PARAMS=seed=116)
endforeach()
