find_package(benchmark REQUIRED)

# One program a file. <name>.cmake beside it may add to its target, ${target}.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp)
foreach(source ${sources})
  get_filename_component(target ${source} NAME_WE)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE test_support benchmark::benchmark)
  include(${CMAKE_CURRENT_SOURCE_DIR}/${target}.cmake OPTIONAL)
  add_dependencies(${target} cradle)
  add_dependencies(benchmarks ${target})
endforeach()
