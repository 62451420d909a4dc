# clang-tidy spends its time in library headers, so it reads every source in one of a few large units.

# cradle_lint_unit(<name> <folders>...)
# The target lint_<name>, which is never built, has the sources and flags of every target in those folders.
function(cradle_lint_unit name)
  set(unit lint_${name})
  add_library(${unit} OBJECT EXCLUDE_FROM_ALL)
  target_include_directories(${unit} PRIVATE ${PROJECT_SOURCE_DIR})
  foreach(folder ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${unit} PRIVATE ${sources})
    get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
    foreach(target ${targets})
      # Findings in a system header are hidden, so only the libraries' folders may count as such.
      target_include_directories(${unit} SYSTEM PRIVATE
        "$<FILTER:$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>,INCLUDE,^/usr/(local/)?(include|lib)>")
      target_compile_definitions(${unit} PRIVATE "$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>")
    endforeach()
  endforeach()
  set_target_properties(${unit} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

list(FIND CRADLE_FOLDERS jobs first_of_program)
list(SUBLIST CRADLE_FOLDERS 0 ${first_of_program} geometry_folders)
list(SUBLIST CRADLE_FOLDERS ${first_of_program} -1 program_folders)
cradle_lint_unit(geometry ${geometry_folders})
cradle_lint_unit(program ${program_folders})
cradle_lint_unit(tests tests benchmarks)

# Each benchmark and fuzzer needs a name of its own for its entry.
set_target_properties(lint_tests PROPERTIES UNITY_BUILD_UNIQUE_ID CRADLE_SOURCE_ID)
target_compile_definitions(lint_tests PRIVATE main=CRADLE_SOURCE_ID LLVMFuzzerTestOneInput=CRADLE_SOURCE_ID)
