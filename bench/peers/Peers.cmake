# Adds each peer that has been fetched. An adapter that is not linked shows as a missing peer.

set(peers ${HAYRAKE_FETCHED}/peers)

if(EXISTS ${peers}/stringzilla)
  # It picks its back end when it is compiled, so it is compiled once for each ISA.
  set(stringzilla_base_flags "")
  set(stringzilla_avx2_flags -march=haswell -mtune=generic)
  set(stringzilla_avx512_flags -march=icelake-server -mtune=generic)
  set(variants base)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND variants avx2 avx512)
  endif()
  foreach(variant IN LISTS variants)
    set(target stringzilla-${variant})
    add_library(${target} OBJECT peers/stringzilla.c)
    target_include_directories(${target} PRIVATE . ${PROJECT_SOURCE_DIR})
    target_include_directories(${target} SYSTEM PRIVATE ${peers}/stringzilla)
    target_compile_options(${target} PRIVATE -O3 ${stringzilla_${variant}_flags})
    target_compile_definitions(${target} PRIVATE _GNU_SOURCE ADAPTER=stringzilla_${variant}_adapter)
    target_link_libraries(${target} PRIVATE hayrake::hayrake)
    target_link_libraries(hayrake-compare PRIVATE ${target})
  endforeach()
endif()

if(EXISTS ${peers}/hyperscan)
  target_sources(hayrake-compare PRIVATE peers/hyperscan.c)
  target_include_directories(hayrake-compare SYSTEM PRIVATE ${peers}/hyperscan)
  target_link_libraries(hayrake-compare PRIVATE ${peers}/hyperscan/libhs.so)
endif()

find_program(RUSTC rustc)
if(RUSTC AND EXISTS ${peers}/memchr AND EXISTS ${peers}/aho-corasick)
  # What cargo and memchr's build script would pass for a release build.
  set(rustc ${RUSTC} --edition 2018 -C opt-level=3 -C codegen-units=1 -C panic=abort -L .)
  set(crate --crate-type rlib --cap-lints allow --cfg "feature=\"std\"")
  set(simd "")
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    foreach(feature simd sse2 sse42 avx)
      list(APPEND simd --cfg memchr_runtime_${feature})
    endforeach()
  endif()
  set(shim ${CMAKE_CURRENT_SOURCE_DIR}/peers/shim.rs)
  add_custom_command(OUTPUT libshim.a DEPENDS ${shim} VERBATIM
    COMMENT "Building memchr and aho-corasick"
    COMMAND ${rustc} ${crate} ${simd} --crate-name memchr ${peers}/memchr/src/lib.rs
    COMMAND ${rustc} ${crate} --extern memchr=libmemchr.rlib --crate-name aho_corasick
            ${peers}/aho-corasick/src/lib.rs
    COMMAND ${rustc} -C lto --crate-type staticlib --extern memchr=libmemchr.rlib
            --extern aho_corasick=libaho_corasick.rlib ${shim})
  foreach(name memchr aho-corasick)
    file(STRINGS ${peers}/${name}/Cargo.toml line REGEX "^version" LIMIT_COUNT 1)
    string(REGEX MATCH "[0-9.]+" version "${line}")
    string(MAKE_C_IDENTIFIER "BENCH_${name}_VERSION" macro)
    string(TOUPPER ${macro} macro)
    target_compile_definitions(hayrake-compare PRIVATE ${macro}="${version}")
  endforeach()
  target_sources(hayrake-compare PRIVATE peers/memchr.c peers/aho_corasick.c libshim.a)
  target_link_libraries(hayrake-compare PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/libshim.a pthread dl)
endif()
