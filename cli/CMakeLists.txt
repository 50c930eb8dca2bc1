add_executable(hayrake-cli
  ahead.c cells.c codecs.c context.c convert.c decode.c files.c flags.c help.c hints.c input.c
  lists.c load.c main.c mapping.c neighbours.c options.c output.c print.c replace.c save.c search.c
  select.c terms.c threads.c unpack.c walk.c)
set_target_properties(hayrake-cli PROPERTIES OUTPUT_NAME hayrake)
target_include_directories(hayrake-cli PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(hayrake-cli PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64)
find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
target_link_libraries(hayrake-cli PRIVATE hayrake-reader hayrake::hayrake Threads::Threads Iconv::Iconv)

if(BUILD_SHARED_LIBS) # so that it starts from any prefix
  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(hayrake-cli PROPERTIES
    INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${to_library}")
endif()

# Each decoder is built if its library is there, unless HAYRAKE_GZIP or the like is switched off.
function(hayrake_add_decoder name header library package)
  find_path(HAYRAKE_${name}_INCLUDE_DIR ${header})
  find_library(HAYRAKE_${name}_LIBRARY ${library})
  option(HAYRAKE_${name} "Let the command decode this format, if lib${library} is found" ON)
  if(HAYRAKE_${name} AND HAYRAKE_${name}_INCLUDE_DIR AND HAYRAKE_${name}_LIBRARY)
    target_compile_definitions(hayrake-cli PRIVATE WITH_${name})
    target_include_directories(hayrake-cli SYSTEM PRIVATE ${HAYRAKE_${name}_INCLUDE_DIR})
    target_link_libraries(hayrake-cli PRIVATE ${HAYRAKE_${name}_LIBRARY})
  elseif(HAYRAKE_${name})
    message(STATUS "Without lib${library} (Debian: ${package}), the command does not decode ${name}")
  endif()
endfunction()

hayrake_add_decoder(GZIP zlib.h z zlib1g-dev)
hayrake_add_decoder(ZSTD zstd.h zstd libzstd-dev)
hayrake_add_decoder(XZ lzma.h lzma liblzma-dev)
hayrake_add_decoder(BZIP2 bzlib.h bz2 libbz2-dev)
