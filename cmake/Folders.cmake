set(CRADLE_APART "" CACHE STRING "Sources whose path matches this are compiled alone, for quick edits")

# cradle_sources(<variable> <patterns>...)
# The files that match, in subfolders too. They are compiled as one unit, apart from those that CRADLE_APART names.
function(cradle_sources variable)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${sources} PARENT_SCOPE)
  if(CRADLE_APART)
    list(FILTER sources INCLUDE REGEX "${CRADLE_APART}")
    set_property(SOURCE ${sources} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

# cradle_optimise_little(<target>)
# For code whose time goes to the folders below it, to SQLite or to the network. It compiles in half the time.
function(cradle_optimise_little target)
  if(NOT CRADLE_SANITIZE)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  endif()
endfunction()

# cradle_folder(<name> [NUMERICAL] [EXCEPT <subfolder>] [PUBLIC <libraries>] [PRIVATE <libraries>])
# Makes the library cradle_<name> of the folder's sources. Only a numerical folder is fully optimised. The library
# has no step but compiling: a generated source or a check in it would make each folder wait for those before it.
# EXCEPT leaves out a subfolder whose sources make a module.
function(cradle_folder name)
  cmake_parse_arguments(ARG "NUMERICAL" "EXCEPT" "PUBLIC;PRIVATE" ${ARGN})
  cradle_sources(sources *.cpp)
  if(ARG_EXCEPT)
    cradle_sources(left_out ${ARG_EXCEPT}/*.cpp)
    list(REMOVE_ITEM sources ${left_out})
  endif()
  add_library(cradle_${name} STATIC ${sources})
  target_include_directories(cradle_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  list(TRANSFORM ${name}_USES PREPEND cradle_ OUTPUT_VARIABLE used)
  target_link_libraries(cradle_${name} PUBLIC ${used} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  if(ARG_NUMERICAL)
    # The linker keeps the first copy of an inline function that it meets. These come first, so that theirs are kept.
    target_link_options(cradle_${name} INTERFACE "LINKER:--whole-archive,$<TARGET_FILE:cradle_${name}>,--no-whole-archive")
  else()
    cradle_optimise_little(cradle_${name})
  endif()
endfunction()

# cradle_module(<name> <subfolder> LIBRARIES <libraries>... [COMPONENT <component>])
# Makes the target cradle_<name> of the subfolder's sources. It is the module cradle-<name>.so, which is built and
# installed where core/module.h looks for it. A module may call nothing of the program.
function(cradle_module name subfolder)
  cmake_parse_arguments(ARG "" "COMPONENT" "LIBRARIES" ${ARGN})
  cradle_sources(sources ${subfolder}/*.cpp)
  add_library(cradle_${name} MODULE ${sources})
  set_target_properties(cradle_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME cradle-${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(cradle_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(cradle_${name} PRIVATE ${ARG_LIBRARIES})
  # Clang leaves a sanitizer's functions for the program to define.
  if(NOT CRADLE_SANITIZE)
    target_link_options(cradle_${name} PRIVATE LINKER:--no-undefined)
  endif()
  if(ARG_COMPONENT)
    set(component COMPONENT ${ARG_COMPONENT})
  endif()
  install(TARGETS cradle_${name} LIBRARY DESTINATION lib/cradle ${component})
  # The tests and benchmarks are built one folder below the program, so they look in ../lib/cradle.
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/lib/cradle)
  file(CREATE_LINK ../../cradle-${name}.so ${PROJECT_BINARY_DIR}/lib/cradle/cradle-${name}.so SYMBOLIC)
endfunction()

# cradle_check_layout(<target>)
# The target is not built while a source goes against Layout.cmake.
function(cradle_check_layout target)
  list(TRANSFORM CRADLE_FOLDERS APPEND /*.cpp OUTPUT_VARIABLE sources)
  list(TRANSFORM CRADLE_FOLDERS APPEND /*.h OUTPUT_VARIABLE headers)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${sources} ${headers})
  add_custom_command(OUTPUT layout.checked
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/cmake/CheckLayout.cmake
    COMMAND ${CMAKE_COMMAND} -E touch layout.checked
    DEPENDS ${files} cmake/Layout.cmake cmake/CheckLayout.cmake COMMENT "Checking the layout" VERBATIM)
  add_custom_target(layout DEPENDS layout.checked)
  add_dependencies(${target} layout)
endfunction()

# cradle_embed(<target> <function> <files>...)
# Compiles files into the program. Defines, in namespace cradle,
#   std::string_view <function>(std::string_view file_name)     empty for an unknown name
function(cradle_embed target function)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  list(JOIN ARGN "|" files)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DFILES=${files} -DOUTPUT=${output}
            -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS ${ARGN} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake VERBATIM)
  add_library(cradle_${function} STATIC ${output})
  set_target_properties(cradle_${function} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(cradle_${function} PRIVATE -Wno-overlength-strings)
  target_link_libraries(${target} PRIVATE cradle_${function})
endfunction()
