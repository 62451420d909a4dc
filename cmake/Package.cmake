include(GNUInstallDirs)

# The program describes its own commands, so these two cannot fall behind it.
add_custom_command(OUTPUT cradle.1.gz cradle.bash
  COMMAND cradle manual man -o cradle.1
  COMMAND gzip -9nf cradle.1
  COMMAND cradle manual bash -o cradle.bash
  DEPENDS cradle VERBATIM)
add_custom_target(manual ALL DEPENDS cradle.1.gz cradle.bash)

install(TARGETS cradle)
install(FILES ${PROJECT_BINARY_DIR}/cradle.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/cradle.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME cradle)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/cradle)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md CHANGELOG.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
# three.js is compiled in, and its licence asks that its notice go along.
install(FILES /usr/share/doc/libjs-three/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright-three.js OPTIONAL)
install(FILES packaging/cradle.sysusers DESTINATION lib/sysusers.d RENAME cradle.conf)
# The unit names the program by its full path, and the prefix is known only when installing.
install(CODE "
  file(READ \"${PROJECT_SOURCE_DIR}/packaging/cradle.service\" unit)
  set(prefix \"\${CMAKE_INSTALL_PREFIX}\")
  if(prefix MATCHES \"/_CPack_Packages/\")
    set(prefix /usr)
  endif()
  string(REPLACE /usr/bin/cradle \"\${prefix}/${CMAKE_INSTALL_BINDIR}/cradle\" unit \"\${unit}\")
  file(WRITE \"${PROJECT_BINARY_DIR}/cradle.service\" \"\${unit}\")")
install(FILES ${PROJECT_BINARY_DIR}/cradle.service DESTINATION lib/systemd/system)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Cradle maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Turns a designed blank into a verified setting summary, keeps jobs in SQLite,
compares scans of cut parts with the flanks, and says which dials to move.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
# The STEP module is a package of its own, so that the program's does not bring in Open CASCADE.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME cradle)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_SUGGESTS cradle-step)
set(CPACK_DEBIAN_STEP_PACKAGE_NAME cradle-step)
set(CPACK_DEBIAN_STEP_PACKAGE_DEPENDS "cradle (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_STEP_DESCRIPTION "Lets Cradle write STEP solids, through Open CASCADE.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, fonts-dejavu-core, libpangocairo-1.0-0 (>= 1.44)")
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/debian/postinst ${PROJECT_SOURCE_DIR}/packaging/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
