add_executable(hayrake-compare
  main.c options.c fail.c input.c parse.c corpus.c engines.c measure.c rows.c table.c profile.c
  hayrake_engine.c division.c peers/glibc.c peers/bare_read.c
  suites/file.c suites/classic.c suites/grid.c suites/short.c suites/hostile.c suites/sets.c
  suites/features.c)
target_link_libraries(hayrake-compare PRIVATE hayrake::hayrake m)
target_include_directories(hayrake-compare PRIVATE . ${PROJECT_SOURCE_DIR})

set(HAYRAKE_FETCHED ${PROJECT_SOURCE_DIR}/build CACHE PATH "Where the texts and peers were put")
target_compile_definitions(hayrake-compare PRIVATE _GNU_SOURCE
  BENCH_TEXTS="${HAYRAKE_FETCHED}/texts"
  BENCH_COMPILER="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}")
include(peers/Peers.cmake)
