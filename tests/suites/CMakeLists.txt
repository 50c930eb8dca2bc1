if(NOT CRITERION_FOUND)
  message(FATAL_ERROR "The suites need pkg-config and Criterion (Debian: libcriterion-dev)")
endif()

function(add_suites name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE PkgConfig::CRITERION)
  # Criterion's macros declare the tests as they define them.
  target_compile_options(${name} PRIVATE -Wno-missing-prototypes)
endfunction()

function(add_suite executable suite)
  add_test(NAME ${suite} COMMAND ${executable} --verbose --jobs 1 --filter ${suite}/*)
  set_tests_properties(${suite} PROPERTIES
    SKIP_REGULAR_EXPRESSION "cannot run here" FAIL_REGULAR_EXPRESSION "Sanitizer|runtime error")
endfunction()

# Some suites look inside the library, and --wrap reaches only what is linked statically.
set(static_library hayrake)
if(BUILD_SHARED_LIBS)
  set(static_library hayrake-static)
  hayrake_add_library(hayrake-static STATIC)
  target_compile_definitions(hayrake-static PUBLIC HAY_PATH_CONTROL)
endif()

set(sanitized 0)
if(CMAKE_C_FLAGS MATCHES "-fsanitize|--coverage")
  set(sanitized 1)
endif()

add_suites(public-suites conformance.c api.c cursor.c column.c arrow.c rules.c terms.c saving.c
  loose.c memory_bound.c large_inputs.c)
target_link_libraries(public-suites PRIVATE harness)
target_compile_definitions(public-suites PRIVATE PROJECT_VERSION="${PROJECT_VERSION}")
foreach(suite portable sse2 avx2 avx512 neon api cursor column arrow rules terms loose saving replace memory large huge)
  add_suite(public-suites ${suite})
endforeach()

add_suites(inner-suites building_blocks.c cpu_detection.c parse.c heap_and_stack.c
  outcome.c ${PROJECT_SOURCE_DIR}/bench/parse.c ${PROJECT_SOURCE_DIR}/bench/report/outcome.c)
target_link_libraries(inner-suites PRIVATE hayrake-reader ${static_library} Threads::Threads m)
target_include_directories(inner-suites BEFORE PRIVATE ${PROJECT_SOURCE_DIR}/bench)
target_compile_definitions(inner-suites PRIVATE SANITIZED=${sanitized})
target_link_options(inner-suites PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
foreach(suite blocks cpu parse outcome resources)
  add_suite(inner-suites ${suite})
endforeach()

hayrake_add_library(hayrake-small-stack STATIC ONESHOT)
target_compile_options(hayrake-small-stack PRIVATE -fsanitize-coverage=trace-pc -O1 -g0)
target_compile_definitions(hayrake-small-stack
  PRIVATE HAY_SMALL_STACK HAY_SMALL_CODE HAY_CHECK_INVARIANTS PUBLIC HAY_PATH_CONTROL)
add_suites(preload-suite small_stack.c)
target_link_libraries(preload-suite PRIVATE hayrake-small-stack)
add_suite(preload-suite preload)

if(NOT sanitized)
  hayrake_add_library(hayrake-metered STATIC)
  target_compile_options(hayrake-metered PRIVATE -fsanitize-coverage=trace-pc -O1 -g0)
  target_compile_definitions(hayrake-metered PUBLIC HAY_PATH_CONTROL)
  add_suites(work-suite work_meter.c linear_work.c linear_overlaps.c wasted_work.c linear_rules.c
    linear_verify.c linear_terms.c linear_loose.c linear_merged.c odd_members.c)
  target_link_libraries(work-suite PRIVATE hayrake-metered)
  target_link_options(work-suite PRIVATE LINKER:--wrap=memcpy,--wrap=memmove)
  add_suite(work-suite work)
  set_tests_properties(work PROPERTIES COST 60) # the longest, so it starts first

  # With small thresholds, ordinary problems cross from one strategy to another many times. Without
  # forced inlining this copy compiles in seconds.
  hayrake_add_library(hayrake-small STATIC)
  target_compile_options(hayrake-small PRIVATE -O1 -g0)
  target_compile_definitions(hayrake-small PRIVATE HAY_CHECK_INVARIANTS HAY_NO_BUILTINS
    PUBLIC HAY_SMALL_THRESHOLDS HAY_PATH_CONTROL)
  add_suites(small-suites conformance.c ${harness_sources})
  target_link_libraries(small-suites PRIVATE hayrake-small)
  foreach(isa portable sse2 avx2 avx512 neon)
    add_test(NAME small-${isa} COMMAND small-suites --verbose --jobs 1 --filter ${isa}/*)
    set_tests_properties(small-${isa} PROPERTIES
      SKIP_REGULAR_EXPRESSION "cannot run here" ENVIRONMENT CONFORMANCE_EFFORT=15)
  endforeach()
endif()
