add_executable(hayrake-compare
  main.c options.c fail.c input.c parse.c engines.c cell.c measure.c meter.c perf_control.c
  other_build.c
  adapters/hayrake.c adapters/rabin_karp_modulo.c adapters/bare_read.c peers/glibc.c
  report/table.c report/text_table.c report/csv_json.c report/summary.c report/outcome.c
  workloads/corpus.c workloads/stand_ins.c workloads/word_lists.c workloads/generators.c
  workloads/workload.c workloads/needles.c workloads/slices.c
  suites/field/typed.c suites/field/lines.c suites/field/lists.c suites/field/dense.c
  suites/field/large.c suites/field/pieces.c suites/field/terms.c suites/field/odd_members.c
  suites/cells.c suites/file.c suites/classic.c suites/grid.c suites/short.c suites/hostile.c
  suites/repetitive.c suites/sets_hostile.c suites/unicode.c suites/loose.c suites/arrow.c)
target_link_libraries(hayrake-compare PRIVATE hayrake-reader hayrake::hayrake m ${CMAKE_DL_LIBS})
# src/ is for base/paths.h alone, which other_build.c needs.
target_include_directories(hayrake-compare PRIVATE . ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)

# The adapters again, for other_build.c. They are linked to no Hayrake until they are loaded.
add_library(hayrake-adapters MODULE adapters/hayrake.c fail.c)
target_include_directories(hayrake-adapters PRIVATE . ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(hayrake-adapters PRIVATE _GNU_SOURCE)
add_dependencies(hayrake-compare hayrake-adapters)

set(HAYRAKE_FETCHED ${PROJECT_SOURCE_DIR}/build CACHE PATH "Where the texts and peers were put")
target_compile_definitions(hayrake-compare PRIVATE _GNU_SOURCE
  BENCH_TEXTS="${HAYRAKE_FETCHED}/texts"
  BENCH_ADAPTERS="$<TARGET_FILE:hayrake-adapters>"
  BENCH_COMPILER="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}")
include(peers/Peers.cmake)
