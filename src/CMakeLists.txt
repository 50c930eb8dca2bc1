include(${PROJECT_SOURCE_DIR}/cmake/Tiers.cmake)

# All that the one-shot calls need, but for the kernels.
set(hayrake_oneshot_sources
  api/oneshot.c dispatch/cpu.c dispatch/isa.c
  plan/anchors.c plan/commonness.c plan/grams.c plan/needle_plan.c
  scalar/jump.c scalar/two_way.c base/arena.c base/paths.c
  CACHE INTERNAL "")

set(hayrake_searcher_sources
  api/about.c api/column.c api/cursor.c api/each.c api/find.c api/replace.c api/searcher.c
  api/settled.c api/stream.c api/arrow/array.c api/arrow/contains.c api/arrow/each.c
  api/arrow/views.c
  drivers/affixes.c drivers/folded.c drivers/folded_plan.c drivers/masks.c drivers/pipeline.c
  drivers/parts.c drivers/reselect.c drivers/zones.c dispatch/engine.c
  plan/byte_class.c plan/endings.c plan/key_filter.c plan/rare_bytes.c plan/self_overlap.c
  plan/set_cost.c plan/set_keys.c plan/set_plan.c plan/teddy.c plan/word_filter.c
  automaton/aho_corasick.c automaton/aho_corasick_build.c automaton/double_array.c
  automaton/select.c automaton/trie_build.c
  save/load.c save/pointers.c save/save.c save/tables.c
  conditions/cores.c conditions/matching.c conditions/options.c
  conditions/prefix_index.c conditions/term_list.c
  fold/changes.c fold/holes.c fold/needles.c fold/rewrite.c fold/segment.c fold/unit.c
  scalar/kmp.c scalar/naive.c scalar/period.c scalar/rabin_karp.c scalar/rabin_karp_set.c
  unicode/fold_table.c unicode/normal_table.c unicode/normalize.c unicode/word_table.c
  base/pattern.c
  CACHE INTERNAL "")

# Saved tables serve only the source that made them (see save/tables.c). Any change to a file has
# CMake run again, so the hash cannot be out of date.
file(GLOB_RECURSE hashed CONFIGURE_DEPENDS *.[ch] ${PROJECT_SOURCE_DIR}/include/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${hashed})
set(source_hash "")
foreach(file IN LISTS hashed)
  file(SHA256 ${file} hash)
  string(SHA256 source_hash ${source_hash}${hash})
endforeach()
string(SUBSTRING ${source_hash} 0 31 source_hash)
set(hayrake_source_hash ${source_hash} CACHE INTERNAL "")

# Makes a library of the sources, or with ONESHOT of those for the one-shot calls. Tests and the
# preload library use it for builds of their own.
function(hayrake_add_library name type)
  set(sources ${hayrake_oneshot_sources})
  if(NOT ONESHOT IN_LIST ARGN)
    list(APPEND sources ${hayrake_searcher_sources})
  endif()
  list(TRANSFORM sources PREPEND ${hayrake_SOURCE_DIR}/src/)
  set_source_files_properties(${hayrake_SOURCE_DIR}/src/save/tables.c
    PROPERTIES COMPILE_DEFINITIONS HAY_SOURCE_HASH="${hayrake_source_hash}")
  add_library(${name} ${type} ${sources})
  hayrake_add_tiers(${name} ${ARGN})
  target_include_directories(${name}
    PUBLIC $<BUILD_INTERFACE:${hayrake_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${hayrake_SOURCE_DIR}/src)
  set_target_properties(${name} PROPERTIES
    C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON
    DEFINE_SYMBOL HAY_BUILDING_SHARED)
  target_compile_definitions(${name} PRIVATE $<$<CONFIG:Debug>:HAY_CHECK_INVARIANTS>)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    # The presets want symbols for perf, and the few per cent that -O3 gains.
    target_compile_options(${name} PRIVATE $<$<CONFIG:RelWithDebInfo>:-O3>)
    # A parent project with no build type would get unoptimised kernels. One that
    # names a build type or an -O flag has made its choice.
    get_directory_property(inherited COMPILE_OPTIONS)
    if(NOT " ${CMAKE_C_FLAGS};${inherited}" MATCHES "[ ;]-O")
      target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O2>)
    endif()
    # A call of a few nanoseconds can lose a tenth of its speed to where its function starts.
    target_compile_options(${name} PRIVATE -falign-functions=64)
  endif()
endfunction()

hayrake_add_library(hayrake "")
add_library(hayrake::hayrake ALIAS hayrake)
# The ABI is kept for good, so the soname does not follow the minor version even before 1.0.
set_target_properties(hayrake PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
if(HAYRAKE_PATH_CONTROL) # see base/paths.h
  target_compile_definitions(hayrake PUBLIC HAY_PATH_CONTROL)
endif()

if(HAYRAKE_PRELOAD)
  hayrake_add_library(hayrake-preload-core STATIC ONESHOT)
  target_compile_definitions(hayrake-preload-core PRIVATE HAY_SMALL_STACK)
  add_library(hayrake-preload MODULE api/preload.c)
  set_target_properties(hayrake-preload PROPERTIES
    DEFINE_SYMBOL HAY_BUILDING_SHARED C_VISIBILITY_PRESET hidden)
  target_link_libraries(hayrake-preload PRIVATE hayrake-preload-core)
  # Binding a function at its first call would take more stack than the whole search does.
  target_link_options(hayrake-preload PRIVATE LINKER:--gc-sections LINKER:-z,now)
  target_compile_options(hayrake-preload-core PRIVATE -ffunction-sections)
endif()
