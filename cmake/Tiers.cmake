# Adds the kernels of each ISA that the target can have. Only their own files get ISA flags, so
# one binary runs on every CPU of its family.

include(CheckCSourceCompiles)

if(HAYRAKE_SIMD)
  # Asks the compiler, which knows about -m32 and cross builds where CMake's variables may not.
  check_c_source_compiles("
    #if !defined(__x86_64__) || !defined(__GNUC__)
    #error
    #endif
    int main(void) { return 0; }" HAYRAKE_TARGET_X86_64)
  check_c_source_compiles("
    #if !defined(__aarch64__) || !defined(__ARM_NEON) || defined(__AARCH64EB__)
    #error
    #endif
    int main(void) { return 0; }" HAYRAKE_TARGET_AARCH64)
endif()

# Gets SIMDe into the build folder: as the package that pip uses too, or else from its repository.
function(hayrake_fetch_simde)
  set(version 0.8.2)
  set(folder ${PROJECT_BINARY_DIR}/simde-${version})
  message(STATUS "SIMDe is not installed, so Hayrake fetches it")
  find_program(HAYRAKE_PYTHON3 NAMES python3 python)
  find_package(Git QUIET)
  file(REMOVE_RECURSE ${folder})
  execute_process(COMMAND ${HAYRAKE_PYTHON3} -m pip install --no-deps --only-binary :all:
    --target ${folder} cmeel-simde==${version} OUTPUT_QUIET ERROR_QUIET)
  if(EXISTS ${folder}/cmeel.prefix/include/simde)
    string(APPEND folder /cmeel.prefix/include)
  elseif(GIT_FOUND)
    execute_process(COMMAND ${GIT_EXECUTABLE} clone --quiet --depth 1 --branch v${version}
      https://github.com/simd-everywhere/simde ${folder} ERROR_QUIET)
  endif()
  if(EXISTS ${folder}/simde)
    set(SIMDE_INCLUDE_DIR ${folder} CACHE PATH "The folder that holds simde/" FORCE)
  endif()
endfunction()

if(HAYRAKE_SIMD AND (HAYRAKE_TARGET_X86_64 OR HAYRAKE_TARGET_AARCH64))
  find_path(SIMDE_INCLUDE_DIR simde/x86/avx2.h CMAKE_FIND_ROOT_PATH_BOTH
    PATH_SUFFIXES cmeel.prefix/include # where pip puts them, for a build of the Python package
    DOC "The folder that holds simde/")
  if(NOT SIMDE_INCLUDE_DIR AND NOT FETCHCONTENT_FULLY_DISCONNECTED)
    hayrake_fetch_simde()
  endif()
  if(NOT EXISTS "${SIMDE_INCLUDE_DIR}/simde/x86/avx2.h")
    message(FATAL_ERROR
      "Hayrake's vector kernels need the SIMDe headers, 0.7.4 or later. Install them (Debian and "
      "Ubuntu: libsimde-dev; Fedora: simde-devel; Homebrew: simde), or point at a copy with "
      "-DSIMDE_INCLUDE_DIR=<the folder that holds simde/>, or build the slower portable kernels "
      "alone with -DHAYRAKE_SIMD=OFF.")
  endif()
  # A folder with nothing else in it, or a cross build would see the host's libc headers too.
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/simde-include)
  file(CREATE_LINK ${SIMDE_INCLUDE_DIR}/simde ${PROJECT_BINARY_DIR}/simde-include/simde
    SYMBOLIC RESULT link_result)
  if(NOT link_result EQUAL 0)
    file(COPY ${SIMDE_INCLUDE_DIR}/simde DESTINATION ${PROJECT_BINARY_DIR}/simde-include)
  endif()
endif()

# Adds one ISA's files with its flags; for `parts` of ONESHOT, only that of the one-shot calls.
function(hayrake_add_tier target parts isa)
  set(files ${hayrake_SOURCE_DIR}/src/simd/isa/needle_${isa}.c)
  if(NOT parts STREQUAL ONESHOT)
    list(APPEND files ${hayrake_SOURCE_DIR}/src/simd/isa/${isa}.c)
  endif()
  target_sources(${target} PRIVATE ${files})
  set_source_files_properties(${files} PROPERTIES COMPILE_OPTIONS "${ARGN}")
endfunction()

function(hayrake_add_tiers target)
  # Beside vector kernels, the portable ones run only when they are asked for, so they are built small.
  set(small -DHAY_SMALL_CODE $<$<NOT:$<CONFIG:Debug>>:-Os>)
  if(HAYRAKE_SIMD AND HAYRAKE_TARGET_X86_64)
    # src/dispatch/cpu.c must check for all that these flags allow.
    set(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
    if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL GNU)
      # gcc spills wide vectors with aligned moves, to a stack that it cannot align on Windows.
      list(APPEND avx2 -Wa,-muse-unaligned-vector-move)
    endif()
    set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mavx512vbmi -mavx512vbmi2
      -mavx512vpopcntdq)
    hayrake_add_tier(${target} "${ARGN}" avx512 ${avx512})
    hayrake_add_tier(${target} "${ARGN}" avx2 ${avx2})
    hayrake_add_tier(${target} "${ARGN}" sse2)
    hayrake_add_tier(${target} "${ARGN}" portable ${small})
    target_compile_definitions(${target} PRIVATE HAY_X86_TIERS)
  elseif(HAYRAKE_SIMD AND HAYRAKE_TARGET_AARCH64)
    hayrake_add_tier(${target} "${ARGN}" neon)
    hayrake_add_tier(${target} "${ARGN}" portable ${small})
    target_compile_definitions(${target} PRIVATE HAY_NEON_TIER)
  else()
    hayrake_add_tier(${target} "${ARGN}" portable)
    return()
  endif()
  target_include_directories(${target} SYSTEM PRIVATE ${hayrake_BINARY_DIR}/simde-include)
endfunction()
