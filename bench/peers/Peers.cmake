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

if(EXISTS ${peers}/hyperscan/libhs.a)
  target_sources(hayrake-compare PRIVATE peers/hyperscan.c peers/hyperscan_compile.c)
  target_compile_definitions(hayrake-compare PRIVATE
    BENCH_DATABASES="${HAYRAKE_FETCHED}/hyperscan-databases")
  target_include_directories(hayrake-compare SYSTEM PRIVATE ${peers}/hyperscan)
  target_link_libraries(hayrake-compare PRIVATE ${peers}/hyperscan/libhs.a -l:libstdc++.so.6 m)
endif()

if(EXISTS ${peers}/pcre2/libpcre2-8.a)
  target_sources(hayrake-compare PRIVATE peers/pcre2.c)
  target_include_directories(hayrake-compare SYSTEM PRIVATE ${peers}/pcre2)
  target_link_libraries(hayrake-compare PRIVATE ${peers}/pcre2/libpcre2-8.a pthread)
endif()

if(EXISTS ${peers}/icu)
  find_package(ICU QUIET COMPONENTS i18n uc)
endif()
if(ICU_FOUND)
  target_sources(hayrake-compare PRIVATE peers/icu.c)
  target_link_libraries(hayrake-compare PRIVATE ICU::i18n ICU::uc)
endif()

# fetch leaves the crates in one folder, with a copy of the lock files that named them.
set(rust ${CMAKE_CURRENT_SOURCE_DIR}/peers/rust)
set(lock_files ${rust}/newest/Cargo.lock ${rust}/memchr-2.5/Cargo.lock)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lock_files})
file(READ ${rust}/newest/Cargo.lock newest_lock)
file(READ ${rust}/memchr-2.5/Cargo.lock old_lock)
set(fetched_locks "")
if(EXISTS ${peers}/rust/.locks)
  file(READ ${peers}/rust/.locks fetched_locks)
endif()

function(define_version macro crate lock)
  string(REGEX MATCH "name = \"${crate}\"\nversion = \"([^\"]+)\"" entry "${lock}")
  set_property(SOURCE peers/rust.c APPEND PROPERTY COMPILE_DEFINITIONS ${macro}="${CMAKE_MATCH_1}")
endfunction()

# Cargo leaves alone a library that needs no work, so it is touched to show that it is up to date.
function(link_rust_library folder name)
  set(target_dir ${CMAKE_CURRENT_BINARY_DIR}/cargo/${folder})
  set(library ${target_dir}/release/lib${name}${CMAKE_SHARED_LIBRARY_SUFFIX})
  add_custom_command(OUTPUT ${library} VERBATIM
    DEPENDS ${rust}/${folder}/Cargo.toml ${lock_files} DEPFILE ${target_dir}/release/lib${name}.d
    COMMENT "Building the Rust peers in ${folder}"
    COMMAND ${CARGO} build --quiet --release --frozen --target-dir ${target_dir}
            --manifest-path ${rust}/${folder}/Cargo.toml
            --config "source.crates-io.replace-with='fetched'"
            --config "source.fetched.directory='${peers}/rust'"
    COMMAND ${CMAKE_COMMAND} -E touch ${library})
  target_sources(hayrake-compare PRIVATE ${library})
  target_link_libraries(hayrake-compare PRIVATE ${library})
endfunction()

find_program(CARGO cargo)
if(CARGO AND fetched_locks STREQUAL "${newest_lock}${old_lock}")
  target_sources(hayrake-compare PRIVATE peers/rust.c)
  link_rust_library(newest newest_peers)
  link_rust_library(memchr-2.5 old_memchr)
  define_version(BENCH_MEMCHR_VERSION memchr "${old_lock}")
  define_version(BENCH_MEMCHR_NEW_VERSION memchr "${newest_lock}")
  define_version(BENCH_AHO_CORASICK_VERSION aho-corasick "${newest_lock}")
  define_version(BENCH_DAACHORSE_VERSION daachorse "${newest_lock}")
  define_version(BENCH_REGEX_VERSION regex "${newest_lock}")
endif()
