# The install rules, with the CMake and pkg-config packages.

include(CMakePackageConfigHelpers)
write_basic_package_version_file(hayrakeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

# The docs as they are installed. The sources are not, so a link to one becomes plain text.
set(installed_docs ${PROJECT_BINARY_DIR}/installed-docs)
file(GLOB pages RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS *.md docs/*.md)
foreach(page IN LISTS pages)
  file(READ ${page} text)
  string(REGEX REPLACE "\\[([^]]*)\\]\\((\\.\\./)?(bench|cli|cmake|python|scripts|src|tests)/[^)]*\\)" "\\1"
    text "${text}")
  file(WRITE ${installed_docs}/${page} "${text}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
endforeach()

# Installs into one layout, in the components NAME-runtime, NAME-development, NAME-preload and
# NAME-command. Any further argument goes to each rule.
function(hayrake_install name libdir preload_dir docdir manual)
  set(development COMPONENT ${name}-development ${ARGN})
  install(TARGETS hayrake EXPORT ${name}
    RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR} COMPONENT ${name}-runtime ${ARGN}
    LIBRARY DESTINATION ${libdir} COMPONENT ${name}-runtime NAMELINK_COMPONENT ${name}-development ${ARGN}
    ARCHIVE DESTINATION ${libdir} ${development})
  if(HAYRAKE_PRELOAD)
    install(TARGETS hayrake-preload LIBRARY DESTINATION ${preload_dir} COMPONENT ${name}-preload ${ARGN})
  endif()
  if(TARGET hayrake-cli)
    set(command COMPONENT ${name}-command ${ARGN})
    install(TARGETS hayrake-cli RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR} ${command})
    install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 ${command})
  endif()
  install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${development})

  install(FILES LICENSE LICENSE-UNICODE DESTINATION ${docdir} ${development})
  install(DIRECTORY ${installed_docs}/ include examples reader DESTINATION ${docdir} ${development}
    PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY docs DESTINATION ${docdir} ${development} FILES_MATCHING PATTERN "*.png")

  set(package_dir ${libdir}/cmake/hayrake)
  install(EXPORT ${name} NAMESPACE hayrake:: FILE hayrakeConfig.cmake DESTINATION ${package_dir}
    ${development})
  install(FILES ${PROJECT_BINARY_DIR}/hayrakeConfigVersion.cmake DESTINATION ${package_dir}
    ${development})

  # The paths are relative to the .pc file, so that `cmake --install --prefix` and a tarball work.
  cmake_path(ABSOLUTE_PATH libdir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_libdir)
  file(RELATIVE_PATH pc_to_include ${full_libdir}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/hayrake.pc.in ${name}/hayrake.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}/hayrake.pc DESTINATION ${libdir}/pkgconfig ${development})
endfunction()

hayrake_install(hayrake ${CMAKE_INSTALL_LIBDIR} ${CMAKE_INSTALL_LIBDIR} ${CMAKE_INSTALL_DOCDIR}
  cli/hayrake.1)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Packages.cmake)
endif()
