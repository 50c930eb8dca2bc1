# CPack's tarball, and for the shared library on Debian four packages: libhayrake0 to run,
# libhayrake-dev to build with, hayrake for the command, and hayrake-preload. tests/packages checks them.

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_CONTACT "The Hayrake authors <hayrake@example.invalid>")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# hayrake_debian_package(PART NAME SECTION DESCRIPTION)
macro(hayrake_debian_package part name section description)
  string(TOUPPER CPACK_DEBIAN_DEB-${part} prefix)
  set(${prefix}_PACKAGE_NAME ${name})
  set(${prefix}_PACKAGE_SECTION ${section})
  set(${prefix}_DESCRIPTION
    "Hayrake finds one string or millions in buffers, streams and Arrow columns,\nwith the CPU's vector instructions and in linear time.\n\n${description}")
  install(FILES ${debian}/copyright ${debian}/changelog.gz DESTINATION share/doc/${name}
    COMPONENT deb-${part} EXCLUDE_FROM_ALL)
  install(FILES cmake/debian/lintian-overrides DESTINATION share/lintian/overrides RENAME ${name}
    COMPONENT deb-${part} EXCLUDE_FROM_ALL)
  list(APPEND CPACK_HAYRAKE_DEBIAN_COMPONENTS deb-${part})
endmacro()

if(BUILD_SHARED_LIBS AND EXISTS /etc/debian_version AND CMAKE_LIBRARY_ARCHITECTURE AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND CPACK_GENERATOR DEB)
  set(multiarch lib/${CMAKE_LIBRARY_ARCHITECTURE})
  set(debian ${PROJECT_BINARY_DIR}/debian)
  configure_file(cli/hayrake.1 ${debian}/hayrake.1 COPYONLY)
  set(CPACK_HAYRAKE_MANUAL ${debian}/hayrake.1)
  hayrake_install(deb ${multiarch} ${multiarch}/hayrake share/doc/libhayrake-dev
    ${CPACK_HAYRAKE_MANUAL}.gz EXCLUDE_FROM_ALL)

  file(READ LICENSE licence)
  file(READ LICENSE-UNICODE unicode_licence)
  file(WRITE ${debian}/copyright "${licence}\n${unicode_licence}")
  string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
  file(WRITE ${debian}/changelog "hayrake (${PROJECT_VERSION}) unstable; urgency=medium\n\n"
    "  * Hayrake ${PROJECT_VERSION}.\n\n -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
  set(CPACK_HAYRAKE_CHANGELOG ${debian}/changelog)

  hayrake_debian_package(runtime libhayrake0 libs "This package has the shared library.")
  hayrake_debian_package(development libhayrake-dev libdevel
    "This package has the headers, the docs and the examples.")
  if(TARGET hayrake-cli)
    hayrake_debian_package(command hayrake utils
      "This package has the command, which is grep -F for long lists.")
    set(CPACK_DEBIAN_DEB-COMMAND_PACKAGE_DEPENDS "libhayrake0 (>= ${PROJECT_VERSION})")
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/src)
  endif()
  if(HAYRAKE_PRELOAD)
    hayrake_debian_package(preload hayrake-preload utils
      "This package has a library that supplies memmem under LD_PRELOAD.")
  endif()
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "exact substring search for C")
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SOURCE hayrake)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
  set(CPACK_DEBIAN_DEB-DEVELOPMENT_PACKAGE_DEPENDS "libhayrake0 (= ${PROJECT_VERSION})")
  # Version 0.1 was one package, with the files of these three and the name of the command's.
  foreach(part RUNTIME DEVELOPMENT PRELOAD)
    set(CPACK_DEBIAN_DEB-${part}_PACKAGE_BREAKS "hayrake (<< 0.2)")
    set(CPACK_DEBIAN_DEB-${part}_PACKAGE_REPLACES "hayrake (<< 0.2)")
  endforeach()
  # CPack would look for a soname in the preload library too, and writes no trigger.
  file(WRITE ${debian}/shlibs "libhayrake 0 libhayrake0 (>= ${PROJECT_VERSION})\n")
  file(WRITE ${debian}/triggers "activate-noawait ldconfig\n")
  set(CPACK_DEBIAN_DEB-RUNTIME_PACKAGE_CONTROL_EXTRA ${debian}/shlibs ${debian}/triggers)
endif()

set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/cmake/debian/components.cmake)
include(CPack)
