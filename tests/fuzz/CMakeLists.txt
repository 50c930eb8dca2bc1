function(add_fuzzer name)
  add_executable(fuzz-${name} ${ARGN})
  target_link_libraries(fuzz-${name} PRIVATE harness)
  target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
endfunction()

# The harness would only slow the fuzzers down and lead them astray with its own branches.
target_compile_options(harness PRIVATE -fno-sanitize=fuzzer-no-link)

foreach(name needle set stream column cursor rules terms loose)
  add_fuzzer(${name} search.c)
  string(TOUPPER FUZZ_${name} subject)
  target_compile_definitions(fuzz-${name} PRIVATE SUBJECT=${subject})
endforeach()

add_fuzzer(arrow arrow.c)
add_fuzzer(load load.c)

add_fuzzer(parsers parsers.c ${PROJECT_SOURCE_DIR}/bench/parse.c)
target_link_libraries(fuzz-parsers PRIVATE hayrake-reader)
target_include_directories(fuzz-parsers PRIVATE ${PROJECT_SOURCE_DIR}/bench)
