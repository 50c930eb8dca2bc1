# The DuckDB extension. DuckDB needs the file to keep its name, hayrake.duckdb_extension.
set(api v1.2.0)

# DuckDB refuses an extension for another platform than its own, which `PRAGMA platform` shows.
string(TOLOWER ${CMAKE_SYSTEM_NAME}_${CMAKE_SYSTEM_PROCESSOR} platform)
string(REPLACE darwin osx platform ${platform})
string(REPLACE x86_64 amd64 platform ${platform})
string(REPLACE aarch64 arm64 platform ${platform})
include(CheckSymbolExists)
check_symbol_exists(__GLIBC__ stdio.h HAYRAKE_HAS_GLIBC)
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT HAYRAKE_HAS_GLIBC)
  string(APPEND platform _musl)
endif()
set(HAYRAKE_DUCKDB_PLATFORM ${platform} CACHE STRING "DuckDB's name for the target")

find_package(Threads REQUIRED)
add_library(hayrake-duckdb MODULE cache.c column.c extension.c functions.c list.c options.c)
target_link_libraries(hayrake-duckdb PRIVATE Threads::Threads)
target_compile_definitions(hayrake-duckdb PRIVATE _GNU_SOURCE HAY_DUCKDB_API="${api}")
set_target_properties(hayrake-duckdb PROPERTIES
  PREFIX "" OUTPUT_NAME hayrake SUFFIX .duckdb_extension C_VISIBILITY_PRESET hidden)
if(BUILD_SHARED_LIBS) # DuckDB copies an extension when it installs it, so it must stand alone
  hayrake_add_library(hayrake-duckdb-core STATIC)
  target_link_libraries(hayrake-duckdb PRIVATE hayrake-duckdb-core)
else()
  target_link_libraries(hayrake-duckdb PRIVATE hayrake::hayrake)
endif()
add_custom_command(TARGET hayrake-duckdb POST_BUILD VERBATIM
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/append_footer $<TARGET_FILE:hayrake-duckdb>
    v${PROJECT_VERSION} ${api} ${HAYRAKE_DUCKDB_PLATFORM})

# It is installed as a plain file, because stripping it would drop the footer.
if(HAYRAKE_PYTHON)
  install(FILES $<TARGET_FILE:hayrake-duckdb> DESTINATION hayrake COMPONENT python)
elseif(HAYRAKE_INSTALL)
  install(FILES $<TARGET_FILE:hayrake-duckdb> DESTINATION ${CMAKE_INSTALL_LIBDIR}/hayrake
    COMPONENT hayrake-duckdb)
endif()
