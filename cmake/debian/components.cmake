# CPack reads this for each generator. The Debian packages have a layout of their own.
if(CPACK_GENERATOR STREQUAL DEB)
  if(NOT CPACK_HAYRAKE_DEBIAN_COMPONENTS)
    message(FATAL_ERROR "The Debian packages need -DBUILD_SHARED_LIBS=ON, and a native build on Debian")
  endif()
  execute_process(COMMAND gzip -9nfk ${CPACK_HAYRAKE_CHANGELOG} ${CPACK_HAYRAKE_MANUAL}
    COMMAND_ERROR_IS_FATAL ANY)
  set(CPACK_COMPONENTS_ALL ${CPACK_HAYRAKE_DEBIAN_COMPONENTS})
endif()
