set(CRADLE_APART "" CACHE STRING "Sources whose path matches this are compiled alone, for quick edits")

# cradle_sources(<variable> <patterns>...)
# The files that match. They are compiled as one unit, apart from those that CRADLE_APART names.
function(cradle_sources variable)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${sources} PARENT_SCOPE)
  if(CRADLE_APART)
    list(FILTER sources INCLUDE REGEX "${CRADLE_APART}")
    set_property(SOURCE ${sources} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

# cradle_folder(<name> [USES <folders>] [PUBLIC <libraries>] [PRIVATE <libraries>])
# Makes the library cradle_<name> of the folder's sources. The build fails if one of them includes a
# header from a folder that it does not use, directly or through another.
function(cradle_folder name)
  cmake_parse_arguments(ARG "" "" "USES;PUBLIC;PRIVATE" ${ARGN})
  cradle_sources(sources *.cpp *.h)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")

  set(allowed ${name})
  foreach(used ${ARG_USES})
    get_target_property(inherited cradle_${used} CRADLE_FOLDERS)
    list(APPEND allowed ${inherited})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  list(JOIN allowed "|" allowed_pattern)
  add_custom_command(OUTPUT includes.checked
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR} -DALLOWED=${allowed_pattern}
            -P ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake
    COMMAND ${CMAKE_COMMAND} -E touch includes.checked
    DEPENDS ${sources} COMMENT "Checking what ${name} includes" VERBATIM)

  add_library(cradle_${name} STATIC ${sources} includes.checked)
  set_target_properties(cradle_${name} PROPERTIES CRADLE_FOLDERS "${allowed}" OPTIMIZE_DEPENDENCIES ON)
  target_include_directories(cradle_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  list(TRANSFORM ARG_USES PREPEND cradle_)
  target_link_libraries(cradle_${name} PUBLIC ${ARG_USES} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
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
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
