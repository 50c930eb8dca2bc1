# The library at each level of optimisation but -O3, which the presets have. Forced inlining and the
# warnings both depend on the level. Only the target `levels` builds these.
set(levels 0 1 2 s g)
if(CMAKE_C_COMPILER_ID MATCHES Clang OR CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
  list(APPEND levels z)
endif()

add_custom_target(levels)
foreach(level ${levels})
  hayrake_add_library(hayrake-O${level} STATIC)
  target_compile_options(hayrake-O${level} PRIVATE -O${level} -g0)
  add_dependencies(levels hayrake-O${level})
  # The kernels of every ISA have one source. So a library that is only compiled, and not linked or
  # inspected, does with those of AVX2 and the portable ones.
  if(level MATCHES "[1sz]")
    get_target_property(sources hayrake-O${level} SOURCES)
    list(FILTER sources EXCLUDE REGEX "(sse2|avx512)\\.c$")
    set_target_properties(hayrake-O${level} PROPERTIES SOURCES "${sources}")
  endif()
endforeach()

add_executable(conformance-Og ../conformance/main.c ${harness_sources})
target_compile_options(conformance-Og PRIVATE -O1 -g0)
target_link_libraries(conformance-Og PRIVATE hayrake-Og)
add_dependencies(levels conformance-Og hayrake)
