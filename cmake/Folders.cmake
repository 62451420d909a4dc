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

# cradle_folder(<name> [NUMERICAL] [PUBLIC <libraries>] [PRIVATE <libraries>])
# Makes the library cradle_<name> of the folder's sources. Only a numerical folder is fully optimised. The library
# has no step but compiling: a generated source or a check in it would make each folder wait for those before it.
function(cradle_folder name)
  cmake_parse_arguments(ARG "NUMERICAL" "" "PUBLIC;PRIVATE" ${ARGN})
  cradle_sources(sources *.cpp)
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
