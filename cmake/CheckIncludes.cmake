# Fails if a source in FOLDER includes a project header from a folder that ALLOWED does not match.
file(GLOB sources ${FOLDER}/*.cpp ${FOLDER}/*.h)
foreach(source ${sources})
  file(STRINGS ${source} includes REGEX "^#include \"")
  list(FILTER includes EXCLUDE REGEX "^#include \"(${ALLOWED})/[^/]+\"")
  if(includes)
    message(FATAL_ERROR "${source}: ${includes} goes against the order of the folders. Allowed: ${ALLOWED}")
  endif()
endforeach()
