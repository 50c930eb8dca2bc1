# The extension module. pip builds it through scikit-build-core, as pyproject.toml says.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

set(sources batches buffer column compile dictionary export iterator long_str loose mapping match
  module needles replace replacer rows saved search searcher stream task text utf8)
list(TRANSFORM sources REPLACE ".+" "extension/\\0.c")
Python_add_library(_native MODULE WITH_SOABI ${sources})
target_link_libraries(_native PRIVATE hayrake::hayrake)
set_target_properties(_native PROPERTIES C_VISIBILITY_PRESET hidden)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # Python's slots hold functions as void *.
  target_compile_options(_native PRIVATE -Wno-pedantic)
endif()
if(HAYRAKE_DUCKDB) # so that building _native builds all that is installed
  add_dependencies(_native hayrake-duckdb)
endif()
install(TARGETS _native LIBRARY DESTINATION hayrake COMPONENT python)
if(NOT SKBUILD) # which copies these itself
  install(DIRECTORY hayrake DESTINATION . COMPONENT python PATTERN __pycache__ EXCLUDE)
endif()

# pip hides a warning, and its user would not know why the package is slow.
if(HAYRAKE_SIMD AND NOT HAYRAKE_TARGET_X86_64 AND NOT HAYRAKE_TARGET_AARCH64)
  message(FATAL_ERROR
    "Hayrake has vector kernels only for x86-64, with gcc or clang, and for AArch64. To build the "
    "slower portable ones, give pip the option -Ccmake.define.HAYRAKE_SIMD=OFF.")
endif()
