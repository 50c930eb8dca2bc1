find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND AND NOT CMAKE_CROSSCOMPILING)
  pkg_check_modules(CRITERION QUIET IMPORTED_TARGET criterion)
endif()
set(found OFF)
if(CRITERION_FOUND)
  set(found ON)
endif()
option(HAYRAKE_CRITERION "Build the Criterion suites" ${found})
option(HAYRAKE_FUZZ "Build the libFuzzer targets, with clang" OFF)

include_directories(. ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
add_compile_definitions(_GNU_SOURCE)

set(harness_sources
  oracle oracle_chars oracle_units guard_pages harness dealer
  try_search try_replace try_cursor try_stream try_column try_arrow operation_paths path_settings
  known_answers generated_needles needle_paths generated_sets hand_overs set_engines set_steps
  token_problems rules segments terms loose)
list(TRANSFORM harness_sources REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/conformance/\\0.c")
# The oracle reads the Unicode tables, which a shared library hides.
list(APPEND harness_sources
  ${PROJECT_SOURCE_DIR}/src/unicode/fold_table.c ${PROJECT_SOURCE_DIR}/src/unicode/word_table.c
  ${PROJECT_SOURCE_DIR}/src/unicode/normal_table.c)
add_library(harness STATIC ${harness_sources})
target_link_libraries(harness PUBLIC hayrake::hayrake)

add_executable(conformance conformance/main.c)
target_link_libraries(conformance PRIVATE harness)

add_executable(exchange saved/exchange.c)
target_link_libraries(exchange PRIVATE hayrake::hayrake)
foreach(version 1 2)
  add_test(NAME format-${version}
    COMMAND exchange load ${CMAKE_CURRENT_SOURCE_DIR}/saved/format-${version} compiled ${version})
endforeach()

add_executable(code-points EXCLUDE_FROM_ALL unicode/code_points.c)
target_link_libraries(code-points PRIVATE harness)

if(NOT WIN32)
  add_executable(threads threads.c)
  target_link_libraries(threads PRIVATE hayrake::hayrake Threads::Threads)
  add_test(NAME threads COMMAND threads)
endif()

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  add_subdirectory(levels EXCLUDE_FROM_ALL)
endif()

if(HAYRAKE_FUZZ)
  add_subdirectory(fuzz)
endif()

if(HAYRAKE_CRITERION)
  add_subdirectory(suites)
  if(NOT CMAKE_C_FLAGS MATCHES "-fsanitize") # whose allocator ignores the test's settings
    add_test(NAME same-bytes
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/saved/same_bytes.sh $<TARGET_FILE:conformance>)
  endif()
else()
  message(STATUS "Without Criterion, only the conformance checks of the best ISA are built")
  add_test(NAME conformance COMMAND conformance)
endif()

if(HAYRAKE_EXAMPLES)
  add_test(NAME examples
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/examples.sh $<TARGET_FILE:search> $<TARGET_FILE:keywords>)
endif()

if(HAYRAKE_COMMAND)
  add_test(NAME command COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/command.sh $<TARGET_FILE:hayrake-cli>)
  add_test(NAME command-files
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/files.sh $<TARGET_FILE:hayrake-cli>)
  add_test(NAME command-parallel
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/threads.sh $<TARGET_FILE:hayrake-cli>)
  if(CMAKE_C_FLAGS MATCHES "-fsanitize") # which takes memory of its own
    set_tests_properties(command-parallel PROPERTIES ENVIRONMENT UNDER_SANITIZER=1)
  endif()
  add_test(NAME like-grep
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/like_grep.py $<TARGET_FILE:hayrake-cli>)
endif()

if(HAYRAKE_EXAMPLES AND HAYRAKE_BENCH AND HAYRAKE_COMMAND)
  add_test(NAME encodings COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/encodings.sh
    $<TARGET_FILE:search> $<TARGET_FILE:keywords> $<TARGET_FILE:hayrake-compare>
    $<TARGET_FILE:hayrake-cli>)
endif()

if(HAYRAKE_BENCH)
  add_library(wrong-memmem MODULE cli/wrong_memmem.c)
  add_test(NAME compare COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/compare.sh
    $<TARGET_FILE:hayrake-compare> $<TARGET_FILE:wrong-memmem>)
  # ASan would check all the rest of the text in each call of these peers, and take many minutes.
  set_tests_properties(compare PROPERTIES ENVIRONMENT ASAN_OPTIONS=intercept_strstr=0:intercept_memmem=0)
endif()
